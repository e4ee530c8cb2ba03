//! The shortest way from each gate to each goal, across layers.

use super::{Ability, Routes};
use crate::sim::exit_set::ExitSet;
use crate::sim::site::{Fabric, Means, STAIR_SLOWNESS};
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
struct Hop {
    from: usize,
    to: usize,
    distance_m: f32,
}

impl Onward {
    pub fn solve(routes: &Routes, fabric: &Fabric, ability: Ability) -> Self {
        let (goals, hops) = (fabric.goals(), hops(routes, fabric, ability));
        let mut legs = vec![None; fabric.gates.len() * goals];
        for goal in 0..goals {
            legs[goal * goals + goal] = Some(Leg::default());
            // Bellman and Ford: there are few gates, and a few rounds settle them.
            let mut is_settled = false;
            while !std::mem::replace(&mut is_settled, true) {
                for hop in &hops {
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

fn hops(routes: &Routes, fabric: &Fabric, ability: Ability) -> Vec<Hop> {
    let mut hops = Vec::new();
    for (from, gate) in fabric.gates.iter().enumerate() {
        // Whoever finds themselves on steps may always leave them.
        let leaves_a_stair = fabric.layers[gate.layer.index()].stair.is_some();
        let Some(passage) =
            gate.passage().filter(|passage| ability.uses_stairs || !passage.has_steps || leaves_a_stair)
        else {
            continue;
        };
        let (within_m, only) = match passage.by {
            Means::Seam { then } => (0.0, then),
            Means::Stairwell { length_m, .. } => (length_m * STAIR_SLOWNESS, None),
        };
        let landing = routes.standpoint(passage.to, passage.landing, ability);
        if landing.is_barred() && matches!(passage.by, Means::Stairwell { .. }) {
            continue;
        }
        for &next in
            fabric.layers[passage.to.index()].gates.iter().filter(|&&next| only.is_none_or(|only| only == next))
        {
            hops.extend(landing.guide_to(next).map(|way| Hop {
                from,
                to: next.index(),
                distance_m: within_m + way.distance_m,
            }));
        }
    }
    hops
}
