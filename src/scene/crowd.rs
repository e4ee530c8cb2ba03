//! Who is there at the start, or enters later.

use serde::{Deserialize, Serialize};

use super::{Point, Shape};

/// A normal distribution is cut off this many deviations from its mean.
const NORMAL_CUT_OFF: f32 = 3.0;

/// People who share a start and a description. Give either `at`, or `area` and `count`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Crowd {
    /// A name for tables and messages.
    pub name: String,
    /// One person stands at each of these points.
    pub at: Vec<Point>,
    /// People are placed at random in this area. Those who find no room enter as it appears.
    pub area: Option<Shape>,
    /// How many start in `area`.
    pub count: Option<u32>,
    /// Desired walking speed, in m/s.
    pub speed: Distribution,
    /// Body radius, in metres. The default depends on the model.
    pub radius: Option<Distribution>,
    /// Seconds that a person stands still after entering.
    pub delay: Distribution,
    /// The exit that they head for as long as they believe it to be usable.
    pub exit: Option<String>,
    /// When the first of them enters, in seconds.
    pub enter_at: f64,
    /// People entering per second. By default all come at once.
    pub enter_rate: Option<f64>,
}

impl Default for Crowd {
    fn default() -> Self {
        Self {
            name: String::new(),
            at: Vec::new(),
            area: None,
            count: None,
            speed: Distribution::Normal(1.34, 0.26),
            radius: None,
            delay: Distribution::Fixed(0.0),
            exit: None,
            enter_at: 0.0,
            enter_rate: None,
        }
    }
}

/// A value that is drawn for each person.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Distribution {
    /// The same for all.
    Fixed(f32),
    /// Evenly spread from the least to the greatest.
    Uniform(f32, f32),
    /// Mean and standard deviation, cut off at three deviations and at the field's allowed range.
    Normal(f32, f32),
}

impl Distribution {
    /// The values that can be drawn, before the field's allowed range is applied.
    pub(crate) fn support(self) -> std::ops::RangeInclusive<f32> {
        match self {
            Self::Fixed(value) => value..=value,
            Self::Uniform(least, greatest) => least..=greatest,
            Self::Normal(mean, deviation) => mean - NORMAL_CUT_OFF * deviation..=mean + NORMAL_CUT_OFF * deviation,
        }
    }
}
