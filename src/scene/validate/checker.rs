//! Ranges, and the list of the fields that are outside theirs.

use std::ops::RangeInclusive;

use crate::scene::limits::{LONGEST_NAME, MOST_PEOPLE};
use crate::scene::{Distribution, FieldPath, Problem};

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

#[derive(Default)]
pub(super) struct Checker {
    pub problems: Vec<Problem>,
}

impl Checker {
    pub fn refuse(&mut self, path: FieldPath, message: impl Into<String>) {
        self.problems.push(Problem::error(path, message));
    }

    pub fn number<T: Into<f64> + std::fmt::Display + Copy>(&mut self, path: FieldPath, value: T, allowed: Allowed) {
        let Allowed { least, greatest, unit } = allowed;
        // In single precision, where a field of that type meets its limits exactly.
        if !(least as f32..=greatest as f32).contains(&(value.into() as f32)) {
            // Otherwise 1e300 would be spelled with all its digits.
            let value = if value.into().abs() < 1e15 { value.to_string() } else { format!("{:.3e}", value.into()) };
            self.refuse(path, format!("{value} is out of range; the limits are {least} to {greatest}{unit}"));
        }
    }

    pub fn optional<T: Into<f64> + std::fmt::Display + Copy>(
        &mut self,
        path: FieldPath,
        value: Option<T>,
        allowed: Allowed,
    ) {
        if let Some(value) = value {
            self.number(path, value, allowed);
        }
    }

    /// Names reach terminals and tables, where a control character would act rather than show.
    pub fn name(&mut self, path: FieldPath, name: &str) {
        if name.contains(char::is_control) {
            self.refuse(path, "a name must be one line, with no control characters");
        } else if name.chars().count() > LONGEST_NAME {
            self.refuse(path, format!("the name is past the limit of {LONGEST_NAME} characters"));
        }
    }
}
