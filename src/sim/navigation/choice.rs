//! Who thinks about their way in this step, and in what order.

use bevy::ecs::prelude::*;

use super::fields::{Routes, Wanted};
use super::locks::GateStates;
use super::plan::Plan;
use super::planners::{Chooser, ChooserItem, ChooserReadOnlyItem, ExitChoice, Search, Situation};
use super::queues::Queues;
use super::route::Route;
use crate::sim::agents::{Lead, OffTheFloor, Position, Traits};
use crate::sim::building::LiveWalls;
use crate::sim::common::{Events, GateId, Happening, LayerId, PersonId, ROWS_AHEAD, RowFilter, prefetch, tables};
use crate::sim::connectors::InTransit;
use crate::sim::environment::Atmosphere;
use crate::sim::site::Site;

/// Reviews are held this often, and each person takes part in one of every so many.
const REVIEW_EVERY_S: f64 = 0.25;
const REVIEWS_PER_ROUND: u64 = 8;
const REVIEWS_WHILE_WAITING: u64 = 4 * REVIEWS_PER_ROUND;
/// They fall this long after the rounds of a fire, so that no step has the work of both.
const AFTER_THE_FIRE_S: f64 = 0.1;
/// Whoever sets off within this time does not wait for their turn to choose.
const IN_GOOD_TIME_S: f64 = 0.5;

struct Turn {
    remaining_m: f32,
    person: PersonId,
    entity: Entity,
}

/// Buffers kept from step to step.
#[derive(Default)]
pub(crate) struct Buffers {
    filter: RowFilter<f32>,
    turns: Vec<Turn>,
    queues: Queues,
    search: Search,
}

pub(crate) fn choose_ways(
    situation: Situation,
    air: Option<Res<Atmosphere>>,
    mut events: ResMut<Events>,
    mut buffers: Local<Buffers>,
    mut people: Query<Chooser, Without<OffTheFloor>>,
) {
    let Buffers { filter, turns, queues, search } = &mut *buffers;
    let clock = &*situation.clock;
    let offset_s = air.map_or(0.0, |_| AFTER_THE_FIRE_S);
    let review = clock.every_at(REVIEW_EVERY_S, offset_s).then(|| clock.tick / clock.ticks_in(REVIEW_EVERY_S));
    turns.clear();
    for table in tables(&people) {
        let remaining_m = |row: usize| {
            let person = table.row(row);
            prefetch(person.route, ROWS_AHEAD);
            is_due(&situation, &person, review).then(|| match person.route.gate {
                Some(_) => person.route.remaining_m(),
                None => nearest_m(&situation, &person),
            })
        };
        filter.run(table.id.len(), remaining_m);
        for (row, remaining_m) in filter.found() {
            turns.push(Turn { remaining_m, person: table.id[row], entity: table.entity[row] });
        }
    }
    if turns.is_empty() {
        return;
    }
    // One at a time, from the front: each sees the queues that those before have made, so they do not all switch.
    turns.sort_unstable_by(|a, b| a.remaining_m.total_cmp(&b.remaining_m).then(a.person.cmp(&b.person)));
    queues.reset(situation.site.building().gates.len());
    people.iter().for_each(|person| count_in(person.route, person.plan, queues, Queues::tally));
    queues.sum_up();
    let planner = situation.site.planner();
    for turn in turns {
        let Ok(person) = people.get(turn.entity) else { continue };
        count_in(person.route, person.plan, queues, Queues::leave);
        let wanted = situation.wanted(&person);
        let was_free_to_stay =
            person.route.gate.is_some() && wanted.includes(person.route) && situation.lead(&person).is_none();
        let chosen = planner.choose(ExitChoice { situation: &situation, person: &person, queues, search });
        let is_locked_out = chosen.is_none() && nearest_m(&situation, &person).is_finite();

        let Ok(ChooserItem { mut route, mut plan, .. }) = people.get_mut(turn.entity) else { continue };
        if let (true, Wanted::Exits(exits)) = (is_locked_out, wanted) {
            route.hoped_for = route.hoped_for.without(&exits);
        }
        let choice = chosen.map(|chosen| {
            *plan = chosen.plan;
            chosen.way
        });
        // Someone squeezed into a nook that no route reaches keeps their way, and jostles free.
        let is_new = (choice.map(|way| way.gate), choice.map(|way| way.goal)) != (route.gate, route.goal);
        if is_new && (choice.is_some() || !was_free_to_stay) {
            if choice.map(|way| way.goal) != route.goal {
                route.chosen_s = clock.now_s();
            }
            route.take(choice, situation.site.exits().len());
            if let Some(exit) = route.exit.filter(|_| was_free_to_stay) {
                route.changes_of_mind = route.changes_of_mind.saturating_add(1);
                events.record(clock, Happening::ChangedMind { person: turn.person, exit });
            }
        } else if let Some(way) = choice {
            let before_m = std::mem::replace(&mut route.onward_m, way.onward_m);
            route.progress.lengthen(way.onward_m - before_m);
        }
        count_in(&route, &plan, queues, Queues::join);
    }
}

