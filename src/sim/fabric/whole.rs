//! The built part of a site: its layers and their gates.

use bevy::math::DVec2;

use super::gate::{Gate, GateKind, Target};
use super::{
    CrowdSite, DoorSite, ExitSite, FloorSite, Layer, PlaceSite, RoomSite, SignSite, StairSite, StairwellSite,
    StartArea, doorways,
};
use crate::geometry::Region;
use crate::scene::{FloorLayout, Gauge, Incidents, Layout, PlaceKind, PlaceLayout, Problem, SignLayout};
use crate::sim::{DoorId, ExitId, FloorId, GateId, LayerId};

#[derive(Default)]
pub(crate) struct Fabric {
    pub origin: DVec2,
    pub largest_radius_m: f32,
    pub floors: Vec<FloorSite>,
    pub rooms: Vec<RoomSite>,
    pub stairs: Vec<StairSite>,
    pub stairwells: Vec<StairwellSite>,
    pub doors: Vec<DoorSite>,
    pub exits: Vec<ExitSite>,
    pub places: Vec<PlaceSite>,
    pub signs: Vec<SignSite>,
    pub gauges: Vec<Gauge>,
    pub incidents: Incidents,
    pub layers: Vec<Layer>,
    pub gates: Vec<Gate>,
}

impl Fabric {
    /// Builds all but the layout's crowds, and adds to its warnings.
    pub fn build(layout: Layout, crowds: &[CrowdSite]) -> (Self, Vec<Problem>) {
        let largest_radius_m = crowds.iter().map(CrowdSite::largest_radius_m).reduce(f32::max).unwrap_or(0.2);
        let doorways::Doorways { ways_out, passages } = doorways::fit(&layout, crowds);
        let Layout { origin, floors, stairs, stairwells, marks, incidents, mut warnings, .. } = layout;
        let mut fabric = Self { origin, largest_radius_m, gauges: marks.gauges, incidents, ..Self::default() };
        floors.into_iter().zip(passages).for_each(|(floor, passages)| fabric.add_floor(floor, &passages));
        for (exit, way_out) in marks.exits.into_iter().zip(ways_out) {
            let exit = ExitSite::new(fabric.exits.len(), exit, way_out.metered_width_m);
            fabric.add_gate(exit.floor.into(), Target::new(&way_out.area, largest_radius_m), GateKind::Exit);
            fabric.exits.push(exit);
        }
        for PlaceLayout { name, kind, floor, area } in marks.places {
            let (floor, target) = (FloorId(floor as u16), Target::new(&area, largest_radius_m));
            let ground = StartArea::new(target.core.as_ref().unwrap_or(&area));
            fabric.add_gate(floor.into(), target, GateKind::Place(ground));
            fabric.places.push(PlaceSite { name, kind, floor, area });
        }
        let sign = |SignLayout { floor, at, exit, is_lit }| SignSite {
            floor: FloorId(floor as u16),
            at,
            exit: ExitId(exit as u16),
            is_lit,
        };
        fabric.signs = marks.signs.into_iter().map(sign).collect();
        stairs.into_iter().for_each(|stair| fabric.add_stair(stair));
        warnings.extend(stairwells.into_iter().filter_map(|stairwell| fabric.add_stairwell(stairwell).err()));
        (fabric, warnings)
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

    pub(super) fn add_gate(&mut self, layer: LayerId, target: Target, kind: GateKind) -> GateId {
        let (id, gates) = (GateId(self.gates.len() as u16), &mut self.layers[layer.index()].gates);
        self.gates.push(Gate { layer, local: gates.len(), target, kind });
        gates.push(id);
        id
    }

    fn add_floor(&mut self, layout: FloorLayout, passages: &[Region]) {
        let FloorLayout {
            name,
            elevation_m,
            height_m,
            walkable,
            unfurnished,
            obstacles,
            furnishings,
            rooms,
            doors,
            loops,
        } = layout;
        let (floor, area_m2) = (FloorId(self.floors.len() as u16), walkable.area_m2());
        let walkable =
            if passages.is_empty() { walkable } else { Region::union_of(passages.iter().chain([&walkable])) };
        self.layers.push(Layer::new(floor, walkable.clone(), elevation_m));
        self.floors.push(FloorSite {
            id: floor,
            name,
            elevation_m,
            height_m,
            walkable,
            area_m2,
            unfurnished,
            obstacles,
            furnishings,
        });
        for room in rooms {
            let name = if room.name.is_empty() { format!("Room {}", self.rooms.len() + 1) } else { room.name };
            self.rooms.push(RoomSite { name, floor, area: room.area });
        }
        loops.iter().for_each(|corridor| self.add_loop(floor, corridor));
        for door in doors {
            let id = DoorId(self.doors.len() as u32);
            self.doors.push(DoorSite {
                id,
                name: door.name,
                floor,
                line: door.line,
                opens_s: door.opens_s,
                closes_s: door.closes_s,
            });
        }
    }
}
