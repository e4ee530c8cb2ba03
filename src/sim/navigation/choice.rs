//! Choosing an exit and the stair towards it, and thinking again from time to time.

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;

use super::queues::Queues;
use super::routes::Way;
use super::{Route, Routes};
use crate::scene::{Model, Routing};
use crate::sim::clock::Clock;
use crate::sim::events::Events;
use crate::sim::exit_set::ExitSet;
use crate::sim::exits::ExitSummary;
use crate::sim::groups::{Groups, Lead, Member};
use crate::sim::news::{CommonKnowledge, Heard};
use crate::sim::passages::InStairwell;
use crate::sim::person::{Position, Traits};
use crate::sim::{ExitId, GateId, Happening, LayerId, PersonId, Site};

/// Reviews are held this often, and each person takes part in one of every so many.
const REVIEW_EVERY_S: f64 = 0.25;
const REVIEWS_PER_ROUND: u64 = 8;
/// Another way must promise to save this share of the time and these seconds, the more so after each change.
const WORTHWHILE_SHARE: f32 = 0.1;
const WORTHWHILE_S: f32 = 2.0;
/// Among ways whose queues take equally long, the walk decides with this weight.
const WALK_WEIGHT: f32 = 0.1;
/// To someone with a herding weight of 1, the exit of the person whom they follow seems this much quicker.
const HERDING_DISCOUNT: f32 = 0.7;

#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::sim) struct Chooser {
    entity: Entity,
    id: &'static PersonId,
    layer: &'static LayerId,
    position: &'static Position,
    traits: &'static Traits,
    heard: &'static Heard,
    member: Option<&'static Member>,
    route: &'static mut Route,
}

struct Turn {
    remaining_m: f32,
    person: PersonId,
    entity: Entity,
}

/// Buffers kept from step to step.
#[derive(Default)]
pub(in crate::sim) struct Deliberation {
    turns: Vec<Turn>,
    queues: Queues,
}

/// What people go by when they choose.
#[derive(SystemParam)]
pub(in crate::sim) struct Judge<'w> {
    site: Res<'w, Site>,
    routes: Res<'w, Routes>,
    clock: Res<'w, Clock>,
    exits: Res<'w, ExitSummary>,
    common: Res<'w, CommonKnowledge>,
    groups: Res<'w, Groups>,
}

/// The goals that someone would accept.
#[derive(Clone, Copy)]
enum Wanted {
    Exits(ExitSet),
    Place(GateId),
}

impl Wanted {
    fn goals(self) -> impl Iterator<Item = GateId> {
        let (exits, place) = match self {
            Self::Exits(exits) => (exits, None),
            Self::Place(place) => (ExitSet::default(), Some(place)),
        };
        exits.iter().map(GateId::from).chain(place)
    }

    fn includes(self, route: &Route) -> bool {
        match self {
            Self::Exits(exits) => {
                route.exit.map_or(exits.is_empty() && route.goal.is_none(), |exit| exits.contains(exit))
            }
            Self::Place(place) => route.goal == Some(place),
        }
    }
}

