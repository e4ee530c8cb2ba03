//! What the window and the recorder have in common: a run, a camera and the choice of how it looks.

use bevy::app::PluginGroupBuilder;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::WgpuSettings;

use super::premises::Premises;
use super::{Arrangement, Overlay, Playback, Quality, Rig, SceneCamera, Stacking, Vantage, Viewpoint};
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

/// A show with the slow work on its site done.
pub(crate) struct ReadyShow {
    pub show: Show,
    premises: Premises,
}

impl Show {
    /// From above, with nothing besides the scene.
    pub fn of(playback: Playback) -> Self {
        let (rig, overlay) = (Rig::Overview, Overlay::default());
        Self { playback, rig, is_plan: false, arrangement: None, floor: None, overlay, quality: None }
    }

    pub fn prepare(self) -> ReadyShow {
        ReadyShow { premises: Premises::of(self.playback.site()), show: self }
    }
}

impl ReadyShow {
    /// Makes it the first show of an app.
    pub fn install(self, app: &mut App) {
        super::plugin(app);
        app.add_systems(PreStartup, |mut commands: Commands| _ = commands.spawn(SceneCamera));
        self.open(app.world_mut());
    }

    /// Puts it in place of the show before it. The quality of the first holds for all.
    pub fn open(self, world: &mut World) {
        let Show { playback, rig, is_plan, arrangement, floor, overlay, quality } = self.show;
        if let Some(quality) = quality.filter(|_| !world.contains_resource::<Quality>()) {
            world.insert_resource(quality);
        }
        let (mut viewpoint, mut stacking) = (Viewpoint::over(playback.site()), Stacking::of(playback.site()));
        viewpoint.is_plan_view = is_plan;
        if let Some(floor) = floor {
            stacking.choose(floor.index());
        }
        // A plan shows one floor, and a camera that is placed by coordinates needs the floors at their true heights.
        let needs_true_heights = is_plan || matches!(rig, Rig::Free(_));
        if let Some(arrangement) = arrangement {
            stacking.arrangement = arrangement;
        } else if needs_true_heights && stacking.arrangement == Arrangement::Apart {
            stacking.arrangement = Arrangement::CutAway;
        }
        world.insert_resource(viewpoint);
        world.insert_resource(stacking);
        world.insert_resource(Vantage::default());
        world.insert_resource(rig);
        world.insert_resource(playback);
        world.insert_resource(overlay);
        self.premises.put_into(world);
    }

    /// For another version of the scene that is shown: the view from above and the clock's speed stay as they are.
    pub fn open_in_place(mut self, world: &mut World) {
        let (viewpoint, stacking) = (world.resource::<Viewpoint>().clone(), world.resource::<Stacking>().clone());
        self.show.overlay = *world.resource();
        self.show.playback.speed = world.resource::<Playback>().speed;
        self.open(world);
        world.resource_mut::<Viewpoint>().imitate(&viewpoint);
        world.insert_resource(world.resource::<Stacking>().arranged_as(&stacking));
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
