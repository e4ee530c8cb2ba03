//! Who thinks about their way in this step, and in what order.

use bevy::ecs::prelude::*;

use super::judge::{Chooser, ChooserItem, ChooserReadOnlyItem, Judge};
use super::queues::Queues;
use crate::sim::events::Events;
use crate::sim::groups::Lead;
use crate::sim::person::InStairwell;
use crate::sim::prefetch::{ROWS_AHEAD, prefetch};
use crate::sim::route::Route;
use crate::sim::routes::GateAhead;
use crate::sim::threads::{Sieve, tables};
use crate::sim::{GateId, Happening, PersonId};

/// Reviews are held this often, and each person takes part in one of every so many.
const REVIEW_EVERY_S: f64 = 0.25;
const REVIEWS_PER_ROUND: u64 = 8;

struct Turn {
    remaining_m: f32,
    person: PersonId,
    entity: Entity,
}

/// Buffers kept from step to step.
#[derive(Default)]
pub(in crate::sim) struct Deliberation {
    sieve: Sieve<f32>,
    turns: Vec<Turn>,
    queues: Queues,
    gates: Vec<GateAhead>,
}

pub(in crate::sim) fn choose_ways(
    judge: Judge,
    mut events: ResMut<Events>,
    mut deliberation: Local<Deliberation>,
    mut people: Query<Chooser, Without<InStairwell>>,
) {
    let Deliberation { sieve, turns, queues, gates } = &mut *deliberation;
    let clock = &*judge.clock;
    let review = clock.every(REVIEW_EVERY_S).then(|| clock.tick / clock.ticks_in(REVIEW_EVERY_S) % REVIEWS_PER_ROUND);
    turns.clear();
    for table in tables(&people) {
        let remaining_m = |row: usize| {
            let person = table.row(row);
            prefetch(person.route, ROWS_AHEAD);
            is_due(&judge, &person, review).then(|| nearest_m(&judge, &person))
        };
        sieve.sift(table.id.len(), remaining_m);
        for (row, remaining_m) in sieve.found() {
            turns.push(Turn { remaining_m, person: table.id[row], entity: table.entity[row] });
        }
    }
    if turns.is_empty() {
        return;
    }
    // One at a time, from the front: each sees the queues that those before have made, so they do not all switch.
    turns.sort_unstable_by(|a, b| a.remaining_m.total_cmp(&b.remaining_m).then(a.person.cmp(&b.person)));
    queues.reset(judge.site.fabric().gates.len());
    people.iter().for_each(|person| count_in(person.route, queues, Queues::tally));
    queues.sum_up();
    for turn in turns {
        let Ok(person) = people.get(turn.entity) else { continue };
        count_in(person.route, queues, Queues::leave);
        let was_free_to_stay = person.route.gate.is_some()
            && judge.wanted(&person).includes(person.route)
            && judge.lead(&person).is_none();
        let choice = judge.choose(&person, queues, gates);

        let Ok(ChooserItem { mut route, .. }) = people.get_mut(turn.entity) else { continue };
        // Someone squeezed into a nook that no route reaches keeps their way, and jostles free.
        let is_new = (choice.map(|way| way.gate), choice.map(|way| way.goal)) != (route.gate, route.goal);
        if is_new && (choice.is_some() || !was_free_to_stay) {
            if choice.map(|way| way.goal) != route.goal {
                route.chosen_s = clock.now_s();
            }
            route.take(choice, judge.site.exits().len());
            if let Some(exit) = route.exit.filter(|_| was_free_to_stay) {
                route.changes_of_mind = route.changes_of_mind.saturating_add(1);
                events.record(clock, Happening::ChangedMind { person: turn.person, exit });
            }
        }
        count_in(&route, queues, Queues::join);
    }
}

fn nearest_m(judge: &Judge, person: &ChooserReadOnlyItem) -> f32 {
    judge.routes.standpoint(*person.layer, person.position.0, person.traits.ability).nearest_m(judge.wanted(person))
}

/// Applies `change` to the queues that a route runs through.
fn count_in(route: &Route, queues: &mut Queues, change: impl Fn(&mut Queues, GateId, f32)) {
    let (Some(gate), Some(goal)) = (route.gate, route.goal) else { return };
    change(queues, goal, route.remaining_m());
    if gate != goal {
        change(queues, gate, route.distance_m);
    }
}

#[inline]
fn is_due(judge: &Judge, person: &ChooserReadOnlyItem, review: Option<u64>) -> bool {
    let route = person.route;
    let strays = |lead: Lead| lead.goal != route.goal || (lead.layer == *person.layer && lead.gate != route.gate);
    if route.goal.is_some() && route.gate.is_none() || !judge.wanted(person).includes(route) {
        return true;
    }
    // Nobody turns round on a stair for a shorter queue.
    review.is_some()
        && route.goal.is_some()
        && route.spot.is_none()
        && judge.site.layer(*person.layer).stair.is_none()
        && match judge.lead(person) {
            Some(lead) => strays(lead),
            None => {
                review == Some(u64::from(person.id.0) % REVIEWS_PER_ROUND)
                    && judge.site.layer(*person.layer).gates.len() > 1
            }
        }
}
