//! What is under the pointer.

use bevy::math::primitives::InfinitePlane3d;
use bevy::math::{Ray3d, Vec2, Vec3};

use super::controls::Controls;
use crate::geometry::Segment;
use crate::sim::{Activity, DoorId, ExitId, FloorId, PersonId};
use crate::view::{to_plan, to_world};

const DOOR_REACH_M: f32 = 0.7;
const BODY_RADIUS_M: f32 = 0.3;
/// From afar, a person is hit within this angle.
const LEAST_ANGLE: f32 = 0.004;

#[derive(Clone, Copy)]
pub struct FloorPoint {
    pub floor: FloorId,
    pub point: Vec2,
}

#[derive(Clone, Copy)]
pub enum Picked {
    Exit(ExitId),
    Door(DoorId),
    Person(PersonId),
}

/// Where the ray meets the level of each floor that can be seen, the highest first.
fn levels(ray: Ray3d, controls: &Controls) -> Vec<FloorPoint> {
    let Controls { playback, stacking, vantage, .. } = controls;
    let floors = playback.site().floors().iter().map(|floor| floor.id);
    let mut floors: Vec<_> =
        floors.filter(|&floor| vantage.inside.map_or(stacking.shows(floor), |on| on == floor)).collect();
    floors.sort_by(|&a, &b| stacking.floor_height_m(b).total_cmp(&stacking.floor_height_m(a)));
    let meet = |floor: FloorId| {
        let level = Vec3::Y * stacking.floor_height_m(floor);
        let point = to_plan(ray.plane_intersection_point(level, InfinitePlane3d::new(Vec3::Y))?);
        Some(FloorPoint { floor, point }).filter(|&ground| is_in_sight(ray, ground, controls))
    };
    floors.into_iter().filter_map(meet).collect()
}

/// From inside, walls are in the way.
fn is_in_sight(ray: Ray3d, FloorPoint { floor, point }: FloorPoint, controls: &Controls) -> bool {
    let line = Segment::new(to_plan(ray.origin), point);
    controls.vantage.inside.is_none()
        || !controls.playback.site().floor(floor).unfurnished.edges().any(|wall| wall.crosses(line))
}

fn is_solid(FloorPoint { floor, point }: FloorPoint, controls: &Controls) -> bool {
    /// A wall between two rooms is as good as their floor.
    const WALL_M: f32 = 0.3;
    controls.playback.site().floor(floor).unfurnished.closest_point(point).distance(point) < WALL_M
}

pub fn ground(ray: Ray3d, controls: &Controls) -> Option<FloorPoint> {
    levels(ray, controls).into_iter().find(|&ground| is_solid(ground, controls))
}

pub fn thing(ray: Ray3d, controls: &Controls) -> Option<Picked> {
    for ground @ FloorPoint { floor, point } in levels(ray, controls) {
        let exit = controls.markers.0.iter().find(|marker| marker.floor == floor && marker.covers(point));
        let mut doors = controls.playback.site().doors().iter();
        let door = doors.find(|door| door.floor == floor && door.line.distance_to(point) < DOOR_REACH_M);
        let fixture = exit.map(|marker| Picked::Exit(marker.id)).or(door.map(|door| Picked::Door(door.id)));
        if fixture.is_some() || is_solid(ground, controls) {
            return fixture.or_else(|| person(ray, floor, controls));
        }
    }
    person(ray, controls.vantage.inside?, controls)
}

/// The nearest on a floor.
fn person(ray: Ray3d, floor: FloorId, controls: &Controls) -> Option<Picked> {
    /// Whoever is nearer than this has the camera.
    const NEAREST_M: f32 = 0.6;
    let people = controls.playback.people().filter(|person| person.floor == floor);
    let hits = people.filter(|person| person.activity != Activity::InStairwell).filter_map(|person| {
        let feet = to_world(person.position, controls.stacking.height_m(person.elevation_m)) - ray.origin;
        let distance_m = (feet + Vec3::Y).dot(*ray.direction);
        let reach_m = BODY_RADIUS_M.max(LEAST_ANGLE * distance_m);
        let passes = |height_m: f32| (feet + Vec3::Y * height_m).cross(*ray.direction).length() < reach_m;
        (distance_m > NEAREST_M && [0.4, 0.9, 1.4].into_iter().any(passes)).then_some((distance_m, person))
    });
    let (_, nearest) = hits.min_by(|a, b| a.0.total_cmp(&b.0))?;
    is_in_sight(ray, FloorPoint { floor, point: nearest.position }, controls).then_some(Picked::Person(nearest.id))
}
