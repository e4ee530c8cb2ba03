//! Who thinks about their way in this step, and in what order.

use bevy::ecs::prelude::*;
use rayon::prelude::*;

use super::fields::{Routes, Wanted};
use super::locks::GateStates;
use super::plan::Plan;
use super::planners::{Choice, Chooser, ChooserItem, ChooserReadOnlyItem, ExitChoice, Search, Situation};
use super::queues::{QueuePlace, Queues, QueuesAhead};
use super::route::Route;
use crate::sim::agents::{Lead, OffTheFloor, Position, Traits};
use crate::sim::building::LiveWalls;
use crate::sim::common::{Events, Happening, LayerId, PerThread, PersonId, ROWS_AHEAD, RowFilter, prefetch, tables};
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

/// Another way must save a tenth of the time, and queues change only so fast. So someone with far to go sits out a
/// round for each so many seconds that they expect, unless there is fire or smoke, or their exit is their next gate.
const EXPECTED_FOR_A_ROUND_S: f32 = 30.0;
const MOST_ROUNDS_SAT_OUT: u32 = 3;
const REVIEWS_PER_TASK: usize = 8;

struct Turn {
    remaining_m: f32,
    person: PersonId,
    entity: Entity,
}

/// The turn of someone who has a way.
struct Review {
    turn: Turn,
    /// Their way, measured anew, if they keep to it.
    kept: Option<Choice>,
}

/// Room to think in.
#[derive(Default)]
struct Scratch {
    search: Search,
    own_places: Vec<QueuePlace>,
}

impl Scratch {
    fn choose<'a>(
        &'a mut self,
        situation: &'a Situation,
        person: &'a ChooserReadOnlyItem<'a, 'a>,
        queues: &'a Queues,
    ) -> Option<Choice> {
        let Self { search, own_places } = self;
        own_places.clear();
        if situation.site.planner().heeds_queues() {
            places_of(person.route, person.plan, |place| own_places.push(place));
        }
        let queues = QueuesAhead { queues, own_places };
        situation.site.planner().choose(ExitChoice { situation, person, queues, search })
    }
}

/// Buffers kept from step to step.
#[derive(Default)]
pub(crate) struct Buffers {
    filter: RowFilter<f32>,
    turns: Vec<Turn>,
    reviews: Vec<Review>,
    queues: Queues,
    scratches: PerThread<Scratch>,
}

