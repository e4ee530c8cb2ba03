//! Planners: how one person picks among the ways that are open to them.

mod nearest;
mod quickest;
mod search;

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;

use super::detours::Detours;
use super::fallen::Fallen;
use super::fields::{Routes, Wanted, Way};
use super::knowledge::{CommonKnowledge, Knowledge};
use super::locks::{GateState, GateStates};
use super::plan::{Plan, Standing};
use super::queues::QueuesAhead;
use super::route::Route;
use crate::sim::agents::{Groups, Lead, Member, Position, Traits};
use crate::sim::common::{Clock, ExitSet, GateId, LayerId, PersonId};
use crate::sim::exits::ExitsByStatus;
use crate::sim::site::Site;

pub(crate) use nearest::Nearest;
pub(crate) use quickest::Quickest;
pub(crate) use search::{Approach, Search};

/// Another way must promise to save this share of the time and these seconds, the more so after each change.
const WORTHWHILE_SHARE: f32 = 0.1;
const WORTHWHILE_S: f32 = 2.0;
/// Someone who has made no progress for this long is not just passing through.
const HELD_UP_S: f64 = 0.5;
/// To someone with a herding weight of 1, the exit of the person whom they follow seems this much quicker.
const HERDING_DISCOUNT: f32 = 0.7;

/// A way of choosing. It is asked whenever someone has no way, or their turn has come to think again.
pub(crate) trait Planner: Sync {
    /// If not, they are not counted, and are all empty.
    fn heeds_queues(&self) -> bool {
        true
    }

    /// `None` if they know no way.
    fn choose(&self, choice: ExitChoice) -> Option<Choice>;
}

/// A person's next gate and their goal, and the gates between the two.
pub(crate) struct Choice {
    pub way: Way,
    pub plan: Plan,
    /// If the person has kept to this way after all: how long they expect it to take. Otherwise zero.
    pub kept_s: f32,
}

/// One person's choice.
pub(crate) struct ExitChoice<'a> {
    pub situation: &'a Situation<'a>,
    pub person: &'a ChooserReadOnlyItem<'a, 'a>,
    pub queues: QueuesAhead<'a>,
    /// Room to work in.
    pub search: &'a mut Search,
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
    pub detours: &'static Detours,
    pub member: Option<&'static Member>,
    pub route: &'static mut Route,
    pub plan: &'static mut Plan,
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
            detours: &self.detours[row],
            member: self.member.map(|members| &members[row]),
            route: &self.route[row],
            plan: &self.plan[row],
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
    pub fallen: Res<'w, Fallen>,
    pub gates: Res<'w, GateStates>,
    common: Res<'w, CommonKnowledge>,
    groups: Res<'w, Groups>,
}

impl Wanted {
    pub fn includes(&self, route: &Route) -> bool {
        match self {
            Self::Exits(exits) => {
                route.exit.map_or(exits.is_empty() && route.goal.is_none(), |exit| exits.contains(exit))
            }
            &Self::Place(place) => route.goal == Some(place),
        }
    }
}

impl Situation<'_> {
    /// What the person's group is doing, unless the person leads it.
    pub fn lead(&self, person: &ChooserReadOnlyItem) -> Option<Lead> {
        self.groups.lead(person.member?).filter(|lead| lead.person != *person.id)
    }

    /// How long a gate will stay shut by its timetable.
    pub fn shut_for_s(&self, gate: GateId) -> f32 {
        let opens_s = match (self.site.exits().get(gate.index()), self.gates.get(gate)) {
            (Some(exit), _) if self.exits.not_yet_open.contains(exit.id) => exit.opens_s,
            (_, GateState::OpensAt(opens_s)) => opens_s,
            _ => return 0.0,
        };
        (opens_s - self.clock.now_s()).max(0.0) as f32
    }

    /// Whether the person's goal is among those [`wanted`](Self::wanted).
    #[inline]
    pub fn still_wants(&self, person: &ChooserReadOnlyItem) -> bool {
        person.member.is_none() && self.keeps_to_exit(person.route, person.knowledge)
            || self.wanted(person).includes(person.route)
    }

    /// The usual case of that for someone who is in no group. It is asked of everyone in every step.
    #[inline(always)]
    pub fn keeps_to_exit(&self, route: &Route, knowledge: &Knowledge) -> bool {
        let is_free = route.errand.is_none() && route.assigned.or(route.sighted).is_none();
        route.exit.is_some_and(|exit| {
            let is_ruled_out = |exits: &ExitSet| exits.contains(exit);
            is_free
                && route.hoped_for.contains(exit)
                && !(is_ruled_out(&route.unknown)
                    | is_ruled_out(&self.common.known.closed)
                    | is_ruled_out(&knowledge.closed))
        })
    }

    pub fn wanted(&self, person: &ChooserReadOnlyItem) -> Wanted {
        let route = person.route;
        if let Some(place) = route.errand {
            return Wanted::Place(place);
        }
        let leaders = self.lead(person).and_then(|lead| lead.exit);
        Wanted::Exits(route.acceptable(&self.common.with(person.knowledge).closed, leaders))
    }
}

