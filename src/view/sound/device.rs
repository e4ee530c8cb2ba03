//! Plays the sound on the system's usual device.

use std::sync::{Arc, Mutex};

use bevy::prelude::*;
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{ErrorKind, FromSample, SampleFormat, SizedSample};

use super::soundscape::{Listener, Sound, Soundscape};
use super::synth::Synth;
use crate::view::playback::Playback;
use crate::view::scene_camera::{CameraFloor, SceneCamera};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (open.run_if(is_first_wanted), listen.run_if(resource_exists::<AudioOutput>)).chain());
}

/// The sound stops when this is dropped.
#[derive(Resource)]
struct AudioOutput {
    heard: Arc<Mutex<Soundscape>>,
    _stream: cpal::Stream,
}

/// The device is left alone while the sound has never been on.
fn is_first_wanted(sound: Res<Sound>, mut was_wanted: Local<bool>) -> bool {
    sound.is_on && !std::mem::replace(&mut *was_wanted, true)
}

fn open(mut commands: Commands) {
    let heard = Arc::default();
    match play(Arc::clone(&heard)) {
        Ok(stream) => commands.insert_resource(AudioOutput { heard, _stream: stream }),
        Err(cause) => warn_of(&cause),
    }
}

fn warn_of(cause: &cpal::Error) {
    use std::io::Write;
    writeln!(std::io::stderr(), "warning: no sound can be played: {cause}").ok();
}

fn play(heard: Arc<Mutex<Soundscape>>) -> Result<cpal::Stream, cpal::Error> {
    let device = cpal::default_host().default_output_device().ok_or(ErrorKind::DeviceNotAvailable)?;
    let config = device.default_output_config()?;
    let build = match config.sample_format() {
        SampleFormat::I16 => stream::<i16>,
        SampleFormat::U16 => stream::<u16>,
        SampleFormat::I32 => stream::<i32>,
        _ => stream::<f32>,
    };
    let stream = build(&device, config.into(), heard)?;
    stream.play()?;
    Ok(stream)
}

fn stream<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    heard: Arc<Mutex<Soundscape>>,
) -> Result<cpal::Stream, cpal::Error> {
    let (channels, mut synth, mut scape) =
        (usize::from(config.channels), Synth::new(config.sample_rate), Soundscape::default());
    let fill = move |samples: &mut [T], _: &cpal::OutputCallbackInfo| {
        // The device must never wait for the picture.
        scape = heard.try_lock().map_or(scape, |heard| *heard);
        for frame in samples.chunks_mut(channels) {
            let [left, right] = synth.sample(&scape);
            frame.fill(T::EQUILIBRIUM);
            match frame {
                [only] => *only = T::from_sample(left.midpoint(right)),
                [first, second, ..] => (*first, *second) = (T::from_sample(left), T::from_sample(right)),
                [] => {}
            }
        }
    };
    let mut has_warned = false;
    let on_error = move |cause: cpal::Error| {
        let plays_on = matches!(cause.kind(), ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied);
        if !plays_on && !std::mem::replace(&mut has_warned, true) {
            warn_of(&cause);
        }
    };
    device.build_output_stream(config, fill, on_error, None)
}

fn listen(
    (sound, output): (Res<Sound>, Res<AudioOutput>),
    (playback, camera_floor): (Res<Playback>, Res<CameraFloor>),
    camera: Single<&Transform, With<SceneCamera>>,
) {
    let listener = Listener::at(&camera, *camera_floor);
    let scape =
        if sound.is_on && playback.is_playing { Soundscape::heard(&playback, listener) } else { Soundscape::default() };
    if let Ok(mut heard) = output.heard.lock() {
        *heard = scape;
    }
}
