//! What the window and the recorder have in common: Bevy's plugins, a run, a camera and the choice of how it looks.

use bevy::app::PluginGroupBuilder;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::settings::WgpuSettings;

use super::building::FloorMeshes;
use super::camera::{OverviewCamera, Rig};
use super::exits::ExitMarkers;
use super::layout::Storeys;
use super::lighting::Lighting;
use super::overlay::Overlay;
use super::playback::Playback;
use super::scene_camera::{CameraFloor, Quality, SceneCamera};
use super::schedule::{CameraSystems, SiteEntity, SpawnSite};
use super::stacking::Stacking;
use super::surface::SurfaceAssets;
use super::{
    building, camera, crowd, culling, draw_list, fire, lighting, overlay, props, scene_camera, schedule, shaders, ship,
    stacking, surface, surroundings,
};
use crate::scene::Arrangement;
use crate::sim::FloorId;

/// Draws whichever view has been opened.
pub(super) fn plugin(app: &mut App) {
    app.add_plugins((schedule::plugin, shaders::plugin, scene_camera::plugin, surface::plugin))
        .add_plugins((stacking::plugin, culling::plugin, building::plugin, lighting::plugin, ship::plugin))
        .add_plugins((props::plugin, surroundings::plugin, draw_list::plugin, crowd::plugin, fire::plugin))
        .add_plugins((overlay::plugin, camera::plugin))
        .add_systems(PreUpdate, respawn_site.run_if(resource_exists::<FloorMeshes>).before(CameraSystems::Play));
}

/// Where something is `None`, the site or the machine decides.
pub(crate) struct ViewSetup {
    pub playback: Playback,
    pub rig: Rig,
    pub is_plan: bool,
    pub arrangement: Option<Arrangement>,
    pub floor: Option<FloorId>,
    pub overlay: Overlay,
    pub quality: Option<Quality>,
}

/// A setup with the slow work on its site done.
pub(crate) struct PreparedView {
    pub setup: ViewSetup,
    storeys: Storeys,
    lighting: Lighting,
    markers: ExitMarkers,
    floors: FloorMeshes,
}

impl ViewSetup {
    /// From above, with nothing besides the scene.
    pub fn of(playback: Playback) -> Self {
        let (rig, overlay) = (Rig::Overview, Overlay::default());
        Self { playback, rig, is_plan: false, arrangement: None, floor: None, overlay, quality: None }
    }

    /// It needs no graphics adapter, so any thread can do it.
    pub fn prepare(self) -> PreparedView {
        let site = self.playback.site();
        let storeys = Storeys::of(site);
        let lighting = Lighting::bake(site, &storeys);
        let (markers, floors) = (ExitMarkers::of(site, &storeys), FloorMeshes::of(site, &storeys, &lighting));
        PreparedView { setup: self, storeys, lighting, markers, floors }
    }
}

impl PreparedView {
    /// Makes it the first view of an app.
    pub fn install(self, app: &mut App) {
        plugin(app);
        app.add_systems(PreStartup, |mut commands: Commands| _ = commands.spawn(SceneCamera));
        self.open(app.world_mut());
    }

    /// Puts it in place of the view before it. The quality of the first holds for all.
    pub fn open(self, world: &mut World) {
        let ViewSetup { playback, rig, is_plan, arrangement, floor, overlay, quality } = self.setup;
        if let Some(quality) = quality.filter(|_| !world.contains_resource::<Quality>()) {
            world.insert_resource(quality);
        }
        let (mut overview, mut stacking) = (OverviewCamera::over(playback.site()), Stacking::of(playback.site()));
        overview.is_plan_view = is_plan;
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
        world.insert_resource(overview);
        world.insert_resource(stacking);
        world.insert_resource(CameraFloor::default());
        world.insert_resource(rig);
        world.insert_resource(playback);
        world.insert_resource(overlay);
        world.insert_resource(self.storeys);
        world.insert_resource(self.lighting);
        world.insert_resource(self.markers);
        world.insert_resource(self.floors);
    }

    /// For another version of the scene that is shown: the view from above and the clock's speed stay as they are.
    pub fn open_in_place(mut self, world: &mut World) {
        let (overview, stacking) = (world.resource::<OverviewCamera>().clone(), world.resource::<Stacking>().clone());
        self.setup.overlay = *world.resource();
        self.setup.playback.speed = world.resource::<Playback>().speed;
        self.open(world);
        world.resource_mut::<OverviewCamera>().copy_view_from(&overview);
        world.insert_resource(world.resource::<Stacking>().arranged_as(&stacking));
    }
}

fn respawn_site(world: &mut World) {
    let old: Vec<Entity> = world.query_filtered::<Entity, (With<SiteEntity>, Without<ChildOf>)>().iter(world).collect();
    old.into_iter().for_each(|entity| _ = world.despawn(entity));
    world.resource_mut::<SurfaceAssets>().surfaces.clear();
    world.run_schedule(SpawnSite);
    world.remove_resource::<FloorMeshes>();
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
    let descriptor = wgpu::InstanceDescriptor { backends, ..wgpu::InstanceDescriptor::new_without_display_handle() };

    !bevy::tasks::block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends)).is_empty()
}
