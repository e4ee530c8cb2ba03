//! The ways that lead on from one position.

use super::field::{Field, Guidance};
use super::goal_costs::{GateGraph, GoalCosts, Hop};
use super::lattice::Corners;
use super::layer_routes::LayerRoutes;
use crate::sim::building::{Building, Layer};
use crate::sim::common::{ExitId, ExitSet, GateId};

/// A way to a goal by one gate of the walker's region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub gate: GateId,
    pub goal: GateId,
    /// To the gate, in metres on the level or their equal in time.
    pub distance_m: f32,
    pub onward_m: f32,
}

impl Way {
    pub fn total_m(&self) -> f32 {
        self.distance_m + self.onward_m
    }
}

/// One position, ready to be looked up in any field of its layer.
#[derive(Clone, Copy)]
pub(crate) struct FieldSampler<'a> {
    pub(super) building: &'a Building,
    pub(super) layer: &'a Layer,
    pub(super) routes: &'a LayerRoutes,
    /// `None` only while the layers are being joined.
    pub(super) graph: Option<&'a GateGraph>,
    pub(super) ignores_locks: bool,
    pub(super) corners: Corners,
    pub(super) fields: &'a [Field],
}

/// One position in one field, yet to be read.
#[derive(Clone, Copy)]
pub(crate) struct LookUp<'a> {
    field: &'a Field,
    corners: Corners,
    slowness: f32,
}

impl LookUp<'_> {
    #[inline(always)]
    pub fn fetch(&self) {
        self.field.fetch(&self.corners);
    }

    #[inline(always)]
    pub fn guide(&self) -> Option<Guidance> {
        let guidance = self.field.guide(&self.corners)?;
        Some(Guidance { distance_m: guidance.distance_m * self.slowness, ..guidance })
    }
}

impl<'a> FieldSampler<'a> {
    /// The ways as they seem to someone who knows of no locked door.
    #[must_use]
    pub fn unlocked(self) -> Self {
        Self { ignores_locks: true, ..self }
    }

    /// The way to a gate of this layer, if it is one of this region.
    #[inline(always)]
    pub fn guide_to(&self, gate: GateId) -> Option<Guidance> {
        self.look_up(gate).guide()
    }

    #[inline(always)]
    pub(crate) fn look_up(&self, gate: GateId) -> LookUp<'a> {
        LookUp {
            field: &self.fields[self.building.gate(gate).local],
            corners: self.corners,
            slowness: self.layer.slowness,
        }
    }

    /// The gates of the region that the position is in.
    pub fn gates(&self) -> &'a [GateId] {
        let mut regions = self.nodes().map(|node| self.routes.gates_around(node));
        regions.find(|gates| !gates.is_empty()).unwrap_or_default()
    }

    /// The walks on from any gate of the building.
    pub fn hops(&self, from: GateId) -> &'a [Hop] {
        self.graph.map_or(&[], |graph| &graph.hops[from.index()])
    }

    /// The shortest walk from any gate of the building to any of the exits, or to the place.
    #[inline]
    pub fn onward_m(&self, from: GateId, wanted: &Wanted) -> Option<f32> {
        let costs = self.costs()?;
        match wanted {
            &Wanted::Place(place) => costs.walk_m(from, place),
            Wanted::Exits(exits) if from.index() < self.building.exits.len() => {
                exits.contains(ExitId(from.0)).then(|| costs.walk_m(from, from))?
            }
            Wanted::Exits(exits) => costs.nearest_exit_m(from, exits),
        }
    }

    #[inline]
    pub fn way_by(&self, gate: GateId, goal: GateId) -> Option<Way> {
        let onward_m = self.costs()?.walk_m(gate, goal)?;
        Some(Way { gate, goal, distance_m: self.guide_to(gate)?.distance_m, onward_m })
    }

    /// Much quicker than finding the shortest.
    pub fn has_a_way_to(&self, goal: GateId) -> bool {
        self.gates().iter().any(|&gate| self.way_by(gate, goal).is_some())
    }

    pub fn shortest_to(&self, goal: GateId) -> Option<Way> {
        let ways = self.gates().iter().filter_map(|&gate| self.way_by(gate, goal));
        ways.min_by(|a, b| a.total_m().total_cmp(&b.total_m()))
    }

    /// The shortest walk to any of the exits or to the place; infinite if there is none.
    pub(crate) fn nearest_m(&self, wanted: &Wanted) -> f32 {
        let by = |&gate: &GateId| Some(self.onward_m(gate, wanted)? + self.guide_to(gate)?.distance_m);
        self.gates().iter().filter_map(by).fold(f32::INFINITY, f32::min)
    }

    /// The exits that there is a way to.
    pub fn exits(&self) -> ExitSet {
        let Some(costs) = self.costs() else { return ExitSet::default() };
        let mut exits = ExitSet::default();
        for &gate in self.gates() {
            if gate.index() < self.building.exits.len() {
                self.way_by(gate, gate).inspect(|_| exits.insert(ExitId(gate.0)));
            } else if !costs.exits_by(gate).is_subset(&exits) && self.guide_to(gate).is_some() {
                exits = exits.union(costs.exits_by(gate));
            }
        }
        exits
    }

    /// Whether it lies in a fire that the walker knows of.
    pub(super) fn is_barred(&self) -> bool {
        self.nodes().any(|node| self.routes.barred.contains(node))
    }

    /// Those around the position that count for it.
    fn nodes(&self) -> impl Iterator<Item = usize> {
        let nodes = self.routes.lattice.square(self.corners.cell).into_iter();
        nodes.zip(self.corners.weights.to_array()).filter_map(|(node, weight)| (weight > 0.0).then_some(node))
    }

    #[inline]
    fn costs(&self) -> Option<&'a GoalCosts> {
        self.graph.map(|graph| if self.ignores_locks { &*graph.unlocked } else { &*graph.present })
    }
}

/// The goals that someone would accept.
#[derive(Clone)]
pub(crate) enum Wanted {
    Exits(ExitSet),
    Place(GateId),
}
