//! Takes down what is heard at the camera, for a film.

use bevy::prelude::*;

use super::soundscape::{Listener, Soundscape};
use super::synth::Synth;
use crate::view::studio::OffscreenRenderer;

pub(crate) struct SoundRecorder {
    synth: Synth,
    samples: u64,
}

impl SoundRecorder {
    pub const RATE_HZ: u32 = 48_000;

    pub fn new() -> Self {
        Self { synth: Synth::new(Self::RATE_HZ), samples: 0 }
    }

    /// The sound of the studio's last picture, up to a time of the film. Its pitch is the same at any speed.
    pub fn listen(&mut self, renderer: &mut OffscreenRenderer, until_s: f64) -> Vec<[f32; 2]> {
        let camera: Transform = renderer.camera();
        let listener = Listener { at: camera.translation, right: *camera.right(), inside: renderer.vantage().inside };
        let scape = Soundscape::heard(renderer.playback(), listener);
        let until = (until_s * f64::from(Self::RATE_HZ)).round() as u64;
        (std::mem::replace(&mut self.samples, until)..until).map(|_| self.synth.sample(&scape)).collect()
    }
}
