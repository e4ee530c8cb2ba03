//! Where those who come off a stair meet those of the floor at the next flight, the two streams take turns.
//!
//! Left to press on, the floor's crowd would fill the landing and shut the others out.

use bevy::ecs::prelude::*;

use crate::sim::agents::{Intent, OffTheFloor, Position};
use crate::sim::common::{GateId, LayerId, RunBuilder, Slot, copied};
use crate::sim::navigation::Route;
use crate::sim::site::Site;

/// From the gate, which lies some steps on, the landing reaches this far and the width of the flight.
const STEPS_AND_TURN_M: f32 = 1.5;
/// People wait for their turn within this distance of the landing.
const WAITING_M: f32 = 2.5;
/// A stream owes the other no more turns than these.
const LONGEST_LEAD: i8 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stream {
    Floor,
    Stair,
}

#[derive(Component, Clone, Default)]
#[component(on_add = copied::<Self>)]
struct Merging(Option<Place>);

#[derive(Clone, Copy)]
struct Place {
    gate: GateId,
    stream: Stream,
    is_on_the_landing: bool,
}

/// By gate, how many more have gone on from the floor than from a stair, while both were waiting.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
struct Leads(Vec<i8>);

/// One landing in one step.
#[derive(Clone, Copy, Default)]
struct Landing {
    /// By stream.
    is_waiting: [bool; 2],
    stepped_on: [i8; 2],
    is_in_use: bool,
}

pub(super) fn plugin(run: &mut RunBuilder) {
    let start = |world: &mut World| {
        let gates = world.resource::<Site>().building().gates.len();
        world.insert_resource(Leads(vec![0; gates]));
    };
    run.on_start(start).require::<Route, Merging>().add_systems(Slot::Halting, take_turns);
}

type Walker<'a> = (&'a LayerId, &'a Position, &'a mut Route, &'a mut Merging, &'a mut Intent);

fn take_turns(
    site: Res<Site>,
    mut leads: ResMut<Leads>,
    mut landings: Local<Vec<Landing>>,
    mut people: Query<Walker, Without<OffTheFloor>>,
) {
    let seams = site.building().layers.iter().flat_map(|layer| &layer.seams);
    let Some(widest_m) = seams.map(|seam| 2.0 * seam.half_width_m).reduce(f32::max) else { return };
    let near_m = widest_m + STEPS_AND_TURN_M + WAITING_M;
    landings.clear();
    landings.resize(leads.0.len(), Landing::default());
    for (&layer, position, route, mut merging, intent) in &mut people {
        let floor = site.layer(layer);
        let is_near = route.distance_m < near_m && floor.stair.is_none() && intent.is_en_route;
        let seam = is_near.then(|| floor.seams.iter().find(|seam| seam.gate == route.gate)).flatten();
        let beyond_m = seam.map_or(f32::INFINITY, |seam| route.distance_m - 2.0 * seam.half_width_m - STEPS_AND_TURN_M);
        let Some((seam, gate)) = seam.zip(route.gate).filter(|_| beyond_m < WAITING_M) else {
            merging.0 = None;
            continue;
        };
        let arriving = || {
            let is_on_another =
                floor.slope_at(position.0).is_some_and(|slope| Some(slope.stair) != site.layer(seam.to).stair);
            Place { gate, stream: if is_on_another { Stream::Stair } else { Stream::Floor }, is_on_the_landing: false }
        };
        let mut place = merging.0.filter(|place| place.gate == gate).unwrap_or_else(arriving);
        let landing = &mut landings[gate.index()];
        if beyond_m < 0.0 && !std::mem::replace(&mut place.is_on_the_landing, true) {
            landing.stepped_on[place.stream as usize] = landing.stepped_on[place.stream as usize].saturating_add(1);
        }
        landing.is_waiting[place.stream as usize] |= !place.is_on_the_landing || place.stream == Stream::Stair;
        landing.is_in_use |= beyond_m < 0.0;
        merging.0 = Some(place);
    }
    for (lead, Landing { is_waiting, stepped_on: [floor, stair], .. }) in leads.0.iter_mut().zip(&*landings) {
        *lead = if *is_waiting == [true; 2] {
            lead.saturating_add(floor - stair).clamp(-LONGEST_LEAD, LONGEST_LEAD)
        } else {
            0
        };
    }
    if leads.0.iter().all(|&lead| lead == 0) {
        return;
    }
    for (_, _, mut route, merging, mut intent) in &mut people {
        let Some(Place { gate, stream, is_on_the_landing: false }) = merging.0 else { continue };
        let is_ahead = if stream == Stream::Floor { leads.0[gate.index()] > 0 } else { leads.0[gate.index()] < -1 };
        // Nobody waits before an empty landing, or those whom they stand in the way of would never come.
        if is_ahead && landings[gate.index()].is_in_use {
            intent.speed_m_s = 0.0;
            route.progress.start_afresh();
        }
    }
}