impl ExitChoice<'_> {
    /// The way that promises to take least time, unless the one that the person or their group has is nearly as good.
    /// `through_s` tells when the person would be through a gate. Shut doors, smoke and blocked ways are allowed for here.
    pub fn best_way(self, wanted: &Wanted, through_s: impl Fn(Approach) -> f32) -> Option<Choice> {
        let Self { situation, person, search, .. } = self;
        let (Situation { site, routes, clock, gates, .. }, route) = (situation, person.route);
        let here = Standing::new(site, routes, *person.layer, person.position.0, person.traits);
        let speed_m_s = person.traits.desired_speed_m_s;
        let herding = route.followed.map_or(0.0, |_| site.crowds()[person.traits.crowd as usize].description.herding);
        let least_share = 1.0 - HERDING_DISCOUNT * herding;
        let unhindered_s = |approach: Approach| match gates.get(approach.gate) {
            GateState::Locked if gates.is_known_to_be_locked(approach.gate, person.knowledge) => f32::INFINITY,
            GateState::OpensAt(_) => approach.arrival_s.max(situation.shut_for_s(approach.gate)),
            _ => approach.arrival_s,
        };
        let expected_s = |approach: Approach| {
            let dread_s = person.detours.worth_m(approach.gate) / speed_m_s;
            let appeal = if route.followed.map(GateId::from) == Some(approach.gate) { least_share } else { 1.0 };
            through_s(Approach { arrival_s: unhindered_s(approach), ..approach }) * appeal + dread_s
        };
        let measured =
            |(mut plan, goal): (Plan, GateId)| Some(Choice { way: plan.way_from(&here, goal)?, plan, kept_s: 0.0 });
        let time_s = |Choice { way, plan, .. }: &Choice| {
            let (mut time_s, mut walked_m) = (0.0, 0.0);
            for (gate, distance_m) in plan.stages(way.goal, way.total_m()) {
                time_s =
                    expected_s(Approach { gate, distance_m, arrival_s: time_s + (distance_m - walked_m) / speed_m_s });
                walked_m = distance_m;
            }
            time_s
        };
        let mut best = |first_gates: &[GateId], through_s: &dyn Fn(Approach) -> f32, limit_s: f32| {
            let query =
                search::Query { site, here: &here, wanted, speed_m_s, first_gates, through_s, least_share, limit_s };
            search.run(&query).and_then(measured)
        };
        let planned =
            route.goal.filter(|_| wanted.includes(route)).and_then(|goal| measured((person.plan.clone(), goal)));
        let timed = |choice: Choice| (time_s(&choice), choice);
        let current = planned.map(timed).filter(|(time_s, _)| time_s.is_finite());
        let ahead = here.sampler.gates();

        let leaders_gate = situation.lead(person).filter(|lead| lead.layer == here.layer).and_then(|lead| lead.gate);
        if let Some(gate) = leaders_gate.filter(|gate| ahead.contains(gate) && !person.plan.has_passed(*gate)) {
            if current.as_ref().is_some_and(|(_, current)| current.way.gate == gate) {
                return current.map(|(_, current)| current);
            } else if let Some(following) = best(&[gate], &expected_s, f32::INFINITY) {
                return Some(following);
            }
        }
        // The time already spent counts too: nobody leaves a queue that they have long stood in to save a moment.
        let spent_s = current
            .as_ref()
            .map_or(0.0, |_| (clock.now_s() - route.chosen_s.max(person.traits.sets_off_s)).max(0.0) as f32);
        // With no plan yet, the nearest way has the benefit of the doubt.
        let (kept_s, kept) = current.or_else(|| best(ahead, &unhindered_s, f32::INFINITY).map(timed))?;

        // However little it saves, someone who has been shoved into another exit takes it, or they would plug it.
        if route.gate.is_some() && clock.now_s() - route.progress.since_s() > HELD_UP_S {
            let is_at = |&&gate: &&GateId| {
                gate != kept.way.gate
                    && gate.index() < site.exits().len()
                    && routes.is_at(gate, here.position, person.traits.radius_m)
            };
            if let Some(shoved) = ahead.iter().find(is_at).and_then(|&exit| best(&[exit], &expected_s, kept_s)) {
                return Some(shoved);
            }
        }
        let reluctance = 1.0 + f32::from(route.changes_of_mind);
        let limit_s =
            (kept_s - reluctance * (WORTHWHILE_SHARE * spent_s + WORTHWHILE_S)) / (1.0 + reluctance * WORTHWHILE_SHARE);
        best(ahead, &expected_s, limit_s).or(Some(Choice { kept_s, ..kept }))
    }
}
