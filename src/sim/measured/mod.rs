//! Runs in which people follow measured tracks, and their modelled twins.

mod following;
mod placing;

pub(super) use following::{appear, follow, judge};
pub(super) use placing::{Stop, layer_under};
