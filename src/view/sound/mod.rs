//! Sound: what is heard where the camera is, its synthesis, and with the feature `sound` its playback.

#[cfg(feature = "sound")]
mod device;
mod filters;
mod microphone;
mod soundscape;
mod synth;
#[cfg(test)]
mod tests;
mod voice;

use bevy::prelude::*;

pub(crate) use microphone::Microphone;

/// Whether the window plays sound, if it can.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sound {
    pub is_on: bool,
}

impl Default for Sound {
    fn default() -> Self {
        Self { is_on: true }
    }
}

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Sound>();
    #[cfg(feature = "sound")]
    app.add_plugins(device::plugin);
}
