//! Works out from a floor's plan what is wall, what is indoors and what is open to the sky.

use std::sync::Arc;

use bevy::prelude::*;

use super::room_use::{self, RoomUse};
use super::style::Style;
use crate::geometry::{Bounds, Region, Segment};
use crate::scene::{ExitKind, Finish, LiftLayout, Theme};
use crate::sim::{ExitId, ExitSite, FloorId, FloorSite, Site, StairSite};

pub(in crate::view) const SLAB_M: f32 = 0.3;
/// A hole in the floor that is more than twice this across is a court, and not solid.
const COURT_M: f64 = 3.0;

/// By floor id.
#[derive(Resource)]
pub(in crate::view) struct Storeys(pub Vec<Storey>);

pub(in crate::view) struct Storey {
    pub floor: FloorId,
    pub elevation_m: f32,
    pub ceiling_m: f32,
    /// Up to the underside of the next floor, or to the roof.
    pub height_m: f32,
    pub is_underground: bool,
    /// All that it covers.
    pub slab: Region,
    /// What is not wall. Furniture and stairs stand in it.
    pub clear_area: Region,
    /// What is under a roof, with its outer wall.
    pub envelope: Region,
    pub open_air: Arc<Region>,
    pub walls: Region,
    /// The edge of an open deck, which has a rail.
    pub rim: Region,
    /// The holes in the floor, and those in the ceiling.
    pub floor_holes: Region,
    pub ceiling_holes: Region,
    /// Those in the floor that have no stair.
    pub voids: Region,
    pub wells: Vec<Well>,
    pub thresholds: Vec<Threshold>,
    pub wall_faces: Vec<WallFace>,
    finishes: Vec<(Bounds, Region, Finish)>,
}

/// An opening through which another floor can be seen.
pub(in crate::view) struct Well {
    pub to: FloorId,
    pub bounds: Bounds,
}

impl Storeys {
    pub fn of(site: &Site) -> Self {
        use rayon::prelude::*;

        Self(site.floors().par_iter().map(|floor| Storey::new(floor, site)).collect())
    }

    /// The floor that is level with the land around, or the deck that the hull carries.
    pub fn ground(&self) -> &Storey {
        let lowest = self.0.iter().filter(|storey| !storey.is_underground);
        lowest.min_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m)).unwrap_or(&self.0[0])
    }
}

