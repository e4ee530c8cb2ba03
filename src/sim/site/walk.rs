//! A measured track, placed on a site.

use crate::import::Track;
use crate::sim::{ExitId, FloorId};

pub(in crate::sim) struct Walk {
    pub track: Track,
    /// Where it starts.
    pub floor: FloorId,
    /// When the person is gone: on entering the exit, or else at the end of the track.
    pub ends_s: f64,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::sim) enum Outcome {
    Left(ExitId),
    /// The track ends far from any exit. This is the nearest, if there is one.
    Lost(Option<ExitId>),
    /// The recording stopped first.
    StillInside,
}
