//! Finds the edge by which a person's first drop leaves its node.
//!
//! Edges have no fixed direction. The drop walks the person's own route, as a body would, until it is in another node.
//! So edges point towards each person's exit, and doors, stairs and fires count as they do in every model.

use bevy::math::Vec2;

use super::graph::{Graph, NodeId, OpeningId};
use super::shares::{Aim, Crossing};
use super::state::FlowState;
use crate::sim::agents::Traits;
use crate::sim::building::{GateKind, Layer, LiveWalls};
use crate::sim::common::{ExitId, LayerId};
use crate::sim::models::slide::slide;
use crate::sim::navigation::{Guidance, Routes};
use crate::sim::site::Site;

/// Shorter than a cell of the usual size, and than the ground past a seam.
const STRIDE_M: f32 = 0.25;
const MOST_STRIDES: u32 = 24;
/// The furthest that someone gets in one step.
pub(super) const LONGEST_LEG_M: f32 = STRIDE_M * MOST_STRIDES as f32;
/// Less than this is no move, and no progress.
const LEAST_M: f32 = 0.01;
/// A leg ends no nearer than this to its portal. A door does not shut on someone who stands in it.
const CLEAR_M: f32 = 0.15;
/// The turns from the route by which a crowd spreads over other edges, as cosine and sine: 35 and 70 degrees.
const VEERS: [Vec2; 4] =
    [Vec2::new(0.819, -0.574), Vec2::new(0.819, 0.574), Vec2::new(0.342, -0.94), Vec2::new(0.342, 0.94)];
/// As cosine and sine.
const A_24TH_TURN: Vec2 = Vec2::new(0.96593, 0.25882);
/// Nobody looks for another edge while their own delays them less than this...
const TOLERABLE_S: f32 = 1.0;
/// ...or takes one to save less than this.
const WORTHWHILE_S: f32 = 0.5;

pub(super) struct EdgeFinder<'a> {
    pub site: &'a Site,
    pub routes: &'a Routes,
    pub walls: &'a LiveWalls,
    pub graph: &'a Graph,
    pub layer: LayerId,
    pub traits: &'a Traits,
    pub aim: Aim,
    pub start: Vec2,
    pub node: NodeId,
    pub last_opening: Option<OpeningId>,
}

/// A walk to the next node, or to the end of the way.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    walked_m: f32,
    /// At the person's own speeds, on the level and on slopes.
    walk_s: f32,
    /// The point before the last stride.
    before: Vec2,
    end: Vec2,
    into: NodeId,
    remaining_m: f32,
    stop: Option<LegEnd>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LegEnd {
    AtTheAim,
    /// Or past a portal.
    PastASeam,
}

/// The speed in the plan at which someone walks there, if nothing slows them down.
pub(super) fn own_speed_m_s(traits: &Traits, layer: &Layer, at: Vec2, heading: Vec2) -> f32 {
    traits.pace_at(layer, at, heading.normalize_or_zero()).speed_m_s
}

