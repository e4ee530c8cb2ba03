//! The camera that everything is drawn for, whatever moves it: its quality, and its pose.

use bevy::camera::Hdr;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::ClusterConfig;
use bevy::post_process::bloom::{Bloom, BloomCompositeMode, BloomPrefilter};
use bevy::prelude::*;
use bevy::render::extract_component::ExtractComponent;
use bevy::render::renderer::RenderAdapterInfo;

use super::location::Gaze;
use crate::sim::FloorId;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, choose_quality.run_if(not(resource_exists::<Quality>)))
        .add_systems(PostUpdate, configure_cameras);
}

/// Unless one is given, it is chosen by the adapter before `Startup`.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub(crate) enum Quality {
    /// Lean shaders and baked light, for machines without a GPU
    Light,
    /// Physically based light, with shadows and bloom
    High,
    /// Bevy's standard material, which the benchmark compares with
    #[value(hide = true)]
    Plain,
}

/// Software is too slow for more, and WebGL2 cannot read the depths of a picture with several samples to a pixel.
fn is_basic(adapter: &RenderAdapterInfo) -> bool {
    adapter.device_type == wgpu::DeviceType::Cpu || cfg!(target_family = "wasm")
}

fn choose_quality(adapter: Res<RenderAdapterInfo>, mut commands: Commands) {
    commands.insert_resource(if is_basic(&adapter) { Quality::Light } else { Quality::High });
}

fn configure_cameras(
    quality: Res<Quality>,
    adapter: Res<RenderAdapterInfo>,
    cameras: Query<Entity, Added<SceneCamera>>,
    mut commands: Commands,
) {
    for camera in &cameras {
        let mut camera = commands.entity(camera);
        if *quality == Quality::High {
            // Only what is brighter than white glows.
            let prefilter = BloomPrefilter { threshold: 1.1, threshold_softness: 0.3 };
            let bloom =
                Bloom { intensity: 0.22, prefilter, composite_mode: BloomCompositeMode::Additive, ..Bloom::NATURAL };
            camera.insert((Hdr, bloom, Tonemapping::KhronosPbrNeutral, Msaa::Sample4));
        } else {
            let msaa = if is_basic(&adapter) { Msaa::Off } else { Msaa::Sample4 };
            // There are no lamps to sort into clusters.
            camera.insert((msaa, Tonemapping::None, DebandDither::Disabled, ClusterConfig::Single));
        }
    }
}

/// The camera that the simulation is drawn for. There must be just one.
///
/// It is given the tone mapping, the antialiasing and the bloom that the picture's quality needs.
#[derive(Component, ExtractComponent, Clone, Copy, Debug, Default)]
#[require(Camera3d)]
pub struct SceneCamera;

/// Whether the camera is in the scene or looks at it from outside.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CameraFloor {
    /// The floor on which the camera is at eye level.
    pub inside: Option<FloorId>,
}

/// From the bottom of the picture to its top, at eye level.
const FIELD_OF_VIEW_INSIDE: f32 = 1.05;
const NEAREST_INSIDE_M: f32 = 0.06;
const NEAREST_OUTSIDE_M: f32 = 0.2;
/// Past the horizon.
const FURTHEST_M: f32 = 50_000.0;

/// Where a camera is and how it sees.
pub(super) struct CameraPose {
    pub transform: Transform,
    pub projection: Projection,
}

impl CameraPose {
    pub fn outside(eye: Vec3, rotation: Quat, fov: f32) -> Self {
        Self::perspective(eye, rotation, fov, NEAREST_OUTSIDE_M)
    }

    pub fn at_eye_level(eye: Vec3, gaze: Gaze) -> Self {
        Self::inside(eye, gaze, FIELD_OF_VIEW_INSIDE)
    }

    pub fn inside(eye: Vec3, gaze: Gaze, fov: f32) -> Self {
        Self::perspective(eye, gaze.rotation(), fov, NEAREST_INSIDE_M)
    }

    fn perspective(eye: Vec3, rotation: Quat, fov: f32, near: f32) -> Self {
        let near_clip_plane = Vec4::new(0.0, 0.0, -1.0, -near);
        let projection = PerspectiveProjection { fov, near, near_clip_plane, far: FURTHEST_M, ..default() }.into();
        Self { transform: Transform::from_translation(eye).with_rotation(rotation), projection }
    }
}
