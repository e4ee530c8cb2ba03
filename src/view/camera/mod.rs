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
mod scout;
#[cfg(test)]
mod tests;
mod tour;
mod viewpoint;

use std::time::{Duration, Instant};

use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::light::SimulationLightSystems;
use bevy::prelude::*;
use bevy::render::extract_component::{ExtractComponent, ExtractComponentPlugin};

pub(crate) use choice::CameraChoice;
pub(crate) use flight::Flight;
pub(crate) use path::{Path, to_scene};
pub(crate) use pose::{Gaze, Steering, Vantage};
pub(crate) use programme::{doing, place_name};
pub(crate) use ride::{Ride, Seat};
pub(crate) use rig::Rig;
pub(crate) use scout::{Outlook, fine_outlook, outlook_from};
pub(crate) use tour::{Caption, Tour};
pub(crate) use viewpoint::Viewpoint;

use super::playback::Patience;
use super::{Playback, Stacking, Twin};

/// The most time spent on steps between two pictures.
pub(super) const STEP_BUDGET: Duration = Duration::from_millis(40);

/// In `PreUpdate`, so that everything is drawn for this picture's time and camera.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CameraSystems {
    /// Moves the time on, and sets the [`Vantage`].
    Play,
    /// Places the camera.
    Aim,
}

/// The camera that the simulation is drawn for. There must be just one.
///
/// It is given the tone mapping, the antialiasing and the bloom that the picture's quality needs.
#[derive(Component, ExtractComponent, Clone, Copy, Debug, Default)]
#[require(Camera3d)]
pub struct SceneCamera;

/// While it is down, the run stands still and costs nothing to draw.
#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Curtain {
    #[default]
    Up,
    Down,
}

pub(super) fn is_up(curtain: Res<Curtain>) -> bool {
    *curtain == Curtain::Up
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Curtain>()
        .add_plugins(ExtractComponentPlugin::<SceneCamera>::default())
        .add_systems(
            PostUpdate,
            (take_in_the_whole.after(CameraUpdateSystems))
                .before(VisibilitySystems::UpdateFrusta)
                .before(SimulationLightSystems::UpdateDirectionalLightCascades),
        )
        .configure_sets(PreUpdate, (CameraSystems::Play, CameraSystems::Aim).chain())
        .add_systems(PreUpdate, (play.run_if(is_up), arrange_floors, find_vantage).chain().in_set(CameraSystems::Play))
        .add_systems(
            PreUpdate,
            (viewpoint::frame_floors.run_if(resource_changed::<Stacking>), aim).chain().in_set(CameraSystems::Aim),
        );
}

fn play(time: Res<Time<Real>>, mut playback: ResMut<Playback>, mut rig: ResMut<Rig>, twin: Option<NonSendMut<Twin>>) {
    let due_s = playback.time_after(time.delta());
    match twin {
        Some(mut twin) => twin.keep_pace(&mut playback, due_s),
        None => rig.play_to(&mut playback, due_s, Patience::Until(Instant::now() + STEP_BUDGET)),
    }
}

fn arrange_floors(playback: Res<Playback>, rig: Res<Rig>, mut stacking: ResMut<Stacking>) {
    if let Some(wanted) = rig.floors(&playback).filter(|&wanted| wanted != (stacking.arrangement, stacking.chosen)) {
        (stacking.arrangement, stacking.chosen) = wanted;
    }
}

fn find_vantage(playback: Res<Playback>, rig: Res<Rig>, mut vantage: ResMut<Vantage>) {
    vantage.set_if_neq(Vantage { inside: rig.inside(&playback) });
}

fn aim(
    playback: Res<Playback>,
    rig: Res<Rig>,
    mut viewpoint: ResMut<Viewpoint>,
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
