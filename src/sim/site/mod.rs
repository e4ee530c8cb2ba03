//! Everything about a scene that is worked out once and holds for every run of it.

mod crowd;
mod exit;
mod review;

use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::{DVec2, Vec2};

use super::navigation::Routes;
use super::{ExitId, FloorId, PersonId};
use crate::geometry::{Bounds, Region, Walls};
use crate::scene::{FloorLayout, InputError, Layout, Problem, RADIUS_M, Scene};
pub(crate) use crowd::{CrowdSite, StartArea, StartPlaces};
pub use exit::ExitSite;

/// A scene, checked and prepared: its walls, exits, start areas and route fields. Clones share one copy.
///
/// Positions are in plan coordinates: metres from the corner of the plan with the least x and y.
#[derive(Resource, Clone)]
pub struct Site(Arc<Prepared>);

struct Prepared {
    scene: Scene,
    origin: DVec2,
    floors: Vec<FloorSite>,
    exits: Vec<ExitSite>,
    crowds: Vec<CrowdSite>,
    routes: Routes,
    largest_radius_m: f32,
    diameter_m: f32,
    people: u32,
    warnings: Vec<Problem>,
}

/// One floor of a [`Site`].
#[derive(Debug)]
pub struct FloorSite {
    /// Its number.
    pub id: FloorId,
    /// Its name in the scene, or one made from its number.
    pub name: String,
    /// Its height.
    pub elevation_m: f32,
    /// Where people can be.
    pub walkable: Region,
    /// The walkable region with the ground under the obstacles.
    pub unfurnished: Region,
    pub(crate) obstacles: Vec<Region>,
    pub(crate) walls: Arc<Walls>,
}

impl Site {
    /// Checks the scene and prepares it, or says what is wrong with it.
    pub fn new(scene: &Scene) -> Result<Self, InputError> {
        let Layout { origin, floors, exits, crowds, mut warnings } = Layout::of(scene)?;
        let floors: Vec<FloorSite> = floors.into_iter().enumerate().map(FloorSite::new).collect();

        let mut next_person = PersonId(0);
        let mut crowds: Vec<CrowdSite> = (crowds.into_iter())
            .map(|crowd| CrowdSite::new(crowd, scene.model, &mut next_person))
            .filter(|crowd| crowd.count > 0)
            .collect();
        review::check_starts(&crowds, &floors)?;
        let largest_radius_m =
            crowds.iter().map(|crowd| *RADIUS_M.cut(crowd.radius).end()).reduce(f32::max).unwrap_or(0.2);

        let exits: Vec<ExitSite> = exits
            .into_iter()
            .enumerate()
            .map(|(index, exit)| ExitSite::new(ExitId(index as u16), exit, largest_radius_m))
            .collect();
        let routes = Routes::solve(&floors, &exits, &crowds);
        warnings.extend(review::survey_routes(&mut crowds, &exits, &routes, origin));

        let across_m = floors.iter().map(|floor| floor.walkable.bounds().max).fold(Vec2::ZERO, Vec2::max);
        let heights = || floors.iter().map(|floor| floor.elevation_m);
        let diameter_m =
            across_m.extend(heights().fold(f32::MIN, f32::max) - heights().fold(f32::MAX, f32::min)).length();
        let (scene, people) = (scene.clone(), next_person.0);
        Ok(Self(Arc::new(Prepared {
            scene,
            origin,
            floors,
            exits,
            crowds,
            routes,
            largest_radius_m,
            diameter_m,
            people,
            warnings,
        })))
    }

    /// The scene that it was prepared from.
    pub fn scene(&self) -> &Scene {
        &self.0.scene
    }

    /// What may not be as the scene's author meant.
    pub fn warnings(&self) -> &[Problem] {
        &self.0.warnings
    }

    /// The number of people, with those who enter later.
    pub fn people(&self) -> u32 {
        self.0.people
    }

    /// The floors, in the order of their ids.
    pub fn floors(&self) -> &[FloorSite] {
        &self.0.floors
    }

    /// One of this site's floors.
    pub fn floor(&self, floor: FloorId) -> &FloorSite {
        &self.0.floors[floor.index()]
    }

    /// The exits, in the order of their ids.
    pub fn exits(&self) -> &[ExitSite] {
        &self.0.exits
    }

    /// One of this site's exits.
    pub fn exit(&self, exit: ExitId) -> &ExitSite {
        &self.0.exits[exit.index()]
    }

    /// The rectangle that holds every floor.
    pub fn bounds(&self) -> Bounds {
        self.floors().iter().map(|floor| floor.walkable.bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// A point of the plan in the coordinates of the scene file.
    pub fn to_scene(&self, point: Vec2) -> DVec2 {
        self.0.origin + point.as_dvec2()
    }

    /// The name of the crowd that one of this site's people belongs to. It may be empty.
    pub fn crowd_name(&self, person: PersonId) -> &str {
        &self.crowds()[self.crowds().partition_point(|crowd| crowd.first_person <= person) - 1].description.name
    }

    pub(crate) fn crowds(&self) -> &[CrowdSite] {
        &self.0.crowds
    }

    pub(crate) fn routes(&self) -> &Routes {
        &self.0.routes
    }

    pub(crate) fn largest_radius_m(&self) -> f32 {
        self.0.largest_radius_m
    }

    /// No two points of the site are further apart.
    pub(crate) fn diameter_m(&self) -> f32 {
        self.0.diameter_m
    }

    pub(crate) fn has_reached(&self, exit: ExitId, position: Vec2, radius_m: f32) -> bool {
        let exit = self.exit(exit);
        exit.is_reached(position, radius_m, &self.floor(exit.floor).walls)
    }
}

impl FloorSite {
    fn new((index, layout): (usize, FloorLayout)) -> Self {
        let FloorLayout { name, elevation_m, walkable, unfurnished, obstacles } = layout;
        Self {
            id: FloorId(index as u16),
            name,
            elevation_m,
            walls: Arc::new(Walls::around(&walkable)),
            walkable,
            unfurnished,
            obstacles,
        }
    }
}
