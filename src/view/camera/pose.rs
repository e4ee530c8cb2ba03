//! Where a camera is and how it sees, whatever put it there.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;

use crate::sim::FloorId;
use crate::view::to_world;

/// From the bottom of the picture to its top, at eye level.
const FIELD_OF_VIEW_INSIDE: f32 = 1.05;
const NEAREST_INSIDE_M: f32 = 0.06;
const NEAREST_OUTSIDE_M: f32 = 0.2;
/// Past the horizon.
const FURTHEST_M: f32 = 50_000.0;

pub(crate) struct Pose {
    pub transform: Transform,
    pub projection: Projection,
}

impl Pose {
    pub(super) fn outside(eye: Vec3, rotation: Quat, fov: f32) -> Self {
        Self::perspective(eye, rotation, fov, NEAREST_OUTSIDE_M)
    }

    pub(super) fn at_eye_level(eye: Vec3, gaze: Gaze) -> Self {
        Self::inside(eye, gaze, FIELD_OF_VIEW_INSIDE)
    }

    pub(super) fn inside(eye: Vec3, gaze: Gaze, fov: f32) -> Self {
        Self::perspective(eye, gaze.rotation(), fov, NEAREST_INSIDE_M)
    }

    fn perspective(eye: Vec3, rotation: Quat, fov: f32, near: f32) -> Self {
        let near_clip_plane = Vec4::new(0.0, 0.0, -1.0, -near);
        let projection = PerspectiveProjection { fov, near, near_clip_plane, far: FURTHEST_M, ..default() }.into();
        Self { transform: Transform::from_translation(eye).with_rotation(rotation), projection }
    }
}

/// Whether the camera is in the scene or looks at it from outside.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Vantage {
    /// The floor on which the camera is at eye level.
    pub inside: Option<FloorId>,
}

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
        let flat = crate::view::to_plan(way);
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
        self.heading = (self.heading - by.x) % std::f32::consts::TAU;
        self.pitch = (self.pitch - by.y).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    pub(super) fn rotation(self) -> Quat {
        Quat::from_euler(EulerRot::YXZ, self.heading - FRAC_PI_2, self.pitch, 0.0)
    }
}

/// What the user asks of the visitor or the free camera, for one picture.
pub(crate) struct Steering {
    /// To the right, forward and up, each from -1 to 1.
    pub way: Vec3,
    /// To the right and down, in radians.
    pub turn: Vec2,
    pub hurries: bool,
    /// Takes the stairwell at hand.
    pub goes_on: bool,
}
