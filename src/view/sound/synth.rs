//! Makes samples from soundscapes. The same soundscapes always give the same samples.

use std::f32::consts::{PI, TAU};
use std::ops::Range;

use bevy::math::Vec2;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::{RngExt, SeedableRng};

use super::soundscape::{AlarmSignal, Soundscape};

const VOICES_PER_CHANNEL: usize = 9;
/// Levels follow the soundscape within about this time, so that a new picture makes no click.
const FOLLOWING_S: f32 = 0.08;

pub(super) struct Synth {
    sample_s: f32,
    rng: Rng,
    /// Since the first sample.
    time_s: f64,
    /// The signal keeps its own time, so it sounds right at any speed of playback.
    ringing_s: f64,
    signal: AlarmSignal,
    /// Of the alarm, the voices, the footsteps, the fire and the sea.
    levels: [Vec2; 5],
    channels: [Channel; 2],
    reverb: Reverb,
}

/// Each channel has noises of its own, so that the crowd, the fire and the sea sound wide.
#[derive(Default)]
struct Channel {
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
        let mut rng = Rng::seed_from_u64(0);
        let channels = [(); 2].map(|()| Channel {
            voices: (0..VOICES_PER_CHANNEL).map(|_| Voice::new(rng.random_range(95.0..235.0))).collect(),
            ..Channel::default()
        });
        let (sample_s, reverb) = (1.0 / rate_hz as f32, Reverb::new(rate_hz as f32));
        Self {
            sample_s,
            rng,
            time_s: 0.0,
            ringing_s: 0.0,
            signal: AlarmSignal::Building,
            levels: [Vec2::ZERO; 5],
            channels,
            reverb,
        }
    }

    /// The next sample for the left and for the right, each between -1 and 1.
    pub fn sample(&mut self, scape: &Soundscape) -> [f32; 2] {
        let Self { sample_s, rng, .. } = self;
        let sample_s = *sample_s;
        let wanted = [scape.alarm, scape.voices, scape.footsteps, scape.fire, scape.sea];
        for (level, wanted) in self.levels.iter_mut().zip(wanted) {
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
        for (side, channel) in self.channels.iter_mut().enumerate() {
            let babble: f32 =
                channel.voices.iter_mut().map(|voice| voice.sample(rng, sample_s, scape.signal.is_some())).sum();
            let steps = channel.step.sample(rng, sample_s, 2.0 + 22.0 * footsteps[side], 0.022, 150.0..700.0);
            indoors[side] = 0.2 * alarm[side] * tone
                + 0.3 * voices[side] * babble
                + 1.3 * footsteps[side] * steps
                + fire[side] * channel.fire(rng, sample_s);
            outdoors[side] = 0.5 * sea[side] * channel.sea(rng, sample_s, self.time_s + 1.7 * side as f64);
        }
        let echoes = self.reverb.process(indoors, 2500.0 * sample_s);
        [0, 1].map(|side| (0.8 * indoors[side] + 0.55 * echoes[side] + outdoors[side]).tanh())
    }
}

impl AlarmSignal {
    fn sample(self, ringing_s: f64) -> f32 {
        const EDGE_S: f32 = 0.015;
        let (pitch_hz, period_s) = if self == Self::Ship { (330.0, 20.0) } else { (520.0, 4.0) };
        // Where in a blast it is, and how long that is.
        let (into_s, blast_s) = match (self, (ringing_s % period_s) as f32) {
            (Self::Building, since_s @ ..3.0) => (since_s.fract(), 0.5),
            (Self::Building, _) => (0.0, 0.0),
            (Self::Ship, since_s @ ..7.0) => (since_s.fract(), 0.6),
            (Self::Ship, since_s) => (since_s - 7.0, 4.0),
        };
        let cycle = TAU * (ringing_s * pitch_hz).fract() as f32;
        let tone = cycle.sin() + 0.2 * (2.0 * cycle).sin() + 0.33 * (3.0 * cycle).sin() + 0.15 * (5.0 * cycle).sin();
        tone * (into_s.min(blast_s - into_s) / EDGE_S).clamp(0.0, 1.0)
    }
}

/// White noise that is as loud in any band at every sample rate.
fn white_noise(rng: &mut Rng, sample_s: f32) -> f32 {
    (2.0 * rng.random::<f32>() - 1.0) / (48_000.0 * sample_s).sqrt()
}

impl Channel {
    fn fire(&mut self, rng: &mut Rng, sample_s: f32) -> f32 {
        let roar =
            self.roar.iter_mut().fold(white_noise(rng, sample_s), |noise, filter| filter.pass(noise, 220.0 * sample_s));
        1.6 * roar + 1.1 * self.crackle.sample(rng, sample_s, 16.0, 0.005, 1200.0..5000.0)
    }

    /// Two trains of waves, which never quite repeat. Each breaks with a hiss.
    fn sea(&mut self, rng: &mut Rng, sample_s: f32, time_s: f64) -> f32 {
        let wave = |period_s: f64| (TAU * (time_s / period_s).fract() as f32).sin();
        let (crest, noise) = (0.5 + 0.32 * wave(7.3) + 0.18 * wave(4.1), white_noise(rng, sample_s));
        let wash =
            self.swell.iter_mut().fold(noise, |noise, filter| filter.pass(noise, (250.0 + 650.0 * crest) * sample_s));
        (0.25 + 0.55 * crest) * wash + 0.08 * crest.powi(3) * self.spray.pass(noise, 3000.0 * sample_s, 1.2)
    }
}

