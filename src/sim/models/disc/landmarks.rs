//! The exits and signs that discs can see.

use std::f32::consts::TAU;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use crate::geometry::Walls;
use crate::sim::building::{Building, ExitSite, LIT_CONTRAST, PLAIN_CONTRAST};
use crate::sim::common::{ExitId, copied};

/// An exit at the end of a passage shows by its doorway, which is looked for this far from it.
const DOORWAY_WITHIN_M: [f32; 3] = [1.0, 2.0, 3.0];
const DIRECTIONS: u32 = 16;

/// What can be seen on each floor, by floor id.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(super) struct Landmarks(pub Arc<[FloorLandmarks]>);

pub(super) struct FloorLandmarks {
    /// Without the furniture, which people see over.
    pub walls: Walls,
    pub marks: Vec<Landmark>,
}

/// An exit, or a sign to one.
pub(super) struct Landmark {
    pub exit: ExitId,
    pub at: Vec2,
    /// `None` for a sign.
    pub doorway: Option<Vec2>,
    pub contrast: f32,
}

impl Landmarks {
    pub fn new(building: &Building) -> Self {
        let floors = building.floors.iter().map(|floor| {
            let walls = floor.sight_walls();
            let exits = building.exits.iter().filter(|exit| exit.floor == floor.id).map(|exit| Landmark {
                exit: exit.id,
                at: exit.centre,
                doorway: Some(doorway(exit, &walls)),
                contrast: LIT_CONTRAST,
            });
            let signs = building.signs.iter().filter(|sign| sign.floor == floor.id).map(|sign| Landmark {
                exit: sign.exit,
                at: sign.at,
                doorway: None,
                contrast: if sign.is_lit { LIT_CONTRAST } else { PLAIN_CONTRAST },
            });
            let marks = exits.chain(signs).collect();
            FloorLandmarks { walls, marks }
        });
        Self(floors.collect())
    }
}

/// The most open ground that is near the exit and in sight of it.
fn doorway(exit: &ExitSite, walls: &Walls) -> Vec2 {
    let angles = (0..DIRECTIONS).map(|direction| TAU * direction as f32 / DIRECTIONS as f32);
    let points = angles
        .map(|angle| Vec2::new(libm::cosf(angle), libm::sinf(angle)))
        .flat_map(|direction| DOORWAY_WITHIN_M.map(|distance_m| exit.centre + direction * distance_m));
    let room_m = |point: &Vec2| walls.clearance(*point, Walls::REACH_M);
    let in_sight = points.filter(|&point| !walls.block(exit.centre, point));
    in_sight.max_by(|a, b| room_m(a).total_cmp(&room_m(b))).unwrap_or(exit.centre)
}
