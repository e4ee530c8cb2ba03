//! Draws a simulation in 3D. It reads frames, and changes the simulation only by commands.
//!
//! [`SimulationPlugin`] does so in a Bevy app of your own.

// Terms that all share. No module uses one of a later group.
mod axes;
mod easing;
mod gaze;
mod palette;
mod quality;
mod raster;
mod scene_camera;
mod schedule;
mod shaders;
mod spot;

// The run, and the time that is shown of it.
mod person;
mod playback;
mod scout;
mod visitor;

// What a site looks like.
mod building;
mod exits;
mod furniture;
mod layout;
mod lifeboat;
mod lighting;
mod model;
mod patterns;
mod premises;
mod props;
mod ship;
mod sight;
mod stacking;
mod surface;
mod surroundings;
mod workshop;

// What is drawn anew for each picture.
mod camera;
mod canvas;
mod crowd;
mod fire;
mod overlay;

// The apps that draw it.
mod draw_calls;
mod engine;
mod guest;
mod pace;
mod show;
mod sound;
mod studio;
mod twin;

pub(crate) use axes::to_plan;
pub use axes::to_world;
pub(crate) use camera::{
    CameraChoice, FlyCamera, FollowCamera, FollowMode, OverviewCamera, PathCamera, Rig, ShotCaption, Tour,
    describe_activity, place_name, to_scene,
};
pub(crate) use engine::{has_adapter, quiet_plugins};
pub(crate) use exits::ExitMarkers;
pub(crate) use gaze::{GroundPose, MoveInput};
pub use guest::{ShownRun, SimulationPlugin};
pub(crate) use overlay::{LegendKeys, LegendTick, Overlay, OverlayLegend, Swatch};
pub(crate) use pace::plugin as real_time_plugin;
pub(crate) use palette::{exit_colour, status_colour};
pub(crate) use playback::{LONGEST_PICTURE, MarkKind, Playback, Timeline, TimelineMark};
pub(crate) use quality::Quality;
pub(crate) use scene_camera::CameraFloor;
pub use scene_camera::SceneCamera;
pub(crate) use schedule::{CameraSystems, SceneVisibility};
pub(crate) use scout::{best_pose, best_pose_at};
pub(crate) use show::{PreparedView, ViewSetup};
pub(crate) use sound::{Sound, SoundRecorder, plugin as sound_plugin};
pub(crate) use spot::Location;
pub(crate) use stacking::Stacking;
pub(crate) use studio::{OffscreenRenderer, RenderFailure};
pub(crate) use twin::{ComparisonRun, SharedView};
pub(crate) use visitor::{Escape, Visitor, VisitorState};
