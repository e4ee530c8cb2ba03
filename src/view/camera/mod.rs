//! The cameras. Those that move by themselves depend only on the run and its time, so the window and the recorder
//! show the same.

mod director;
mod fly;
mod follow;
mod overview;
mod rig;
mod shots;
mod subject;
mod take;
#[cfg(test)]
mod tests;
mod tour;

use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::light::SimulationLightSystems;
use bevy::prelude::*;
use bevy::render::extract_component::ExtractComponentPlugin;

use super::playback::Playback;
use super::scene_camera::{CameraFloor, SceneCamera};
use super::schedule::CameraSystems;
use super::stacking::Stacking;
pub(crate) use director::{Brief, Director, Pace, Screenplay};
pub(crate) use fly::{FlyCamera, PathCamera, to_scene};
pub(crate) use follow::{FollowCamera, FollowMode};
pub(crate) use overview::OverviewCamera;
pub(crate) use rig::{CameraChoice, Rig};
pub(crate) use subject::{ShotCaption, describe_activity, minutes, place_name, site_title};
pub(crate) use tour::Tour;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(ExtractComponentPlugin::<SceneCamera>::default())
        .add_systems(
            PostUpdate,
            (cull_for_whole_picture.after(CameraUpdateSystems))
                .before(VisibilitySystems::UpdateFrusta)
                .before(SimulationLightSystems::UpdateDirectionalLightCascades),
        )
        .add_systems(PreUpdate, (arrange_floors, update_camera_floor).chain().in_set(CameraSystems::Arrange))
        .add_systems(
            PreUpdate,
            (overview::frame_floors.run_if(resource_changed::<Stacking>), aim).chain().in_set(CameraSystems::Aim),
        );
}

fn arrange_floors(playback: Res<Playback>, rig: Res<Rig>, mut stacking: ResMut<Stacking>) {
    if let Some(wanted) = rig.floors(&playback).filter(|&wanted| wanted != (stacking.arrangement, stacking.chosen)) {
        (stacking.arrangement, stacking.chosen) = wanted;
    }
}

fn update_camera_floor(playback: Res<Playback>, rig: Res<Rig>, mut camera_floor: ResMut<CameraFloor>) {
    camera_floor.set_if_neq(CameraFloor { inside: rig.inside(&playback) });
}

fn aim(
    playback: Res<Playback>,
    rig: Res<Rig>,
    mut overview: ResMut<OverviewCamera>,
    camera: Single<(&Camera, &mut Transform, &mut GlobalTransform, &mut Projection), With<SceneCamera>>,
) {
    let (camera, mut transform, mut placement, mut projection) = camera.into_inner();
    let size = camera.sub_camera_view.map(|part| part.full_size.as_vec2()).or(camera.logical_viewport_size());
    let size = size.filter(|size| size.min_element() > 0.0).unwrap_or(Vec2::new(16.0, 9.0));
    let mut pose = rig.pose(&playback, &mut overview, size.x / size.y);
    let is_aboard = rig.inside(&playback).is_some() || matches!(*rig, Rig::Free(_));
    match pose.projection {
        _ if playback.site().scene().heel.is_empty() => {}
        // The head goes only half way with the body, so both the deck and the horizon tilt.
        _ if is_aboard => pose
            .transform
            .look_to(pose.transform.forward(), Quat::IDENTITY.slerp(playback.lean(), 0.5) * pose.transform.up()),
        Projection::Perspective(_) => pose.transform = playback.level_world() * pose.transform,
        _ => {}
    }
    pose.projection.update(size.x, size.y);
    (*transform, *placement, *projection) = (pose.transform, pose.transform.into(), pose.projection);
}

/// For a camera that draws a part of a picture, Bevy culls as if that part were in the middle.
fn cull_for_whole_picture(camera: Single<(&Camera, &mut Projection), With<SceneCamera>>) {
    let (camera, mut projection) = camera.into_inner();
    if let Some(whole) = camera.sub_camera_view.map(|part| part.full_size.as_vec2()) {
        projection.update(whole.x, whole.y);
    }
}
