//! The air over each square of the grid: how high it is, how far it reaches, and which squares it opens on.

use std::sync::Arc;

use bevy::math::Vec2;

use crate::geometry::{Bounds, BoxTree, Region, Segment, Side, Walls};
use crate::scene::{Door, FurnitureKind, FurnitureLayout};
use crate::sim::building::{CellId, FloorSite, LEAST_CLEARANCE_M, Tiling};
use crate::sim::common::{DoorId, ExitId, LayerId};
use crate::sim::site::Site;

/// A door this near to the opening of an exit is that opening.
const SAME_DOORWAY_M: f32 = 0.6;
/// Air that reaches this far above another floor opens on it.
const LEAST_GAP_M: f32 = 1.0;

pub(super) struct Column {
    pub layer: LayerId,
    pub slot: usize,
    pub centre: Vec2,
    /// `None` over furniture.
    pub cell: Option<CellId>,
    pub ground_m: f32,
    /// `None` under the sky.
    pub height_m: Option<f32>,
    /// By side: how far it reaches from its centre, and the column that it opens on.
    pub reach_m: [f32; 4],
    pub next: [Option<u32>; 4],
}

impl Column {
    /// The length of one of its sides.
    pub fn side_m(&self, side: Side) -> f32 {
        let [west, east, south, north] = self.reach_m;
        if matches!(side, Side::West | Side::East) { south + north } else { west + east }
    }

    pub fn area_m2(&self) -> f32 {
        self.side_m(Side::East) * self.side_m(Side::North)
    }
}

/// An opening with a head.
pub(super) struct AirDoorway {
    /// For an exit, with the inside on its left.
    pub line: Segment,
    pub depth_m: f32,
    pub height_m: f32,
    pub door: Option<DoorId>,
    pub exit: Option<ExitId>,
}

/// What parts the air of one layer.
pub(super) struct AirWalls {
    walls: Arc<Walls>,
    pub doorways: Vec<AirDoorway>,
    tree: BoxTree,
}

impl AirWalls {
    fn of(layer: LayerId, site: &Site) -> Self {
        let Some(floor) = site.floors().get(layer.index()) else {
            return Self { walls: site.layer(layer).walls.clone(), doorways: Vec::new(), tree: BoxTree::new([]) };
        };
        let is_tall =
            |piece: &&FurnitureLayout| piece.kind == FurnitureKind::Column || piece.size_m.z >= floor.height_m;
        let tall = floor.furnishings.furniture.iter().filter(is_tall).map(|piece| &piece.footprint);
        let wells = Region::union_of(site.building().stair_footprints(floor.id)).grown(0.05);
        let air = floor.unfurnished.without(&Region::union_of(tall.chain([&wells]))).union_with(&floor.walkable);
        let doorways = doorways_of(floor, site);
        let tree = BoxTree::new(doorways.iter().map(|it| Bounds::around([it.line.start, it.line.end]).grown(0.05)));
        Self { walls: Arc::new(Walls::around(&air)), doorways, tree }
    }

    /// How far the first wall or doorway is, if it is within a distance.
    pub fn first_m(&self, from: Vec2, direction: Vec2, most_m: f32) -> Option<f32> {
        let near = self.tree.in_any_order(Bounds::around([from, from + direction * most_m]));
        let doorways = near.map(|doorway| {
            // A little into the posts, so that nothing slips past one.
            let line = self.doorways[doorway].line;
            let lap = line.span().normalize_or_zero() * 0.02;
            Segment::new(line.start - lap, line.end + lap)
        });
        let lines = self.walls.near(from, most_m.min(Walls::REACH_M)).map(|wall| wall.segment).chain(doorways);
        lines.filter_map(|line| line.met_at_m(from, direction, most_m)).reduce(f32::min)
    }
}

