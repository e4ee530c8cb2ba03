//! Making a camera path by dropping keyframes, and choosing among the cameras that are for films.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::scene::Keyframe;
use crate::ui::paint::captions::clock;
use crate::ui::paint::notices::Notices;
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::state::cameras;
use crate::ui::state::keyframes::{self, Keyframes};
use crate::view::{CameraChoice, CameraFloor, PathCamera, Playback, Rig, Stacking, to_scene};

pub(super) fn show(ui: &mut Ui, playback: &Playback, path: &mut Keyframes, commands: &mut Commands) {
    let mut choices =
        vec![("Director (7)".to_owned(), CameraChoice::Director), ("Orbit".to_owned(), CameraChoice::Orbit)];
    choices.extend(playback.recorded_pose().map(|_| ("The visitor's walk".to_owned(), CameraChoice::Walk)));
    let paths = playback.site().scene().cameras.iter().filter(|camera| camera.name != keyframes::NAME);
    choices.extend(paths.map(|camera| (camera.name.clone(), CameraChoice::Path(camera.name.clone()))));
    for (label, choice) in choices {
        if ui.button(label).clicked() {
            commands.run_system_cached_with(choose, choice);
        }
    }
    ui.separator();
    if ui.button("Drop a keyframe here (K)").clicked() {
        commands.run_system_cached(add_keyframe);
    }
    if ui.add_enabled(!path.0.is_empty(), Button::new("Play your path")).clicked() {
        commands.run_system_cached(play_path);
    }
    path.0.retain(|keyframe| !ui.button(format!("Remove the keyframe at {}", clock(keyframe.time))).clicked());
}

fn choose(In(choice): In<CameraChoice>, playback: Res<Playback>, mut rig: ResMut<Rig>) {
    if let Ok(chosen) = Rig::new(choice, None, &playback) {
        *rig = chosen;
    }
}

fn play_path(keyframes: Res<Keyframes>, mut playback: ResMut<Playback>, mut rig: ResMut<Rig>) {
    if let Some(path) = PathCamera::new(&keyframes.0, playback.site()) {
        playback.seek(keyframes.0[0].time.max(0.0));
        (*rig, playback.is_playing) = (Rig::Path(path), true);
    }
}

/// The view as it is, for the time shown. It takes the place of an earlier one for that time.
pub fn add_keyframe(
    (playback, stacking): (Res<Playback>, Res<Stacking>),
    (camera_floor, projection): (Res<CameraFloor>, Res<ScreenProjection>),
    (mut keyframes, mut notices): (ResMut<Keyframes>, ResMut<Notices>),
) {
    let keyframe = keyframe_of_view(&playback, &stacking, camera_floor.inside.is_some(), &projection);
    let keyframes = &mut keyframes.0;
    keyframes.retain(|other| other.time != keyframe.time);
    let (place, time) = (keyframes.partition_point(|other| other.time < keyframe.time), clock(keyframe.time));
    keyframes.insert(place, keyframe);
    let advice = "Move the time and the camera, and drop another.";
    notices.post(format!("Keyframe {} of {}, at {time}. {advice}", place + 1, keyframes.len()));
}

fn keyframe_of_view(
    playback: &Playback,
    stacking: &Stacking,
    is_inside: bool,
    projection: &ScreenProjection,
) -> Keyframe {
    const NEAR_M: f32 = 6.0;
    let site = playback.site();
    let (eye, forward) = (projection.transform.translation(), projection.transform.forward());
    let floor = Vec3::Y * stacking.floor_height_m(stacking.chosen);
    let to_the_floor_m = Ray3d::new(eye, forward).intersect_plane(floor, InfinitePlane3d::new(Vec3::Y));
    let away_m = to_the_floor_m.filter(|_| !is_inside).map_or(NEAR_M, |away_m| away_m.clamp(NEAR_M, 1000.0));
    let middle = eye + forward * away_m;
    // Measured in the picture, because a plan has no perspective and so no angle of its own.
    let points_per_m = projection
        .project(middle)
        .zip(projection.project(middle + *projection.transform.up()))
        .map(|(a, b)| a.distance(b));
    let half_height_m = points_per_m.map_or(away_m / 2.0, |points| projection.height() / 2.0 / points);
    // Looking straight down, the camera would not know which way is up.
    let tilt = if forward.y < -0.999 { projection.transform.up() * 0.002 * away_m } else { Vec3::ZERO };
    let chosen = cameras::chosen_floor(stacking).filter(|_| !is_inside);
    Keyframe {
        time: (playback.picture_s() * 100.0).round() / 100.0,
        eye: to_scene(site, eye),
        look_at: to_scene(site, middle + tilt),
        field_of_view: ((20.0 * half_height_m.atan2(away_m).to_degrees()).round() / 10.0).clamp(5.0, 120.0),
        floors: (!is_inside).then_some(stacking.arrangement),
        floor: chosen.map(|floor| site.floor(floor).name.clone()),
        cut: false,
    }
}
