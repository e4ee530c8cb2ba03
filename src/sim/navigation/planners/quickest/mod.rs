//! The least time, with the queue at every door, narrow place, stair and exit on the way.

use super::{Approach, Choice, ChooserReadOnlyItem, ExitChoice, Planner, Situation};
use crate::scene::Leaf;
use crate::sim::building::{GateKind, Target};
use crate::sim::common::ExitId;
use crate::sim::navigation::plan::BoatsWithoutASeat;
use crate::sim::navigation::queues::QueuesAhead;

/// Among ways whose queues take equally long, the time to get there decides with this weight.
const WALK_WEIGHT: f32 = 0.1;
/// What people reckon that a self-closing door carries, and the least that casualties leave of any.
const SELF_CLOSING_SHARE: f32 = 0.8;
const LEAST_CLEAR_SHARE: f32 = 0.2;

/// From this far, one can tell whether a boat has seats for all who are ahead.
const SEATS_SEEN_FROM_M: f32 = 30.0;
/// A boat that has not is still worth a try if there is no other within this time.
const NO_SEAT_S: f32 = 600.0;
/// Out of sight that is only a guess, since those ahead may yet change their minds.
const LIKELY_NO_SEAT_S: f32 = 150.0;

const BACKTRACKING_S: f32 = 3600.0;

pub(crate) struct Quickest;

impl Planner for Quickest {
    fn choose(&self, choice: ExitChoice) -> Option<Choice> {
        let ExitChoice { situation, person, queues, .. } = choice;
        let without_a_seat = without_a_seat(person, queues, situation);
        let mut chosen = choice.best_way(&situation.wanted(person), |approach| {
            let boat = (approach.gate.index() < situation.site.exits().len()).then_some(ExitId(approach.gate.0));
            let no_seat_s = match boat {
                Some(boat) if without_a_seat.seen.contains(boat) => NO_SEAT_S,
                Some(boat) if without_a_seat.reckoned.contains(boat) => LIKELY_NO_SEAT_S,
                _ => 0.0,
            };
            through_s(approach, queues, situation) + no_seat_s + backtracking_s(approach, person, situation)
        })?;
        chosen.plan.without_a_seat = without_a_seat;
        Some(chosen)
    }
}

/// Nobody is through before all who are ahead of them are, wherever those are now.
fn through_s(Approach { gate, distance_m, arrival_s }: Approach, queues: QueuesAhead, situation: &Situation) -> f32 {
    let Situation { site, routes, .. } = situation;
    let clear_m = |width_m: f32| (width_m - situation.fallen.width_m(gate)).max(LEAST_CLEAR_SHARE * width_m);
    let flow_per_s = match &site.gate(gate).kind {
        GateKind::Place(_) => return arrival_s,
        GateKind::Connector(connector) => match situation.gates.service(gate) {
            Some(service) => {
                return arrival_s.max(service.wait_s(queues.ahead(gate, distance_m)) + WALK_WEIGHT * arrival_s);
            }
            None => connector.flow_per_s,
        },
        GateKind::Portal(portal) => {
            let swings_back = portal.door.is_some_and(|door| site.doors()[door.index()].leaf == Leaf::SelfClosing);
            site.door_flow_per_s(clear_m(portal.width_m)) * if swings_back { SELF_CLOSING_SHARE } else { 1.0 }
        }
        // What people reckon that it lets through, from its width and its boarding rate.
        GateKind::Exit => {
            let exit = site.exits()[gate.index()].id;
            let most_per_s = site.exit_rate_per_s(exit).unwrap_or(f64::INFINITY) as f32;
            site.door_flow_per_s(clear_m(routes.approach_width_m(exit))).min(most_per_s)
        }
    };
    let queue_s = situation.shut_for_s(gate) + queues.ahead(gate, distance_m) / flow_per_s;
    arrival_s.max(queue_s + WALK_WEIGHT * arrival_s)
}

/// Nobody climbs away from the way out to jump the queue for a lift.
fn backtracking_s(Approach { gate, .. }: Approach, person: &ChooserReadOnlyItem, situation: &Situation) -> f32 {
    let site = &situation.site;
    let Some((_, shaft)) = situation.gates.service(gate).and_then(|_| site.gate(gate).shaft()) else { return 0.0 };
    let climb_m =
        site.layer(site.gate(gate).layer).level_m - site.layer(site.layer(*person.layer).floor.into()).level_m;
    if climb_m * shaft.rise_m < 0.0 { BACKTRACKING_S } else { 0.0 }
}

/// What the person remembers, and can tell now. Out of sight they know how many a boat takes, but not how many it has.
fn without_a_seat(person: &ChooserReadOnlyItem, queues: QueuesAhead, situation: &Situation) -> BoatsWithoutASeat {
    let (Situation { site, routes, exits, .. }, here) = (situation, person.position.0);
    let boats = site.exits().iter().filter_map(|exit| Some((exit, exit.capacity?)));
    boats.fold(person.plan.without_a_seat.clone(), |mut full, (boat, capacity)| {
        let is_in_sight = *person.layer == boat.floor.into()
            && boat.centre.distance(here) <= SEATS_SEEN_FROM_M
            && Target::is_in_sight(boat.area.closest_point(here), here, &site.layer(*person.layer).walls);
        let seats = (capacity - if is_in_sight { exits.counts[boat.id.index()] } else { 0 }) as f32;
        let way = || routes.sampler(*person.layer, here, person.traits.ability).unlocked().shortest_to(boat.id.into());
        let is_taken = queues.ahead(boat.id.into(), f32::INFINITY) >= seats
            && way().is_some_and(|way| queues.ahead(way.goal, way.total_m()) >= seats);
        match (is_taken, is_in_sight) {
            (true, true) => full.seen.insert(boat.id),
            (true, false) => full.reckoned.insert(boat.id),
            (false, true) => [&mut full.seen, &mut full.reckoned].into_iter().for_each(|boats| boats.remove(boat.id)),
            (false, false) => {}
        }
        full
    })
}