fn doorways_of(floor: &FloorSite, site: &Site) -> Vec<AirDoorway> {
    let drawn = floor.furnishings.doorways.iter().map(|doorway| {
        let mut doors = site.building().doors_in(floor.id.into(), Bounds::around([doorway.line.middle()]).grown(0.01));
        let door = doors.find(|door| door.line == doorway.line).map(|door| door.id);
        AirDoorway { line: doorway.line, depth_m: doorway.depth_m, height_m: doorway.height_m, door, exit: None }
    });
    let mut doorways: Vec<AirDoorway> = drawn.collect();
    for exit in site.exits().iter().filter(|exit| exit.floor == floor.id) {
        for &line in &exit.openings {
            let along = |other: Segment| other.span().normalize_or_zero().dot(line.span().normalize_or_zero());
            let is_it = |other: &&mut AirDoorway| {
                along(other.line).abs() > 0.85 && line.distance_to(other.line.middle()) < SAME_DOORWAY_M
            };
            let mut has_a_door = false;
            for door in doorways.iter_mut().filter(is_it) {
                door.line = if along(door.line) < 0.0 { door.line.reversed() } else { door.line };
                (door.exit, has_a_door) = (Some(exit.id), true);
            }
            let height_m = Door::USUAL_HEIGHT_M as f32;
            doorways.extend((!has_a_door).then_some(AirDoorway {
                line,
                depth_m: 0.0,
                height_m,
                door: None,
                exit: Some(exit.id),
            }));
        }
    }
    doorways
}

/// With the passages of the exits that lead from there.
fn under_the_sky(floor: &FloorSite, site: &Site) -> Region {
    let open_air = site.building().open_air(floor.id, site.theme());
    if open_air.is_empty() {
        return open_air;
    }
    let (passages, beside) = (floor.walkable.without(&floor.unfurnished), open_air.grown(0.05));
    let passages: Vec<Region> = passages.patches().filter(|passage| !passage.within(&beside).is_empty()).collect();
    Region::union_of(passages.iter().chain([&open_air]))
}

pub(super) struct Columns {
    pub tiling: Arc<Tiling>,
    /// The first are those of the tiling's cells, in their order.
    pub all: Vec<Column>,
    /// By layer and slot. Over a void, that of the floor below.
    pub by_slot: Vec<Vec<Option<u32>>>,
    /// By layer.
    pub walls: Vec<AirWalls>,
}

impl Columns {
    pub fn new(site: &Site) -> Self {
        let (tiling, layers) = (site.air_cells().clone(), || site.building().layer_ids());
        let walls = layers().map(|layer| AirWalls::of(layer, site)).collect();
        let mut columns = Self { tiling: tiling.clone(), all: Vec::new(), by_slot: Vec::new(), walls };
        for (layer, cell) in layers().flat_map(|layer| tiling.cells_of(layer).map(move |cell| (layer, cell))) {
            columns.add(site, layer, tiling.cell(cell).slot as usize, Some(cell));
        }
        layers().for_each(|layer| columns.add_those_over_furniture(site, layer));
        columns.open_upwards(site);
        (0..columns.all.len()).for_each(|column| columns.join(site, column));
        columns
    }

    fn add(&mut self, site: &Site, layer: LayerId, slot: usize, cell: Option<CellId>) {
        let centre = self.tiling.layer_cells(layer).grid.centre_of(slot);
        self.all.push(Column {
            layer,
            slot,
            centre,
            cell,
            ground_m: site.layer(layer).height_at(centre),
            height_m: Some(site.floor(site.floor_at(layer.into(), centre)).height_m),
            reach_m: [self.tiling.cell_m / 2.0; 4],
            next: [None; 4],
        });
    }

    fn add_those_over_furniture(&mut self, site: &Site, layer: LayerId) {
        let tiling = self.tiling.clone();
        let (grid, ids) = (tiling.layer_cells(layer).grid, &tiling.layer_cells(layer).ids);
        let mut by_slot: Vec<Option<u32>> = ids.iter().map(|cell| cell.map(|cell| cell.index() as u32)).collect();
        for slot in self.walls[layer.index()].walls.cells_inside(&grid, LEAST_CLEARANCE_M).ones() {
            let is_past_a_seam = site.layer(layer).crossed_seam(grid.centre_of(slot)).is_some();
            if ids[slot].is_none() && grid.has_four_sides(slot) && !is_past_a_seam {
                by_slot[slot] = Some(self.all.len() as u32);
                self.add(site, layer, slot, None);
            }
        }
        self.by_slot.push(by_slot);
    }

