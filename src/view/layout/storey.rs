//! Works out from a floor's plan what is wall, what is indoors and what is open to the sky.

use std::sync::Arc;

use bevy::math::Vec2;
use bevy::prelude::*;

use super::measures::{beside, closed};
use super::style::Style;
use super::threshold::Threshold;
use crate::geometry::{Bounds, Region, Segment};
use crate::scene::{Cover, Finish, Furnishings, Theme};
use crate::sim::{FloorId, FloorSite, Site, StairSite};

pub(in crate::view) const SLAB_M: f32 = 0.3;
/// A hole in the floor that is more than twice this across is a court, and not solid.
const COURT_M: f64 = 3.0;
/// On a deck without rooms, walls that are less than twice this apart are under one roof.
const SPANNED_M: f64 = 4.0;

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
    pub air: Region,
    /// What is under a roof, with its outer wall.
    pub envelope: Region,
    pub open_air: Arc<Region>,
    pub walls: Region,
    /// The edge of an open deck, which has a rail.
    pub rim: Region,
    /// The holes in the floor, and those in the ceiling.
    pub floor_holes: Region,
    pub ceiling_holes: Region,
    pub wells: Vec<Well>,
    pub thresholds: Vec<Threshold>,
    pub screens: Vec<Screen>,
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
            closed(
                &Region::union_of(
                    stairs().filter(|stair| (stair.lower == floor.id) == going_up).map(|stair| &stair.footprint),
                ),
                0.04,
            )
        };
        let (floor_holes, ceiling_holes) = (holes(false), holes(true));
        let air = Region::union_of([&floor.unfurnished, &floor_holes, &ceiling_holes]);
        let slab = walled(&air, style);
        // Partitions often run out to the edge, so they are not all holes in the air.
        let inboard = slab.grown(-style.outer_wall_m - 0.1);
        let open_air = open_air(&air, &inboard, &floor.furnishings, style);
        let envelope = if open_air.is_empty() {
            slab.clone()
        } else {
            without_slivers(&walled(&without_slivers(&air.without(&open_air)), style).within(&slab).without(&open_air))
        };
        let thresholds: Vec<Threshold> = site
            .exits()
            .iter()
            .filter(|exit| exit.floor == floor.id)
            .map(|exit| Threshold::of(exit, &air, style))
            .collect();
        let cuts: Vec<Region> = thresholds.iter().filter_map(Threshold::cut).collect();
        let solid = slab.without(&air).without(&Region::union_of(&cuts));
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
        let spaces = floor.furnishings.spaces.iter();
        Self {
            floor: floor.id,
            elevation_m: floor.elevation_m,
            ceiling_m: floor.height_m.min(clear_m.unwrap_or(f32::MAX) - 0.02),
            height_m: clear_m.unwrap_or(floor.height_m + SLAB_M),
            is_underground: is_underground(floor, site),
            floor_holes,
            ceiling_holes,
            wells: stairs().map(|stair| Well { to: other_floor(stair), bounds: stair.footprint.bounds() }).collect(),
            screens: walls.edges().map(|line| Screen { line, is_facade: is_outdoors(line) }).collect(),
            finishes: spaces
                .filter_map(|space| Some((space.area.bounds(), space.area.clone(), space.finish?)))
                .collect(),
            open_air: Arc::new(open_air),
            slab,
            air,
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
    closed(region, -0.02)
}

/// The air with its outer wall, and with whatever is solid within.
fn walled(air: &Region, style: &Style) -> Region {
    let bridged_m = if style.theme == Theme::Ship { 1.0 } else { 0.4 };
    let ground = air.grown(style.outer_wall_m + bridged_m).grown(-bridged_m);
    let (filled, has_courts) = (ground.filled(), style.theme != Theme::Ship);
    let holes = filled.without(&ground);
    let courts: Vec<Region> = holes.patches().filter(|hole| has_courts && !hole.grown(-COURT_M).is_empty()).collect();
    filled.without(&Region::union_of(&courts)).union_with(air)
}

fn open_air(air: &Region, inboard: &Region, Furnishings { spaces, .. }: &Furnishings, style: &Style) -> Region {
    let mut open = match style.theme {
        Theme::Ship if spaces.iter().any(|space| space.is_room) => air.clone(),
        Theme::Ship => {
            // A traced plan has no rooms. Lone blocks, which are furniture, get no roof.
            let inner_walls = inboard.without(air);
            air.without(&closed(&closed(&inner_walls, SPANNED_M).filled(), -SPANNED_M / 2.0))
        }
        Theme::Plain | Theme::Museum => Region::default(),
    };
    for space in spaces.iter().rev() {
        match space.finish.and_then(|finish| finish.cover) {
            Some(Cover::Sky) => open = open.union_with(&space.area.within(air)),
            None if !space.is_room => {}
            _ if open.is_empty() => {}
            _ => open = open.without(&space.area),
        }
    }
    without_slivers(&open)
}

/// A face of a wall, which looks to the right of its line.
#[derive(Clone, Copy)]
pub(in crate::view) struct Screen {
    pub line: Segment,
    pub is_facade: bool,
}
