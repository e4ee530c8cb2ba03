//! The ways that lead on from one position.

use bevy::math::Vec2;

use super::field::{Field, Guidance};
use super::lattice::Corner;
use super::layer_routes::LayerRoutes;
use super::onward::{Leg, Onward};
use crate::sim::GateId;
use crate::sim::exit_set::ExitSet;
use crate::sim::site::{Fabric, Layer};

/// A way to a goal by one gate of the walker's layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub gate: GateId,
    pub goal: GateId,
    /// To the gate, in metres on the level or their equal in time.
    pub distance_m: f32,
    pub onward: Leg,
}

impl Way {
    pub fn total_m(&self) -> f32 {
        self.distance_m + self.onward.distance_m
    }
}

/// One position, ready to be looked up in any field of its layer.
pub(crate) struct Standpoint<'a> {
    pub(super) fabric: &'a Fabric,
    pub(super) layer: &'a Layer,
    pub(super) routes: &'a LayerRoutes,
    /// `None` only while the layers are being joined.
    pub(super) onward: Option<&'a Onward>,
    pub(super) position: Vec2,
    pub(super) corners: [Corner; 4],
    pub(super) fields: &'a [Field],
}

impl Standpoint<'_> {
    /// The way to a gate of this layer, if there is one.
    #[inline]
    pub(super) fn guide_to(&self, gate: GateId) -> Option<Guidance> {
        let guidance = self.fields[self.fabric.gate(gate).local].guide(&self.corners, self.position)?;
        Some(Guidance { distance_m: guidance.distance_m * self.layer.slowness, ..guidance })
    }

    /// The ways to a goal, one for each gate that leads there.
    pub fn ways_to(&self, goal: GateId) -> impl Iterator<Item = Way> + Clone {
        self.layer.gates.iter().filter_map(move |&gate| self.way_by(gate, goal))
    }

    #[inline]
    pub fn way_by(&self, gate: GateId, goal: GateId) -> Option<Way> {
        let onward = self.onward?.leg(gate, goal)?;
        Some(Way { gate, goal, distance_m: self.guide_to(gate)?.distance_m, onward })
    }

    pub fn shortest_to(&self, goal: GateId) -> Option<Way> {
        self.ways_to(goal).min_by(|a, b| a.total_m().total_cmp(&b.total_m()))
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
        self.corners.iter().any(|corner| corner.weight > 0.0 && self.routes.barred.contains(corner.node))
    }
}
