//! Cameras that can be anywhere: flown by the user, or passing through keyframes.

use bevy::math::DVec3;
use bevy::prelude::*;

use crate::scene::{Arrangement, Keyframe};
use crate::sim::{FloorId, Site};
use crate::view::location::{Gaze, MoveInput};
use crate::view::math::{smoothstep, to_plan, to_world};
use crate::view::scene_camera::CameraPose;

/// Within this of a floor's ground the camera is in one of its walls, and so still inside.
const WALL_M: f32 = 0.4;
const SLOWEST_M_S: f32 = 4.0;
/// Far from the site, the camera covers this share of the distance in a second.
const APPROACH_PER_S: f32 = 0.6;
const RUNNING_FACTOR: f32 = 3.5;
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

    pub fn steer(&mut self, input: &MoveInput, site: &Site, duration_s: f32) {
        self.gaze.turn(input.turn);
        let Some(way) = input.way.try_normalize() else { return };
        let heights_m = || site.floors().iter().map(|floor| floor.elevation_m);
        let (plan, lowest_m, highest_m) =
            (site.bounds(), heights_m().fold(f32::MAX, f32::min), heights_m().fold(f32::MIN, f32::max));
        let nearest = to_world(to_plan(self.eye).clamp(plan.min, plan.max), self.eye.y.clamp(lowest_m, highest_m));
        let speed_m_s = SLOWEST_M_S.max(APPROACH_PER_S * nearest.distance(self.eye));
        let way = to_world(-self.gaze.forward().perp(), 0.0) * way.x + self.gaze.direction() * way.y + Vec3::Y * way.z;
        self.eye += way * speed_m_s * if input.is_running { RUNNING_FACTOR } else { 1.0 } * duration_s;
        // Neither under the ground nor out of sight of the site.
        self.eye = nearest.move_towards(self.eye.with_y(self.eye.y.max(lowest_m + 0.3)), FURTHEST_M);
    }

    pub(super) fn pose(&self) -> CameraPose {
        CameraPose::at_eye_level(self.eye, self.gaze)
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

pub(crate) struct PathCamera {
    /// At least one, in the order of their times.
    keys: Vec<WorldKeyframe>,
}

/// A keyframe in the world.
struct WorldKeyframe {
    time_s: f64,
    eye: Vec3,
    target: Vec3,
    fov: f32,
    arrangement: Arrangement,
    floor: FloorId,
    is_cut: bool,
}

/// A point of the scene, with z up, as a point of the world.
pub(super) fn from_scene(site: &Site, point: DVec3) -> Vec3 {
    to_world(site.to_plan(point.truncate()), point.z as f32)
}

/// The other way round, to the millimetre.
pub(crate) fn to_scene(site: &Site, world: Vec3) -> [f64; 3] {
    ((site.to_scene(to_plan(world)).extend(world.y.into()) * 1000.0).round() / 1000.0).to_array()
}

impl PathCamera {
    /// `None` without a keyframe.
    pub fn new(keyframes: &[Keyframe], site: &Site) -> Option<Self> {
        let key = |keyframe: &Keyframe| {
            let floor = site.floors().iter().find(|floor| Some(&floor.name) == keyframe.floor.as_ref());
            let usual = if floor.is_some() { Arrangement::CutAway } else { Arrangement::Stacked };
            WorldKeyframe {
                time_s: keyframe.time,
                eye: from_scene(site, keyframe.eye.into()),
                target: from_scene(site, keyframe.look_at.into()),
                fov: keyframe.field_of_view.to_radians(),
                arrangement: keyframe.floors.unwrap_or(usual),
                floor: floor.map_or(FloorId(0), |floor| floor.id),
                is_cut: keyframe.cut,
            }
        };
        (!keyframes.is_empty()).then(|| Self { keys: keyframes.iter().map(key).collect() })
    }

    pub(super) fn pose(&self, time_s: f64, site: &Site) -> CameraPose {
        let (eye, target) = (self.value(time_s, |key| key.eye), self.value(time_s, |key| key.target));
        let (gaze, fov) = (Gaze::along(target - eye), self.value(time_s, |key| Vec3::splat(key.fov)).x);
        if self.storey(time_s, site).is_some() {
            CameraPose::inside(eye, gaze, fov)
        } else {
            CameraPose::outside(eye, gaze.rotation(), fov)
        }
    }

    /// They change at a keyframe.
    pub(super) fn floors(&self, time_s: f64) -> (Arrangement, FloorId) {
        let key = &self.keys[self.last_passed(time_s)];
        (key.arrangement, key.floor)
    }

    /// The storey that the camera is in. Floors that are pulled apart or cut open have no inside.
    pub(super) fn storey(&self, time_s: f64, site: &Site) -> Option<FloorId> {
        let is_as_built = self.floors(time_s).0 == Arrangement::Stacked;
        FlyCamera::new(self.value(time_s, |key| key.eye), Vec3::X).storey(site).filter(|_| is_as_built)
    }

    fn last_passed(&self, time_s: f64) -> usize {
        self.keys.partition_point(|key| key.time_s <= time_s + 1e-9).max(1) - 1
    }

    /// On a cubic from each key to the next.
    fn value(&self, time_s: f64, of: fn(&WorldKeyframe) -> Vec3) -> Vec3 {
        let index = self.last_passed(time_s);
        let from = &self.keys[index];
        let Some(to) = self.keys.get(index + 1).filter(|to| !to.is_cut) else { return of(from) };
        let span_s = (to.time_s - from.time_s) as f32;
        let share = ((time_s - from.time_s) as f32 / span_s).clamp(0.0, 1.0);
        let (leaving, arriving) = (self.rate(index, of) * span_s, self.rate(index + 1, of) * span_s);
        let rest = 1.0 - share;
        of(from).lerp(of(to), smoothstep(0.0, 1.0, share)) + share * rest * (rest * leaving - share * arriving)
    }

    /// Per second, at a key. The harmonic mean of the two legs never overshoots, so a pause is a pause.
    fn rate(&self, index: usize, of: fn(&WorldKeyframe) -> Vec3) -> Vec3 {
        let leg = |to: usize| match (self.keys.get(to.wrapping_sub(1)), self.keys.get(to)) {
            (Some(from), Some(to)) if !to.is_cut => (of(to) - of(from)) / (to.time_s - from.time_s) as f32,
            _ => Vec3::ZERO,
        };
        let (before, after) = (leg(index), leg(index + 1));
        Vec3::select((before * after).cmpgt(Vec3::ZERO), 2.0 * before * after / (before + after), Vec3::ZERO)
    }
}
