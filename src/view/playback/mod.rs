//! Plays a simulation against a clock. The clock decides how many steps are taken, never what they do.

mod interpolation;
mod machines;
mod player;
mod run_state;
mod slow_step;
mod snapshots;
#[cfg(test)]
mod tests;
mod timeline;

pub(super) use interpolation::ROUNDING_S;
pub(crate) use player::{LONGEST_PICTURE, Playback};
pub(super) use player::{STEP_BUDGET, StepLimit};
pub(crate) use run_state::{MarkKind, TimelineMark};
pub(crate) use timeline::Timeline;
