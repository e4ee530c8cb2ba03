//! How much work goes into each picture.

use bevy::camera::Hdr;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::ClusterConfig;
use bevy::post_process::bloom::{Bloom, BloomCompositeMode, BloomPrefilter};
use bevy::prelude::*;
use bevy::render::renderer::RenderAdapterInfo;

use super::scene_camera::SceneCamera;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreStartup, |world: &mut World| _ = world.init_resource::<Quality>())
        .add_systems(PostUpdate, equip_cameras);
}

/// Unless one is given, it is chosen by the adapter before `Startup`.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Quality {
    /// Lean shaders and baked light, for machines without a GPU
    Light,
    /// Physically based light, with shadows and bloom
    High,
    /// Bevy's standard material, which the benchmark compares with
    #[value(hide = true)]
    Plain,
}

impl FromWorld for Quality {
    fn from_world(world: &mut World) -> Self {
        if is_software(world.resource()) { Self::Light } else { Self::High }
    }
}

fn is_software(adapter: &RenderAdapterInfo) -> bool {
    adapter.device_type == wgpu::DeviceType::Cpu
}

fn equip_cameras(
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
            let msaa = if is_software(&adapter) { Msaa::Off } else { Msaa::Sample4 };
            // There are no lamps to sort into clusters.
            camera.insert((msaa, Tonemapping::None, DebandDither::Disabled, ClusterConfig::Single));
        }
    }
}
