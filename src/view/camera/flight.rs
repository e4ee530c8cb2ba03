//! A camera that can be anywhere.

use bevy::prelude::*;

use super::pose::{Gaze, Pose};
use crate::sim::{FloorId, Site};
use crate::view::to_plan;

/// Within this of a floor's ground the camera is in one of its walls, and so still inside.
const WALL_M: f32 = 0.4;

pub(crate) struct Flight {
    eye: Vec3,
    gaze: Gaze,
}

impl Flight {
    /// From a point of the world.
    pub fn new(eye: Vec3, looking_along: Vec3) -> Self {
        Self { eye, gaze: Gaze::along(looking_along) }
    }

    pub(super) fn pose(&self) -> Pose {
        Pose::at_eye_level(self.eye, self.gaze)
    }

    /// The storey that the camera is in.
    pub(super) fn storey(&self, site: &Site) -> Option<FloorId> {
        let point = to_plan(self.eye);
        let below = site.floors().iter().filter(|floor| floor.elevation_m <= self.eye.y).filter(|floor| {
            let mut stairs = site.stairs().iter().filter(|stair| stair.lower == floor.id);
            let is_on_a_stair = stairs
                .any(|stair| self.eye.y < site.floor(stair.upper).elevation_m + 2.0 && stair.footprint.contains(point));
            is_on_a_stair
                || self.eye.y < floor.elevation_m + floor.height_m + WALL_M
                    && floor.unfurnished.closest_point(point).distance(point) < WALL_M
        });
        below.max_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m)).map(|floor| floor.id)
    }
}
