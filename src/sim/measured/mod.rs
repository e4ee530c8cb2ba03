//! Runs in which people follow measured tracks, and their modelled twins.

mod experiment;
mod following;
mod walk;

pub(crate) use experiment::Experiment;
pub(super) use following::{appear, follow, judge};
pub(super) use walk::Walk;
