//! From values to colours, and the keys that say so. Lightness changes steadily along every ramp, so it can be read
//! without telling hues apart.

use bevy::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::view) enum ColourRamp {
    /// From cream through orange to plum, for what is dangerous when high.
    Warm,
    /// From pale green through teal to deep blue.
    Cool,
    /// The same backwards, for what matters most when low.
    CoolReversed,
}

impl ColourRamp {
    pub fn at(self, share: f32) -> Srgba {
        let share = if self == Self::CoolReversed { 1.0 - share } else { share }.clamp(0.0, 1.0);
        let (hues, most_chroma) = if self == Self::Warm { ((100.0, -45.0), 0.18) } else { ((115.0, 280.0), 0.115) };
        let chroma = most_chroma * (1.0 - 2.4 * (share - 0.55).powi(2));
        let colour = Oklcha::lch(0.96.lerp(0.32, share), chroma, f32::lerp(hues.0, hues.1, share).rem_euclid(360.0));
        Srgba::from_vec4(Srgba::from(colour).to_vec4().clamp(Vec4::ZERO, Vec4::ONE))
    }
}

/// Bands of values, which take equal shares of a ramp.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::view) struct ColourScale {
    /// Rising; one more than there are bands.
    pub edges: Vec<f32>,
    pub ramp: ColourRamp,
    /// Whether each band is of one colour.
    pub is_stepped: bool,
}

impl ColourScale {
    /// At most ten bands of a round width, which cover these values.
    pub fn round(least: f32, greatest: f32, ramp: ColourRamp) -> Self {
        let span = (greatest - least).max(1e-3);
        let power = 10f32.powf((span / 10.0).log10().floor());
        let counted =
            |width: f32| ((least / width + 1e-4).floor() as i64, ((least + span) / width - 1e-4).ceil() as i64);
        let fits = |width: &f32| counted(*width).1 - counted(*width).0 <= 10;
        let width = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * power).into_iter().find(fits).unwrap_or(20.0 * power);
        let (first, last) = counted(width);
        Self { edges: (first..=last.max(first + 1)).map(|edge| edge as f32 * width).collect(), ramp, is_stepped: false }
    }

    pub fn bands(&self) -> usize {
        self.edges.len() - 1
    }

    /// How far along the ramp a value lies, from 0 to 1.
    pub fn share(&self, value: f32) -> f32 {
        let band = self.edges.partition_point(|&edge| edge <= value).clamp(1, self.bands()) - 1;
        let within = (value - self.edges[band]) / (self.edges[band + 1] - self.edges[band]);
        (band as f32 + within.clamp(0.0, 1.0)) / self.bands() as f32
    }

    pub fn colour(&self, value: f32) -> Srgba {
        let (share, bands) = (self.share(value), self.bands() as f32);
        self.ramp.at(if self.is_stepped { (share * bands).floor() / (bands - 1.0) } else { share })
    }

    /// One for each band if it is stepped, and otherwise so many from end to end.
    pub fn colours(&self, smooth_count: usize) -> Vec<Srgba> {
        let count = if self.is_stepped { self.bands() } else { smooth_count };
        (0..count).map(|index| self.ramp.at(index as f32 / (count - 1) as f32)).collect()
    }

    /// With a tick at the edges of its bands; at every other one if there are many.
    pub fn keys(&self) -> LegendKeys {
        let every = if self.bands() > 6 { 2 } else { 1 };
        self.bar((0..=self.bands()).step_by(every).map(|edge| self.tick(edge, number)).collect(), Vec::new())
    }

    /// With ticks only between its bands, since the first and the last have no end.
    pub fn open_keys(&self, label: impl Fn(f32) -> String, band_names: Vec<String>) -> LegendKeys {
        self.bar((1..self.bands()).map(|edge| self.tick(edge, &label)).collect(), band_names)
    }

    fn tick(&self, edge: usize, label: impl Fn(f32) -> String) -> LegendTick {
        LegendTick { share: edge as f32 / self.bands() as f32, label: label(self.edges[edge]) }
    }

    fn bar(&self, ticks: Vec<LegendTick>, band_names: Vec<String>) -> LegendKeys {
        LegendKeys::Bar { colours: self.colours(32), is_stepped: self.is_stepped, ticks, band_names }
    }
}

/// Without the noise of rounding.
pub(super) fn number(value: f32) -> String {
    format!("{}", (f64::from(value) * 1e4).round() / 1e4 + 0.0)
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum LegendKeys {
    #[default]
    None,
    Swatches(Vec<Swatch>),
    /// Colours from left to right: in equal blocks if it is stepped, and otherwise running into each other.
    Bar {
        colours: Vec<Srgba>,
        is_stepped: bool,
        ticks: Vec<LegendTick>,
        band_names: Vec<String>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Swatch {
    pub colour: Srgba,
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LegendTick {
    /// How far along the bar, from 0 to 1.
    pub share: f32,
    pub label: String,
}
