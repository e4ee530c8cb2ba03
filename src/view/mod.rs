//! Draws a simulation in 3D. It reads frames, and changes the simulation only by commands.
//!
//! [`SimulationPlugin`] does so in a Bevy app of your own.

mod building;
mod camera;
mod canvas;
mod crowd;
mod draw_calls;
mod exits;
mod fire;
mod furniture;
mod glide;
mod guest;
mod lighting;
mod model;
mod overlay;
mod palette;
mod playback;
mod premises;
mod props;
mod quality;
mod raster;
mod ship;
mod show;
mod sight;
mod sound;
mod spot;
mod stacking;
mod studio;
mod surface;
mod surroundings;
mod twin;
mod visitor;

use bevy::prelude::*;

pub(crate) use crate::scene::Arrangement;
use building::is_ship;
pub use camera::SceneCamera;
pub(crate) use camera::{
    CameraChoice, CameraSystems, Caption, Curtain, Flight, Outlook, Path, Ride, Rig, Seat, Steering, Tour, Vantage,
    Viewpoint, doing, fine_outlook, outlook_from, place_name, to_scene,
};
pub(crate) use crowd::eyes_of;
pub(crate) use exits::ExitMarkers;
pub use guest::{ShownRun, SimulationPlugin};
use lighting::Lighting;
pub(crate) use overlay::{Key, Keys, Legend, Overlay, Tick};
pub(crate) use palette::{exit_colour, status_colour};
pub(crate) use playback::{LONGEST_PICTURE, Mark, MarkKind, Playback, Timeline};
use premises::{Construction, OnSite, start_afresh};
pub(crate) use props::decode_picture;
pub(crate) use quality::Quality;
pub(crate) use ship::Seats;
pub(crate) use show::{ReadyShow, Show, has_adapter, quiet_plugins};
pub(crate) use sight::{InSight, Staging};
pub(crate) use sound::{Microphone, Sound, plugin as sound_plugin};
pub(crate) use spot::Spot;
pub(crate) use stacking::Stacking;
pub(crate) use studio::{RenderFailure, Studio};
pub(crate) use twin::{Aspect, Twin};
pub(crate) use visitor::{Escape, Stage, Visitor};

/// Needs the resources of a [`Show`].
fn plugin(app: &mut App) {
    app.add_plugins((quality::plugin, premises::plugin, surface::plugin, stacking::plugin, sight::plugin))
        .add_plugins((
            building::plugin,
            lighting::plugin,
            exits::plugin,
            ship::plugin,
            props::plugin,
            surroundings::plugin,
        ))
        .add_plugins((canvas::plugin, crowd::plugin, fire::plugin, overlay::plugin, camera::plugin));
}

/// A point of the plan at some height, in Bevy's world, where y is up.
pub fn to_world(plan: Vec2, height_m: f32) -> Vec3 {
    Vec3::new(plan.x, height_m, -plan.y)
}

/// The point of the plan below a point of the world.
pub(crate) fn to_plan(world: Vec3) -> Vec2 {
    Vec2::new(world.x, -world.z)
}
