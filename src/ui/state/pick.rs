//! What is under the pointer.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::geometry::Segment;
use crate::sim::{Activity, DoorId, ExitId, FloorId, LiftId, PersonId, StairId};
use crate::view::{CameraFloor, ExitMarkers, Playback, Stacking, to_plan, to_world};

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
    Lift(LiftId),
    /// One that runs.
    Escalator(StairId),
    Person(PersonId),
}

#[derive(SystemParam)]
pub struct Picker<'w> {
    pub playback: Res<'w, Playback>,
    pub stacking: Res<'w, Stacking>,
    pub markers: Res<'w, ExitMarkers>,
    camera_floor: Res<'w, CameraFloor>,
}

impl Picker<'_> {
    /// Where the ray meets the level of each floor that can be seen, the highest first.
    fn levels(&self, ray: Ray3d) -> Vec<FloorPoint> {
        let Self { playback, stacking, camera_floor, .. } = self;
        let floors = playback.site().floors().iter().map(|floor| floor.id);
        let mut floors: Vec<_> =
            floors.filter(|&floor| camera_floor.inside.map_or(stacking.shows(floor), |on| on == floor)).collect();
        floors.sort_by(|&a, &b| stacking.floor_height_m(b).total_cmp(&stacking.floor_height_m(a)));
        let meet = |floor: FloorId| {
            let level = Vec3::Y * stacking.floor_height_m(floor);
            let point = to_plan(ray.plane_intersection_point(level, InfinitePlane3d::new(Vec3::Y))?);
            Some(FloorPoint { floor, point }).filter(|&ground| self.is_in_sight(ray, ground))
        };
        floors.into_iter().filter_map(meet).collect()
    }

    /// From inside, walls are in the way.
    fn is_in_sight(&self, ray: Ray3d, FloorPoint { floor, point }: FloorPoint) -> bool {
        let line = Segment::new(to_plan(ray.origin), point);
        self.camera_floor.inside.is_none()
            || !self.playback.site().floor(floor).unfurnished.edges().any(|wall| wall.crosses(line))
    }

    fn is_solid(&self, FloorPoint { floor, point }: FloorPoint) -> bool {
        /// A wall between two rooms is as good as their floor.
        const WALL_M: f32 = 0.3;
        self.playback.site().floor(floor).unfurnished.closest_point(point).distance(point) < WALL_M
    }

    pub fn ground(&self, ray: Ray3d) -> Option<FloorPoint> {
        self.levels(ray).into_iter().find(|&ground| self.is_solid(ground))
    }

    /// The same, or else just outside the highest floor that is open to view: a tap on an outer wall lands there.
    pub fn near_ground(&self, ray: Ray3d) -> Option<FloorPoint> {
        let mut open = self.levels(ray).into_iter().filter(|level| self.stacking.is_cut_open(level.floor));
        open.clone().find(|&ground| self.is_solid(ground)).or(open.next())
    }

    pub fn pick(&self, ray: Ray3d) -> Option<Picked> {
        for ground @ FloorPoint { floor, point } in self.levels(ray) {
            let exit = self.markers.0.iter().find(|marker| marker.floor == floor && marker.covers(point));
            let mut doors = self.playback.site().doors().iter();
            let door = doors.find(|door| door.floor == floor && door.line.distance_to(point) < DOOR_REACH_M);
            let fixture = exit.map(|marker| Picked::Exit(marker.id)).or(door.map(|door| Picked::Door(door.id)));
            let fixture = fixture.or_else(|| self.machine(ground));
            if fixture.is_some() || self.is_solid(ground) {
                return fixture.or_else(|| self.person(ray, floor));
            }
        }
        self.person(ray, self.camera_floor.inside?)
    }

    /// A lift by its shaft, or an escalator by either end.
    fn machine(&self, FloorPoint { floor, point }: FloorPoint) -> Option<Picked> {
        let site = self.playback.site();
        let lift = site
            .lifts()
            .iter()
            .find(|it| it.layout.stops.contains(&floor.index()) && it.layout.shaft().contains(point));
        let mut running = self.playback.frame().running_escalators.iter().map(|stair| &site.stairs()[stair.index()]);
        let escalator = running.find(|stair| {
            let mut ends = [stair.lower, stair.upper].into_iter().zip(stair.mouths);
            ends.any(|(on, mouth)| on == floor && mouth.stretch(0.0, 1.5).contains(point))
        });
        lift.map(|lift| Picked::Lift(lift.id)).or(escalator.map(|stair| Picked::Escalator(stair.id)))
    }

    /// The nearest on a floor.
    fn person(&self, ray: Ray3d, floor: FloorId) -> Option<Picked> {
        /// Whoever is nearer than this has the camera.
        const NEAREST_M: f32 = 0.6;
        let people = self.playback.people().filter(|person| person.floor == floor);
        let hits = people.filter(|person| person.activity != Activity::InStairwell).filter_map(|person| {
            let ground_m =
                self.stacking.ground_m(self.playback.site().floor(floor), person.position, person.elevation_m);
            let feet = to_world(person.position, ground_m) - ray.origin;
            let distance_m = (feet + Vec3::Y).dot(*ray.direction);
            let reach_m = BODY_RADIUS_M.max(LEAST_ANGLE * distance_m);
            let passes = |height_m: f32| (feet + Vec3::Y * height_m).cross(*ray.direction).length() < reach_m;
            (distance_m > NEAREST_M && [0.4, 0.9, 1.4].into_iter().any(passes)).then_some((distance_m, person))
        });
        let (_, nearest) = hits.min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.is_in_sight(ray, FloorPoint { floor, point: nearest.position }).then_some(Picked::Person(nearest.id))
    }
}
