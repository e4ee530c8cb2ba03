//! The small parts that sounds are made of. Frequencies are in cycles per sample.

use std::f32::consts::{PI, TAU};

#[derive(Clone, Copy, Default)]
pub(super) struct LowPass(f32);

impl LowPass {
    pub fn pass(&mut self, input: f32, frequency: f32) -> f32 {
        self.0 += (TAU * frequency).min(1.0) * (input - self.0);
        self.0
    }
}

/// A state-variable filter, which stays stable while its frequency moves.
#[derive(Clone, Copy, Default)]
pub(super) struct BandPass {
    band: f32,
    low: f32,
}

impl BandPass {
    /// Passes `frequency` unchanged. `width` is the band's, as a share of that.
    pub fn pass(&mut self, input: f32, frequency: f32, width: f32) -> f32 {
        let gain = PI * frequency;
        let band = (self.band + gain * (input - self.low)) / (1.0 + gain * (gain + width));
        self.band = 2.0 * band - self.band;
        self.low += 2.0 * gain * band;
        band * width
    }
}

/// The reverberation of a large room.
pub(super) struct Hall {
    echoes: [Echo; 4],
}

struct Echo {
    samples: Vec<f32>,
    next: usize,
    dulling: LowPass,
}

impl Hall {
    pub fn new(rate_hz: f32) -> Self {
        let echo = |delay_s: f32| Echo {
            samples: vec![0.0; (delay_s * rate_hz) as usize + 1],
            next: 0,
            dulling: LowPass::default(),
        };
        Self { echoes: [0.0371, 0.0533, 0.0677, 0.0893].map(echo) }
    }

    /// What comes back to the left and the right. Each echo feeds all four, so they soon blur.
    pub fn answer(&mut self, [left, right]: [f32; 2], dulled_above: f32) -> [f32; 2] {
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
