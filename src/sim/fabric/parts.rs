//! The parts of a site, in plan coordinates.

use bevy::math::Vec2;

use crate::geometry::{Region, Segment};
use crate::scene::{FieldPath, Flight, Furnishings, PlaceKind};
use crate::sim::{DoorId, ExitId, FloorId, StairId};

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
    /// What it takes to draw it.
    pub(crate) furnishings: Furnishings,
    pub(crate) obstacles: Vec<Region>,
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
#[cfg_attr(not(feature = "view"), allow(dead_code, reason = "some fields are only drawn"))]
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
    pub path: FieldPath,
}

/// A stair that is only marked.
#[derive(Debug)]
#[cfg_attr(not(feature = "view"), allow(dead_code, reason = "some fields are only drawn"))]
pub(crate) struct StairwellSite {
    /// Its name in the scene, or one made from its number.
    pub name: String,
    /// The floor on which people enter it.
    pub floor: FloorId,
    /// Where they do.
    pub area: Region,
    /// The floor on which they come out.
    pub to: FloorId,
    /// Where they do, if there is room.
    pub landing: Vec2,
    /// How far they walk in between.
    pub length_m: f32,
}

/// A door that can be shut.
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
    /// It is shut until this time.
    pub(crate) opens_s: Option<f64>,
    /// It is shut from this time; until it opens, if that is later.
    pub(crate) closes_s: Option<f64>,
}

/// A muster station, a sight or a refuge.
#[derive(Debug)]
pub(crate) struct PlaceSite {
    /// Its name in the scene.
    pub name: String,
    /// What it is for.
    pub kind: PlaceKind,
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
