//! The least time, with the queue at every door, narrow place, stair and exit on the way.

use super::{Approach, Choice, ChooserReadOnlyItem, ExitChoice, Planner, Situation};
use crate::sim::building::{GateKind, Target};
use crate::sim::common::{ExitId, ExitSet};
use crate::sim::navigation::queues::Queues;

/// Among ways whose queues take equally long, the time to get there decides with this weight.
const WALK_WEIGHT: f32 = 0.1;

/// From this far, one can tell whether a boat has seats for all who are ahead.
const SEATS_SEEN_FROM_M: f32 = 30.0;
/// A boat that has not is still worth a try if there is no other within this time.
const NO_SEAT_S: f32 = 600.0;

pub(crate) struct Quickest;

impl Planner for Quickest {
    fn choose(&self, choice: ExitChoice) -> Option<Choice> {
        let ExitChoice { situation, person, queues, .. } = choice;
        let without_a_seat = without_a_seat(person, queues, situation);
        let mut chosen = choice.best_way(situation.wanted(person), |approach| {
            let has_no_seat = approach.gate.index() < situation.site.exits().len()
                && without_a_seat.contains(ExitId(approach.gate.0));
            through_s(approach, queues, situation) + if has_no_seat { NO_SEAT_S } else { 0.0 }
        })?;
        chosen.plan.without_a_seat = without_a_seat;
        Some(chosen)
    }
}

/// Nobody is through before all who are ahead of them are, wherever those are now.
fn through_s(Approach { gate, distance_m, arrival_s }: Approach, queues: &Queues, situation: &Situation) -> f32 {
    let Situation { site, routes, .. } = situation;
    let flow_per_s = match &site.gate(gate).kind {
        GateKind::Place(_) => return arrival_s,
        GateKind::Connector(connector) => connector.flow_per_s,
        GateKind::Portal(portal) => site.door_flow_per_s(portal.width_m),
        // What people reckon that it lets through, from its width and its boarding rate.
        GateKind::Exit => {
            let exit = site.exits()[gate.index()].id;
            let most_per_s = site.exit_rate_per_s(exit).unwrap_or(f64::INFINITY) as f32;
            site.door_flow_per_s(routes.approach_width_m(exit)).min(most_per_s)
        }
    };
    let queue_s = situation.shut_for_s(gate) + queues.ahead(gate, distance_m) / flow_per_s;
    arrival_s.max(queue_s + WALK_WEIGHT * arrival_s)
}

/// What the person remembers, and can tell now. Out of sight they know how many a boat takes, but not how many it has.
fn without_a_seat(person: &ChooserReadOnlyItem, queues: &Queues, situation: &Situation) -> ExitSet {
    let (Situation { site, routes, exits, .. }, here) = (situation, person.position.0);
    let boats = site.exits().iter().filter_map(|exit| Some((exit, exit.capacity?)));
    boats.fold(person.plan.without_a_seat, |full, (boat, capacity)| {
        let is_in_sight = *person.layer == boat.floor.into()
            && boat.centre.distance(here) <= SEATS_SEEN_FROM_M
            && Target::is_in_sight(boat.area.closest_point(here), here, &site.layer(*person.layer).walls);
        let seats = (capacity - if is_in_sight { exits.counts[boat.id.index()] } else { 0 }) as f32;
        let way = || routes.sampler(*person.layer, here, person.traits.ability).unlocked().shortest_to(boat.id.into());
        let is_taken = queues.ahead(boat.id.into(), f32::INFINITY) >= seats
            && way().is_some_and(|way| queues.ahead(way.goal, way.total_m()) >= seats);
        match (is_taken, is_in_sight) {
            (true, _) => full.union(boat.id.into()),
            (false, true) => full.without(boat.id.into()),
            (false, false) => full,
        }
    })
}