pub(in crate::sim) fn choose_ways(
    judge: Judge,
    mut events: ResMut<Events>,
    mut deliberation: Local<Deliberation>,
    mut people: Query<Chooser, Without<InStairwell>>,
) {
    let Deliberation { turns, queues } = &mut *deliberation;
    let clock = &*judge.clock;
    let review = clock.every(REVIEW_EVERY_S).then(|| clock.tick / clock.ticks_in(REVIEW_EVERY_S) % REVIEWS_PER_ROUND);
    turns.clear();
    for person in people.iter().filter(|person| judge.is_due(person, review)) {
        let standpoint = judge.routes.standpoint(*person.layer, person.position.0, person.traits.ability);
        let shortest = judge.wanted(&person).goals().filter_map(|goal| standpoint.shortest_to(goal));
        let remaining_m = shortest.map(|way| way.total_m()).fold(f32::INFINITY, f32::min);
        turns.push(Turn { remaining_m, person: *person.id, entity: person.entity });
    }
    if turns.is_empty() {
        return;
    }
    // One at a time, from the front: each sees the queues that those before have made, so they do not all switch.
    turns.sort_unstable_by(|a, b| a.remaining_m.total_cmp(&b.remaining_m).then(a.person.cmp(&b.person)));
    queues.reset(judge.site.fabric().gates.len());
    people.iter().for_each(|person| count_in(person.route, queues, Queues::join));
    for turn in turns {
        let Ok(person) = people.get(turn.entity) else { continue };
        count_in(person.route, queues, Queues::leave);
        let was_free_to_stay = person.route.gate.is_some()
            && judge.wanted(&person).includes(person.route)
            && judge.lead(&person).is_none();
        let choice = judge.choose(&person, queues);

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

/// Applies `change` to the queues that a route runs through.
fn count_in(route: &Route, queues: &mut Queues, change: fn(&mut Queues, GateId, f32)) {
    let (Some(gate), Some(goal)) = (route.gate, route.goal) else { return };
    change(queues, goal, route.remaining_m());
    if gate != goal {
        change(queues, gate, route.distance_m);
    }
}

impl Judge<'_> {
    #[inline]
    fn is_due(&self, person: &ChooserReadOnlyItem, review: Option<u64>) -> bool {
        let route = person.route;
        let strays = |lead: Lead| lead.goal != route.goal || (lead.layer == *person.layer && lead.gate != route.gate);
        if route.goal.is_some() && route.gate.is_none() || !self.wanted(person).includes(route) {
            return true;
        }
        // Nobody turns round on a stair for a shorter queue.
        route.goal.is_some()
            && route.spot.is_none()
            && self.site.layer(*person.layer).stair.is_none()
            && match self.lead(person) {
                Some(lead) => review.is_some() && strays(lead),
                None => {
                    review == Some(u64::from(person.id.0) % REVIEWS_PER_ROUND)
                        && self.site.layer(*person.layer).gates.len() > 1
                }
            }
    }

    /// What the person's group is doing, unless the person leads it.
    fn lead(&self, person: &ChooserReadOnlyItem) -> Option<Lead> {
        self.groups.lead(person.member?).filter(|lead| lead.person != *person.id)
    }

    #[inline]
    fn wanted(&self, person: &ChooserReadOnlyItem) -> Wanted {
        let route = person.route;
        if let Some(place) = route.errand {
            return Wanted::Place(place);
        }
        let usable = route.reachable.without(self.common.with(person.heard));
        let told = self.lead(person).and_then(|lead| lead.exit).or(route.assigned);
        let known = usable.without(route.unknown);
        Wanted::Exits(match told.filter(|&exit| usable.contains(exit)) {
            Some(exit) => [exit].into_iter().collect(),
            // Whoever knows no way out searches, and in the end finds one.
            None if known.is_empty() => usable,
            None => known,
        })
    }

    fn choose(&self, person: &ChooserReadOnlyItem, queues: &Queues) -> Option<Way> {
        let route = person.route;
        let wanted = match self.wanted(person) {
            Wanted::Exits(exits)
                if self.site.scene().routing == Routing::Nearest
                    && !exits.without(self.exits.not_yet_open).is_empty() =>
            {
                Wanted::Exits(exits.without(self.exits.not_yet_open))
            }
            wanted => wanted,
        };
        let standpoint = self.routes.standpoint(*person.layer, person.position.0, person.traits.ability);
        let leaders_gate = self.lead(person).filter(|lead| lead.layer == *person.layer).and_then(|lead| lead.gate);
        let stair_ahead = route.gate.filter(|_| self.site.layer(*person.layer).stair.is_some());
        let [mut best, mut current, mut nearest] = [None::<(f32, Way)>; 3];
        for goal in wanted.goals() {
            let Some(shortest) = standpoint.shortest_to(goal) else { continue };
            for way in standpoint.ways_to(goal) {
                // A detour over other floors would seem to beat any queue, because only the next queue is known.
                let is_direct = way.onward.passages <= shortest.onward.passages;
                if Some(way.gate) == leaders_gate && is_direct {
                    return Some(way);
                }
                let prospect = (self.expected_s(&way, person, queues), way);
                if (is_direct || Some(way.gate) == stair_ahead) && best.is_none_or(|(best_s, _)| prospect.0 < best_s) {
                    best = Some(prospect);
                }
                if nearest.is_none_or(|(_, nearest)| way.total_m() < nearest.total_m()) {
                    nearest = Some(prospect);
                }
                let is_as_planned = Some(goal) == route.goal && route.gate.map_or(is_direct, |gate| gate == way.gate);
                if is_as_planned && current.is_none_or(|(current_s, _)| prospect.0 < current_s) {
                    current = Some(prospect);
                }
            }
        }
        let (best_s, best) = best?;
        // The time already spent on a way counts too: nobody leaves a queue that they have long stood in to save a moment.
        let spent_s = current
            .map_or(0.0, |_| (self.clock.now_s() - route.chosen_s.max(person.traits.sets_off_s)).max(0.0) as f32);
        let margin_s =
            (1.0 + f32::from(route.changes_of_mind)) * (WORTHWHILE_SHARE * (spent_s + best_s) + WORTHWHILE_S);
        // With no plan yet, the nearest way has the benefit of the doubt.
        Some(current.or(nearest).filter(|&(current_s, _)| current_s <= best_s + margin_s).map_or(best, |(_, way)| way))
    }

    fn expected_s(&self, way: &Way, person: &ChooserReadOnlyItem, queues: &Queues) -> f32 {
        let speed_m_s = person.traits.desired_speed_m_s;
        let walk_s = way.total_m() / speed_m_s;
        let exit = (way.goal.index() < self.site.exits().len()).then_some(ExitId(way.goal.0));
        let is_followed = exit.is_some() && exit == person.route.followed;
        let herding =
            if is_followed { self.site.crowds()[person.traits.crowd as usize].description.herding } else { 0.0 };
        let appeal = 1.0 - HERDING_DISCOUNT * herding;
        if self.site.scene().routing == Routing::Nearest {
            return walk_s * appeal;
        }
        let at_the_stair_s = self.site.gate(way.gate).passage().map_or(0.0, |passage| {
            queues.ahead(way.gate, way.distance_m) / passage.flow_per_s + way.onward.distance_m / speed_m_s
        });
        let at_the_exit_s = exit
            .map_or(0.0, |exit| self.shut_for_s(exit) + queues.ahead(way.goal, way.total_m()) / self.flow_per_s(exit));
        // The queue at an exit may outlast those at all the stairs, which should still be shared out.
        (walk_s.max(at_the_stair_s).max(at_the_exit_s) + WALK_WEIGHT * walk_s.max(at_the_stair_s)) * appeal
    }

    fn shut_for_s(&self, exit: ExitId) -> f32 {
        if self.exits.not_yet_open.contains(exit) {
            (self.site.exit(exit).opens_s - self.clock.now_s()) as f32
        } else {
            0.0
        }
    }

    /// What people reckon that an exit lets through, from its width and its boarding rate.
    fn flow_per_s(&self, exit: ExitId) -> f32 {
        let per_m_s = if self.site.scene().model == Model::Panic { 1.3 } else { 1.8 };
        let boarding_per_s = self.site.exit(exit).boarding_rate_per_s.unwrap_or(f64::INFINITY) as f32;
        (per_m_s * self.routes.approach_width_m(exit)).min(boarding_per_s)
    }
}
