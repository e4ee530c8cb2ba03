//! Sound: what is heard where the camera is, its synthesis, and with the feature `sound` its playback.

#[cfg(feature = "sound")]
mod device;
mod filters;
mod microphone;
mod soundscape;
mod switch;
mod synth;
#[cfg(test)]
mod tests;
mod voice;

use bevy::prelude::*;

pub(crate) use microphone::SoundRecorder;
pub(crate) use switch::Sound;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Sound>();
    #[cfg(feature = "sound")]
    app.add_plugins(device::plugin);
}
