//! Makes samples from soundscapes. The same soundscapes always give the same samples.

use std::f32::consts::TAU;

use bevy::math::Vec2;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::filters::{BandPass, Hall, LowPass};
use super::soundscape::{Signal, Soundscape};
use super::voice::Voice;

const VOICES_PER_EAR: usize = 9;
/// Levels follow the soundscape within about this time, so that a new picture makes no click.
const FOLLOWING_S: f32 = 0.08;

pub(super) struct Synth {
    sample_s: f32,
    dice: Xoshiro256PlusPlus,
    /// Since the first sample.
    time_s: f64,
    /// The signal keeps its own time, so it sounds right at any speed of playback.
    ringing_s: f64,
    signal: Signal,
    /// Of the alarm, the voices, the footsteps, the fire and the sea.
    levels: [Vec2; 5],
    ears: [Ear; 2],
    hall: Hall,
}

/// Each ear has noises of its own, so that the crowd, the fire and the sea sound wide.
#[derive(Default)]
struct Ear {
    voices: Vec<Voice>,
    step: Burst,
    crackle: Burst,
    roar: [LowPass; 2],
    swell: [LowPass; 2],
    spray: BandPass,
}

/// Noise that starts at random and dies away.
#[derive(Default)]
struct Burst {
    level: f32,
    pitch_hz: f32,
    tone: BandPass,
}

impl Synth {
    pub fn new(rate_hz: u32) -> Self {
        let mut dice = Xoshiro256PlusPlus::seed_from_u64(0);
        let ears = [(); 2].map(|()| Ear {
            voices: (0..VOICES_PER_EAR).map(|_| Voice::new(dice.random_range(95.0..235.0))).collect(),
            ..Ear::default()
        });
        let (sample_s, hall) = (1.0 / rate_hz as f32, Hall::new(rate_hz as f32));
        Self {
            sample_s,
            dice,
            time_s: 0.0,
            ringing_s: 0.0,
            signal: Signal::Building,
            levels: [Vec2::ZERO; 5],
            ears,
            hall,
        }
    }

    /// The next sample for the left and for the right, each between -1 and 1.
    pub fn sample(&mut self, scape: &Soundscape) -> [f32; 2] {
        let Self { sample_s, dice, .. } = self;
        let sample_s = *sample_s;
        for (level, wanted) in
            self.levels.iter_mut().zip([scape.alarm, scape.voices, scape.footsteps, scape.fire, scape.sea])
        {
            *level = level.lerp(wanted, sample_s / FOLLOWING_S);
            if wanted == Vec2::ZERO && level.max_element() < 1e-5 {
                *level = Vec2::ZERO;
            }
        }
        let [alarm, voices, footsteps, fire, sea] = self.levels;
        self.time_s += f64::from(sample_s);
        self.ringing_s = if alarm == Vec2::ZERO { 0.0 } else { self.ringing_s + f64::from(sample_s) };
        self.signal = scape.signal.unwrap_or(self.signal);
        let tone = self.signal.sample(self.ringing_s);

        let (mut indoors, mut outdoors) = ([0.0; 2], [0.0; 2]);
        for (side, ear) in self.ears.iter_mut().enumerate() {
            let babble: f32 =
                ear.voices.iter_mut().map(|voice| voice.sample(dice, sample_s, scape.signal.is_some())).sum();
            let steps = ear.step.sample(dice, sample_s, 2.0 + 22.0 * footsteps[side], 0.022, 150.0..700.0);
            indoors[side] = 0.2 * alarm[side] * tone
                + 0.3 * voices[side] * babble
                + 1.3 * footsteps[side] * steps
                + fire[side] * ear.fire(dice, sample_s);
            outdoors[side] = 0.5 * sea[side] * ear.sea(dice, sample_s, self.time_s + 1.7 * side as f64);
        }
        let echoes = self.hall.answer(indoors, 2500.0 * sample_s);
        [0, 1].map(|side| (0.8 * indoors[side] + 0.55 * echoes[side] + outdoors[side]).tanh())
    }
}

impl Signal {
    fn sample(self, ringing_s: f64) -> f32 {
        const EDGE_S: f32 = 0.015;
        // Where in a blast it is, and how long that is.
        let (pitch_hz, (into_s, blast_s)) = match self {
            Self::Building => (
                520.0,
                match (ringing_s % 4.0) as f32 {
                    since_s @ ..3.0 => (since_s.fract(), 0.5),
                    _ => (0.0, 0.0),
                },
            ),
            Self::Ship => (
                330.0,
                match (ringing_s % 20.0) as f32 {
                    since_s @ ..7.0 => (since_s.fract(), 0.6),
                    since_s => (since_s - 7.0, 4.0),
                },
            ),
        };
        let cycle = TAU * (ringing_s * pitch_hz).fract() as f32;
        let tone = cycle.sin() + 0.2 * (2.0 * cycle).sin() + 0.33 * (3.0 * cycle).sin() + 0.15 * (5.0 * cycle).sin();
        tone * (into_s.min(blast_s - into_s) / EDGE_S).clamp(0.0, 1.0)
    }
}

/// White noise that is as loud in any band at every sample rate.
fn hiss(dice: &mut Xoshiro256PlusPlus, sample_s: f32) -> f32 {
    (2.0 * dice.random::<f32>() - 1.0) / (48_000.0 * sample_s).sqrt()
}

impl Ear {
    fn fire(&mut self, dice: &mut Xoshiro256PlusPlus, sample_s: f32) -> f32 {
        let roar =
            self.roar.iter_mut().fold(hiss(dice, sample_s), |noise, filter| filter.pass(noise, 220.0 * sample_s));
        1.6 * roar + 1.1 * self.crackle.sample(dice, sample_s, 16.0, 0.005, 1200.0..5000.0)
    }

    /// Two trains of waves, which never quite repeat. Each breaks with a hiss.
    fn sea(&mut self, dice: &mut Xoshiro256PlusPlus, sample_s: f32, time_s: f64) -> f32 {
        let wave = |period_s: f64| (TAU * (time_s / period_s).fract() as f32).sin();
        let (crest, noise) = (0.5 + 0.32 * wave(7.3) + 0.18 * wave(4.1), hiss(dice, sample_s));
        let wash =
            self.swell.iter_mut().fold(noise, |noise, filter| filter.pass(noise, (250.0 + 650.0 * crest) * sample_s));
        (0.25 + 0.55 * crest) * wash + 0.08 * crest.powi(3) * self.spray.pass(noise, 3000.0 * sample_s, 1.2)
    }
}

impl Burst {
    fn sample(
        &mut self,
        dice: &mut Xoshiro256PlusPlus,
        sample_s: f32,
        per_s: f32,
        decay_s: f32,
        pitches_hz: std::ops::Range<f32>,
    ) -> f32 {
        if dice.random::<f32>() < per_s * sample_s {
            (self.level, self.pitch_hz) = (0.15 + 0.85 * dice.random::<f32>().powi(3), dice.random_range(pitches_hz));
        }
        self.level = (self.level * (1.0 - sample_s / decay_s)).max(1e-9);
        self.tone.pass(hiss(dice, sample_s) * self.level, self.pitch_hz * sample_s, 0.8)
    }
}