impl EdgeFinder<'_> {
    /// The quickest way on, given the queues. `random_heading` gives a direction for getting out of a nook.
    pub fn choose(&self, state: &FlowState, random_heading: impl FnOnce() -> Vec2) -> Option<Leg> {
        let remaining_m = self.guide(self.start).map_or(f32::INFINITY, |way| way.distance_m);
        let gets_on = |leg: &Leg| leg.remaining_m < remaining_m - LEAST_M;
        let along =
            |veer: Vec2| self.walk(MOST_STRIDES, |at| Some(self.stride(at, self.guide(at)?.heading.rotate(veer))));
        let straight = self.walk(MOST_STRIDES, |at| self.stride_on_the_route(at));
        let straight = straight.filter(|leg| leg.into != self.node || leg.stop.is_some() || gets_on(leg));
        let cost_s = |leg: &Leg| {
            let detour_m =
                (leg.walked_m - (remaining_m - leg.remaining_m) / self.site.layer(self.layer).slowness).max(0.0);
            state.delay_s(self.opening(leg.into), leg.into, detour_m, self.graph, &self.site.scene().flow)
        };
        if straight.is_some_and(|leg| leg.stop == Some(LegEnd::AtTheAim) || cost_s(&leg) <= TOLERABLE_S) {
            return straight;
        }
        // Going back over the last border costs nothing, and would lead in a zigzag along it.
        let is_worthwhile = |leg: &Leg| {
            straight.is_none_or(|straight| {
                self.opening(leg.into).is_some() && cost_s(leg) + WORTHWHILE_S < cost_s(&straight)
            })
        };
        let others = VEERS.into_iter().filter_map(along).filter(|leg| leg.into != self.node && gets_on(leg));
        let best = others.filter(is_worthwhile).min_by(|a, b| cost_s(a).total_cmp(&cost_s(b)));
        best.or(straight).or_else(|| {
            let heading = random_heading();
            self.walk(1, |at| Some(self.stride(at, heading)))
        })
    }

    /// The crossings that a leg makes: into its node, and then through the exit that it ends at.
    pub fn crossings(&self, leg: Leg, reached_s: f64) -> impl Iterator<Item = Crossing> + use<> {
        let onward = Crossing {
            from: self.node,
            into: leg.into,
            opening: self.opening(leg.into),
            landing: leg.end,
            remaining_m: leg.remaining_m,
            is_last: leg.stop.is_some(),
            walk_s: leg.walk_s,
            reached_s,
            has_begun: false,
            passed: 0,
        };
        let is_exit =
            |&gate: &_| leg.stop == Some(LegEnd::AtTheAim) && matches!(self.site.gate(gate).kind, GateKind::Exit);
        let Some(exit) = self.aim.gate().filter(is_exit) else { return [Some(onward), None].into_iter().flatten() };
        let opening = Some(Graph::opening_of(ExitId(exit.0)));
        // Whoever stands in an exit leaves, so they land there only by way of its own opening.
        let before = (leg.into != self.node).then_some(Crossing { landing: leg.before, is_last: false, ..onward });
        let walk_s = if before.is_some() { 0.0 } else { leg.walk_s };
        let out = Crossing { from: leg.into, into: NodeId::OUTSIDE, opening, remaining_m: 0.0, walk_s, ..onward };
        [before, Some(out)].into_iter().flatten()
    }

    /// A way that grazes a ragged border passes it once, not back and forth.
    fn opening(&self, into: NodeId) -> Option<OpeningId> {
        let opening = (into != self.node).then(|| self.graph.between(self.node, into)).flatten();
        opening.filter(|_| opening != self.last_opening)
    }

    fn guide(&self, at: Vec2) -> Option<Guidance> {
        match self.aim {
            Aim::Gate(gate) => (self.past_the_portal(at))
                .or_else(|| self.routes.sampler(self.layer, at, self.traits.ability).guide_to(gate)),
            Aim::Spot(spot) => {
                Some(Guidance { distance_m: at.distance(spot), heading: (spot - at).normalize_or_zero() })
            }
            Aim::Direction(heading) => Some(Guidance { distance_m: -at.dot(heading), heading }),
        }
    }

    /// The field of a portal ends at its line, and a leg just past that.
    fn past_the_portal(&self, at: Vec2) -> Option<Guidance> {
        let portal = self.site.gate(self.aim.gate()?).portal()?;
        Some(Guidance { distance_m: -portal.past_m(at)?, heading: portal.across() })
    }

    fn stride_m(&self) -> f32 {
        STRIDE_M.min(self.graph.side_m / 6.0)
    }

    fn stride(&self, from: Vec2, heading: Vec2) -> Vec2 {
        slide(from, heading * self.stride_m(), self.traits.radius_m, self.walls.on(self.layer))
    }

    /// Beside a fire the route runs in a lane that is narrower than a stride, and headings on both sides point across
    /// it. Following them would lead to and fro for ever, so there the stride goes wherever least of the walk remains.
    fn stride_on_the_route(&self, from: Vec2) -> Option<Vec2> {
        let way = self.guide(from)?;
        let next = self.stride(from, way.heading);
        let leads_on = |there: Guidance| there.distance_m < way.distance_m && there.heading.dot(way.heading) >= 0.0;
        if self.aim.gate().is_none() || self.guide(next).is_some_and(leads_on) {
            return Some(next);
        }
        let headings = std::iter::successors(Some(way.heading), |heading| Some(heading.rotate(A_24TH_TURN)));
        let ends = headings.take(24).map(|heading| self.stride(from, heading));
        let ways = ends.filter(|end| end.distance(from) >= LEAST_M).filter_map(|end| Some((end, self.guide(end)?)));
        ways.min_by(|(_, a), (_, b)| a.distance_m.total_cmp(&b.distance_m)).map(|(end, _)| end)
    }

    /// `None` if it gets nowhere, or on to a stair that is not on the way.
    fn walk(&self, most_strides: u32, stride: impl Fn(Vec2) -> Option<Vec2>) -> Option<Leg> {
        let Self { start, node, .. } = *self;
        let mut leg =
            Leg { walked_m: 0.0, walk_s: 0.0, before: start, end: start, into: node, remaining_m: 0.0, stop: None };
        for _ in 0..most_strides {
            let next = stride(leg.end)?;
            if next.distance(leg.end) < LEAST_M {
                break;
            }
            let speed_m_s =
                own_speed_m_s(self.traits, self.site.layer(self.layer), leg.end.midpoint(next), next - leg.end);
            leg.walk_s += next.distance(leg.end) / speed_m_s;
            (leg.walked_m, leg.before, leg.end) = (leg.walked_m + next.distance(leg.end), leg.end, next);
            leg.into = self.graph.node_at(self.layer, next).unwrap_or(node);
            let is_there = match self.aim {
                Aim::Gate(gate) => self.routes.is_at(gate, next, self.traits.radius_m),
                Aim::Spot(spot) => next.distance(spot) < self.stride_m(),
                Aim::Direction(_) => false,
            };
            leg.stop = match self.site.layer(self.layer).seams.iter().find(|seam| seam.is_crossed(next)) {
                Some(seam) if seam.gate.is_some() && self.aim.gate().is_some_and(|gate| seam.gate != Some(gate)) => {
                    return None;
                }
                Some(_) => Some(LegEnd::PastASeam),
                None if self.past_the_portal(next).is_some_and(|past| past.distance_m < -CLEAR_M) => {
                    Some(LegEnd::PastASeam)
                }
                None => is_there.then_some(LegEnd::AtTheAim),
            };
            let portal = self.aim.gate().and_then(|gate| self.site.gate(gate).portal());
            let is_clear = portal.is_none_or(|portal| portal.line.distance_to(next) > CLEAR_M);
            if (leg.into != node && is_clear) || leg.stop.is_some() {
                break;
            }
        }
        leg.remaining_m = self.guide(leg.end)?.distance_m;
        (leg.walked_m > 0.0).then_some(leg)
    }
}
