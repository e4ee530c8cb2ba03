//! Groups keep together: they go where their leader goes, at the pace of the slowest, and wait for stragglers.

use bevy::ecs::prelude::*;

use super::exit_set::ExitSet;
use super::knowledge::Heard;
use super::person::{Intent, Traits};
use super::route::Route;
use super::{ExitId, GateId, LayerId, PersonId, Site};

/// Someone this far ahead of the hindmost starts to slow down, and is at their slowest this much further on.
const CLOSE_M: f32 = 1.5;
const SLOWING_M: f32 = 2.0;
/// They never stop altogether, or they would block the door that the hindmost is queueing for.
const SLOWEST_SHARE: f32 = 0.35;

/// A member of the group that is named after its first member.
#[derive(Component, Clone, Copy, Debug)]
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
    slowest_m_s: f32,
    hindmost_m: f32,
    /// What one member knows, all do.
    heard: Heard,
    unknown: ExitSet,
}

/// By the id of each group's first member, as of the last step.
#[derive(Resource, Clone, Default)]
pub(crate) struct Groups(bevy::platform::collections::HashMap<PersonId, Group>);

impl Groups {
    pub fn lead(&self, member: &Member) -> Option<Lead> {
        self.0.get(&member.0).map(|group| group.lead)
    }
}

type Companion<'a> = (&'a PersonId, &'a Member, &'a LayerId, &'a Traits, &'a mut Route, &'a mut Heard, &'a mut Intent);

pub(super) fn keep_together(site: Res<Site>, mut groups: ResMut<Groups>, mut people: Query<Companion>) {
    groups.0.clear();
    for (&person, member, &layer, traits, route, heard, _) in &people {
        let lead = Lead { person, layer, errand: route.errand, goal: route.goal, exit: route.exit, gate: route.gate };
        let alone = Group {
            lead,
            slowest_m_s: traits.desired_speed_m_s,
            hindmost_m: 0.0,
            heard: *heard,
            unknown: route.unknown,
        };
        let group = groups.0.entry(member.0).or_insert(alone);
        if person < group.lead.person {
            group.lead = lead;
        }
        group.slowest_m_s = group.slowest_m_s.min(traits.desired_speed_m_s);
        group.heard = group.heard.with(*heard);
        group.unknown = group.unknown.within(route.unknown);
    }
    // Distances to different goals cannot be compared.
    for (_, member, _, _, route, ..) in &people {
        if let Some(group) = groups.0.get_mut(&member.0).filter(|group| group.lead.goal == route.goal) {
            group.hindmost_m = group.hindmost_m.max(route.remaining_m());
        }
    }
    for (_, member, &layer, traits, mut route, mut heard, mut intent) in &mut people {
        let group = groups.0[&member.0];
        (*heard, route.unknown) = (group.heard, group.unknown);
        if group.lead.goal == route.goal {
            let ahead_m = (group.hindmost_m - route.remaining_m()) / site.layer(layer).slowness;
            // The hindmost may use their own speed to catch up.
            let pace = if ahead_m < CLOSE_M / 2.0 { 1.0 } else { group.slowest_m_s / traits.desired_speed_m_s };
            intent.speed_m_s *= pace * (1.0 - (ahead_m - CLOSE_M) / SLOWING_M).clamp(SLOWEST_SHARE, 1.0);
        }
    }
}
