//! One person's part of the fluid.

use std::collections::VecDeque;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::graph::{NodeId, OpeningId};
use crate::sim::common::{GateId, copied};

/// A person is this many drops. Whole drops add up exactly, so nobody is lost to rounding.
pub(super) const DROPS: u32 = 1 << 16;
/// Room for these many crossings is set aside at once, so that flowing on takes no fresh memory.
const USUAL_CROSSINGS: usize = 8;

pub(super) fn in_people(drops: u32) -> f32 {
    drops as f32 / DROPS as f32
}

/// Where someone is flowing to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Aim {
    Gate(GateId),
    Spot(Vec2),
    Direction(Vec2),
}

impl Aim {
    pub fn gate(self) -> Option<GateId> {
        if let Self::Gate(gate) = self { Some(gate) } else { None }
    }
}

/// A person's way from one node into the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub from: NodeId,
    pub into: NodeId,
    /// `None` where nothing limits the flow, as within a node.
    pub opening: Option<OpeningId>,
    /// Where the person stands once all their drops have passed, and the walk that remains from there.
    pub landing: Vec2,
    pub remaining_m: f32,
    /// It ends at the aim or past a seam, where the person has to think anew.
    pub is_last: bool,
    /// How long the walk to the landing takes at the person's own speeds.
    pub walk_s: f32,
    /// When the person's first drop came into the node before the opening. First come is first served.
    pub reached_s: f64,
    /// Whether it has been their turn.
    pub has_begun: bool,
    pub passed: u32,
}

/// A person as fluid: stretched over the nodes between their first drop and their last. Their position is the last's.
#[derive(Component, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(super) struct Shares {
    pub(super) aim: Option<Aim>,
    /// From the last drop to the first, and then those that are planned.
    pub(super) crossings: VecDeque<Crossing>,
    /// When the first drop came into its node, and when its way on was planned.
    pub(super) entered_s: f64,
    pub(super) planned_s: f64,
    /// How far the person has walked on from their position, as the time that it takes at their own speeds.
    walked_s: f32,
    /// The opening that the first drop passed last.
    pub(super) last_opening: Option<OpeningId>,
}

impl Shares {
    pub(super) fn start_afresh(&mut self, aim: Option<Aim>, now_s: f64) {
        let mut crossings = std::mem::take(&mut self.crossings);
        crossings.clear();
        crossings.reserve(USUAL_CROSSINGS);
        // Whoever walks on, as past a seam, is as far as they were.
        let walked_s = if aim.is_some() { self.walked_s } else { 0.0 };
        *self = Self { aim, crossings, entered_s: now_s, walked_s, ..Self::default() };
    }

    /// Time that was spent waiting at an opening is not saved up.
    pub(super) fn walk(&mut self, walk_s: f32) {
        let is_past_the_last = self.crossings.back().is_some_and(|last| last.has_begun);
        self.walked_s =
            walk_s + if is_past_the_last { self.walked_s } else { self.walked_s.min(self.planned_walk_s()) };
    }

    /// Whether the first drop has got to the end of what is planned.
    pub(super) fn has_walked(&self) -> bool {
        self.walked_s >= self.planned_walk_s()
    }

    fn planned_walk_s(&self) -> f32 {
        self.crossings.iter().map(|crossing| crossing.walk_s).sum()
    }

    /// Drops the crossings that all drops have passed, and returns the landing of the last of them.
    pub(super) fn land(&mut self) -> Option<Vec2> {
        let mut landing = None;
        while let Some(done) = self.crossings.pop_front_if(|crossing| crossing.passed == DROPS) {
            (landing, self.walked_s) = (Some(done.landing), (self.walked_s - done.walk_s).max(0.0));
        }
        landing
    }

    /// The crossings, each with the drops that wait before it.
    pub(super) fn waiting(&self) -> impl Iterator<Item = (&Crossing, u32)> {
        let arrived = [DROPS].into_iter().chain(self.crossings.iter().map(|crossing| crossing.passed));
        self.crossings.iter().zip(arrived).map(|(crossing, arrived)| (crossing, arrived - crossing.passed))
    }

    /// The nodes that the person lies in, each with the drops in it. `standing` gives the node of someone at rest.
    pub(super) fn in_nodes(&self, standing: impl FnOnce() -> NodeId) -> impl Iterator<Item = (NodeId, u32)> {
        let front = self.crossings.back().map_or_else(|| (standing(), DROPS), |last| (last.into, last.passed));
        self.waiting().map(|(crossing, drops)| (crossing.from, drops)).chain([front])
    }

    /// How many of the crossings have begun. They are the first so many.
    pub(super) fn begun(&self) -> usize {
        self.crossings.partition_point(|crossing| crossing.has_begun)
    }
}
