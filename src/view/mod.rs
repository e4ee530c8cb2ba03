//! Draws a simulation in 3D. It reads frames, and changes the simulation only by commands.
//!
//! [`SimulationPlugin`] does so in a Bevy app of your own.

// Terms that all share. No module uses one of a later group.
mod film_clock;
mod item_texture;
mod location;
mod math;
mod palette;
mod raster;
mod scene_camera;
mod schedule;
mod shaders;

// The run, and the time that is shown of it.
mod heel;
mod person;
mod playback;
mod viewpoints;
mod visitor;

// What a site looks like.
mod assembly;
mod building;
mod culling;
mod exits;
mod furniture;
mod layout;
mod lifeboat;
mod lighting;
mod mesh;
mod props;
mod ship;
mod stacking;
mod surface;
mod surroundings;
mod textures;

// What is drawn anew for each picture.
mod camera;
mod crowd;
mod draw_list;
mod fire;
mod overlay;

// The apps that draw it.
mod comparison;
mod offscreen;
mod output_copy;
mod real_time;
mod setup;
mod sound;
mod walking;

pub(crate) use camera::{
    Brief, CameraChoice, Director, FlyCamera, FollowCamera, FollowMode, OverviewCamera, Pace, PathCamera, Rig,
    Screenplay, ShotCaption, Tour, describe_activity, minutes, place_name, site_title, to_scene,
};
pub(crate) use comparison::{ComparisonPictures, ComparisonRun, SharedView};
pub(crate) use exits::ExitMarkers;
pub(crate) use film_clock::{FilmClock, FilmSpeed};
pub(crate) use location::{Gaze, GroundPose, Location, MoveInput};
pub(crate) use math::to_plan;
pub use math::to_world;
pub(crate) use offscreen::{OffscreenRenderer, RenderFailure};
pub(crate) use overlay::{LegendKeys, LegendTick, Overlay, OverlayLegend, Swatch};
pub(crate) use palette::{exit_colour, status_colour};
pub(crate) use playback::{LONGEST_PICTURE, MarkKind, Playback, Timeline, TimelineMark};
pub(crate) use real_time::plugin as real_time_plugin;
pub use real_time::{ShownRun, SimulationPlugin};
pub use scene_camera::SceneCamera;
pub(crate) use scene_camera::{CameraFloor, Quality};
pub(crate) use schedule::{CameraSystems, SceneVisibility};
pub(crate) use setup::{PreparedView, ViewSetup, has_adapter, quiet_plugins};
pub(crate) use sound::{Sound, SoundRecorder, plugin as sound_plugin};
pub(crate) use stacking::Stacking;
pub(crate) use viewpoints::{best_pose, best_pose_at};
pub(crate) use visitor::{Escape, Visitor, VisitorState};
