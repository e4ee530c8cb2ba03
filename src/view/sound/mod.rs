//! Sound: what is heard where the camera is, its synthesis, and its playback: in a browser, or with the feature `sound`.

#[cfg(feature = "sound")]
mod device;
#[cfg(target_family = "wasm")]
mod page;
mod soundscape;
mod synth;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

use super::offscreen::OffscreenRenderer;
pub(crate) use soundscape::Sound;
use soundscape::{Listener, Soundscape};
use synth::Synth;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Sound>();
    #[cfg(feature = "sound")]
    app.add_plugins(device::plugin);
    #[cfg(target_family = "wasm")]
    app.add_plugins(page::plugin);
}

/// Takes down what is heard at the camera, for a film.
pub(crate) struct SoundRecorder {
    synth: Synth,
    samples: u64,
}

impl SoundRecorder {
    pub const RATE_HZ: u32 = 48_000;

    pub fn new() -> Self {
        Self { synth: Synth::new(Self::RATE_HZ), samples: 0 }
    }

    /// The sound of the renderer's last picture, up to a time of the film. Its pitch is the same at any speed.
    pub fn listen(&mut self, renderer: &mut OffscreenRenderer, until_s: f64) -> Vec<[f32; 2]> {
        let camera = renderer.camera().map(|(_, place)| place.compute_transform()).unwrap_or_default();
        let scape = Soundscape::heard(renderer.playback(), Listener::at(&camera, *renderer.world().resource()));
        let until = (until_s * f64::from(Self::RATE_HZ)).round() as u64;
        (std::mem::replace(&mut self.samples, until)..until).map(|_| self.synth.sample(&scape)).collect()
    }
}
