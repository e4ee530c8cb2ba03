//! Where a person is going, and by which way.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::exit_set::ExitSet;
use super::headway::Headway;
use super::routes::{Standpoint, Way};
use super::{ExitId, GateId};

#[derive(Component, Clone, Debug, Default)]
pub(crate) struct Route {
    /// The exits that there is a way to, open or not. Empty for those who are not to leave.
    pub reachable: ExitSet,
    /// The exits that the person has yet to learn of.
    pub unknown: ExitSet,
    /// The exit that the scene tells this person to use.
    pub assigned: Option<ExitId>,
    /// The exit of someone whom the person follows.
    pub followed: Option<ExitId>,
    /// The exit that a disc has picked among those in sight.
    pub sighted: Option<ExitId>,
    /// A place to go to instead of an exit.
    pub errand: Option<GateId>,
    /// Once at that place, where to stand in it.
    pub spot: Option<Vec2>,

    /// The exit or place that the person is making for, and the exit if it is one.
    pub goal: Option<GateId>,
    pub exit: Option<ExitId>,
    /// The gate of the person's own layer that leads there. `None` calls for a new choice.
    pub gate: Option<GateId>,
    /// The walk to that gate, and from there to the goal.
    pub distance_m: f32,
    pub onward_m: f32,
    pub headway: Headway,
    /// When the person chose this goal.
    pub chosen_s: f64,
    /// How often a usable way was given up for a better one.
    pub changes_of_mind: u8,
    /// The turn from the shortest way that takes the person round a jam, as cosine and sine.
    pub veer: Option<Vec2>,
    /// Since when the person has stood at the gate.
    pub arrived_tick: Option<u64>,
}

impl Route {
    pub fn remaining_m(&self) -> f32 {
        self.distance_m + self.onward_m
    }

    pub fn is_on_the_last_leg(&self) -> bool {
        self.gate.is_some() && self.gate == self.goal
    }

    /// Whether the person has got to an exit or a stairwell that has yet to take them.
    pub fn waits_at_the_gate(&self) -> bool {
        self.arrived_tick.is_some() && self.spot.is_none()
    }

    /// The exits that the person would take, given those believed closed and the one that their group is making for.
    #[inline]
    pub fn acceptable(&self, closed: ExitSet, leaders: Option<ExitId>) -> ExitSet {
        let usable = self.reachable.without(closed);
        let known = usable.without(self.unknown);
        let is_usable = |exit: &ExitId| usable.contains(*exit);
        match leaders.or(self.assigned).filter(is_usable).or(self.sighted.filter(is_usable)) {
            Some(exit) => exit.into(),
            // Whoever knows no way out searches, and in the end finds one.
            None if known.is_empty() => usable,
            None => known,
        }
    }

    /// Sets the way on. `exits` is the number of exits on the site.
    pub fn take(&mut self, way: Option<Way>, exits: usize) {
        // A new layer on the way to the same goal is no fresh start: being shoved to and fro over a seam is no headway.
        if self.gate.is_some() || self.goal != way.map(|way| way.goal) {
            self.headway.start_afresh();
        }
        (self.goal, self.gate) = (way.map(|way| way.goal), way.map(|way| way.gate));
        self.exit = self.goal.filter(|goal| goal.index() < exits).map(|goal| ExitId(goal.0));
        (self.distance_m, self.onward_m) = way.map_or((0.0, 0.0), |way| (way.distance_m, way.onward.distance_m));
        (self.veer, self.arrived_tick) = (None, None);
    }

    /// Keeps the goal, and makes for it by this gate of a new layer.
    pub fn go_on_to(&mut self, gate: GateId, from: &Standpoint) {
        if let Some(way) = self.goal.and_then(|goal| from.way_by(gate, goal)) {
            (self.gate, self.distance_m, self.onward_m) = (Some(gate), way.distance_m, way.onward.distance_m);
        }
    }

    /// Carries the route over to fields that have been solved again. A longer way is not a lack of headway.
    pub fn carry_over(&mut self, from: &Standpoint) {
        match self.gate.zip(self.goal).and_then(|(gate, goal)| from.way_by(gate, goal)) {
            Some(way) => {
                self.headway.lengthen(way.total_m() - self.remaining_m());
                (self.distance_m, self.onward_m) = (way.distance_m, way.onward.distance_m);
            }
            None => self.lose_gate(),
        }
    }

    /// Drops the gate, because the person is on another layer or the walls have changed.
    pub fn lose_gate(&mut self) {
        (self.gate, self.veer, self.arrived_tick) = (None, None, None);
    }
}
