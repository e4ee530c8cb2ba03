//! Between the plan, where z is up, and Bevy's world, where y is; and smooth changes.

use bevy::prelude::*;

/// A point of the plan at some height, in Bevy's world, where y is up.
pub fn to_world(plan: Vec2, height_m: f32) -> Vec3 {
    Vec3::new(plan.x, height_m, -plan.y)
}

/// The point of the plan below a point of the world.
pub(crate) fn to_plan(world: Vec3) -> Vec2 {
    Vec2::new(world.x, -world.z)
}

/// From 0 at `from` to 1 at `to`, smoothly.
pub(super) fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    SmoothStepCurve.sample_clamped((value - from) / (to - from))
}
