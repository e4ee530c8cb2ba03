//! What puts a person off a way. They remember it once it is out of sight.

use bevy::ecs::prelude::*;

use crate::sim::common::{GateId, copied};

const REMEMBERED: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Deterrent {
    #[default]
    Smoke,
    Casualties,
}

#[derive(Clone, Copy, Debug, Default)]
struct Detour {
    gate: GateId,
    cause: Deterrent,
    worth_m: f32,
}

/// For a few gates, the free walk that the person would rather add than go by them.
#[derive(Component, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Detours {
    worst: [Detour; REMEMBERED],
    /// How far they could have walked since they were last in clear air.
    pub(super) in_smoke_m: f32,
}

impl Detours {
    #[inline]
    pub fn worth_m(&self, gate: GateId) -> f32 {
        self.of(gate).map_or(0.0, |detour| detour.worth_m)
    }

    pub fn cause(&self, gate: GateId) -> Option<Deterrent> {
        self.of(gate).filter(|detour| detour.worth_m > 0.0).map(|detour| detour.cause)
    }

    /// The worst that was seen stays, and the mildest is forgotten first.
    pub fn note(&mut self, gate: GateId, cause: Deterrent, worth_m: f32) {
        let least = self.worst.iter_mut().min_by_key(|detour| (detour.gate != gate, detour.worth_m.to_bits()));
        least
            .filter(|least| least.worth_m < worth_m)
            .into_iter()
            .for_each(|least| *least = Detour { gate, cause, worth_m });
    }

    #[inline]
    fn of(&self, gate: GateId) -> Option<&Detour> {
        self.worst.iter().find(|detour| detour.gate == gate)
    }
}
