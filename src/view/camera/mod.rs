//! The cameras. Those that move by themselves depend only on the run and its time, so the window and the recorder
//! show the same.

mod choice;
mod director;
mod flight;
mod path;
mod pose;
mod programme;
mod ride;
mod rig;
mod shot;
#[cfg(test)]
mod tests;
mod tour;
mod viewpoint;
mod words;

use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::light::SimulationLightSystems;
use bevy::prelude::*;
use bevy::render::extract_component::ExtractComponentPlugin;

use super::playback::Playback;
use super::scene_camera::{CameraFloor, SceneCamera};
use super::schedule::CameraSystems;
use super::stacking::Stacking;
pub(crate) use choice::CameraChoice;
pub(crate) use flight::FlyCamera;
pub(crate) use path::{PathCamera, to_scene};
pub(crate) use ride::{FollowCamera, FollowMode};
pub(crate) use rig::Rig;
pub(crate) use tour::{ShotCaption, Tour};
pub(crate) use viewpoint::OverviewCamera;
pub(crate) use words::{describe_activity, place_name};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(ExtractComponentPlugin::<SceneCamera>::default())
        .add_systems(
            PostUpdate,
            (take_in_the_whole.after(CameraUpdateSystems))
                .before(VisibilitySystems::UpdateFrusta)
                .before(SimulationLightSystems::UpdateDirectionalLightCascades),
        )
        .add_systems(PreUpdate, (arrange_floors, find_vantage).chain().in_set(CameraSystems::Arrange))
        .add_systems(
            PreUpdate,
            (viewpoint::frame_floors.run_if(resource_changed::<Stacking>), aim).chain().in_set(CameraSystems::Aim),
        );
}

fn arrange_floors(playback: Res<Playback>, rig: Res<Rig>, mut stacking: ResMut<Stacking>) {
    if let Some(wanted) = rig.floors(&playback).filter(|&wanted| wanted != (stacking.arrangement, stacking.chosen)) {
        (stacking.arrangement, stacking.chosen) = wanted;
    }
}

fn find_vantage(playback: Res<Playback>, rig: Res<Rig>, mut vantage: ResMut<CameraFloor>) {
    vantage.set_if_neq(CameraFloor { inside: rig.inside(&playback) });
}

fn aim(
    playback: Res<Playback>,
    rig: Res<Rig>,
    mut viewpoint: ResMut<OverviewCamera>,
    camera: Single<(&Camera, &mut Transform, &mut GlobalTransform, &mut Projection), With<SceneCamera>>,
) {
    let (camera, mut transform, mut placement, mut projection) = camera.into_inner();
    let size = camera.sub_camera_view.map(|part| part.full_size.as_vec2()).or(camera.logical_viewport_size());
    let size = size.filter(|size| size.min_element() > 0.0).unwrap_or(Vec2::new(16.0, 9.0));
    let mut pose = rig.pose(&playback, &mut viewpoint, size.x / size.y);
    pose.projection.update(size.x, size.y);
    (*transform, *placement, *projection) = (pose.transform, pose.transform.into(), pose.projection);
}

/// For a camera that draws a part of a picture, Bevy culls as if that part were in the middle.
fn take_in_the_whole(camera: Single<(&Camera, &mut Projection), With<SceneCamera>>) {
    let (camera, mut projection) = camera.into_inner();
    if let Some(whole) = camera.sub_camera_view.map(|part| part.full_size.as_vec2()) {
        projection.update(whole.x, whole.y);
    }
}
