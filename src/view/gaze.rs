//! Which way someone looks, from where, and how the user steers that.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use bevy::prelude::*;

use super::axes::{to_plan, to_world};
use super::spot::Location;

/// A direction of view, in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gaze {
    /// In the plan, anticlockwise from the x axis.
    pub heading: f32,
    /// Above the horizon.
    pub pitch: f32,
}

impl Gaze {
    pub fn level(heading: f32) -> Self {
        Self { heading, pitch: 0.0 }
    }

    /// Along a direction of the world.
    pub(super) fn along(way: Vec3) -> Self {
        let flat = to_plan(way);
        Self { heading: flat.try_normalize().map_or(FRAC_PI_2, Vec2::to_angle), pitch: way.y.atan2(flat.length()) }
    }

    /// In the plan.
    pub fn forward(self) -> Vec2 {
        Vec2::from_angle(self.heading)
    }

    /// In the world.
    pub(super) fn direction(self) -> Vec3 {
        to_world(self.forward() * self.pitch.cos(), self.pitch.sin())
    }

    /// Turns to the right by `x` and down by `y`.
    pub fn turn(&mut self, by: Vec2) {
        self.heading = (self.heading - by.x) % TAU;
        self.pitch = (self.pitch - by.y).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    pub(super) fn rotation(self) -> Quat {
        Quat::from_euler(EulerRot::YXZ, self.heading - FRAC_PI_2, self.pitch, 0.0)
    }
}

/// What the user asks of the visitor or the free camera, for one picture.
pub(crate) struct MoveInput {
    /// To the right, forward and up, each from -1 to 1.
    pub way: Vec3,
    /// To the right and down, in radians.
    pub turn: Vec2,
    pub is_running: bool,
    /// Takes the stairwell at hand.
    pub takes_stairwell: bool,
}

/// A place and a direction.
#[derive(Clone, Copy)]
pub(crate) struct GroundPose {
    pub location: Location,
    pub gaze: Gaze,
}

impl GroundPose {
    pub(super) fn along(location: Location, way: Vec2) -> Self {
        Self { location, gaze: Gaze::level(way.to_angle()) }
    }
}

/// The shorter way round from one heading to another, anticlockwise.
pub(super) fn turn_between(from: f32, to: f32) -> f32 {
    (to - from + PI).rem_euclid(TAU) - PI
}
