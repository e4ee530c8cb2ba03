//! The shortest way from each gate to each goal, across layers.

use crate::sim::building::Building;
use crate::sim::common::{ExitId, ExitSet, GateId};

/// What lies beyond a gate on the way to a goal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GoalCost {
    pub distance_m: f32,
    /// The connectors on the way, the gate itself included.
    pub connectors: u16,
}

/// For people of one ability.
pub(super) struct GoalCosts {
    goals: usize,
    /// By gate, then by goal.
    legs: Vec<Option<GoalCost>>,
    exits: Vec<ExitSet>,
}

/// From one connector to a gate of the layer that it leads to.
pub(super) struct Hop {
    pub from: usize,
    pub to: usize,
    pub distance_m: f32,
}

impl GoalCosts {
    pub fn solve(building: &Building, hops: &[Hop]) -> Self {
        let goals = building.goals();
        let mut legs = vec![None; building.gates.len() * goals];
        for goal in 0..goals {
            legs[goal * goals + goal] = Some(GoalCost::default());
            // Bellman and Ford: there are few gates, and a few rounds settle them.
            let mut is_settled = false;
            while !std::mem::replace(&mut is_settled, true) {
                for hop in hops {
                    let Some(rest) = legs[hop.to * goals + goal] else { continue };
                    let leg =
                        GoalCost { distance_m: hop.distance_m + rest.distance_m, connectors: rest.connectors + 1 };
                    if legs[hop.from * goals + goal].is_none_or(|known: GoalCost| leg.distance_m < known.distance_m) {
                        legs[hop.from * goals + goal] = Some(leg);
                        is_settled = false;
                    }
                }
            }
        }
        let exits_by = |gate: usize| {
            (0..building.exits.len())
                .filter(|exit| legs[gate * goals + exit].is_some())
                .map(|exit| ExitId(exit as u16))
                .collect()
        };
        Self { goals, exits: (0..building.gates.len()).map(exits_by).collect(), legs }
    }

    #[inline]
    pub fn leg(&self, gate: GateId, goal: GateId) -> Option<GoalCost> {
        self.legs[gate.index() * self.goals + goal.index()]
    }

    pub fn exits_by(&self, gate: GateId) -> ExitSet {
        self.exits[gate.index()]
    }
}
