//! A* over the gates, for one person. The cost of a gate is the time at which they expect to be through it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::sim::common::GateId;
use crate::sim::navigation::fields::Wanted;
use crate::sim::navigation::plan::{Plan, Standing};
use crate::sim::site::Site;

/// A field starts up to this far from its gate.
const SOURCE_REACH_M: f32 = 0.5;

/// Someone's coming to a gate.
#[derive(Clone, Copy)]
pub(crate) struct Approach {
    pub gate: GateId,
    /// The whole walk to it.
    pub distance_m: f32,
    /// From now, with the delays on the way.
    pub arrival_s: f32,
}

/// What one search goes by.
pub(super) struct Query<'a, Through> {
    pub site: &'a Site,
    pub here: &'a Standing<'a>,
    pub wanted: &'a Wanted,
    pub speed_m_s: f32,
    /// The gates that the way may start with.
    pub first_gates: &'a [GateId],
    /// When the person is through; infinite if never. A goal may be given less than the arrival, but no smaller a share
    /// of it than `least_share`.
    pub through_s: Through,
    pub least_share: f32,
    /// Only a way that takes less is of use.
    pub limit_s: f32,
}

#[derive(Clone, Copy, Default)]
struct Label {
    /// The search in which it was written.
    search: u32,
    through_s: f32,
    distance_m: f32,
    /// The shortest walk on from here; infinite if it leads to no goal that is wanted.
    onward_s: f32,
    /// Coming here then or later is of no use.
    too_late_s: f32,
    from: Option<GateId>,
    is_settled: bool,
}

/// Buffers kept from one search to the next.
#[derive(Default)]
pub(crate) struct Search {
    number: u32,
    labels: Vec<Label>,
    /// By the least time to a goal, whose bits have its order.
    open: BinaryHeap<Reverse<(u32, GateId)>>,
    path: Vec<GateId>,
}

impl Search {
    /// The best plan and its goal.
    pub(super) fn run(&mut self, query: &Query<impl Fn(Approach) -> f32>) -> Option<(Plan, GateId)> {
        let Query { site, here, speed_m_s, .. } = *query;
        let gates = site.building().gates.len();
        self.number = self.number.wrapping_add(1);
        if self.number == 0 || self.labels.len() != gates {
            (self.labels, self.number) = (vec![Label::default(); gates], 1);
            self.open.reserve(4 * gates);
            self.path.reserve(gates);
        }
        self.open.clear();
        for &gate in query.first_gates {
            let bounds = site.gate(gate).target.bounds;
            let least_m = here.position.max(bounds.min).min(bounds.max).distance(here.position) - SOURCE_REACH_M;
            // A look-up waits on memory, so the straight line rules out what it can.
            let may_pay = |too_late_s: f32| least_m / speed_m_s < too_late_s;
            if may_pay(query.limit_s / query.least_share)
                && may_pay(self.label(gate, query).too_late_s)
                && let Some(way) = here.sampler.guide_to(gate)
            {
                let (distance_m, arrival_s) = (way.distance_m, way.distance_m / speed_m_s);
                self.approach(None, Approach { gate, distance_m, arrival_s }, query);
            }
        }
        while let Some(Reverse((_, gate))) = self.open.pop() {
            let label = &mut self.labels[gate.index()];
            if std::mem::replace(&mut label.is_settled, true) {
                continue;
            }
            label.too_late_s = f32::NEG_INFINITY;
            if gate.index() < site.building().goals() {
                self.path.clear();
                self.path.extend(std::iter::successors(Some(gate), |gate| self.labels[gate.index()].from));
                return Some((Plan::through(self.path.iter().rev().copied()), gate));
            }
            let Label { through_s, distance_m, .. } = *label;
            for hop in here.sampler.hops(gate) {
                let (distance_m, arrival_s) = (distance_m + hop.distance_m, through_s + hop.distance_m / speed_m_s);
                self.approach(Some(gate), Approach { gate: hop.to, distance_m, arrival_s }, query);
            }
        }
        None
    }

    #[inline(always)]
    fn label<T>(&mut self, gate: GateId, query: &Query<T>) -> &mut Label {
        let label = &mut self.labels[gate.index()];
        if label.search != self.number {
            *label = Label::new(self.number, gate, query);
        }
        label
    }

    /// Most approaches are ruled out at once, since a region has many gates that all lead to each other.
    #[inline(always)]
    fn approach(&mut self, from: Option<GateId>, approach: Approach, query: &Query<impl Fn(Approach) -> f32>) {
        if approach.arrival_s < self.label(approach.gate, query).too_late_s {
            self.go_through(from, approach, query);
        }
    }

    fn go_through(&mut self, from: Option<GateId>, approach: Approach, query: &Query<impl Fn(Approach) -> f32>) {
        let (label, through_s) = (&mut self.labels[approach.gate.index()], (query.through_s)(approach));
        let is_a_goal = approach.gate.index() < query.site.building().goals();
        let least_s = if is_a_goal { through_s } else { query.least_share * (through_s + label.onward_s) };
        if through_s < label.through_s && least_s < query.limit_s {
            let too_late_s = if is_a_goal { label.too_late_s } else { through_s };
            *label = Label { through_s, too_late_s, distance_m: approach.distance_m, from, ..*label };
            self.open.push(Reverse((least_s.to_bits(), approach.gate)));
        }
    }
}

impl Label {
    fn new<T>(search: u32, gate: GateId, query: &Query<T>) -> Self {
        let onward_s = query.here.sampler.onward_m(gate, query.wanted).map(|onward_m| onward_m / query.speed_m_s);
        Self {
            search,
            through_s: f32::INFINITY,
            onward_s: onward_s.unwrap_or(f32::INFINITY),
            too_late_s: onward_s.map_or(f32::NEG_INFINITY, |onward_s| query.limit_s / query.least_share - onward_s),
            ..Self::default()
        }
    }
}
