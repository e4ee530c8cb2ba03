//! What the window and the recorder have in common: a run, a camera and the choice of how it looks.

use bevy::app::PluginGroupBuilder;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::WgpuSettings;

use super::{Arrangement, Overlay, Playback, Quality, Rig, Stacking, Viewpoint};
use crate::sim::FloorId;

/// Where something is `None`, the site or the machine decides.
pub(crate) struct Show {
    pub playback: Playback,
    pub rig: Rig,
    pub is_plan: bool,
    pub arrangement: Option<Arrangement>,
    pub floor: Option<FloorId>,
    pub overlay: Overlay,
    pub quality: Option<Quality>,
}

impl Show {
    pub fn install(self, app: &mut App) {
        let Self { playback, rig, is_plan, arrangement, floor, overlay, quality } = self;
        if let Some(quality) = quality {
            app.insert_resource(quality);
        }
        // A plan shows one floor, and a camera that is placed by coordinates needs the floors at their true heights.
        let needs_true_heights = is_plan || matches!(rig, Rig::Free(_));
        app.insert_resource(rig).insert_resource(playback).insert_resource(overlay);
        app.add_plugins(super::plugin);

        app.world_mut().resource_mut::<Viewpoint>().is_plan_view = is_plan;
        let mut stacking = app.world_mut().resource_mut::<Stacking>();
        if let Some(floor) = floor {
            stacking.choose(floor.index());
        }
        if let Some(arrangement) = arrangement {
            stacking.arrangement = arrangement;
        } else if needs_true_heights && stacking.arrangement == Arrangement::Apart {
            stacking.arrangement = Arrangement::CutAway;
        }
    }
}

/// Bevy's plugins, logging nothing but errors. A picture waits for its shaders, and so has no parts missing.
pub(crate) fn quiet_plugins() -> PluginGroupBuilder {
    DefaultPlugins
        .set(LogPlugin { level: Level::ERROR, filter: String::new(), ..default() })
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
}

/// Without one, Bevy would panic.
pub(crate) fn has_adapter() -> bool {
    let Some(backends) = WgpuSettings::default().backends else { return false };
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    !bevy::tasks::block_on(instance.enumerate_adapters(backends)).is_empty()
}
