//! The shortest way from each gate to each goal, across layers.

use crate::sim::exit_set::ExitSet;
use crate::sim::fabric::Fabric;
use crate::sim::{ExitId, GateId};

/// What lies beyond a gate on the way to a goal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leg {
    pub distance_m: f32,
    /// The passages on the way, the gate itself included.
    pub passages: u16,
}

/// For people of one ability.
pub(super) struct Onward {
    goals: usize,
    /// By gate, then by goal.
    legs: Vec<Option<Leg>>,
    exits: Vec<ExitSet>,
}

/// From one passage to a gate of the layer that it leads to.
pub(super) struct Hop {
    pub from: usize,
    pub to: usize,
    pub distance_m: f32,
}

impl Onward {
    pub fn solve(fabric: &Fabric, hops: &[Hop]) -> Self {
        let goals = fabric.goals();
        let mut legs = vec![None; fabric.gates.len() * goals];
        for goal in 0..goals {
            legs[goal * goals + goal] = Some(Leg::default());
            // Bellman and Ford: there are few gates, and a few rounds settle them.
            let mut is_settled = false;
            while !std::mem::replace(&mut is_settled, true) {
                for hop in hops {
                    let Some(rest) = legs[hop.to * goals + goal] else { continue };
                    let leg = Leg { distance_m: hop.distance_m + rest.distance_m, passages: rest.passages + 1 };
                    if legs[hop.from * goals + goal].is_none_or(|known: Leg| leg.distance_m < known.distance_m) {
                        legs[hop.from * goals + goal] = Some(leg);
                        is_settled = false;
                    }
                }
            }
        }
        let exits_by = |gate: usize| {
            (0..fabric.exits.len())
                .filter(|exit| legs[gate * goals + exit].is_some())
                .map(|exit| ExitId(exit as u16))
                .collect()
        };
        Self { goals, exits: (0..fabric.gates.len()).map(exits_by).collect(), legs }
    }

    #[inline]
    pub fn leg(&self, gate: GateId, goal: GateId) -> Option<Leg> {
        self.legs[gate.index() * self.goals + goal.index()]
    }

    pub fn exits_by(&self, gate: GateId) -> ExitSet {
        self.exits[gate.index()]
    }
}
