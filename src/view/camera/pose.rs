//! Where a camera is and how it sees, whatever put it there.

use bevy::prelude::*;

use crate::view::gaze::Gaze;

/// From the bottom of the picture to its top, at eye level.
const FIELD_OF_VIEW_INSIDE: f32 = 1.05;
const NEAREST_INSIDE_M: f32 = 0.06;
const NEAREST_OUTSIDE_M: f32 = 0.2;
/// Past the horizon.
const FURTHEST_M: f32 = 50_000.0;

pub(super) struct Pose {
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
