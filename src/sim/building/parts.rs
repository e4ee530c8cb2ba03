//! The parts of a site, in plan coordinates.

use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::doorways::WayOut;
use crate::geometry::{Region, Segment, Walls};
use crate::scene::{
    Belt, ExitKind, ExitLayout, FieldPath, Flight, Furnishings, Leaf, PlaceKind, Relief, Seating, StairEnd,
};
use crate::sim::common::{DoorId, ExitId, FloorId, GateId, LayerId, StairId, copied};

/// One floor.
#[derive(Debug)]
pub struct FloorSite {
    /// Its number.
    pub id: FloorId,
    /// Its name in the scene, or one made from its number.
    pub name: String,
    /// Its height.
    pub elevation_m: f32,
    /// From the floor to its ceiling.
    pub(crate) height_m: f32,
    /// Where people can be, with every door open, with the first steps of each stair, and with the passages of exit doors.
    pub walkable: Region,
    /// The area of that without those passages: the floor as it was drawn.
    pub area_m2: f64,
    /// The walkable region as it would be without obstacles and stairs.
    pub(crate) unfurnished: Region,
    /// And without inner walls either: all that was drawn.
    pub(crate) ground: Region,
    /// What it takes to draw it.
    pub(crate) furnishings: Furnishings,
    pub(crate) seating: Seating,
    pub(crate) relief: Arc<Relief>,
    pub(crate) obstacles: Vec<Region>,
}

impl FloorSite {
    /// Without the furniture, which people see over.
    pub(crate) fn sight_walls(&self) -> Walls {
        Walls::around(&self.unfurnished.union_with(&self.walkable))
    }
}

/// One room.
#[derive(Debug)]
pub(crate) struct RoomSite {
    /// Its name in the scene, or one made from its number.
    pub name: String,
    /// The floor that it is on.
    pub floor: FloorId,
    /// Up to the middle of its wall.
    pub area: Region,
}

/// One stair or ramp.
#[derive(Debug)]
pub(crate) struct StairSite {
    /// Its number.
    pub id: StairId,
    /// Its name in the scene, or one made from its number.
    pub name: String,
    /// The floor at its foot.
    pub lower: FloorId,
    /// The floor at its head.
    pub upper: FloorId,
    /// From the bottom up.
    pub flights: Vec<Flight>,
    /// Between the flights of a switchback; otherwise empty.
    pub landing: Region,
    /// The flights and the landing.
    pub footprint: Region,
    pub layer: LayerId,
    /// At its foot and at its head: where it meets the floor, and the gate on to it.
    pub mouths: [StairEnd; 2],
    pub entrances: [GateId; 2],
    /// Of an escalator.
    pub belt: Option<Belt>,
    pub path: FieldPath,
}

/// A door that can be locked.
#[derive(Debug)]
pub struct DoorSite {
    /// Its number.
    pub id: DoorId,
    /// Its name in the scene.
    pub name: String,
    /// The floor that it is on.
    pub floor: FloorId,
    /// From post to post.
    pub(crate) line: Segment,
    pub(crate) leaf: Leaf,
    /// It is locked until this time.
    pub(crate) opens_s: Option<f64>,
    /// It is locked from this time; until it opens, if that is later.
    pub(crate) closes_s: Option<f64>,
    /// One for each direction in which it leads anywhere, and the exit that it is.
    pub(crate) gates: Vec<GateId>,
    /// It is none unless it closes a whole opening by itself, with nothing standing in that.
    pub(crate) is_a_portal: bool,
}

/// A muster station, a sight or a refuge.
#[derive(Debug)]
pub(crate) struct PlaceSite {
    /// Its name in the scene.
    pub name: String,
    /// What it is for.
    pub kind: PlaceKind,
    /// How many do their waiting at a time, if not all.
    pub serves: Option<u32>,
    /// The floor that it is on.
    pub floor: FloorId,
    /// The part of its area that is on the floor.
    pub area: Region,
}

/// A sign to an exit.
#[derive(Debug)]
pub(crate) struct SignSite {
    /// The floor that it is on.
    pub floor: FloorId,
    /// Where it hangs.
    pub at: Vec2,
    /// The exit that it tells of.
    pub exit: ExitId,
    /// False for one that only reflects.
    pub is_lit: bool,
}

/// Jin's constant for a lit sign, which is lost from sight where extinction times distance reaches this.
pub(crate) const LIT_CONTRAST: f32 = 8.0;
/// The same for anything that does not shine.
pub(crate) const PLAIN_CONTRAST: f32 = 3.0;

/// One exit of a [`crate::sim::Site`].
#[derive(Debug)]
pub struct ExitSite {
    /// Its number.
    pub id: ExitId,
    /// Unique on the site.
    pub name: String,
    /// The floor that it is on.
    pub floor: FloorId,
    /// What it is.
    pub(crate) kind: ExitKind,
    /// The part of its area that is on the floor.
    pub area: Region,
    /// The middle of that area, where news of its closure starts.
    pub centre: Vec2,
    /// Its seats.
    pub capacity: Option<u32>,
    /// The most people who can leave per second.
    pub(crate) boarding_rate_per_s: Option<f64>,
    /// The width of a doorway that has no room for a passage, so that its flow is limited by rule.
    pub(crate) metered_width_m: Option<f32>,
    /// Where it leads to the open air, from post to post with the inside on the left.
    pub(crate) openings: Vec<Segment>,
    /// When it opens.
    pub(crate) opens_s: f64,
    /// When it closes.
    pub(crate) closes_s: Option<f64>,
    pub(crate) path: FieldPath,
}

impl ExitSite {
    pub(super) fn new(
        index: usize,
        ExitLayout { path, floor, exit, area }: ExitLayout,
        WayOut { metered_width_m, openings, .. }: WayOut,
    ) -> Self {
        Self {
            id: ExitId(index as u16),
            name: exit.name,
            floor: FloorId(floor as u16),
            kind: exit.kind,
            centre: area.closest_point(area.centre()),
            capacity: exit.capacity,
            boarding_rate_per_s: exit.boarding_rate,
            metered_width_m,
            openings,
            opens_s: exit.opens,
            closes_s: exit.closes,
            path,
            area,
        }
    }
}

/// Marks what never moves and must be walked round: furniture, and people who lie injured.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Obstacle;

/// The ground that a column or a piece of furniture covers.
#[derive(Component, Clone, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Footprint {
    /// The floor that it stands on.
    pub floor: FloorId,
    /// In plan coordinates.
    pub area: Region,
}

/// Their outlines are among the site's walls, which is where forces and routes meet them.
pub(crate) fn spawn_furniture(world: &mut World, floors: &[FloorSite]) {
    for floor in floors {
        world.spawn_batch(
            floor.obstacles.iter().map(|area| (Obstacle, Footprint { floor: floor.id, area: area.clone() })),
        );
    }
}
