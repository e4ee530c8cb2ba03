//! What a person looks like and how they walk, as far as a run must remember it.

mod gait;
mod looks;
mod part;
mod tracks;

pub(super) use gait::Gait;
pub(super) use looks::{Age, Dye, Habit, Looks, STANDARD_HEIGHT_M};
pub(super) use part::Part;
pub(super) use tracks::{Departure, Footmark, TRAIL_S, Tracks};