    /// Lets each column end under the floor above it, go on through a void, or have no ceiling.
    fn open_upwards(&mut self, site: &Site) {
        let mut floors: Vec<&FloorSite> = site.floors().iter().collect();
        floors.sort_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m));
        let building = site.building();
        let covers: Vec<_> = (floors.iter())
            .map(|floor| [&floor.ground, &building.voids(floor.id), &under_the_sky(floor, site)].map(Region::locator))
            .collect();
        for (index, column) in (0..).zip(&mut self.all) {
            let (own, at) = (site.floor(site.floor_at(column.layer.into(), column.centre)), column.centre);
            let is_on_a_stair =
                site.layer(column.layer).slope_at(at).is_some() || site.layer(column.layer).stair.is_some();
            let mut ceiling_m = Some(column.ground_m + own.height_m);
            for (floor, [is_ground, is_void, is_open]) in floors.iter().zip(&covers) {
                if floor.id == own.id && is_open(at) {
                    ceiling_m = None;
                }
                let Some(top_m) = ceiling_m.as_mut().filter(|_| own.is_below(floor) && !is_on_a_stair) else {
                    continue;
                };
                if is_ground(at) {
                    *top_m = top_m.min(floor.elevation_m);
                    break;
                }
                if is_void(at) {
                    *top_m = top_m.max(floor.elevation_m + floor.height_m);
                }
                let grid = self.tiling.layer_cells(floor.id.into()).grid;
                if *top_m > floor.elevation_m + LEAST_GAP_M && grid.centre_of(grid.index_at(at)).distance(at) < 0.01 {
                    self.by_slot[floor.id.index()][grid.index_at(at)].get_or_insert(index);
                }
            }
            column.height_m = ceiling_m.map(|ceiling_m| ceiling_m - column.ground_m);
        }
    }

    fn join(&mut self, site: &Site, index: usize) {
        let Column { layer, slot, centre, ground_m, .. } = self.all[index];
        let (grid, walls) = (self.tiling.layer_cells(layer).grid, &self.walls[layer.index()]);
        for side in Side::ALL {
            let barrier_m = walls.first_m(centre, side.unit(), grid.cell_m);
            let is_over_an_open_edge = |next: u32| {
                let way = Segment::new(centre, centre + side.unit() * grid.cell_m);
                let floor = site.floor(site.layer(layer).floor);
                self.all[next as usize].ground_m < ground_m - LEAST_GAP_M
                    && site.layer(layer).slope_at(centre).is_none()
                    && floor.furnishings.partitions.iter().all(|wall| !wall.segment.crosses(way))
            };
            let next = self.by_slot[layer.index()][side.of(slot, &grid)]
                .filter(|&next| barrier_m.is_none() || is_over_an_open_edge(next));
            let column = &mut self.all[index];
            column.next[side as usize] = next;
            column.reach_m[side as usize] = barrier_m.unwrap_or(grid.cell_m / 2.0);
        }
    }

    /// The nearest column that a point of a doorway opens on, in a direction.
    pub fn beside(&self, layer: LayerId, at: Vec2, direction: Vec2) -> Option<u32> {
        let (grid, from) = (self.tiling.layer_cells(layer).grid, at + direction * 0.01);
        let is_in_sight = |slot: &usize| {
            let way = grid.centre_of(*slot) - from;
            self.by_slot[layer.index()][*slot].is_some()
                && way.dot(direction) > 0.0
                && self.walls[layer.index()].first_m(from, way.normalize_or_zero(), way.length()).is_none()
        };
        self.by_slot[layer.index()][grid.nearest(from, 3, is_in_sight)?]
    }
}
