//! How long people must expect to wait for a lift, as a display in its lobby would tell them.

use bevy::ecs::prelude::*;

use super::car::{Car, Cars, Phase};
use super::lobby::places_of;
use super::shaft::LiftSite;
use crate::scene::LiftOrder;
use crate::sim::agents::{OffTheFloor, Traits};
use crate::sim::common::Clock;
use crate::sim::navigation::{GateStates, Plan, Route, Service};
use crate::sim::site::Site;

const EVERY_S: f64 = 0.5;
/// Whoever sets off later than this holds up nobody yet.
const SOON_S: f64 = 30.0;

pub(super) fn estimate_waits(
    (site, clock, cars): (Res<Site>, Res<Clock>, Res<Cars>),
    mut gates: ResMut<GateStates>,
    mut places_by_gate: Local<Vec<u32>>,
    people: Query<(&Traits, &Route, &Plan), Without<OffTheFloor>>,
) {
    if !clock.every(EVERY_S) {
        return;
    }
    places_by_gate.clear();
    places_by_gate.resize(site.building().gates.len(), 0);
    for (traits, _, plan) in
        people.iter().filter(|(it, route, _)| route.gate.is_some() && it.sets_off_s < clock.now_s() + SOON_S)
    {
        plan.ahead().iter().for_each(|gate| places_by_gate[gate.index()] += places_of(traits));
    }
    for (car, lift) in cars.0.iter().zip(site.lifts()) {
        let capacity = lift.lift().capacity;
        let loads = |stop: usize| {
            lift.landings[stop].gate.map_or(0.0, |gate| f64::from(places_by_gate[gate.index()]) / f64::from(capacity))
        };
        for (stop, gate) in lift.landings.iter().enumerate().filter_map(|(stop, it)| Some((stop, it.gate?))) {
            let others = (1..lift.landings.len()).filter(|&other| other != stop);
            let (own_s, bound_for) = (lift.round_trip_s(stop), car.bound_for());
            let (others_s, every_s) = match lift.lift().order {
                LiftOrder::FurthestFirst => {
                    let further = others.filter(|&other| lift.height_m(other) > lift.height_m(stop));
                    (further.map(|other| loads(other) * lift.round_trip_s(other)).sum(), own_s)
                }
                LiftOrder::LongestWait => {
                    let round_s: f64 = others.map(|other| loads(other).min(1.0) * lift.round_trip_s(other)).sum();
                    (round_s / 2.0, round_s + own_s)
                }
            };
            let left_s = (car.until_s - clock.now_s()).max(0.0);
            let first_s = if bound_for == Some(stop) { left_s } else { left_s + car.fetching_s(stop, lift) + others_s };
            let aboard = if bound_for == Some(stop) { car.places_taken() } else { 0 };
            gates.set_service(
                gate,
                Service { first_s: first_s as f32, every_s: every_s as f32, takes: capacity, aboard },
            );
        }
    }
}

impl Car {
    /// The landing at which people can get in next, if that is settled.
    fn bound_for(&self) -> Option<usize> {
        if let Phase::Travelling { to } = self.phase { Some(to) } else { self.loads_at() }
    }

    /// From the end of its phase, until it has brought those aboard and come to a landing.
    fn fetching_s(&self, stop: usize, lift: &LiftSite) -> f64 {
        let (from, given) = (self.bound_for().unwrap_or(self.stop), lift.lift());
        match self.places_taken() {
            0 => lift.travel_s(from, stop) + given.door_time,
            taken => {
                let unloading_s = f64::from(taken) * given.transfer_time + 2.0 * given.door_time;
                lift.travel_s(from, 0) + unloading_s + lift.travel_s(0, stop) + given.door_time
            }
        }
    }
}
