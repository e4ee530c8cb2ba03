//! Runs in which people follow measured tracks, and the modelled runs that they are compared with.

mod experiment;
mod following;
mod guess;
mod placing;
mod track;

pub(crate) use experiment::Experiment;
pub(crate) use following::{check_end_of_tracks, follow_tracks, start_tracks};
pub(crate) use placing::PlacedTrack;
pub(crate) use track::{FASTEST_M_S, Sample, Track, Tracks};
