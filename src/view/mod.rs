//! Draws a simulation in 3D. It reads frames, and changes the simulation only by commands.

mod boat;
mod building;
mod camera;
mod crowd;
mod exits;
mod figure;
mod fittings;
mod materials;
mod model;
mod palette;
mod playback;
mod stacking;
mod stairs;
mod surroundings;

use bevy::prelude::*;

pub(crate) use camera::Viewpoint;
pub(crate) use crowd::Colouring;
pub(crate) use exits::ExitMarkers;
pub(crate) use palette::{exit_colour, status_colour};
pub(crate) use playback::Playback;
pub(crate) use stacking::{Arrangement, Stacking};

/// Needs a [`Playback`] resource.
pub(crate) fn plugin(app: &mut App) {
    app.add_plugins((materials::plugin, playback::plugin, stacking::plugin)).add_plugins((
        surroundings::plugin,
        building::plugin,
        stairs::plugin,
        fittings::plugin,
        exits::plugin,
        crowd::plugin,
        camera::plugin,
    ));
}

/// A point of the plan at some height, in Bevy's world, where y is up.
pub(crate) fn to_world(plan: Vec2, height_m: f32) -> Vec3 {
    Vec3::new(plan.x, height_m, -plan.y)
}

/// The point of the plan below a point of the world.
pub(crate) fn to_plan(world: Vec3) -> Vec2 {
    Vec2::new(world.x, -world.z)
}
