//! A camera that can be anywhere.

use bevy::prelude::*;

use super::pose::Pose;
use crate::sim::{FloorId, Site};
use crate::view::axes::{to_plan, to_world};
use crate::view::gaze::{Gaze, MoveInput};

/// Within this of a floor's ground the camera is in one of its walls, and so still inside.
const WALL_M: f32 = 0.4;
const SLOWEST_M_S: f32 = 4.0;
/// Far from the site, the camera covers this share of the distance in a second.
const APPROACH_PER_S: f32 = 0.6;
const HURRY: f32 = 3.5;
const FURTHEST_M: f32 = 2000.0;

pub(crate) struct FlyCamera {
    eye: Vec3,
    gaze: Gaze,
}

impl FlyCamera {
    /// From a point of the world.
    pub fn new(eye: Vec3, looking_along: Vec3) -> Self {
        Self { eye, gaze: Gaze::along(looking_along) }
    }

    pub fn steer(&mut self, steering: &MoveInput, site: &Site, duration_s: f32) {
        self.gaze.turn(steering.turn);
        let Some(way) = steering.way.try_normalize() else { return };
        let heights_m = || site.floors().iter().map(|floor| floor.elevation_m);
        let (plan, lowest_m, highest_m) =
            (site.bounds(), heights_m().fold(f32::MAX, f32::min), heights_m().fold(f32::MIN, f32::max));
        let nearest = to_world(to_plan(self.eye).clamp(plan.min, plan.max), self.eye.y.clamp(lowest_m, highest_m));
        let speed_m_s = SLOWEST_M_S.max(APPROACH_PER_S * nearest.distance(self.eye));
        let way = to_world(-self.gaze.forward().perp(), 0.0) * way.x + self.gaze.direction() * way.y + Vec3::Y * way.z;
        self.eye += way * speed_m_s * if steering.is_running { HURRY } else { 1.0 } * duration_s;
        // Neither under the ground nor out of sight of the site.
        self.eye = nearest.move_towards(self.eye.with_y(self.eye.y.max(lowest_m + 0.3)), FURTHEST_M);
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
