//! Where people can sit or lie on a floor's furniture, and the narrow ways between rows of seats.

use std::f64::consts::TAU;

use bevy::math::{Vec2, vec2};

use super::furnishings::FurnitureLayout;
use crate::geometry::{Region, Segment, Walls};
use crate::scene::{FurnitureKind, Model, PlacedItems, RADIUS_M, Scene, unit_vector};

/// Nobody sidles through less, and more is an aisle in which one walks as usual.
const SEATWAYS_M: std::ops::Range<f32> = 0.25..0.65;
/// The share of their speed that people keep in the narrowest. This is a judgement, not a fit.
const SLOWEST_PACE: f32 = 0.25;
/// So much of a row always stays in the way.
const BACKREST_M: f32 = 0.06;
/// Someone who gets up stands this far from the furniture, and needs this much room.
const STANDING_M: f32 = 0.27;
const LEAST_ROOM_M: f32 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SeatKind {
    InARow,
    /// At a table, or on a sofa or a bench.
    Chair,
    Bed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Seat {
    pub kind: SeatKind,
    /// Under the hips.
    pub at: Vec2,
    /// A unit vector, towards the feet.
    pub facing: Vec2,
    pub height_m: f32,
    /// The floor on which one stands after getting up.
    pub standing: Vec2,
}

/// The way in front of a row, where that is too narrow for ordinary walking.
#[derive(Debug)]
pub(crate) struct Seatway {
    pub area: Region,
    /// A unit vector, the way that the seats face.
    pub facing: Vec2,
    /// The share of their speed that people keep.
    pub pace: f32,
}

/// Those of one floor.
#[derive(Debug, Default)]
pub(crate) struct Seating {
    /// Empty unless someone may start on one.
    pub seats: Vec<Seat>,
    pub seatways: Vec<Seatway>,
}

impl FurnitureLayout {
    /// How many it seats.
    pub fn places(&self) -> u32 {
        let size_m = self.size_m.truncate();
        match self.kind {
            FurnitureKind::Seats => self.given_places.unwrap_or((size_m.x / 0.55).round().max(1.0) as u32),
            FurnitureKind::Table => (size_m.min_element() * 2.2).clamp(2.0, 10.0) as u32,
            FurnitureKind::Sofa | FurnitureKind::Bench => ((size_m.x - 0.2) / 0.6).max(1.0) as u32,
            FurnitureKind::Bed => 1 + u32::from(size_m.x > 1.2),
            _ => 0,
        }
    }

    /// From -0.5 to 0.5 of its width.
    fn shares_across(&self) -> impl Iterator<Item = f32> + use<> {
        let places = self.places();
        (0..places).map(move |place| (place as f32 + 0.5) / places as f32 - 0.5)
    }

    /// The free distance in front of a row, if that is a way and narrower than `most_m`.
    fn seatway_m(&self, walls: &Walls, most_m: f32) -> Option<f32> {
        let gap_m = |share: f32| {
            let ahead =
                |by_m: f32| self.placement.transform_point2(vec2(share * self.size_m.x, -self.size_m.y / 2.0 - by_m));
            let path = Segment::new(ahead(0.005), ahead(most_m));
            let in_the_way = walls.near(path.start, most_m).map(|wall| wall.segment).filter(|wall| wall.crosses(path));
            let reached_m = |wall: Segment| {
                wall.span().perp_dot(wall.start - ahead(0.0)) / wall.span().perp_dot(path.span().normalize())
            };
            in_the_way.map(reached_m).reduce(f32::min)
        };
        self.shares_across().filter_map(gap_m).filter(|&gap_m| gap_m >= SEATWAYS_M.start).reduce(f32::min)
    }

    /// A rectangle over its whole width, between two distances behind its front.
    fn band(&self, from_m: f32, to_m: f32) -> Region {
        let middle_m = from_m.midpoint(to_m) - self.size_m.y / 2.0;
        let [start, end] =
            [-0.5, 0.5].map(|side| self.placement.transform_point2(vec2(side * self.size_m.x, middle_m)));
        Region::strip(Segment::new(start, end), to_m - from_m)
    }

    fn seats(&self, open: &Walls, walls: &Walls, is_on_the_floor: &impl Fn(Vec2) -> bool) -> Vec<Seat> {
        let half_m = self.size_m.truncate() / 2.0;
        let seat = |kind: SeatKind, at: Vec2, facing: Vec2, height_m: f32, spots: &[Vec2]| {
            let at = self.placement.transform_point2(at);
            let room_m = |spot: &Vec2| walls.clearance(*spot, 2.0 * STANDING_M);
            let is_floor =
                |spot: &Vec2| room_m(spot) >= LEAST_ROOM_M && !open.block(at, *spot) && is_on_the_floor(*spot);
            let spots = spots.iter().map(|&spot| self.placement.transform_point2(spot)).filter(is_floor);
            let standing = spots.rev().max_by(|a, b| room_m(a).total_cmp(&room_m(b)))?;
            Some(Seat { kind, at, facing: self.placement.transform_vector2(facing), height_m, standing })
        };
        let one = |(place, share): (usize, f32)| {
            let x = share * self.size_m.x;
            let before = |by_m: f32| vec2(x, -half_m.y - by_m);
            match self.kind {
                FurnitureKind::Table => {
                    let spoke = unit_vector(TAU * (place as f64 + 0.5) / f64::from(self.places())).as_vec2();
                    let beside = |turn: Vec2| spoke.rotate(turn) * (half_m + STANDING_M);
                    let spots = [Vec2::X, vec2(0.94, 0.342), vec2(0.94, -0.342)].map(beside);
                    seat(SeatKind::Chair, spoke * (half_m.min_element() - 0.22), -spoke, 0.45, &spots)
                }
                FurnitureKind::Bed => {
                    let sides =
                        [x.signum(), -x.signum()].map(|side| vec2(side * (half_m.x + STANDING_M), -0.2 * half_m.y));
                    let spots = [sides[0], before(STANDING_M), sides[1]];
                    seat(SeatKind::Bed, vec2(x, half_m.y - 1.0), Vec2::NEG_Y, self.size_m.z, &spots)
                }
                FurnitureKind::Seats => {
                    // In a seatway, the spot with most room is its middle.
                    let spots = [0.27, 0.2, 0.13, 0.06, 0.0].map(before);
                    seat(SeatKind::InARow, vec2(x, half_m.y - 0.27), Vec2::NEG_Y, 0.45, &spots)
                }
                _ => seat(SeatKind::Chair, vec2(0.85 * x, 0.35 - half_m.y), Vec2::NEG_Y, 0.45, &[before(STANDING_M)]),
            }
        };
        self.shares_across().enumerate().filter_map(one).collect()
    }
}

/// The width in which any of a floor's walkers passes with some play, or a row of cells runs at any angle.
pub(super) fn needed_seatway_m(scene: &Scene, items: &PlacedItems) -> f32 {
    let kinds = items.crowds.iter().flat_map(|crowd| scene.kinds_in(crowd.item).unwrap_or_default());
    let radii_m =
        kinds.filter(|kind| kind.uses_stairs).map(|kind| scene.factors.radius_m(*RADIUS_M.cut(kind.radius).end()));
    radii_m
        .map(|radius_m| 2.0 * radius_m + 0.04)
        .fold(if scene.model == Model::FloorField { 0.76 } else { 0.54 }, f32::max)
}

/// People sidle along a row, with their legs against its seats. Bodies are discs here, so each row gives up as much of
/// its front as makes its way `needed_m` wide, and the way slows people by the width that it was drawn with.
pub(super) fn make_seatways(furniture: &mut [FurnitureLayout], walls: &Walls, needed_m: f32) -> Vec<Seatway> {
    let rows = furniture.iter_mut().filter(|piece| piece.kind == FurnitureKind::Seats && !piece.footprint.is_empty());
    let seatway = |row: &mut FurnitureLayout| {
        let gap_m = row.seatway_m(walls, needed_m.max(SEATWAYS_M.end))?;
        let given_m = (needed_m - gap_m).min(row.size_m.y - BACKREST_M).max(0.0);
        if given_m > 0.0 {
            row.footprint = row.footprint.without(&row.band(-0.01, given_m).grown(0.002));
        }
        let width = (gap_m - SEATWAYS_M.start) / (SEATWAYS_M.end - SEATWAYS_M.start);
        let (facing, pace) = (-row.placement.y_axis, SLOWEST_PACE + (1.0 - SLOWEST_PACE) * width);
        (pace < 1.0).then(|| Seatway { area: row.band(-gap_m, given_m), facing, pace })
    };
    rows.filter_map(seatway).collect()
}

/// Those from which there is room to get up.
pub(super) fn find_seats(furniture: &[FurnitureLayout], unfurnished: &Region, walkable: &Region) -> Vec<Seat> {
    let (open, walls, is_on_the_floor) = (Walls::around(unfurnished), Walls::around(walkable), walkable.locator());
    furniture.iter().flat_map(|piece| piece.seats(&open, &walls, &is_on_the_floor)).collect()
}
