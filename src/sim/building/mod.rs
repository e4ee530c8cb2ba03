//! What a site is built of: its layers with their walls, the gates that routes lead to, and where crowds start.

mod cover;
mod crowd;
mod doorways;
mod field_map;
mod gate;
mod layer;
mod live_walls;
mod parts;
mod portals;
mod tiling;

use std::mem::take;
use std::sync::Arc;

use bevy::math::{DVec2, Vec2};
use rayon::prelude::*;

use crate::geometry::{Bounds, BoxTree, Region};
use crate::scene::{FloorLayout, Gauge, Incidents, Layout, Leaf, PlaceKind, PlaceLayout, Seatway, SignLayout};
use crate::sim::common::{DoorId, ExitId, FloorId, GateId, LayerId};
use crowd::StartArea;

pub(crate) use crowd::{CrowdSite, StartPlaces};
pub(crate) use field_map::{FieldMap, Quantity};
pub(crate) use gate::{Connector, Gate, GateKind, Portal, Shaft, Target, Users};
pub(crate) use layer::{Layer, Seam, Slope};
pub(crate) use live_walls::LiveWalls;
pub use parts::{DoorSite, ExitSite, FloorSite};
pub(crate) use parts::{
    Footprint, LIT_CONTRAST, Obstacle, PLAIN_CONTRAST, PlaceSite, RoomSite, SignSite, StairSite, spawn_furniture,
};
pub(crate) use tiling::{CELL_M, CellId, LEAST_CLEARANCE_M, LayerCells, Tiling, air_cell_m};

#[derive(Default)]
pub(crate) struct Building {
    pub origin: DVec2,
    pub largest_radius_m: f32,
    /// Whether wheelchairs need route fields of their own, which keep off the steps of rakes.
    pub has_wheels_among_steps: bool,
    pub floors: Vec<FloorSite>,
    pub rooms: Vec<RoomSite>,
    pub stairs: Vec<StairSite>,
    pub doors: Vec<DoorSite>,
    pub exits: Vec<ExitSite>,
    pub places: Vec<PlaceSite>,
    pub signs: Vec<SignSite>,
    pub gauges: Vec<Gauge>,
    pub incidents: Incidents,
    pub layers: Vec<Layer>,
    pub gates: Vec<Gate>,
    /// By floor.
    trees: Vec<FloorTrees>,
}

/// For finding what lies near a point.
struct FloorTrees {
    /// Its doors, counted from this one.
    doors: BoxTree,
    first_door: usize,
    seatways: BoxTree,
}

impl Building {
    /// Takes the floors and what is marked on them from the layout. `landings` is where connectors put people on a floor.
    pub fn new(layout: &mut Layout, crowds: &[CrowdSite], landings: &dyn Fn(&Layout, usize) -> Vec<Region>) -> Self {
        let largest_radius_m = crowds.iter().map(CrowdSite::largest_radius_m).reduce(f32::max).unwrap_or(0.2);
        let doorways::Doorways { ways_out, passages } = doorways::fit(layout, crowds, landings);
        let (origin, marks, incidents) = (layout.origin, take(&mut layout.marks), take(&mut layout.incidents));
        let mut building = Self { origin, largest_radius_m, gauges: marks.gauges, incidents, ..Self::default() };
        let layer = |(index, (floor, passages)): (usize, (&FloorLayout, &Vec<Region>))| {
            let with_passages = || Region::union_of(passages.iter().chain([&floor.walkable]));
            let walkable = if passages.is_empty() { floor.walkable.clone() } else { with_passages() };
            Layer::new(FloorId(index as u16), walkable, floor.elevation_m)
        };
        building.layers = layout.floors.par_iter().zip(&passages).enumerate().map(layer).collect();
        layout.floors.drain(..).for_each(|floor| building.add_floor(floor));
        let mut raised = building.floors.iter().flat_map(|floor| &floor.relief.raised);
        let has_steps = raised.any(|raised| !raised.surface.takes_wheelchairs());
        building.has_wheels_among_steps =
            has_steps && crowds.iter().flat_map(|it| &it.kinds).any(|kind| !kind.uses_stairs);
        for (exit, way_out) in marks.exits.into_iter().zip(ways_out) {
            let target = Target::new(&way_out.area, largest_radius_m);
            let exit = ExitSite::new(building.exits.len(), exit, way_out);
            building.add_gate(exit.floor.into(), target, GateKind::Exit);
            building.exits.push(exit);
        }
        for PlaceLayout { name, kind, serves, floor, area } in marks.places {
            let (floor, target) = (FloorId(floor as u16), Target::new(&area, largest_radius_m));
            let ground = StartArea::new(target.core.as_ref().unwrap_or(&area));
            building.add_gate(floor.into(), target, GateKind::Place(ground));
            building.places.push(PlaceSite { name, kind, serves, floor, area });
        }
        let sign = |SignLayout { floor, at, exit, is_lit }| SignSite {
            floor: FloorId(floor as u16),
            at,
            exit: ExitId(exit as u16),
            is_lit,
        };
        building.signs = marks.signs.into_iter().map(sign).collect();
        building
    }

