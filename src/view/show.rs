//! What the window and the recorder have in common: a run, a camera and the choice of how it looks.

use bevy::prelude::*;

use super::building;
use super::camera::{self, OverviewCamera, Rig};
use super::canvas;
use super::crowd;
use super::fire;
use super::lighting;
use super::overlay::{self, Overlay};
use super::playback::Playback;
use super::premises::{self, Premises};
use super::props;
use super::quality::{self, Quality};
use super::scene_camera::{CameraFloor, SceneCamera};
use super::schedule;
use super::shaders;
use super::ship;
use super::sight;
use super::stacking::{self, Stacking};
use super::surface;
use super::surroundings;
use super::workshop;
use crate::scene::Arrangement;
use crate::sim::FloorId;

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

/// A show with the slow work on its site done.
pub(crate) struct PreparedView {
    pub show: ViewSetup,
    premises: Premises,
}

impl ViewSetup {
    /// From above, with nothing besides the scene.
    pub fn of(playback: Playback) -> Self {
        let (rig, overlay) = (Rig::Overview, Overlay::default());
        Self { playback, rig, is_plan: false, arrangement: None, floor: None, overlay, quality: None }
    }

    pub fn prepare(self) -> PreparedView {
        PreparedView { premises: Premises::of(self.playback.site()), show: self }
    }
}

impl PreparedView {
    /// Makes it the first show of an app.
    pub fn install(self, app: &mut App) {
        plugin(app);
        app.add_systems(PreStartup, |mut commands: Commands| _ = commands.spawn(SceneCamera));
        self.open(app.world_mut());
    }

    /// Puts it in place of the show before it. The quality of the first holds for all.
    pub fn open(self, world: &mut World) {
        let ViewSetup { playback, rig, is_plan, arrangement, floor, overlay, quality } = self.show;
        if let Some(quality) = quality.filter(|_| !world.contains_resource::<Quality>()) {
            world.insert_resource(quality);
        }
        let (mut viewpoint, mut stacking) = (OverviewCamera::over(playback.site()), Stacking::of(playback.site()));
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
        world.insert_resource(CameraFloor::default());
        world.insert_resource(rig);
        world.insert_resource(playback);
        world.insert_resource(overlay);
        self.premises.put_into(world);
    }

    /// For another version of the scene that is shown: the view from above and the clock's speed stay as they are.
    pub fn open_in_place(mut self, world: &mut World) {
        let (viewpoint, stacking) = (world.resource::<OverviewCamera>().clone(), world.resource::<Stacking>().clone());
        self.show.overlay = *world.resource();
        self.show.playback.speed = world.resource::<Playback>().speed;
        self.open(world);
        world.resource_mut::<OverviewCamera>().imitate(&viewpoint);
        world.insert_resource(world.resource::<Stacking>().arranged_as(&stacking));
    }
}

/// Draws whichever show has been opened.
pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        schedule::plugin,
        shaders::plugin,
        quality::plugin,
        premises::plugin,
        surface::plugin,
        workshop::plugin,
    ))
    .add_plugins((stacking::plugin, sight::plugin, building::plugin, lighting::plugin, ship::plugin))
    .add_plugins((props::plugin, surroundings::plugin, canvas::plugin, crowd::plugin, fire::plugin))
    .add_plugins((overlay::plugin, camera::plugin));
}
