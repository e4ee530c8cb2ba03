//! Plays a simulation against a clock. The clock decides how many steps are taken, never what they do.

mod glide;
mod history;
mod marks;
mod player;
mod run;
mod script;
#[cfg(test)]
mod tests;
mod timeline;
mod walk;

pub(super) use glide::ROUNDING_S;
pub(crate) use marks::{MarkKind, TimelineMark};
pub(crate) use player::{LONGEST_PICTURE, Playback};
pub(super) use player::{Patience, STEP_BUDGET};
pub(crate) use timeline::Timeline;