impl Storey {
    fn new(floor: &FloorSite, site: &Site) -> Self {
        let style = Style::of(site);
        let stairs = || site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor.id));
        // Without the divider of a switchback.
        let holes = |going_up: bool| {
            let stairs = stairs().filter(|stair| (stair.lower == floor.id) == going_up);
            Region::union_of(stairs.map(|stair| &stair.footprint)).closed(0.04)
        };
        let above = site.floors().iter().filter(|other| floor.is_below(other));
        let above = above.min_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m));
        let (voids, voids_above) =
            (site.building().voids(floor.id), above.map(|above| site.building().voids(above.id)));
        let lifts =
            || site.lifts().iter().map(|lift| &lift.layout).filter(|lift| lift.passes.contains(&floor.id.index()));
        let shafts = |going_up: bool| {
            let is_beyond = |other: &usize| {
                let other = &site.floors()[*other];
                if going_up { floor.is_below(other) } else { other.is_below(floor) }
            };
            Region::union_of(
                &lifts().filter(|lift| lift.passes.iter().any(is_beyond)).map(LiftLayout::car).collect::<Vec<_>>(),
            )
        };
        let stopping = lifts().filter(|lift| lift.stops.contains(&floor.id.index()));
        let lift_doors = Region::union_of(&stopping.map(|lift| Region::strip(lift.door(), 0.3)).collect::<Vec<_>>());
        let floor_holes = Region::union_of([&holes(false), &shafts(false), &voids]);
        let ways_up = holes(true).union_with(&shafts(true));
        let clear_area = Region::union_of([&floor.unfurnished, &floor_holes, &ways_up, &lift_doors]);
        let slab = walled(&clear_area, style);
        // Partitions often run out to the edge, so they are not all holes in the clear area.
        let inboard = slab.grown(-style.outer_wall_m - 0.1);
        let open_air = site.building().open_air(floor.id, style.theme);
        let envelope = if open_air.is_empty() {
            slab.clone()
        } else {
            without_slivers(
                &walled(&without_slivers(&clear_area.without(&open_air)), style).within(&slab).without(&open_air),
            )
        };
        let exits = site.exits().iter().filter(|exit| exit.floor == floor.id);
        let thresholds: Vec<Threshold> = exits.map(|exit| Threshold::of(exit, &clear_area, &slab, style)).collect();
        let cuts: Vec<Region> = thresholds.iter().filter_map(Threshold::cut).collect();
        let solid = slab.without(&clear_area).without(&Region::union_of(&cuts));
        let rim = if open_air.is_empty() {
            Region::default()
        } else {
            without_slivers(&solid.without(&envelope).without(&inboard))
        };
        let walls = if rim.is_empty() { solid } else { solid.without(&rim.grown(0.03)) };

        let rises_m = site.floors().iter().map(|other| other.elevation_m - floor.elevation_m);
        let clear_m = rises_m.filter(|&rise_m| rise_m > 2.0).reduce(f32::min).map(|rise_m| rise_m - SLAB_M);
        let is_outdoors = |line: Segment| !envelope.contains(beside(line, 0.05));
        let other_floor = |stair: &StairSite| if stair.lower == floor.id { stair.upper } else { stair.lower };
        let below = site.floors().iter().filter(|other| other.is_below(floor));
        let ways_through = [
            (below.max_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m)), Some(&voids)),
            (above, voids_above.as_ref()),
        ];
        let ways_through = ways_through.into_iter().filter_map(|(other, voids)| other.zip(voids));
        let void_wells: Vec<Well> = ways_through
            .flat_map(|(other, voids)| voids.patches().map(|void| Well { to: other.id, bounds: void.bounds() }))
            .collect();
        let is_plain = style.theme == Theme::Plain;
        let mut finishes: Vec<(Region, Finish)> = (floor.furnishings.spaces.iter())
            .filter_map(|space| {
                let by_use = || RoomUse::of(space).filter(|_| is_plain).map(RoomUse::finish);
                Some((space.area.clone(), space.finish.or_else(by_use)?))
            })
            .collect();
        if is_plain && finishes.is_empty() {
            finishes = room_use::finishes_of_small_rooms(&floor.unfurnished);
        }
        Self {
            floor: floor.id,
            elevation_m: floor.elevation_m,
            ceiling_m: floor.height_m.min(clear_m.unwrap_or(f32::MAX) - 0.02),
            height_m: clear_m.unwrap_or(floor.height_m + SLAB_M),
            is_underground: is_underground(floor, site),
            floor_holes,
            ceiling_holes: Region::union_of(voids_above.iter().chain([&ways_up])),
            wells: stairs()
                .map(|stair| Well { to: other_floor(stair), bounds: stair.footprint.bounds() })
                .chain(void_wells)
                .collect(),
            voids,
            wall_faces: walls.edges().map(|line| WallFace { line, is_facade: is_outdoors(line) }).collect(),
            finishes: finishes.into_iter().map(|(area, finish)| (area.bounds(), area, finish)).collect(),
            open_air: Arc::new(open_air),
            slab,
            clear_area,
            envelope,
            walls,
            rim,
            thresholds,
        }
    }

    pub fn finish_at(&self, point: Vec2) -> Finish {
        let mut finishes = self.finishes.iter();
        finishes
            .find(|(bounds, area, _)| bounds.contains(point) && area.contains(point))
            .map_or_else(default, |found| found.2)
    }

    /// The slab, shared out among the finishes.
    pub fn finished_areas(&self) -> Vec<(Region, Finish)> {
        let mut areas = Vec::new();
        for (index, (bounds, area, finish)) in self.finishes.iter().enumerate() {
            let overlaps = |other: &Bounds| other.min.cmplt(bounds.max).all() && bounds.min.cmplt(other.max).all();
            let smaller = self.finishes[..index].iter().filter(|other| overlaps(&other.0)).map(|other| &other.1);
            areas.push((area.within(&self.slab).without(&Region::union_of(smaller)), *finish));
        }
        areas.push((self.slab.without(&Region::union_of(self.finishes.iter().map(|found| &found.1))), default()));
        areas
    }
}

/// The land lies at elevation 0, or under the lowest floor.
pub(in crate::view) fn is_underground(floor: &FloorSite, site: &Site) -> bool {
    let is_low = |floor: &FloorSite| floor.elevation_m < -1.0;
    site.theme() != Theme::Ship && is_low(floor) && !site.floors().iter().all(is_low)
}

fn without_slivers(region: &Region) -> Region {
    region.closed(-0.02)
}