    pub fn gate(&self, gate: GateId) -> &Gate {
        &self.gates[gate.index()]
    }

    pub fn layer_ids(&self) -> impl Iterator<Item = LayerId> + use<> {
        (0..self.layers.len() as u16).map(LayerId)
    }

    /// The number of gates at which a route can end: the exits and the places.
    pub fn goals(&self) -> usize {
        self.exits.len() + self.places.len()
    }

    pub fn place(&self, gate: GateId) -> &PlaceSite {
        &self.places[gate.index() - self.exits.len()]
    }

    pub fn places_of(&self, kind: PlaceKind) -> impl Iterator<Item = GateId> + Clone {
        (self.exits.len()..self.goals())
            .map(|gate| GateId(gate as u16))
            .filter(move |&gate| self.place(gate).kind == kind)
    }

    /// The doors of a layer that may lie in a rectangle, in no set order.
    #[inline]
    pub fn doors_in(&self, layer: LayerId, bounds: Bounds) -> impl Iterator<Item = &DoorSite> {
        let own = self.trees.get(layer.index()).into_iter();
        own.flat_map(move |own| own.doors.in_any_order(bounds).map(|door| &self.doors[own.first_door + door]))
    }

    /// The doors within reach whose leaves people open, in no set order.
    #[inline]
    pub fn leaves_near(&self, layer: LayerId, point: Vec2, reach_m: f32) -> impl Iterator<Item = &DoorSite> {
        let near = self.doors_in(layer, Bounds::around([point]).grown(reach_m));
        near.filter(move |door| door.leaf != Leaf::Open && door.line.distance_to(point) < reach_m)
    }

    #[inline]
    pub fn seatway_at(&self, layer: LayerId, point: Vec2) -> Option<&Seatway> {
        let near = self.trees.get(layer.index())?.seatways.in_any_order(Bounds::around([point]));
        let seatways = &self.floors[layer.index()].seating.seatways;
        near.filter(|&seatway| seatways[seatway].area.contains(point)).min().map(|seatway| &seatways[seatway])
    }

    pub fn add_gate(&mut self, layer: LayerId, target: Target, kind: GateKind) -> GateId {
        let (id, gates) = (GateId(self.gates.len() as u16), &mut self.layers[layer.index()].gates);
        self.gates.push(Gate { layer, local: gates.len(), target, kind });
        gates.push(id);
        id
    }

    /// Its layer is there already.
    fn add_floor(&mut self, layout: FloorLayout) {
        let FloorLayout {
            name,
            elevation_m,
            height_m,
            walkable,
            unfurnished,
            ground,
            obstacles,
            furnishings,
            seating,
            relief,
            rooms,
            doors,
            loops,
        } = layout;
        let (floor, area_m2) = (FloorId(self.floors.len() as u16), walkable.area_m2());
        let walkable = self.layers[floor.index()].region.clone();
        self.trees.push(FloorTrees {
            doors: BoxTree::new(doors.iter().map(|door| Bounds::around([door.line.start, door.line.end]))),
            first_door: self.doors.len(),
            seatways: BoxTree::new(seating.seatways.iter().map(|seatway| seatway.area.bounds())),
        });
        let relief = Arc::new(relief);
        self.layers[floor.index()].relief = relief.clone();
        self.floors.push(FloorSite {
            id: floor,
            name,
            elevation_m,
            height_m,
            walkable,
            area_m2,
            unfurnished,
            ground,
            obstacles,
            furnishings,
            seating,
            relief,
        });
        for room in rooms {
            let name = if room.name.is_empty() { format!("Room {}", self.rooms.len() + 1) } else { room.name };
            self.rooms.push(RoomSite { name, floor, area: room.area });
        }
        loops.iter().for_each(|corridor| self.layers[floor.index()].add_loop(corridor));
        for door in doors {
            let id = DoorId(self.doors.len() as u32);
            self.doors.push(DoorSite {
                id,
                name: door.name,
                floor,
                line: door.line,
                leaf: door.leaf,
                opens_s: door.opens_s,
                closes_s: door.closes_s,
                gates: Vec::new(),
                is_a_portal: false,
            });
        }
    }
}
