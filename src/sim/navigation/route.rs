//! A person's plan for getting out.

use bevy::ecs::prelude::*;

use crate::sim::ExitId;
use crate::sim::exit_set::ExitSet;

#[derive(Component, Clone, Debug)]
pub(crate) struct Route {
    /// The exits that there is a way to, open or not.
    pub reachable: ExitSet,
    /// The exit that the scene tells this person to use.
    pub assigned: Option<ExitId>,
    /// `None` until the first choice, and when no exit is believed to be usable.
    pub exit: Option<ExitId>,
    /// The walk that remains.
    pub distance_m: f32,
    /// The walk that remained when the person last made headway, and when that was.
    pub headway_m: f32,
    pub headway_s: f64,
    /// How often a usable exit was given up for a better one.
    pub changes_of_mind: u8,
    /// Since when the person has stood at the exit.
    pub arrived_tick: Option<u64>,
}

impl Route {
    pub fn new(reachable: ExitSet, assigned: Option<ExitId>) -> Self {
        Self {
            reachable,
            assigned,
            exit: None,
            distance_m: f32::INFINITY,
            headway_m: f32::INFINITY,
            headway_s: 0.0,
            changes_of_mind: 0,
            arrived_tick: None,
        }
    }

    pub(super) fn head_for(&mut self, exit: Option<ExitId>, distance_m: f32) {
        *self = Self { exit, distance_m, headway_m: f32::INFINITY, arrived_tick: None, ..*self };
    }
}
