//! Planners: how one person picks among the ways that are open to them.

mod nearest;
mod quickest;

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;

use super::fields::{GateAhead, Routes, Wanted, Way};
use super::knowledge::{CommonKnowledge, Knowledge};
use super::queues::Queues;
use super::route::Route;
use crate::sim::agents::{Groups, Lead, Member, Position, Traits};
use crate::sim::common::{Clock, LayerId, PersonId};
use crate::sim::exits::ExitsByStatus;
use crate::sim::site::Site;

pub(crate) use nearest::Nearest;
pub(crate) use quickest::Quickest;

/// Another way must promise to save this share of the time and these seconds, the more so after each change.
const WORTHWHILE_SHARE: f32 = 0.1;
const WORTHWHILE_S: f32 = 2.0;
/// Someone who has made no progress for this long is not just passing through.
const HELD_UP_S: f64 = 0.5;
/// To someone with a herding weight of 1, the exit of the person whom they follow seems this much quicker.
const HERDING_DISCOUNT: f32 = 0.7;

/// A way of choosing. It is asked whenever someone has no way, or their turn has come to think again.
pub(crate) trait Planner {
    /// The person's next gate and their goal; `None` if they know no way.
    fn choose(&self, choice: ExitChoice) -> Option<Way>;
}

/// One person's choice.
pub(crate) struct ExitChoice<'a> {
    pub situation: &'a Situation<'a>,
    pub person: &'a ChooserReadOnlyItem<'a, 'a>,
    /// Without the person.
    pub queues: &'a Queues,
    /// Room to work in.
    pub gates: &'a mut Vec<GateAhead>,
}

#[derive(QueryData)]
#[query_data(mutable, contiguous(all))]
pub(crate) struct Chooser {
    pub entity: Entity,
    pub id: &'static PersonId,
    pub layer: &'static LayerId,
    pub position: &'static Position,
    pub traits: &'static Traits,
    pub knowledge: &'static Knowledge,
    pub member: Option<&'static Member>,
    pub route: &'static mut Route,
}

impl<'w, 's> ChooserReadOnlyContiguousItem<'w, 's> {
    #[inline]
    pub fn row(&self, row: usize) -> ChooserReadOnlyItem<'w, 's> {
        ChooserReadOnlyItem {
            entity: self.entity[row],
            id: &self.id[row],
            layer: &self.layer[row],
            position: &self.position[row],
            traits: &self.traits[row],
            knowledge: &self.knowledge[row],
            member: self.member.map(|members| &members[row]),
            route: &self.route[row],
        }
    }
}

/// What people go by when they choose.
#[derive(SystemParam)]
pub(crate) struct Situation<'w> {
    pub site: Res<'w, Site>,
    pub routes: Res<'w, Routes>,
    pub clock: Res<'w, Clock>,
    pub exits: Res<'w, ExitsByStatus>,
    common: Res<'w, CommonKnowledge>,
    groups: Res<'w, Groups>,
}

impl Wanted {
    pub fn includes(self, route: &Route) -> bool {
        match self {
            Self::Exits(exits) => {
                route.exit.map_or(exits.is_empty() && route.goal.is_none(), |exit| exits.contains(exit))
            }
            Self::Place(place) => route.goal == Some(place),
        }
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    way: Way,
    expected_s: f32,
}

impl Situation<'_> {
    /// What the person's group is doing, unless the person leads it.
    pub fn lead(&self, person: &ChooserReadOnlyItem) -> Option<Lead> {
        self.groups.lead(person.member?).filter(|lead| lead.person != *person.id)
    }

    #[inline]
    pub fn wanted(&self, person: &ChooserReadOnlyItem) -> Wanted {
        let route = person.route;
        if let Some(place) = route.errand {
            return Wanted::Place(place);
        }
        let leaders = self.lead(person).and_then(|lead| lead.exit);
        Wanted::Exits(route.acceptable(self.common.with(person.knowledge).closed, leaders))
    }
}

impl ExitChoice<'_> {
    /// The way that promises to take least time, unless the one that the person or their group has is nearly as good.
    pub fn best_way(self, wanted: Wanted, expected_s: impl Fn(&Way) -> f32) -> Option<Way> {
        let Self { situation, person, gates, .. } = self;
        let (Situation { site, routes, clock, .. }, route) = (situation, person.route);
        let appeal = |way: &Way| match route.followed.is_some_and(|exit| way.goal == exit.into()) {
            true => 1.0 - HERDING_DISCOUNT * site.crowds()[person.traits.crowd as usize].description.herding,
            false => 1.0,
        };
        let sampler = routes.sampler(*person.layer, person.position.0, person.traits.ability);
        let ways = sampler.ways(wanted, gates);
        let leaders_gate = situation.lead(person).filter(|lead| lead.layer == *person.layer).and_then(|lead| lead.gate);
        let stair_ahead = route.gate.filter(|_| site.layer(*person.layer).stair.is_some());
        let [mut best, mut current, mut nearest] = [None::<Candidate>; 3];
        for goal in wanted.goals() {
            let Some(shortest) = ways.shortest_to(goal) else { continue };
            for way in ways.to(goal) {
                // A detour over other floors would seem to beat any queue, because only the next queue is known.
                let is_direct = way.onward.connectors <= shortest.onward.connectors;
                if Some(way.gate) == leaders_gate && is_direct {
                    return Some(way);
                }
                let candidate = Candidate { way, expected_s: expected_s(&way) * appeal(&way) };
                let is_quicker = |other: Candidate| candidate.expected_s < other.expected_s;
                if (is_direct || Some(way.gate) == stair_ahead) && best.is_none_or(is_quicker) {
                    best = Some(candidate);
                }
                if nearest.is_none_or(|nearest| way.total_m() < nearest.way.total_m()) {
                    nearest = Some(candidate);
                }
                let is_as_planned = Some(goal) == route.goal && route.gate.map_or(is_direct, |gate| gate == way.gate);
                if is_as_planned && current.is_none_or(is_quicker) {
                    current = Some(candidate);
                }
            }
        }
        let Candidate { way: best, expected_s: best_s } = best?;
        // However little it saves, someone who has been shoved into another exit takes it, or they would plug it.
        let is_held_up = route.gate.is_some() && clock.now_s() - route.progress.since_s() > HELD_UP_S;
        if is_held_up && best.gate == best.goal && routes.is_at(best.gate, person.position.0, person.traits.radius_m) {
            return Some(best);
        }
        // The time already spent counts too: nobody leaves a queue that they have long stood in to save a moment.
        let spent_s =
            current.map_or(0.0, |_| (clock.now_s() - route.chosen_s.max(person.traits.sets_off_s)).max(0.0) as f32);
        let margin_s =
            (1.0 + f32::from(route.changes_of_mind)) * (WORTHWHILE_SHARE * (spent_s + best_s) + WORTHWHILE_S);
        // With no plan yet, the nearest way has the benefit of the doubt.
        Some(current.or(nearest).filter(|kept| kept.expected_s <= best_s + margin_s).map_or(best, |kept| kept.way))
    }
}
