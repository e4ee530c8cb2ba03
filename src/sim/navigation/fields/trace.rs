//! The line that a route takes.

use bevy::math::Vec2;

use super::{Ability, Routes};
use crate::sim::common::{GateId, LayerId};

const STRIDE_M: f32 = 0.3;
const MOST_STRIDES: usize = 5000;

/// A point on the way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waypoint {
    pub layer: LayerId,
    pub at: Vec2,
}

impl Routes {
    /// A point for each stride to the goal: by the given gates, and then by the shortest way.
    pub fn trace(&self, from: Waypoint, ability: Ability, planned: &[GateId], goal: GateId) -> Vec<Waypoint> {
        let mut planned = planned.iter().copied();
        let mut gate = planned.next();
        let (mut points, Waypoint { mut layer, mut at }) = (Vec::new(), from);
        while points.len() < MOST_STRIDES {
            points.push(Waypoint { layer, at });
            let sampler = self.sampler(layer, at, ability);
            let Some(ahead) = gate.or_else(|| sampler.shortest_to(goal).map(|way| way.gate)) else { break };
            let Some(guidance) = sampler.guide_to(ahead) else { break };
            gate = Some(ahead);
            let is_there = guidance.distance_m < STRIDE_M;
            if let Some(portal) = sampler.building.gate(ahead).portal().filter(|portal| portal.is_before(at)) {
                let past = portal.line.closest_point(at) + portal.across() * STRIDE_M;
                if guidance.distance_m <= 2.0 * STRIDE_M {
                    (at, gate) = (past, planned.next());
                    continue;
                }
            }
            match sampler.building.gate(ahead).connector() {
                None if is_there => break,
                Some(connector) if is_there => {
                    // Over a seam straight on, not by the middle of the stair.
                    let seam = sampler.layer.seams.iter().find(|seam| seam.gate == Some(ahead));
                    at = seam
                        .map_or(connector.landing, |seam| at + seam.across * (connector.landing - at).dot(seam.across));
                    layer = connector.to;
                    gate = planned.next().or(connector.then);
                }
                _ if guidance.heading == Vec2::ZERO => break,
                _ => at += guidance.heading * STRIDE_M,
            }
        }
        points
    }
}
