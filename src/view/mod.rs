//! Draws a simulation in 3D. It reads frames, and changes the simulation only by commands.

mod boat;
mod building;
mod camera;
mod crowd;
mod exits;
mod figure;
mod fittings;
mod glide;
mod materials;
mod model;
mod palette;
mod playback;
mod show;
mod stacking;
mod stairs;
mod studio;
mod surroundings;

use bevy::prelude::*;

pub(crate) use camera::{CameraChoice, Rig, Vantage, Viewpoint};
pub(crate) use crowd::Colouring;
pub(crate) use exits::ExitMarkers;
pub(crate) use palette::{exit_colour, status_colour};
pub(crate) use playback::Playback;
pub(crate) use show::{Show, has_adapter, quiet_plugins};
pub(crate) use stacking::{Arrangement, Stacking};
pub(crate) use studio::{RenderFailure, Studio};

/// Needs the resources of a [`Show`].
fn plugin(app: &mut App) {
    app.add_plugins((materials::plugin, stacking::plugin)).add_plugins((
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
