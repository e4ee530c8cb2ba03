//! Gates that are shut. Everyone knows a timetable, but a locked door only those who have reached it or heard of it.

use bevy::ecs::prelude::*;
use fixedbitset::FixedBitSet;

use super::knowledge::{CommonKnowledge, Knowledge};
use super::news::SEEN_FROM_M;
use super::plan::Plan;
use super::route::Route;
use crate::scene::News;
use crate::sim::agents::{Intent, Traits};
use crate::sim::common::{Clock, GateId, copied};
use crate::sim::site::Site;

/// Those who have heard of a lock further on act on that within this time.
const REACTING_S: f64 = 0.25;
/// People wait with their bodies this far from a gate that is shut.
const WAITING_M: f32 = 0.45;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum GateState {
    Open,
    OpensAt(f64),
    /// With no time at which it opens.
    Locked,
}

/// How a gate that takes people in batches will do so.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Service {
    /// From now to the next batch, and from one to the next.
    pub first_s: f32,
    pub every_s: f32,
    pub takes: u32,
    /// Those of the next batch who are through already.
    pub aboard: u32,
}

impl Service {
    pub fn wait_s(self, ahead: f32) -> f32 {
        self.first_s + ((ahead + self.aboard as f32) / self.takes as f32).floor() * self.every_s
    }
}

/// Who knows of a lock.
#[derive(Clone, Copy, PartialEq)]
enum KnownTo {
    Nobody,
    /// Those with this bit in `Knowledge::locks`. Once the bits have run out, a lock that anyone finds is known to all.
    Some(u64),
    Everyone,
}

/// A kind of connector sets the states of its gates, in `Slot::Barriers`.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct GateStates {
    states: Vec<GateState>,
    known_to: Vec<KnownTo>,
    services: Vec<Option<Service>>,
    shut: usize,
    pub locked: FixedBitSet,
}

impl GateStates {
    pub fn all_open(gates: usize) -> Self {
        let (states, known_to) = (vec![GateState::Open; gates], vec![KnownTo::Nobody; gates]);
        Self { states, known_to, services: vec![None; gates], shut: 0, locked: FixedBitSet::with_capacity(gates) }
    }

    pub fn get(&self, gate: GateId) -> GateState {
        self.states[gate.index()]
    }

    pub fn set(&mut self, gate: GateId, state: GateState) {
        let before = std::mem::replace(&mut self.states[gate.index()], state);
        if before != state {
            self.shut = self.shut + usize::from(state != GateState::Open) - usize::from(before != GateState::Open);
            self.locked.set(gate.index(), state == GateState::Locked);
            self.known_to[gate.index()] = KnownTo::Nobody;
        }
    }

    /// As [`Self::set`], for a gate whose state nobody has to find out.
    pub fn show_to_all(&mut self, gate: GateId, state: GateState) {
        self.set(gate, state);
        if state == GateState::Locked {
            self.known_to[gate.index()] = KnownTo::Everyone;
        }
    }

    #[inline]
    pub fn service(&self, gate: GateId) -> Option<Service> {
        self.services[gate.index()]
    }

    pub fn set_service(&mut self, gate: GateId, service: Service) {
        self.services[gate.index()] = Some(service);
    }

    #[inline]
    pub fn is_known_to_be_locked(&self, gate: GateId, knowledge: &Knowledge) -> bool {
        match self.known_to[gate.index()] {
            KnownTo::Nobody => false,
            KnownTo::Some(bit) => knowledge.locks & bit != 0,
            KnownTo::Everyone => true,
        }
    }

    fn bits_in_use(&self) -> u64 {
        let bit = |gate: usize| if let KnownTo::Some(bit) = self.known_to[gate] { bit } else { 0 };
        self.locked.ones().fold(0, |bits, gate| bits | bit(gate))
    }
}

pub(crate) fn find_locks(
    (site, clock): (Res<Site>, Res<Clock>),
    mut gates: ResMut<GateStates>,
    mut common: ResMut<CommonKnowledge>,
    mut found: Local<Vec<GateId>>,
    mut people: Query<(&mut Route, &Plan, &mut Knowledge)>,
) {
    if gates.shut == 0 && common.in_the_news.locks == 0 {
        return;
    }
    let (gates, in_use) = (&mut *gates, &mut common.in_the_news.locks);
    if site.scene().news == News::Instant {
        gates.locked.ones().for_each(|gate| gates.known_to[gate] = KnownTo::Everyone);
    }
    let still_locked = gates.bits_in_use();
    if std::mem::replace(in_use, still_locked) != still_locked {
        people.iter_mut().for_each(|(_, _, mut knowledge)| knowledge.locks &= still_locked);
    }
    let reached = |route: &Route, gates: &GateStates| {
        route.gate.filter(|&gate| route.distance_m < SEEN_FROM_M && gates.locked.contains(gate.index()))
    };
    found.clear();
    found.extend(people.iter().filter_map(|(route, ..)| reached(route, gates)));
    found.sort_unstable();
    for gate in &*found {
        if gates.known_to[gate.index()] == KnownTo::Nobody {
            let free = 1_u64.checked_shl(in_use.trailing_ones());
            gates.known_to[gate.index()] = free.map_or(KnownTo::Everyone, KnownTo::Some);
            *in_use |= free.unwrap_or(0);
        }
    }
    let looks_ahead = clock.every(REACTING_S);
    for (mut route, plan, mut knowledge) in &mut people {
        if let Some(KnownTo::Some(bit)) = reached(&route, gates).map(|gate| gates.known_to[gate.index()]) {
            knowledge.locks |= bit;
        }
        let ahead = if looks_ahead { plan.ahead() } else { route.gate.as_slice() };
        if route.gate.is_some() && ahead.iter().any(|&gate| gates.is_known_to_be_locked(gate, &knowledge)) {
            route.lose_gate();
        }
    }
}

pub(crate) fn wait_at_shut_gates(gates: Res<GateStates>, mut people: Query<(&Traits, &mut Route, &mut Intent)>) {
    if gates.shut == 0 {
        return;
    }
    for (traits, mut route, mut intent) in &mut people {
        let is_shut = |gate: GateId| gates.get(gate) != GateState::Open;
        if route.distance_m <= traits.radius_m + WAITING_M && route.gate.is_some_and(is_shut) {
            *intent = Intent::default();
            route.progress.start_afresh();
        }
    }
}
