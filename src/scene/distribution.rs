//! Values that differ from person to person.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

/// A normal distribution is cut off this many deviations from its mean.
const NORMAL_CUT_OFF: f32 = 3.0;

/// A value that is drawn for each person. It never leaves the field's allowed range.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Distribution {
    /// The same for all.
    Fixed(f32),
    /// Evenly spread from the least to the greatest.
    Uniform(f32, f32),
    /// Mean and standard deviation, cut off at three deviations.
    Normal(f32, f32),
    /// Mean and standard deviation of the value's natural logarithm, cut off at three deviations.
    LogNormal(f32, f32),
    /// A log-normal value added to the third number, and cut off at the fourth.
    ShiftedLogNormal(f32, f32, f32, f32),
}

impl Distribution {
    /// The values that can be drawn, before the field's allowed range is applied.
    pub(crate) fn support(self) -> RangeInclusive<f32> {
        match self {
            Self::Fixed(value) => value..=value,
            Self::Uniform(least, greatest) | Self::ShiftedLogNormal(_, _, least, greatest) => least..=greatest,
            Self::Normal(mean, deviation) => mean - NORMAL_CUT_OFF * deviation..=mean + NORMAL_CUT_OFF * deviation,
            Self::LogNormal(mean, deviation) => {
                let logarithms = Self::Normal(mean, deviation).support();
                libm::expf(*logarithms.start())..=libm::expf(*logarithms.end())
            }
        }
    }
}