pub(crate) fn choose_ways(
    situation: Situation,
    air: Option<Res<Atmosphere>>,
    mut events: ResMut<Events>,
    mut buffers: Local<Buffers>,
    mut people: Query<Chooser, Without<OffTheFloor>>,
) {
    let Buffers { filter, turns, reviews, queues, scratches } = &mut *buffers;
    let clock = &*situation.clock;
    let has_air = air.is_some();
    let offset_s = if has_air { AFTER_THE_FIRE_S } else { 0.0 };
    let review = clock.every_at(REVIEW_EVERY_S, offset_s).then(|| clock.tick / clock.ticks_in(REVIEW_EVERY_S));
    turns.clear();
    for table in tables(&people) {
        let remaining_m = |row: usize| {
            let (route, is_alone) = (&table.route[row], table.member.is_none());
            prefetch(route, ROWS_AHEAD);
            let may_be_their_turn = review.is_some_and(|review| has_turn(table.id[row], review, REVIEWS_PER_ROUND));
            if !may_be_their_turn
                && is_alone
                && route.gate.is_some()
                && situation.keeps_to_exit(route, &table.knowledge[row])
            {
                return None;
            }
            let person = table.row(row);
            is_due(&situation, &person, review).then(|| match person.route.gate {
                Some(_) => person.route.remaining_m(),
                None => nearest_m(&situation, &person),
            })
        };
        filter.run(table.id.len(), remaining_m);
        for (row, remaining_m) in filter.found() {
            let turn = Turn { remaining_m, person: table.id[row], entity: table.entity[row] };
            match table.route[row].gate {
                Some(_) => reviews.push(Review { turn, kept: None }),
                None => turns.push(turn),
            }
        }
    }
    if turns.is_empty() && reviews.is_empty() {
        return;
    }
    let (gates, heeds_queues) = (situation.site.building().gates.len(), situation.site.planner().heeds_queues());
    queues.count(gates, |tally| {
        let counted = people.iter().take_while(|_| heeds_queues);
        counted.for_each(|person| places_of(person.route, person.plan, |place| tally.add(place)));
    });
    // Most keep to their way, which changes no queue, so all think at once.
    let scratches = scratches.for_this_pool();
    reviews.par_chunks_mut(REVIEWS_PER_TASK).with_max_len(2).for_each(|reviews| {
        let mut scratch = scratches.own();
        for Review { turn, kept } in reviews {
            let Ok(person) = people.get(turn.entity) else { continue };
            let is_the_same = |Choice { way, plan, .. }: &Choice| {
                (Some(way.gate), Some(way.goal)) == (person.route.gate, person.route.goal)
                    && plan.ahead() == person.plan.ahead()
            };
            *kept = scratch.choose(&situation, &person, queues).filter(is_the_same);
        }
    });
    let round = round_of(clock.tick / clock.ticks_in(REVIEW_EVERY_S));
    for Review { turn, kept } in reviews.drain(..) {
        let (Some(kept), Ok(mut person)) = (kept, people.get_mut(turn.entity)) else {
            turns.push(turn);
            continue;
        };
        let may_rest = !has_air && kept.way.gate != kept.way.goal;
        let rest = if may_rest { ((kept.kept_s / EXPECTED_FOR_A_ROUND_S) as u32).min(MOST_ROUNDS_SAT_OUT) } else { 0 };
        (*person.plan, person.route.next_round) = (kept.plan, round + 1 + rest);
        person.route.measure_anew(kept.way);
    }
    // The others choose one at a time, from the front. Each sees what those before have chosen, so not all switch.
    turns.sort_unstable_by(|a, b| a.remaining_m.total_cmp(&b.remaining_m).then(a.person.cmp(&b.person)));
    let mut scratch = scratches.own();
    for turn in turns {
        let Ok(person) = people.get(turn.entity) else { continue };
        let wanted = situation.wanted(&person);
        let was_free_to_stay =
            person.route.gate.is_some() && wanted.includes(person.route) && situation.lead(&person).is_none();
        let chosen = scratch.choose(&situation, &person, queues);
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
            route.measure_anew(way);
        }
        if heeds_queues {
            scratch.own_places.iter().for_each(|&place| queues.leave(place));
            places_of(&route, &plan, |place| queues.join(place));
        }
    }
}

fn nearest_m(situation: &Situation, person: &ChooserReadOnlyItem) -> f32 {
    situation
        .routes
        .sampler(*person.layer, person.position.0, person.traits.ability)
        .unlocked()
        .nearest_m(&situation.wanted(person))
}

/// Hands over the person's place in each queue that their route runs through.
#[inline]
fn places_of(route: &Route, plan: &Plan, mut each: impl FnMut(QueuePlace)) {
    match route.gate.and(route.goal) {
        None => {}
        // The plan is not even read then.
        Some(goal) if route.gate == route.goal => each(QueuePlace::new(goal, route.remaining_m())),
        Some(goal) => {
            plan.stages(goal, route.remaining_m()).for_each(|(gate, walk_m)| each(QueuePlace::new(gate, walk_m)))
        }
    }
}

fn round_of(review: u64) -> u32 {
    (review / REVIEWS_PER_ROUND) as u32
}

#[inline]
fn has_turn(person: PersonId, review: u64, reviews_per_round: u64) -> bool {
    review % reviews_per_round == u64::from(person.0) % reviews_per_round
}

#[inline]
fn is_due(situation: &Situation, person: &ChooserReadOnlyItem, review: Option<u64>) -> bool {
    let route = person.route;
    let strays = |lead: Lead| lead.goal != route.goal || (lead.layer == *person.layer && lead.gate != route.gate);
    // Otherwise a whole building would choose in the step of the alarm.
    let is_in_no_hurry =
        || route.errand.is_none() && situation.clock.now_s() + IN_GOOD_TIME_S < person.traits.sets_off_s;
    let is_their_turn = || {
        let is_due = |reviews: u64| review.is_some_and(|review| has_turn(*person.id, review, reviews));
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
            None => {
                is_their_turn()
                    && review.is_some_and(|review| round_of(review) >= route.next_round)
                    && situation.site.layer(*person.layer).gates.len() > 1
            }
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
