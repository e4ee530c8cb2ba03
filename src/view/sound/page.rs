//! Plays the sound in a browser, which queues it a little ahead of the picture.

use bevy::prelude::*;

use super::soundscape::{Listener, Sound, Soundscape};
use super::synth::Synth;
use crate::browser;
use crate::view::playback::Playback;
use crate::view::scene_camera::{CameraFloor, SceneCamera};

const RATE_HZ: u32 = 48_000;
/// The queue has to last until the next picture, even if that is late.
const AHEAD_S: std::ops::RangeInclusive<f64> = 0.15..=1.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, play.run_if(|sound: Res<Sound>| sound.is_on));
}

fn play(
    (playback, camera_floor, time): (Res<Playback>, Res<CameraFloor>, Res<Time<Real>>),
    camera: Single<&Transform, With<SceneCamera>>,
    mut synth: Local<Option<Synth>>,
) {
    let samples =
        browser::samples_wanted(RATE_HZ, (3.0 * time.delta_secs_f64()).clamp(*AHEAD_S.start(), *AHEAD_S.end()));
    if samples == 0 {
        return;
    }
    let listener = Listener::at(&camera, *camera_floor);
    let scape = if playback.is_playing { Soundscape::heard(&playback, listener) } else { Soundscape::default() };
    let synth = synth.get_or_insert_with(|| Synth::new(RATE_HZ));
    let (left, right): (Vec<f32>, Vec<f32>) = (0..samples).map(|_| <(f32, f32)>::from(synth.sample(&scape))).unzip();
    browser::play_samples(&left, &right);
}