fn nearest_m(situation: &Situation, person: &ChooserReadOnlyItem) -> f32 {
    situation
        .routes
        .sampler(*person.layer, person.position.0, person.traits.ability)
        .unlocked()
        .nearest_m(&situation.wanted(person))
}

/// Applies `change` to the queues that a route runs through.
fn count_in(route: &Route, plan: &Plan, queues: &mut Queues, change: impl Fn(&mut Queues, GateId, f32)) {
    match route.gate.and(route.goal) {
        None => {}
        // The plan is not even read then.
        Some(goal) if route.gate == route.goal => change(queues, goal, route.remaining_m()),
        Some(goal) => plan.stages(goal, route.remaining_m()).for_each(|(gate, walk_m)| change(queues, gate, walk_m)),
    }
}

#[inline]
fn is_due(situation: &Situation, person: &ChooserReadOnlyItem, review: Option<u64>) -> bool {
    let route = person.route;
    let strays = |lead: Lead| lead.goal != route.goal || (lead.layer == *person.layer && lead.gate != route.gate);
    // Otherwise a whole building would choose in the step of the alarm.
    let is_in_no_hurry =
        || route.errand.is_none() && situation.clock.now_s() + IN_GOOD_TIME_S < person.traits.sets_off_s;
    let is_their_turn = || {
        let is_due = |reviews: u64| review.is_some_and(|review| review % reviews == u64::from(person.id.0) % reviews);
        is_due(REVIEWS_PER_ROUND) && (!is_in_no_hurry() || is_due(REVIEWS_WHILE_WAITING))
    };
    if route.goal.is_some() && route.gate.is_none() || !situation.still_wants(person) {
        return is_their_turn() || !is_in_no_hurry();
    }
    // Nobody turns round on a stair for a shorter queue.
    review.is_some()
        && route.goal.is_some()
        && route.spot.is_none()
        && situation.site.layer(*person.layer).stair.is_none()
        && match situation.lead(person) {
            Some(lead) => strays(lead),
            None => is_their_turn() && situation.site.layer(*person.layer).gates.len() > 1,
        }
}

/// Lets walls and routes follow the barriers. New fields have everyone choose afresh; a lock only those who learn of it.
pub(crate) fn rebuild_walls(
    (site, gates): (Res<Site>, Res<GateStates>),
    mut walls: ResMut<LiveWalls>,
    mut routes: ResMut<Routes>,
    // Whoever is in a shaft looks for their ways on coming out.
    mut people: Query<(&LayerId, &Position, &Traits, &mut Route), Without<InTransit>>,
) {
    let blocked = walls.rebuild();
    if blocked.is_empty() && *routes.locked() == gates.locked {
        return;
    }
    let is_news_to_all = !blocked.is_empty() || !routes.locked().is_subset(&gates.locked);
    routes.lock(&gates.locked);
    if !blocked.is_empty() {
        routes.follow_walls(&walls, &blocked);
    }
    for (&layer, position, traits, mut route) in &mut people {
        let sampler = routes.sampler(layer, position.0, traits.ability);
        match (site.crowds()[traits.crowd as usize].leaves(), is_news_to_all) {
            (true, true) => route.find_exits(&sampler),
            (true, false) => route.reachable = sampler.exits(),
            (false, _) => {}
        }
        if !blocked.is_empty() {
            route.lose_gate();
            route.progress.start_afresh();
        }
    }
}
