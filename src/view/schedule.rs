//! When the picture's systems run: the sets that they belong to, and the order of those.

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    // What they add or move must be in this picture.
    let scene = SceneSystems.before(TransformSystems::Propagate).before(VisibilitySystems::VisibilityPropagate);
    let draw = (DrawSystems.after(CameraUpdateSystems).after(SceneSystems))
        .before(TransformSystems::Propagate)
        .before(VisibilitySystems::VisibilityPropagate)
        .before(VisibilitySystems::CalculateBounds)
        .before(AssetEventSystems);
    app.init_resource::<SceneVisibility>()
        .configure_sets(PreUpdate, (CameraSystems::Play, CameraSystems::Arrange, CameraSystems::Aim).chain())
        .configure_sets(PostUpdate, (scene, draw.run_if(is_scene_shown)));
}

/// Runs once for each site, before its first picture. Whatever remembers something of a site starts afresh here.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SpawnSite;

/// Is taken away with its site.
#[derive(Component)]
pub(super) struct SiteEntity;

/// A system for [`SpawnSite`].
pub(super) fn reset_resource<R: Resource + Default>(world: &mut World) {
    world.insert_resource(R::default());
}

/// In `PreUpdate`, so that everything is drawn for this picture's time and camera.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CameraSystems {
    /// Moves the time on.
    Play,
    /// Decides whether the camera is inside, and which floors are shown.
    Arrange,
    /// Places the camera.
    Aim,
}

/// While the scene is hidden, the run stands still and costs nothing to draw.
#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum SceneVisibility {
    #[default]
    Shown,
    Hidden,
}

pub(super) fn is_scene_shown(visibility: Res<SceneVisibility>) -> bool {
    *visibility == SceneVisibility::Shown
}

/// Brings what is built up to date with the camera and the time shown.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SceneSystems;

/// Runs when the camera and the building are in place, and in time for what it adds to be in this picture.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct DrawSystems;
