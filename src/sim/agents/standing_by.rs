//! Staff with evacuation chairs stay at their posts while they may yet be needed, as when a lift fails.
//!
//! They would be in the way at a refuge, and would walk towards the smoke to get there.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::cues::NOTICED_PER_M;
use super::entries::EntryQueue;
use super::person::{OffTheFloor, Position, Traits};
use super::wheelchairs::{EvacuationChair, Wheelchair};
use crate::sim::building::GateKind;
use crate::sim::common::{Clock, GateId, LayerId, PersonId};
use crate::sim::environment::{Atmosphere, WARM_KW_M2};
use crate::sim::exits::ExitsByStatus;
use crate::sim::navigation::{Plan, Route};
use crate::sim::site::Site;

/// Staff give up their post for a wheelchair that has been held up this long, this near to them.
const IN_THE_WAY_S: f64 = 3.0;
const IN_THE_WAY_M: f32 = 2.0;
/// They wait no longer for someone who is stuck elsewhere, or finds no room to enter.
const PATIENCE_S: f64 = 60.0;

type Helper<'a> = (&'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a mut Route, &'a mut EvacuationChair);
type User<'a> = (&'a LayerId, &'a Position, &'a Traits, &'a Route, &'a Plan);
type OnTheirWheels = (With<Wheelchair>, Without<EvacuationChair>, Without<OffTheFloor>);

pub(crate) fn stand_by(
    (site, clock, exits): (Res<Site>, Res<Clock>, Res<ExitsByStatus>),
    air: Option<Res<Atmosphere>>,
    (users, crowds): (Query<User, OnTheirWheels>, Query<&EntryQueue>),
    mut helpers: Query<Helper, Without<OffTheFloor>>,
    mut staying: Local<Vec<PersonId>>,
) {
    let now_s = clock.now_s();
    let is_at_the_post = |traits: &Traits, chair: &EvacuationChair| {
        matches!(chair, EvacuationChair::AtThePost) && now_s >= traits.sets_off_s
    };
    if !helpers.iter().any(|(.., traits, _, chair)| is_at_the_post(traits, chair)) {
        return;
    }
    // Someone who has yet to set off, or waits for a lift, is not held up.
    let held_up_s = |traits: &Traits, route: &Route| match route.gate.is_some() && now_s >= traits.sets_off_s {
        true => route.progress.held_up_s(now_s),
        false => 0.0,
    };
    let is_a_lift = |gate: &GateId| site.gate(*gate).shaft().is_some();
    let has_a_lift = |layer: LayerId| site.layer(layer).gates.iter().any(is_a_lift);
    let depends_on_a_lift = |&(&layer, _, traits, route, plan): &User| {
        let takes_one = if route.gate.is_some() { plan.ahead().iter().any(is_a_lift) } else { has_a_lift(layer) };
        takes_one && !route.reachable.is_subset(&exits.closed) && held_up_s(traits, route) < PATIENCE_S
    };
    let to_come = crowds.iter().filter_map(|queue| {
        let (crowd, due_s) = (queue.crowd(&site), queue.next_due_s(&site)?);
        let layer = LayerId::from(crowd.floor);
        let has_an_exit = site.layer(layer).gates.iter().any(|&gate| matches!(site.gate(gate).kind, GateKind::Exit));
        let may_need_help =
            crowd.leaves() && crowd.kinds.iter().any(|kind| !kind.uses_stairs) && (has_a_lift(layer) || !has_an_exit);
        (may_need_help && now_s < due_s + PATIENCE_S).then_some((crowd.count - queue.entered()) as usize)
    });
    let needed = users.iter().filter(depends_on_a_lift).count() + to_come.sum::<usize>();

    let must_go = |layer: LayerId, here: Vec2| {
        let air = air.as_ref().map(|air| air.conditions_at(layer, here)).unwrap_or_default();
        let is_blocked = |(&on, there, traits, route, _): User| {
            on == layer && there.0.distance(here) < IN_THE_WAY_M && held_up_s(traits, route) > IN_THE_WAY_S
        };
        air.extinction_per_m >= NOTICED_PER_M || air.radiation_kw_m2() > WARM_KW_M2 || users.iter().any(is_blocked)
    };
    staying.clear();
    for (&person, &layer, &Position(here), traits, route, chair) in &helpers {
        staying.extend(
            (is_at_the_post(traits, chair) && route.errand.is_none() && !must_go(layer, here)).then_some(person),
        );
    }
    // One for each who may need one.
    staying.sort_unstable();
    staying.truncate(needed);
    for (person, _, &Position(here), traits, mut route, mut chair) in &mut helpers {
        if staying.contains(person) {
            route.spot.get_or_insert(here);
        } else if is_at_the_post(traits, &chair) {
            *chair = EvacuationChair::Empty;
            route.spot = route.spot.filter(|_| route.errand.is_some());
        }
    }
}
