//! What moves the camera.

use std::f64::consts::TAU;

use bevy::math::DVec3;
use bevy::prelude::*;

use super::choice::Sightline;
use super::pose::Pose;
use super::{CameraChoice, Flight, Viewpoint};
use crate::sim::FloorId;
use crate::view::playback::Patience;
use crate::view::{Playback, to_world};

const ONCE_ROUND_S: f64 = 90.0;

#[derive(Resource)]
pub(crate) enum Rig {
    /// The user, by the [`Viewpoint`].
    Overview,
    Orbit,
    Free(Flight),
}

impl Rig {
    pub fn new(choice: CameraChoice, playback: &Playback) -> Self {
        let origin = playback.site().to_scene(Vec2::ZERO);
        let in_world = |point: DVec3| to_world((point.truncate() - origin).as_vec2(), point.z as f32);
        match choice {
            CameraChoice::Overview | CameraChoice::Plan => Self::Overview,
            CameraChoice::Orbit => Self::Orbit,
            CameraChoice::Free(Sightline { eye, target }) => {
                Self::Free(Flight::new(in_world(eye), in_world(target) - in_world(eye)))
            }
        }
    }

    pub(in crate::view) fn play_to(&mut self, playback: &mut Playback, time_s: f64, patience: Patience) {
        playback.show(time_s, patience);
    }

    pub(super) fn inside(&self, playback: &Playback) -> Option<FloorId> {
        match self {
            Self::Overview | Self::Orbit => None,
            Self::Free(flight) => flight.storey(playback.site()),
        }
    }

    pub(super) fn pose(&self, playback: &Playback, viewpoint: &mut Viewpoint, aspect: f32) -> Pose {
        match self {
            Self::Overview => viewpoint.pose(aspect),
            Self::Orbit => viewpoint.circling((TAU * (playback.picture_s() / ONCE_ROUND_S).fract()) as f32, aspect),
            Self::Free(flight) => flight.pose(),
        }
    }
}