impl Burst {
    fn sample(&mut self, rng: &mut Rng, sample_s: f32, per_s: f32, decay_s: f32, pitches_hz: Range<f32>) -> f32 {
        if rng.random::<f32>() < per_s * sample_s {
            (self.level, self.pitch_hz) = (0.15 + 0.85 * rng.random::<f32>().powi(3), rng.random_range(pitches_hz));
        }
        self.level = (self.level * (1.0 - sample_s / decay_s)).max(1e-9);
        self.tone.pass(white_noise(rng, sample_s) * self.level, self.pitch_hz * sample_s, 0.8)
    }
}

/// The two lowest resonances of the mouth for five vowels, in Hz.
const VOWELS: [[f32; 2]; 5] = [[750.0, 1200.0], [500.0, 1850.0], [310.0, 2200.0], [480.0, 880.0], [340.0, 800.0]];

/// A voice that says nothing: a buzz shaped into one vowel after another.
#[derive(Default)]
struct Voice {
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
    fn new(usual_pitch_hz: f32) -> Self {
        Self { usual_pitch_hz, said: 1.0, ..Self::default() }
    }

    /// An alarmed voice is higher and quicker, and pauses less.
    fn sample(&mut self, rng: &mut Rng, sample_s: f32, is_alarmed: bool) -> f32 {
        if self.said >= 1.0 {
            let (haste, pause_chance) = if is_alarmed { (1.2, 0.15) } else { (1.0, 0.3) };
            self.said = 0.0;
            self.syllable = Syllable {
                per_s: haste * rng.random_range(3.0..7.0),
                loudness: if rng.random_bool(pause_chance) { 0.0 } else { rng.random_range(0.4..1.0) },
                pitch_hz: haste * self.usual_pitch_hz * rng.random_range(0.82..1.25),
                vowel: VOWELS[rng.random_range(0..VOWELS.len())].map(|hz| hz * rng.random_range(0.88..1.15)),
            };
        }
        let Syllable { per_s, loudness, pitch_hz, vowel } = self.syllable;
        self.said += per_s * sample_s;
        self.cycle = (self.cycle + self.pitch.pass(pitch_hz, 2.5 * sample_s) * sample_s).fract();
        let breath = 2.0 * self.cycle - 1.0 + 0.5 * (rng.random::<f32>() - 0.5);
        let [low, high] = [0, 1].map(|which| {
            let resonance_hz = self.mouth[which].pass(vowel[which], 7.0 * sample_s);
            self.resonances[which].pass(breath, resonance_hz * sample_s, 0.22)
        });
        (low + 0.7 * high) * loudness * (4.0 * self.said * (1.0 - self.said)).max(0.0)
    }
}

/// The frequencies of all filters are in cycles per sample.
#[derive(Clone, Copy, Default)]
struct LowPass(f32);

impl LowPass {
    fn pass(&mut self, input: f32, frequency: f32) -> f32 {
        self.0 += (TAU * frequency).min(1.0) * (input - self.0);
        self.0
    }
}

/// A state-variable filter, which stays stable while its frequency moves.
#[derive(Clone, Copy, Default)]
struct BandPass {
    band: f32,
    low: f32,
}

impl BandPass {
    /// Passes `frequency` unchanged. `width` is the band's, as a share of that.
    fn pass(&mut self, input: f32, frequency: f32, width: f32) -> f32 {
        let gain = PI * frequency;
        let band = (self.band + gain * (input - self.low)) / (1.0 + gain * (gain + width));
        self.band = 2.0 * band - self.band;
        self.low += 2.0 * gain * band;
        band * width
    }
}

/// The reverberation of a large room.
struct Reverb {
    echoes: [DelayLine; 4],
}

struct DelayLine {
    samples: Vec<f32>,
    next: usize,
    dulling: LowPass,
}

impl Reverb {
    fn new(rate_hz: f32) -> Self {
        let echo = |delay_s: f32| DelayLine {
            samples: vec![0.0; (delay_s * rate_hz) as usize + 1],
            next: 0,
            dulling: LowPass::default(),
        };
        Self { echoes: [0.0371, 0.0533, 0.0677, 0.0893].map(echo) }
    }

    /// What comes back to the left and the right. Each echo feeds all four, so they soon blur.
    fn process(&mut self, [left, right]: [f32; 2], dulled_above: f32) -> [f32; 2] {
        const KEPT: f32 = 0.36;
        let [a, b, c, d] = self.echoes.each_mut().map(|echo| echo.dulling.pass(echo.samples[echo.next], dulled_above));
        let mixed = [a + b + c + d, a - b + c - d, a + b - c - d, a - b - c + d];
        for ((echo, mixed), input) in self.echoes.iter_mut().zip(mixed).zip([left, right, left, right]) {
            // The least offset keeps a dying echo from becoming a subnormal number, which is slow.
            echo.samples[echo.next] = input + KEPT * mixed + 1e-12;
            echo.next = (echo.next + 1) % echo.samples.len();
        }
        [0.5 * (a + c), 0.5 * (b + d)]
    }
}
