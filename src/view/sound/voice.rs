//! A voice that says nothing: a buzz shaped into one vowel after another.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::filters::{BandPass, LowPass};

/// The two lowest resonances of the mouth for five vowels, in Hz.
const VOWELS: [[f32; 2]; 5] = [[750.0, 1200.0], [500.0, 1850.0], [310.0, 2200.0], [480.0, 880.0], [340.0, 800.0]];

#[derive(Default)]
pub(super) struct Voice {
    usual_pitch_hz: f32,
    syllable: Syllable,
    /// How much of the syllable has been said, from 0 to 1.
    said: f32,
    cycle: f32,
    pitch: LowPass,
    mouth: [LowPass; 2],
    resonances: [BandPass; 2],
}

#[derive(Default)]
struct Syllable {
    per_s: f32,
    loudness: f32,
    pitch_hz: f32,
    vowel: [f32; 2],
}

impl Voice {
    pub fn new(usual_pitch_hz: f32) -> Self {
        Self { usual_pitch_hz, said: 1.0, ..Self::default() }
    }

    /// An alarmed voice is higher and quicker, and pauses less.
    pub fn sample(&mut self, dice: &mut Xoshiro256PlusPlus, sample_s: f32, is_alarmed: bool) -> f32 {
        if self.said >= 1.0 {
            let (haste, pause_chance) = if is_alarmed { (1.2, 0.15) } else { (1.0, 0.3) };
            self.said = 0.0;
            self.syllable = Syllable {
                per_s: haste * dice.random_range(3.0..7.0),
                loudness: if dice.random_bool(pause_chance) { 0.0 } else { dice.random_range(0.4..1.0) },
                pitch_hz: haste * self.usual_pitch_hz * dice.random_range(0.82..1.25),
                vowel: VOWELS[dice.random_range(0..VOWELS.len())].map(|hz| hz * dice.random_range(0.88..1.15)),
            };
        }
        let Syllable { per_s, loudness, pitch_hz, vowel } = self.syllable;
        self.said += per_s * sample_s;
        self.cycle = (self.cycle + self.pitch.pass(pitch_hz, 2.5 * sample_s) * sample_s).fract();
        let breath = 2.0 * self.cycle - 1.0 + 0.5 * (dice.random::<f32>() - 0.5);
        let [low, high] = [0, 1].map(|which| {
            let resonance_hz = self.mouth[which].pass(vowel[which], 7.0 * sample_s);
            self.resonances[which].pass(breath, resonance_hz * sample_s, 0.22)
        });
        (low + 0.7 * high) * loudness * (4.0 * self.said * (1.0 - self.said)).max(0.0)
    }
}
