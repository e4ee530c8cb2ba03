//! The ranges of numbers in a scene.

use std::ops::RangeInclusive;

use super::Distribution;
use super::limits::MOST_PEOPLE;

/// The values that a number may take.
#[derive(Clone, Copy)]
pub(crate) struct Allowed {
    pub(super) least: f64,
    pub(super) greatest: f64,
    pub(super) unit: &'static str,
}

pub(super) const fn allowed(least: f64, greatest: f64, unit: &'static str) -> Allowed {
    Allowed { least, greatest, unit }
}

pub(crate) const SPEED_M_S: Allowed = allowed(0.05, 10.0, " m/s");
pub(crate) const RADIUS_M: Allowed = allowed(0.1, 0.6, " m");
pub(crate) const TIME_S: Allowed = allowed(0.0, 86_400.0, " s");
pub(super) const COORDINATE_M: Allowed = allowed(-1e8, 1e8, " m");
pub(super) const THICKNESS_M: Allowed = allowed(0.01, 5.0, " m");
pub(super) const RATE: Allowed = allowed(0.01, 10_000.0, " people/s");
pub(super) const HEAD_COUNT: Allowed = allowed(0.0, MOST_PEOPLE as f64, " people");

impl Allowed {
    /// The values that the distribution can give in a field with this range.
    pub fn cut(self, distribution: Distribution) -> RangeInclusive<f32> {
        let support = distribution.support();
        support.start().max(self.least as f32)..=support.end().min(self.greatest as f32)
    }

    /// The product, as far as a factor may take it towards the ends of this range.
    pub fn scaled(self, value: f32, factor: f32) -> f32 {
        (value * factor).clamp(value.min(self.least as f32), value.max(self.greatest as f32))
    }
}
