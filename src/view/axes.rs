//! Between the plan, where z is up, and Bevy's world, where y is.

use bevy::prelude::*;

/// A point of the plan at some height, in Bevy's world, where y is up.
pub fn to_world(plan: Vec2, height_m: f32) -> Vec3 {
    Vec3::new(plan.x, height_m, -plan.y)
}

/// The point of the plan below a point of the world.
pub(crate) fn to_plan(world: Vec3) -> Vec2 {
    Vec2::new(world.x, -world.z)
}
