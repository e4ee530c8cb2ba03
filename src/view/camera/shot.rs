//! One shot of the tour or of the director.

use bevy::prelude::*;

use super::ride::FollowCamera;
use crate::scene::Arrangement;
use crate::sim::FloorId;
use crate::view::gaze::GroundPose;
use crate::view::playback::Playback;

pub(super) struct Shot {
    pub motion: Motion,
    pub title: String,
    /// Asked for each picture, so that its figures keep up with the run.
    pub line: Box<dyn Fn(&Playback) -> String + Send + Sync>,
}

pub(super) enum Motion {
    /// Round all that is shown.
    Circle(Arrangement, FloorId),
    /// Round a point of a floor, from above.
    Hover {
        floor: FloorId,
        over: Vec3,
    },
    /// Slowly forward, at eye level.
    Dolly(GroundPose),
    Follow(FollowCamera),
}
