//! The ways that lead on from one position.

use super::field::{Field, Guidance};
use super::goal_costs::{GoalCost, GoalCosts};
use super::lattice::Corners;
use super::layer_routes::LayerRoutes;
use crate::sim::building::{Building, Layer};
use crate::sim::common::{ExitSet, GateId};

/// A way to a goal by one gate of the walker's layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub gate: GateId,
    pub goal: GateId,
    /// To the gate, in metres on the level or their equal in time.
    pub distance_m: f32,
    pub onward: GoalCost,
}

impl Way {
    pub fn total_m(&self) -> f32 {
        self.distance_m + self.onward.distance_m
    }
}

/// One position, ready to be looked up in any field of its layer.
pub(crate) struct FieldSampler<'a> {
    pub(super) building: &'a Building,
    pub(super) layer: &'a Layer,
    pub(super) routes: &'a LayerRoutes,
    /// `None` only while the layers are being joined.
    pub(super) onward: Option<&'a GoalCosts>,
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
    /// The way to a gate of this layer, if there is one.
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

    #[inline]
    pub fn way_by(&self, gate: GateId, goal: GateId) -> Option<Way> {
        let onward = self.onward?.leg(gate, goal)?;
        Some(Way { gate, goal, distance_m: self.guide_to(gate)?.distance_m, onward })
    }

    pub fn shortest_to(&self, goal: GateId) -> Option<Way> {
        shortest(self.layer.gates.iter().filter_map(|&gate| self.way_by(gate, goal)))
    }

    /// Looks up once each gate that leads to any of the exits or to the place, for weighing many ways.
    pub(crate) fn ways<'b>(&'b self, wanted: Wanted, gates: &'b mut Vec<GateAhead>) -> Ways<'b> {
        gates.clear();
        gates.extend(self.gates_towards(wanted));
        Ways { gates, onward: self.onward }
    }

    /// The shortest walk to any of the exits or to the place; infinite if there is none.
    pub(crate) fn nearest_m(&self, wanted: Wanted) -> f32 {
        let by = |GateAhead { gate, distance_m }| {
            wanted.goals().filter_map(move |goal| Some(distance_m + self.onward?.leg(gate, goal)?.distance_m))
        };
        self.gates_towards(wanted).flat_map(by).fold(f32::INFINITY, f32::min)
    }

    fn gates_towards(&self, wanted: Wanted) -> impl Iterator<Item = GateAhead> {
        let leads_there = move |&&gate: &&GateId| match (self.onward, wanted) {
            (None, _) => false,
            (Some(onward), Wanted::Exits(exits)) => !onward.exits_by(gate).within(exits).is_empty(),
            (Some(onward), Wanted::Place(place)) => onward.leg(gate, place).is_some(),
        };
        let look_up = |&gate| Some(GateAhead { gate, distance_m: self.guide_to(gate)?.distance_m });
        self.layer.gates.iter().filter(leads_there).filter_map(look_up)
    }

    /// The exits that there is a way to.
    pub fn exits(&self) -> ExitSet {
        let Some(onward) = self.onward else { return ExitSet::default() };
        self.layer.gates.iter().fold(ExitSet::default(), |exits, &gate| {
            let is_news = !onward.exits_by(gate).without(exits).is_empty() && self.guide_to(gate).is_some();
            if is_news { exits.union(onward.exits_by(gate)) } else { exits }
        })
    }

    /// Whether it lies in a fire that the walker knows of.
    pub(super) fn is_barred(&self) -> bool {
        let (nodes, weights) = (self.corners.nodes(), self.corners.weights);
        (0..4).any(|corner| weights[corner] > 0.0 && self.routes.barred.contains(nodes[corner]))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct GateAhead {
    gate: GateId,
    distance_m: f32,
}

/// The ways from one position to the goals that are wanted.
pub(crate) struct Ways<'a> {
    gates: &'a [GateAhead],
    onward: Option<&'a GoalCosts>,
}

impl Ways<'_> {
    /// One for each gate that leads there.
    pub fn to(&self, goal: GateId) -> impl Iterator<Item = Way> {
        self.gates.iter().filter_map(move |&GateAhead { gate, distance_m }| {
            Some(Way { gate, goal, distance_m, onward: self.onward?.leg(gate, goal)? })
        })
    }

    pub fn shortest_to(&self, goal: GateId) -> Option<Way> {
        shortest(self.to(goal))
    }
}

fn shortest(ways: impl Iterator<Item = Way>) -> Option<Way> {
    ways.min_by(|a, b| a.total_m().total_cmp(&b.total_m()))
}

/// The goals that someone would accept.
#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    Exits(ExitSet),
    Place(GateId),
}

impl Wanted {
    pub fn goals(self) -> impl Iterator<Item = GateId> {
        let (exits, place) = match self {
            Self::Exits(exits) => (exits, None),
            Self::Place(place) => (ExitSet::default(), Some(place)),
        };
        exits.iter().map(GateId::from).chain(place)
    }
}
