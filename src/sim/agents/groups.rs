//! Groups keep together: they go where their leader goes, at the pace of the slowest, and wait for stragglers.

use bevy::ecs::prelude::*;

use super::person::{Intent, Traits};
use crate::sim::common::{ExitId, ExitSet, GateId, LayerId, PersonId, copied};
use crate::sim::navigation::{Knowledge, Route};
use crate::sim::site::Site;

/// Those ahead of a gap of this length in their group start to slow down, and are at their slowest when it is this much
/// longer. The group's whole length does not count: in a file, those who slowed down would hold up the ones they wait for.
const CLOSE_M: f32 = 2.0;
const SLOWING_M: f32 = 2.0;
/// Those ahead of a slower member take up that pace once they have left this much room for them.
const ROOM_M: f32 = 1.25;
/// They never stop altogether, or they would block the door that the hindmost is queueing for.
const SLOWEST_SHARE: f32 = 0.35;

/// A member of the group that is named after its first member.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Member(pub PersonId);

/// What a group's leader is doing. The leader is the first member who is still on their feet inside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lead {
    pub person: PersonId,
    pub layer: LayerId,
    pub errand: Option<GateId>,
    pub goal: Option<GateId>,
    pub exit: Option<ExitId>,
    pub gate: Option<GateId>,
}

#[derive(Clone, Copy)]
struct Group {
    lead: Lead,
    /// What one member knows, all do.
    knowledge: Knowledge,
    unknown: ExitSet,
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

type Companion<'a> = (Entity, &'a PersonId, &'a Member, &'a LayerId, &'a Traits, &'a mut Route, &'a mut Knowledge);

pub(crate) fn keep_together(
    site: Res<Site>,
    mut groups: ResMut<Groups>,
    mut walkers: Local<Vec<Walker>>,
    mut people: Query<Companion>,
    mut intents: Query<&mut Intent>,
) {
    groups.0.clear();
    for (_, &person, member, &layer, _, route, knowledge) in &people {
        let lead = Lead { person, layer, errand: route.errand, goal: route.goal, exit: route.exit, gate: route.gate };
        let group = groups.0.entry(member.0).or_insert(Group { lead, knowledge: *knowledge, unknown: route.unknown });
        if person < group.lead.person {
            group.lead = lead;
        }
        group.knowledge = group.knowledge.with(*knowledge);
        group.unknown = group.unknown.within(route.unknown);
    }
    walkers.clear();
    for (entity, &person, member, &layer, traits, mut route, mut knowledge) in &mut people {
        let group = groups.0[&member.0];
        (*knowledge, route.unknown) = (group.knowledge, group.unknown);
        walkers.extend((group.lead.goal == route.goal).then(|| Walker {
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
