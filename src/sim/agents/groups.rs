//! Groups keep together: they go where their leader goes, by ways that all can take, at the pace of the slowest, and wait for stragglers.

use std::cmp::Reverse;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::person::{Intent, Position, Traits};
use crate::sim::common::{Clock, ExitId, ExitSet, GateId, LayerId, PersonId, copied};
use crate::sim::navigation::{Ability, Knowledge, Route, Routes};
use crate::sim::site::Site;

/// Those ahead of a gap of this length in their group start to slow down, and are at their slowest when it is this much
/// longer. The group's whole length does not count: in a file, those who slowed down would hold up the ones they wait for.
const CLOSE_M: f32 = 2.0;
const SLOWING_M: f32 = 2.0;
/// Those ahead of a slower member take up that pace once they have left this much room for them.
const ROOM_M: f32 = 1.25;
/// They never stop altogether, or they would block the door that the hindmost is queueing for.
const SLOWEST_SHARE: f32 = 0.35;
/// Members check this often whether they can keep to the leader's ways. With one who has no way, or has yet to set off,
/// they stay from this near.
const SHARING_EVERY_S: f64 = 0.5;
const NEAR_M: f32 = 15.0;

/// A member of the group that is named after its first member.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Member(pub PersonId);

/// What a group's leader is doing. Of the members who are still inside and unhurt, that is the first of those who can
/// go fewest ways.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lead {
    pub person: PersonId,
    pub layer: LayerId,
    pub position: Vec2,
    /// Their own, whomever they are with.
    ability: Ability,
    pub errand: Option<GateId>,
    pub goal: Option<GateId>,
    pub exit: Option<ExitId>,
    pub gate: Option<GateId>,
}

#[derive(Clone)]
struct Group {
    lead: Lead,
    /// What one member knows, all do.
    knowledge: Knowledge,
    unknown: ExitSet,
    /// The first member who has yet to set off.
    awaited: Option<Lead>,
}

/// By the id of each group's first member, as of the last step.
#[derive(Resource, Clone, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Groups(bevy::platform::collections::HashMap<PersonId, Group>);

impl Groups {
    pub fn lead(&self, member: &Member) -> Option<Lead> {
        self.0.get(&member.0).map(|group| group.lead)
    }
}

/// A member who is on the way to the leader's goal. Distances to different goals cannot be compared.
pub(crate) struct Walker {
    group: PersonId,
    person: PersonId,
    entity: Entity,
    remaining_m: f32,
    /// What a metre of the ground under them counts as.
    slowness: f32,
    speed_m_s: f32,
}

type Companion<'a> =
    (Entity, &'a PersonId, &'a Member, &'a LayerId, &'a Position, &'a mut Traits, &'a mut Route, &'a mut Knowledge);

pub(crate) fn keep_together(
    (site, routes, clock): (Res<Site>, Res<Routes>, Res<Clock>),
    mut groups: ResMut<Groups>,
    mut walkers: Local<Vec<Walker>>,
    mut people: Query<Companion>,
    mut intents: Query<&mut Intent>,
) {
    let own_ability =
        |traits: &Traits| routes.ability(traits.radius_m, !traits.uses_wheelchair).knowing(traits.ability.fires);
    groups.0.clear();
    for (_, &person, member, &layer, &Position(position), traits, route, knowledge) in &people {
        let &Route { errand, goal, exit, gate, .. } = route;
        let lead = Lead { person, layer, position, ability: own_ability(traits), errand, goal, exit, gate };
        let alone = || Group { lead, knowledge: knowledge.clone(), unknown: route.unknown.clone(), awaited: None };
        let group = groups.0.entry(member.0).or_insert_with(alone);
        let rank = |lead: &Lead| (lead.ability.uses_stairs, Reverse(lead.ability.size()), lead.person);
        if rank(&lead) < rank(&group.lead) {
            group.lead = lead;
        }
        if clock.now_s() < traits.sets_off_s && group.awaited.is_none_or(|other| person < other.person) {
            group.awaited = Some(lead);
        }
        group.knowledge = group.knowledge.with(knowledge);
        group.unknown = group.unknown.within(&route.unknown);
    }
    walkers.clear();
    for (entity, &person, member, &layer, &Position(here), mut traits, mut route, mut knowledge) in &mut people {
        let group = &groups.0[&member.0];
        (*knowledge, route.unknown) = (group.knowledge.clone(), group.unknown.clone());
        let is_near = |other: Lead| other.layer == layer && other.position.distance(here) < NEAR_M;
        if clock.now_s() >= traits.sets_off_s && group.awaited.is_some_and(is_near) {
            intents.get_mut(entity).into_iter().for_each(|mut intent| *intent = Intent::default());
            route.progress.start_afresh();
        }
        if clock.every(SHARING_EVERY_S) {
            let (own, leaders) = (own_ability(&traits), group.lead.ability.knowing(traits.ability.fires));
            let can_stay_with_them = || match group.lead.goal {
                Some(goal) => routes.sampler(layer, here, leaders).unlocked().has_a_way_to(goal),
                None => is_near(group.lead),
            };
            let ability = if leaders != own && can_stay_with_them() { leaders } else { own };
            if std::mem::replace(&mut traits.ability, ability) != ability
                && site.crowds()[traits.crowd as usize].leaves()
            {
                route.find_exits(&routes.sampler(layer, here, ability));
                route.lose_gate();
            }
        }
        // Those who search are no nearer or further than each other.
        walkers.extend((group.lead.goal == route.goal && !route.is_lost()).then(|| Walker {
            group: member.0,
            person,
            entity,
            remaining_m: route.remaining_m(),
            slowness: site.layer(layer).slowness,
            speed_m_s: traits.desired_speed_m_s,
        }));
    }
    walkers.sort_unstable_by(|a, b| {
        a.group.cmp(&b.group).then(b.remaining_m.total_cmp(&a.remaining_m)).then(a.person.cmp(&b.person))
    });
    for (entity, share) in walkers.chunk_by(|a, b| a.group == b.group).flat_map(paces) {
        if let Ok(mut intent) = intents.get_mut(entity) {
            intent.speed_m_s *= share;
        }
    }
}

/// The share of their own speed at which each member walks. They are given from the hindmost to the foremost.
fn paces(group: &[Walker]) -> impl Iterator<Item = (Entity, f32)> {
    let (mut behind_m, mut widest_gap_m) = (group[0].remaining_m, 0.0_f32);
    // Of all those behind, and of those who have been left room.
    let (mut slowest_m_s, mut pace_m_s) = (f32::INFINITY, f32::INFINITY);
    group.iter().map(move |walker| {
        let gap_m = (behind_m - walker.remaining_m) / walker.slowness;
        (behind_m, widest_gap_m) = (walker.remaining_m, widest_gap_m.max(gap_m));
        pace_m_s = if gap_m > ROOM_M { slowest_m_s } else { pace_m_s };
        slowest_m_s = slowest_m_s.min(walker.speed_m_s);
        let waiting = (1.0 - (widest_gap_m - CLOSE_M) / SLOWING_M).clamp(SLOWEST_SHARE, 1.0);
        (walker.entity, (pace_m_s / walker.speed_m_s).min(1.0) * waiting)
    })
}
