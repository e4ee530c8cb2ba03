//! Stairwells: stairs that a plan only marks. People are out of sight for as long as the flights would take.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::ConnectorKind;
use super::stair::{STAIR_FLOW, STAIR_SLOWNESS};
use super::transit::{Conveyance, InTransit, landing_spots};
use crate::geometry::Region;
use crate::scene::{Layout, Problem, StairwellLayout};
use crate::sim::agents::Traits;
use crate::sim::building::{Building, Connector, GateKind, Shaft, Target, Users};
use crate::sim::common::{Clock, FloorId, GateId, RunBuilder, Slot, Turnstile, copied};
use crate::sim::exits::Arrivals;
use crate::sim::navigation::Route;
use crate::sim::site::Site;

/// A stairwell is taken to be a flight of this length per metre of rise, with a landing.
const SLOPE_PER_RISE: f32 = 1.9;
const LANDING_M: f32 = 2.0;
/// A stairwell holds this many people for each metre of its length and each person per second that it carries.
/// That is about two to the square metre. When it is full, the queue reaches back to the floor before.
const HELD_PER_M: f32 = 2.0;

/// A stair that is only marked.
#[derive(Debug)]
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

#[derive(Default)]
pub(crate) struct Stairwells {
    sites: Vec<StairwellSite>,
    /// In the same order.
    gates: Vec<GateId>,
}

impl Site {
    /// The stairs that are only marked.
    pub(crate) fn stairwells(&self) -> &[StairwellSite] {
        self.connectors_of::<Stairwells>().map_or(&[], |stairwells| &stairwells.sites)
    }
}

impl ConnectorKind for Stairwells {
    fn landings(&self, layout: &Layout, floor: usize) -> Vec<Region> {
        layout.stairwells.iter().filter(|well| well.to == floor).map(|well| well.area.clone()).collect()
    }

    fn build(&mut self, layout: &mut Layout, building: &mut Building) {
        layout.warnings.extend(layout.stairwells.drain(..).filter_map(|well| self.add(well, building).err()));
    }

    fn plugin(&self, run: &mut RunBuilder) {
        let entrance = |(&gate, site): (&GateId, &StairwellSite)| {
            (gate, Entrance { length_m: site.length_m, turnstile: Turnstile::default() })
        };
        let entrances: Vec<_> = self.gates.iter().zip(&self.sites).map(entrance).collect();
        if !entrances.is_empty() {
            run.on_start(|world| _ = world.spawn_batch(entrances)).add_systems(Slot::Boarding, enter_stairwells);
        }
    }
}

impl Stairwells {
    /// Fails with a warning if there is no room to come out: plans that only mark their stairs often have a few such.
    fn add(&mut self, layout: StairwellLayout, building: &mut Building) -> Result<(), Problem> {
        let StairwellLayout { path, name, from, to, area, width_m } = layout;
        let spots = landing_spots(&area, &building.layers[to], building.largest_radius_m);
        let Some(&landing) = spots.first() else {
            let message = format!("`{name}` ends in a wall on `{}`, so nobody will use it", building.floors[to].name);
            return Err(Problem::warning(path, message));
        };
        let rise_m = building.floors[to].elevation_m - building.floors[from].elevation_m;
        let length_m = rise_m.abs() * SLOPE_PER_RISE + LANDING_M;
        let (floor, to) = (FloorId(from as u16), FloorId(to as u16));
        let connector = Connector {
            to: to.into(),
            landing,
            users: Users::OnFoot,
            flow_per_s: width_m * STAIR_FLOW,
            then: None,
            shaft: Some(Shaft { cost_m: length_m * STAIR_SLOWNESS, rise_m, open_width_m: Some(width_m), spots }),
        };
        let target = Target::new(&area, building.largest_radius_m);
        self.gates.push(building.add_gate(floor.into(), target, GateKind::Connector(connector)));
        self.sites.push(StairwellSite { name, floor, area, to, landing, length_m });
        Ok(())
    }
}

#[derive(Component, Clone)]
#[component(on_add = copied::<Self>)]
struct Entrance {
    length_m: f32,
    turnstile: Turnstile,
}

fn enter_stairwells(
    (site, clock, arrivals): (Res<Site>, Res<Clock>, Res<Arrivals>),
    mut held_by_gate: Local<Vec<u32>>,
    mut entrances: Query<(&GateId, &mut Entrance)>,
    inside: Query<&InTransit>,
    mut people: Query<(&Traits, &mut Route)>,
    mut commands: Commands,
) {
    held_by_gate.clear();
    held_by_gate.resize(site.building().gates.len(), 0);
    inside.iter().for_each(|transit| held_by_gate[transit.gate.index()] += 1);
    for (&gate, mut entrance) in &mut entrances {
        let Some(&Connector { flow_per_s, shaft: Some(Shaft { rise_m, .. }), .. }) = site.gate(gate).connector() else {
            continue;
        };
        for arrival in arrivals.at(gate) {
            let is_full = held_by_gate[gate.index()] as f32 >= HELD_PER_M * entrance.length_m * flow_per_s;
            if is_full || !entrance.turnstile.admits(flow_per_s.into(), &clock) {
                break;
            }
            let Ok((traits, mut route)) = people.get_mut(arrival.entity) else { continue };
            let takes_s = entrance.length_m / if rise_m > 0.0 { traits.stairs_up_m_s } else { traits.stairs_down_m_s };
            held_by_gate[gate.index()] += 1;
            let walk = InTransit::on(gate, Conveyance::Hidden, &site, &clock).lasting(takes_s.into());
            commands.entity(arrival.entity).insert(walk.bundle(&mut route));
        }
    }
}
