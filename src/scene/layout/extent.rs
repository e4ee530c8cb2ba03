//! How far a plan reaches and how intricate it is, measured before any shapes are combined.

use bevy::math::DVec2;

use crate::scene::{FieldPath, LARGEST_EXTENT_M, PlacedItems, Problem};

const LARGEST_AREA_M2: f64 = 10e6;
const LONGEST_OUTLINES_M: f64 = 2e6;
/// Each becomes a vertex.
const MOST_CROSSINGS: usize = 1_000_000;
/// The count of crossings gives up after so many, since lines can be crowded without crossing.
const MOST_COMPARISONS: usize = 100_000_000;

type Ends = [DVec2; 2];

impl PlacedItems<'_> {
    /// The corners of everything that can be walked on, in scene coordinates.
    fn floor_corners(&self) -> impl Iterator<Item = DVec2> {
        let around =
            |ends: [DVec2; 2], margin_m: f64| ends.into_iter().flat_map(move |end| [end - margin_m, end + margin_m]);
        let loops = self.loops.iter().map(|placed| placed.item);
        let loops = loops.flat_map(move |ring| around([ring.from.into(), ring.to.into()], ring.width + 3.0));
        let stairs = self.stairs.iter().flat_map(move |stair| {
            around([stair.point(stair.item.from), stair.point(stair.item.to)], 2.0 * stair.item.width + 2.0)
        });
        let lifts = self
            .lifts
            .iter()
            .flat_map(move |lift| around([lift.point(lift.item.from), lift.point(lift.item.to)], lift.item.width));
        let rakes = self.rakes.iter().flat_map(|rake| [rake.point(rake.item.from), rake.point(rake.item.to)]);
        let rooms = self.rooms.iter().flat_map(|room| room.rings(&room.item.area));
        self.walkable
            .iter()
            .flat_map(|shape| shape.rings(shape.item))
            .chain(rooms)
            .flatten()
            .chain(loops)
            .chain(stairs)
            .chain(lifts)
            .chain(rakes)
    }
}

/// The lower left corner of all floors.
pub(super) fn origin(floors: &[PlacedItems]) -> Result<DVec2, Problem> {
    let corners = || floors.iter().flat_map(PlacedItems::floor_corners);
    let origin = corners().reduce(DVec2::min).unwrap_or_default();
    let extent_m = corners().map(|corner| (corner - origin).max_element()).fold(0.0, f64::max);
    if extent_m > LARGEST_EXTENT_M {
        let message = format!("the plan is {extent_m:.0} m across, past the limit of {LARGEST_EXTENT_M} m");
        return Err(Problem::error(FieldPath::of("floors"), message).with_help("coordinates are in metres"));
    }
    Ok(origin)
}

/// Refuses outlines that would take minutes and gigabytes to combine, although their vertices are few enough.
pub(super) fn check(floors: &[PlacedItems], origin: DVec2) -> Result<(), Problem> {
    let refuse = |message: String| Err(Problem::error(FieldPath::of("floors"), message));
    let area_m2: f64 = floors.iter().map(spanned_m2).sum();
    if area_m2 > LARGEST_AREA_M2 {
        return refuse(format!("the floors span {area_m2:.0} m2 in all, past the limit of {LARGEST_AREA_M2} m2"));
    }
    let (mut length_m, mut crossings) = (0.0, 0);
    for items in floors {
        let mut edges: Vec<Ends> = Vec::new();
        let walls = items.walls.iter().map(|wall| wall.points(&wall.item.along));
        for line in items.rings().into_iter().map(closed).chain(walls) {
            edges.extend(line.windows(2).map(|ends| [ends[0] - origin, ends[1] - origin]));
        }
        // What lies far off is refused later, where it was written.
        edges.retain(|edge| edge.iter().all(|end| end.abs().max_element() <= 2.0 * LARGEST_EXTENT_M));
        let on_this_floor_m: f64 = edges.iter().map(|[start, end]| start.distance(*end)).sum();
        length_m += on_this_floor_m;
        if length_m > LONGEST_OUTLINES_M {
            return refuse(format!("the outlines are past the limit of {} km in all", LONGEST_OUTLINES_M / 1000.0));
        }
        if edges.len() * edges.len() > MOST_CROSSINGS / floors.len() {
            crossings += count_crossings(&edges, on_this_floor_m / edges.len() as f64 / 2.0);
        }
        if crossings > MOST_CROSSINGS {
            return refuse(format!("the outlines cross each other more often than the limit of {MOST_CROSSINGS}"));
        }
    }
    Ok(())
}

fn spanned_m2(floor: &PlacedItems) -> f64 {
    let around = |(min, max): (DVec2, DVec2), corner| (min.min(corner), max.max(corner));
    let (min, max) = floor.floor_corners().fold((DVec2::INFINITY, DVec2::NEG_INFINITY), around);
    (max - min).max(DVec2::ZERO).element_product()
}

/// Up to just past the limit. Only edges that pass through the same square are compared.
fn count_crossings(edges: &[Ends], square_m: f64) -> usize {
    let square_m = square_m.max(0.001);
    let square_at = |point: DVec2| (point / square_m).floor().as_ivec2().to_array();
    let mut visits: Vec<([i32; 2], u32)> = Vec::new();
    for (&[start, end], index) in edges.iter().zip(0..) {
        let steps = (2.0 * start.distance(end) / square_m).ceil().max(1.0);
        visits.extend((0..=steps as u32).map(|step| (square_at(start.lerp(end, f64::from(step) / steps)), index)));
    }
    visits.sort_unstable();
    visits.dedup();
    let pairs = visits.chunk_by(|a, b| a.0 == b.0).flat_map(|square| {
        (0..square.len()).flat_map(move |one| square[..one].iter().map(move |other| (square[one], other.1)))
    });
    let crosses_here = |&((square, one), other): &(([i32; 2], u32), u32)| {
        crossing(edges[one as usize], edges[other as usize]).is_some_and(|point| square_at(point) == square)
    };
    pairs.take(MOST_COMPARISONS).filter(crosses_here).take(MOST_CROSSINGS + 1).count()
}

/// Where one cuts the other in two, if it does.
fn crossing([a, b]: Ends, [c, d]: Ends) -> Option<DVec2> {
    let turn = (b - a).perp_dot(d - c);
    let shares = [(c - a).perp_dot(d - c) / turn, (c - a).perp_dot(b - a) / turn];
    let is_within = |share: &f64| (1e-9..1.0 - 1e-9).contains(share);
    (shares.iter().all(|share| (0.0..=1.0).contains(share)) && shares.iter().any(is_within))
        .then(|| a.lerp(b, shares[0]))
}

fn closed(mut ring: Vec<DVec2>) -> Vec<DVec2> {
    ring.extend(ring.first().copied());
    ring
}
