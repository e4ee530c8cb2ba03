//! What a person looks like and how they walk, as far as a run must remember it.

mod gait;
mod history;
mod looks;

pub(super) use gait::Gait;
pub(super) use history::{Departure, PersonHistories, TRAIL_S, TrailPoint};
pub(super) use looks::{Age, BodyPart, IdlePose, Looks, Rgba8, STANDARD_HEIGHT_M};
