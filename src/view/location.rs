//! A place to stand on a floor or a stair, the room around it, and a direction of view from there.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use bevy::prelude::*;

use super::math::{to_plan, to_world};
use crate::geometry::{Region, Segment};
use crate::sim::{FloorId, Footing, PersonFrame, Simulation, Site};

/// A camera keeps this far from walls, so that no corner of its picture is cut by one.
pub(super) const CAMERA_MARGIN_M: f32 = 0.15;
/// Short enough not to step over the place where a floor hands over to a stair.
const LONGEST_STRIDE_M: f32 = 0.4;
const SHORTEST_STRIDE_M: f32 = 0.01;

#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub footing: Footing,
    pub position: Vec2,
}

impl Location {
    pub fn on_floor(site: &Site, floor: FloorId, position: Vec2) -> Self {
        Self { footing: site.footing(floor), position }.moved_to(site, position)
    }

    /// The nearest spot with room to stand, off furniture and blocked areas, if there is one within a few steps.
    pub fn with_room_near(simulation: &Simulation, floor: FloorId, point: Vec2) -> Option<Self> {
        const SEARCH_M: f32 = 4.0;
        const ROOM_M: f64 = 0.22;
        let site = simulation.site();
        let square =
            Region::strip(Segment::new(point - Vec2::X * SEARCH_M, point + Vec2::X * SEARCH_M), 2.0 * SEARCH_M);
        let blocked = simulation.blocked_areas().into_iter().filter(|blocked| blocked.floor == floor);
        let blocked = Region::union_of(blocked.map(|blocked| &blocked.area));
        let room = site.floor(floor).walkable.within(&square).without(&blocked).grown(-ROOM_M);
        (!room.is_empty()).then(|| Self::on_floor(site, floor, room.closest_point(point)))
    }

    pub(super) fn under(person: &PersonFrame, site: &Site) -> Self {
        Self { footing: person.footing, position: person.position }.moved_to(site, person.position)
    }

    pub fn floor(self, site: &Site) -> FloorId {
        site.floor_at(self.footing, self.position)
    }

    /// The point of the world at a height above it.
    pub(super) fn raised(self, site: &Site, height_m: f32) -> Vec3 {
        to_world(self.position, site.height_at(self.footing, self.position) + height_m)
    }

    /// A short way on, which may be on to a stair or off it.
    pub(super) fn moved_to(self, site: &Site, position: Vec2) -> Self {
        Self { footing: site.step_over(self.footing, position), position }
    }

    /// The distance to the nearest wall or piece of furniture, or `most_m` if that is less.
    pub(super) fn clearance_m(self, simulation: &Simulation, most_m: f32) -> f32 {
        let walls = simulation.walls_near(self.footing, self.position, most_m);
        walls.map(|wall| wall.distance_to(self.position)).fold(most_m, f32::min)
    }

    /// Pushed out of the walls and away from them, as far as there is room.
    pub(super) fn clear_of_walls(mut self, simulation: &Simulation, margin_m: f32) -> Self {
        /// A corner takes two.
        const PUSHES: usize = 4;
        for _ in 0..PUSHES {
            let point = self.position;
            let walls = simulation.walls_near(self.footing, point, margin_m);
            let Some(wall) = walls.min_by(|a, b| a.distance_to(point).total_cmp(&b.distance_to(point))) else { break };
            let nearest = wall.closest_point(point);
            if nearest.distance(point) >= margin_m {
                break;
            }
            // The floor is on a wall's left.
            let inward = wall.span().perp().normalize_or_zero();
            let is_at_an_end = nearest.distance(wall.start).min(nearest.distance(wall.end)) < 1e-4;
            let away = if is_at_an_end { (point - nearest).normalize_or(inward) } else { inward };
            self.position = nearest + away * margin_m;
        }
        self
    }

    /// As far along a unit vector as a camera can go, over stairs too.
    pub(super) fn advanced(mut self, simulation: &Simulation, way: Vec2, most_m: f32) -> Self {
        let mut left_m = most_m;
        while left_m > 0.0 {
            let room_m = self.clearance_m(simulation, LONGEST_STRIDE_M + CAMERA_MARGIN_M) - CAMERA_MARGIN_M;
            if room_m < SHORTEST_STRIDE_M {
                break;
            }
            self = self.moved_to(simulation.site(), self.position + way * room_m.min(left_m));
            left_m -= room_m;
        }
        self
    }

    /// A stride towards another spot, if a camera could go all the way there in a straight line.
    pub(super) fn towards(self, simulation: &Simulation, goal: Self, stride_m: f32) -> Option<Self> {
        const THERE_M: f32 = 0.1;
        let (site, (way, distance_m)) = (simulation.site(), (goal.position - self.position).normalize_and_length());
        let end = self.advanced(simulation, way, distance_m);
        (end.raised(site, 0.0).distance(goal.raised(site, 0.0)) < THERE_M)
            .then(|| self.advanced(simulation, way, distance_m.min(stride_m)))
    }

    /// How far [`Self::advanced`] comes.
    pub(super) fn reach_m(self, simulation: &Simulation, way: Vec2, most_m: f32) -> f32 {
        self.advanced(simulation, way, most_m).position.distance(self.position)
    }
}

/// A direction of view, in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gaze {
    /// In the plan, anticlockwise from the x axis.
    pub heading: f32,
    /// Above the horizon.
    pub pitch: f32,
}

impl Gaze {
    pub fn level(heading: f32) -> Self {
        Self { heading, pitch: 0.0 }
    }

    /// Along a direction of the world.
    pub(super) fn along(way: Vec3) -> Self {
        let flat = to_plan(way);
        Self { heading: flat.try_normalize().map_or(FRAC_PI_2, Vec2::to_angle), pitch: way.y.atan2(flat.length()) }
    }

    /// In the plan.
    pub fn forward(self) -> Vec2 {
        Vec2::from_angle(self.heading)
    }

    /// In the world.
    pub(super) fn direction(self) -> Vec3 {
        to_world(self.forward() * self.pitch.cos(), self.pitch.sin())
    }

    /// Turns to the right by `x` and down by `y`.
    pub fn turn(&mut self, by: Vec2) {
        self.heading = (self.heading - by.x) % TAU;
        self.pitch = (self.pitch - by.y).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    pub(super) fn rotation(self) -> Quat {
        Quat::from_euler(EulerRot::YXZ, self.heading - FRAC_PI_2, self.pitch, 0.0)
    }
}

/// What the user asks of the visitor or the free camera, for one picture.
#[derive(Resource, Clone, Copy, Default)]
pub(crate) struct MoveInput {
    /// To the right, forward and up, each from -1 to 1.
    pub way: Vec3,
    /// To the right and down, in radians.
    pub turn: Vec2,
    pub is_running: bool,
    /// Takes the stairwell at hand, or calls the lift.
    pub takes_connector: bool,
    /// What the user has tapped on, to walk there.
    pub tapped: Option<Ray3d>,
}

/// A place and a direction.
#[derive(Clone, Copy)]
pub(crate) struct GroundPose {
    pub location: Location,
    pub gaze: Gaze,
}

impl GroundPose {
    pub(super) fn along(location: Location, way: Vec2) -> Self {
        Self { location, gaze: Gaze::level(way.to_angle()) }
    }
}

/// The shorter way round from one heading to another, anticlockwise.
pub(super) fn turn_between(from: f32, to: f32) -> f32 {
    (to - from + PI).rem_euclid(TAU) - PI
}