/// The clear area with its outer wall, and with whatever is solid within.
fn walled(clear_area: &Region, style: &Style) -> Region {
    let bridged_m = if style.theme == Theme::Ship { 1.0 } else { 0.4 };
    let ground = clear_area.grown(style.outer_wall_m + bridged_m).grown(-bridged_m);
    let (filled, has_courts) = (ground.filled(), style.theme != Theme::Ship);
    let holes = filled.without(&ground);
    let courts: Vec<Region> = holes.patches().filter(|hole| has_courts && !hole.grown(-COURT_M).is_empty()).collect();
    filled.without(&Region::union_of(&courts)).union_with(clear_area)
}

/// A face of a wall, which looks to the right of its line.
#[derive(Clone, Copy)]
pub(in crate::view) struct WallFace {
    pub line: Segment,
    pub is_facade: bool,
}

/// Where an exit passes through the outer wall.
pub(in crate::view) struct Threshold {
    pub exit: ExitId,
    /// On the inner face of the wall, with the outside on its right. Through the middle of an exit that touches none.
    pub line: Segment,
    pub outward: Vec2,
    /// The thickness of the wall, if there is one to go through.
    pub depth_m: Option<f32>,
}

impl Threshold {
    /// In drawings, an exit often stops a little short of its outer wall.
    fn of(exit: &ExitSite, clear_area: &Region, slab: &Region, style: &Style) -> Self {
        const GAPS_M: [f32; 5] = [0.1, 0.2, 0.3, 0.4, 0.5];
        let across = |gap_m: f32| Self::across(gap_m, exit, clear_area, style);
        let leads_out = |it: &Self| it.depth_m.is_some_and(|depth_m| !slab.contains(beside(it.line, depth_m + 0.1)));
        let touching = across(0.0);
        let is_loose = touching.depth_m.is_none() && exit.kind == ExitKind::Door;
        GAPS_M.into_iter().filter(|_| is_loose).map(across).find(leads_out).unwrap_or(touching)
    }

    fn across(gap_m: f32, exit: &ExitSite, clear_area: &Region, style: &Style) -> Self {
        let normal = |edge: &Segment| -edge.span().perp();
        let at_walls: Vec<Segment> =
            exit.area.edges().filter(|&edge| !clear_area.contains(beside(edge, gap_m + 0.05))).collect();
        let overall: Vec2 = at_walls.iter().map(normal).sum();
        let facing = at_walls.iter().max_by(|a, b| normal(a).dot(overall).total_cmp(&normal(b).dot(overall)));
        let facing = facing.filter(|_| overall.length() > 0.1);
        let outward = facing.map_or(exit.centre - clear_area.centre(), normal).normalize_or(Vec2::Y);

        let along = outward.perp();
        let in_line: Vec<Segment> = match facing {
            Some(_) => {
                at_walls.iter().copied().filter(|edge| normal(edge).normalize_or_zero().dot(outward) > 0.7).collect()
            }
            None => exit.area.edges().collect(),
        };
        let corners = || in_line.iter().flat_map(|edge| [edge.start, edge.end]).map(|corner| corner - exit.centre);
        let [first_m, last_m] =
            [f32::min, f32::max].map(|pick| corners().map(|at| at.dot(along)).reduce(pick).unwrap_or(0.0));
        let middle = exit.centre + outward * facing.map_or(0.0, |edge| (edge.start - exit.centre).dot(outward) + gap_m);
        let line = Segment::new(middle + along * first_m, middle + along * last_m);

        let depth_m = style.outer_wall_m as f32;
        let leads_outside = facing.is_some() && !clear_area.contains(beside(line, depth_m + 0.3));
        Self { exit: exit.id, line, outward, depth_m: leads_outside.then_some(depth_m) }
    }

    /// The same line, so far outward.
    pub fn shifted(&self, distance_m: f32) -> Segment {
        Segment::new(self.line.start + self.outward * distance_m, self.line.end + self.outward * distance_m)
    }

    /// The opening in the wall.
    fn cut(&self) -> Option<Region> {
        self.depth_m.map(|depth_m| Region::strip(self.shifted(depth_m / 2.0), depth_m + 0.3))
    }
}

/// The point so far to the right of the middle of a line: in front of a face of wall.
pub(in crate::view) fn beside(line: Segment, distance_m: f32) -> Vec2 {
    line.middle() - line.span().perp().normalize_or_zero() * distance_m
}

/// A line in equal pieces of about this length.
pub(in crate::view) fn bays(Segment { start, end }: Segment, length_m: f32) -> impl Iterator<Item = Segment> {
    let count = (start.distance(end) / length_m).round().max(1.0);
    let at = move |bay: u32| start.lerp(end, bay as f32 / count);
    (0..count as u32).map(move |bay| Segment::new(at(bay), at(bay + 1)))
}
