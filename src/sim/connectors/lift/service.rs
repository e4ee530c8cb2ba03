//! What takes a lift out of service, and what a lift asks of the rest of the run.

use bevy::ecs::prelude::*;

use super::car::{Cars, Phase, VisitorRide};
use super::lobby::Lobbies;
use super::shaft::{Landing, LiftSite};
use crate::sim::agents::{Intent, VisitorBody, VisitorPresence};
use crate::sim::building::Footprint;
use crate::sim::common::{Clock, Command, DueCommands, Events, Happening};
use crate::sim::environment::{Atmosphere, Hazard, is_detected};
use crate::sim::navigation::{GateState, GateStates, Route};
use crate::sim::run::Termination;
use crate::sim::site::Site;

const LANDINGS_CHECKED_EVERY_S: f64 = 1.0;
/// Those who get out need this much ground round the landing.
const CLEAR_M: f32 = 0.8;
/// What lifts on ships are usually built for.
const MOST_HEEL_DEGREES: f32 = 10.0;
/// The visitor can call a lift from this near to its door, and gives up by going further.
const VISITOR_REACH_M: f32 = 3.0;
/// Those who wait stand in a half circle of about 1.5 to the square metre, from this far before the door.
const FIRST_IN_LINE_M: f32 = 0.4;
const HALF_CIRCLE_M2: f32 = 0.42;
/// A car that has stopped in vain so often is no sign that the run is getting anywhere.
const MOST_IDLE_STOPS: u32 = 2;

fn is_at(landing: &Landing, lift: &LiftSite, visitor: Option<VisitorBody>) -> bool {
    visitor.is_some_and(|body| {
        body.layer == landing.floor.into() && body.position.distance(lift.layout.landing()) < VISITOR_REACH_M
    })
}

pub(super) fn command_lifts(
    (site, clock, visitor): (Res<Site>, Res<Clock>, Res<VisitorPresence>),
    due: DueCommands,
    (mut cars, mut events): (ResMut<Cars>, ResMut<Events>),
) {
    for command in due.iter() {
        let (Command::StopLift(id) | Command::StartLift(id) | Command::CallLift(id)) = command else { continue };
        let Some((car, lift)) = cars.0.get_mut(id.index()).zip(site.lifts().get(id.index())) else { continue };
        let is_in_service = command == Command::StartLift(id);
        if command == Command::CallLift(id) {
            let landing = lift.landings[1..].iter().find(|landing| is_at(landing, lift, visitor.0));
            let waits = landing.filter(|_| car.visitor != VisitorRide::Rides).map(|it| VisitorRide::Waits(it.floor));
            car.visitor = waits.unwrap_or(car.visitor);
        } else if std::mem::replace(&mut car.is_in_service, is_in_service) != is_in_service {
            events.record(&clock, Happening::LiftService { lift: id, is_in_service });
        }
    }
}

/// Smoke or a hazard at any landing recalls a lift, as detectors there would. Every lobby shows that at once.
pub(super) fn take_out_of_service(
    (site, clock, visitor): (Res<Site>, Res<Clock>, Res<VisitorPresence>),
    (air, hazards): (Option<Res<Atmosphere>>, Query<(&Hazard, &Footprint)>),
    (mut cars, mut gates, mut events): (ResMut<Cars>, ResMut<GateStates>, ResMut<Events>),
) {
    for (car, lift) in cars.0.iter_mut().zip(site.lifts()) {
        let is_due = lift.lift().fails.is_some_and(|fails_s| clock.now_s() >= fails_s);
        let mut fails = is_due && !std::mem::replace(&mut car.has_failed, is_due);
        if clock.every(LANDINGS_CHECKED_EVERY_S) {
            let is_unsafe = |stop: &usize| {
                let (floor, at) = (lift.landings[*stop].floor, lift.layout.landing());
                let mut blocked =
                    hazards.iter().filter(|(hazard, footprint)| hazard.has_struck && footprint.floor == floor);
                blocked.any(|(_, footprint)| footprint.area.closest_point(at).distance(at) < CLEAR_M)
                    || air.as_deref().is_some_and(|air| is_detected(air, &site, floor.into(), at))
            };
            let clear = (0..lift.landings.len()).filter(|stop| {
                let is_unsafe = is_unsafe(stop);
                fails |= is_unsafe;
                !is_unsafe
            });
            car.destination = clear.min_by(|a, b| lift.height_m(*a).total_cmp(&lift.height_m(*b))).unwrap_or(0);
            fails |= site.scene().heel_at(clock.now_s()).degrees > MOST_HEEL_DEGREES;
        }
        if fails && std::mem::replace(&mut car.is_in_service, false) {
            events.record(&clock, Happening::LiftService { lift: lift.id, is_in_service: false });
        }
        let state = if car.is_in_service { GateState::Open } else { GateState::Locked };
        lift.landings.iter().filter_map(|landing| landing.gate).for_each(|gate| gates.show_to_all(gate, state));
        if let VisitorRide::Waits(floor) = car.visitor
            && !(car.is_in_service && lift.landings.iter().any(|it| it.floor == floor && is_at(it, lift, visitor.0)))
        {
            car.visitor = VisitorRide::None;
        }
    }
}

/// Nobody presses on to a shut door, or to a car that will be full before their turn.
pub(super) fn hold_the_queues(
    (site, cars, lobbies): (Res<Site>, Res<Cars>, Res<Lobbies>),
    mut people: Query<(&mut Route, &mut Intent)>,
) {
    for (car, lift) in cars.0.iter().zip(site.lifts()) {
        for (stop, landing) in lift.landings.iter().enumerate() {
            let mut ahead = 0;
            for waiter in lobbies.at(landing.gate) {
                let boards =
                    car.loads_at() == Some(stop) && car.has_room(lift, car.places_taken() + ahead, waiter.places);
                let has_their_place = waiter.distance_m < FIRST_IN_LINE_M + (HALF_CIRCLE_M2 * ahead as f32).sqrt();
                if let Some((mut route, mut intent)) =
                    people.get_mut(waiter.entity).ok().filter(|_| has_their_place && !boards)
                {
                    *intent = Intent::default();
                    route.progress.start_afresh();
                }
                ahead += waiter.places;
            }
        }
    }
}

pub(super) fn await_cars(clock: Res<Clock>, cars: Res<Cars>, mut termination: ResMut<Termination>) {
    let is_at_work = |phase: Phase| matches!(phase, Phase::Travelling { .. } | Phase::Loading | Phase::Opening);
    if cars.0.iter().any(|car| is_at_work(car.phase) && car.idle_stops < MOST_IDLE_STOPS) {
        termination.note_activity(clock.now_s());
    }
    termination.awaits_a_car =
        cars.0.iter().any(|car| car.is_delivering(clock.now_s()) || matches!(car.visitor, VisitorRide::Waits(_)));
}
