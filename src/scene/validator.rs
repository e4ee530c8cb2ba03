//! The ranges of numbers in a scene, and the checks that its fields share.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use bevy::math::DVec2;

use super::limits::LONGEST_NAME;
use super::{Distribution, FieldPath, MOST_PEOPLE, Point, Problem, Shape};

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
pub(super) const SHARE: Allowed = allowed(0.0, 1.0, "");
pub(super) const TURN_DEGREES: Allowed = allowed(-360.0, 360.0, " degrees");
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

/// Collects the fields that are outside their ranges.
pub(crate) struct Validator {
    pub problems: Vec<Problem>,
    pub missing_files: MissingFiles,
}

impl Validator {
    pub fn refuse(&mut self, path: FieldPath, message: impl Into<String>) {
        self.problems.push(Problem::error(path, message));
    }

    pub fn number<T: Into<f64> + Display + Copy>(&mut self, path: FieldPath, value: T, allowed: Allowed) {
        let Allowed { least, greatest, unit } = allowed;
        // In single precision, where a field of that type meets its limits exactly.
        if !(least as f32..=greatest as f32).contains(&(value.into() as f32)) {
            // Otherwise 1e300 would be spelled with all its digits.
            let value = if value.into().abs() < 1e15 { value.to_string() } else { format!("{:.3e}", value.into()) };
            self.refuse(path, format!("{value} is out of range; the limits are {least} to {greatest}{unit}"));
        }
    }

    pub fn optional<T: Into<f64> + Display + Copy>(&mut self, path: FieldPath, value: Option<T>, allowed: Allowed) {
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

    pub fn shape(&mut self, path: &FieldPath, shape: &Shape) {
        match shape {
            &Shape::Rect(x0, y0, x1, y1) => self.points(path, &[[x0, y0].into(), [x1, y1].into()]),
            &Shape::Circle(centre, radius) => {
                self.points(path, &[centre]);
                self.number(path.index(1), radius, allowed(0.01, 2500.0, " m"));
            }
            Shape::Polygon(corners) => self.outline(path, corners),
            Shape::Outlines(outlines) => outlines.iter().for_each(|corners| self.outline(path, corners)),
        }
    }

    pub fn span(&mut self, path: &FieldPath, from: Point, to: Point, Allowed { least, greatest, unit }: Allowed) {
        self.points(path, &[from, to]);
        let length_m = DVec2::from(from).distance(to.into());
        if !(least - 1e-6..=greatest).contains(&length_m) {
            let message = format!("it is {length_m:.2} m from `from`; the limits are {least} to {greatest}{unit}");
            self.refuse(path.field("to"), message);
        }
    }

    fn outline(&mut self, path: &FieldPath, corners: &[Point]) {
        if corners.len() < 3 {
            self.refuse(path.clone(), format!("an outline needs at least 3 corners, not {}", corners.len()));
        }
        self.points(path, corners);
    }

    pub fn points(&mut self, path: &FieldPath, points: &[Point]) {
        let is_allowed = |value: &f64| value.abs() <= COORDINATE_M.greatest;
        if let Some(value) = points.iter().flat_map(|point| [point.x, point.y]).find(|value| !is_allowed(value)) {
            self.number(path.clone(), value, COORDINATE_M);
        }
    }

    pub fn distribution(&mut self, path: FieldPath, distribution: Option<Distribution>, range: Allowed) {
        let Some(distribution) = distribution else { return };
        match distribution {
            Distribution::Fixed(value) => self.number(path, value, range),
            Distribution::Uniform(least, greatest) => {
                self.number(path.index(0), least, range);
                self.number(path.index(1), greatest, range);
                if least > greatest {
                    self.refuse(path, format!("the least value comes first: write Uniform({greatest}, {least})"));
                }
            }
            Distribution::LogNormal(mean, deviation) => self.log_normal(&path, libm::expf(mean), deviation, range),
            Distribution::ShiftedLogNormal(mean, deviation, least, greatest) => {
                self.number(path.index(0), mean, allowed(-20.0, 20.0, ""));
                self.number(path.index(2), least, range);
                self.number(path.index(3), greatest, range);
                let shifted = Allowed { greatest: greatest.into(), ..range };
                self.log_normal(&path, least + libm::expf(mean), deviation, shifted);
            }
            Distribution::Normal(mean, deviation) => {
                self.number(path.index(0), mean, range);
                self.number(path.index(1), deviation, Allowed { least: 0.0, ..range });
            }
        }
    }

    fn log_normal(&mut self, path: &FieldPath, median: f32, deviation: f32, range: Allowed) {
        if !(range.least as f32..=range.greatest as f32).contains(&median) {
            let Allowed { least, greatest, unit } = range;
            let limits = format!("the limits are {least} to {greatest}{unit}");
            self.refuse(path.index(0), format!("this is a logarithm, and makes the median {median}; {limits}"));
        }
        self.number(path.index(1), deviation, allowed(0.001, 3.0, ""));
    }

    pub fn file(&mut self, path: FieldPath, file: &Path) {
        if self.missing_files.0.contains(file) {
            self.problems.push(Problem::warning(path, format!("there is no file {file:?}; a stand-in is drawn")));
        }
    }
}

/// The models and pictures that were not found when a scene was read. Scenes that differ only in these are equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct MissingFiles(pub BTreeSet<PathBuf>);

impl PartialEq for MissingFiles {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Declares a section of a scene. Each field has its default, and may have a method of [`Validator`] with a range.
macro_rules! section {
    (
        $(#[$meta:meta])*
        pub struct $name:ident {
            $($(#[$doc:meta])* $field:ident: $type:ty = $default:expr $(, $how:ident($range:expr))?;)*
        }
    ) => {
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        $(#[$meta])*
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name { $($(#[$doc])* pub $field: $type),* }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default),* }
            }
        }

        impl $name {
            pub(super) fn check_ranges(&self, path: &FieldPath, check: &mut Validator) {
                $($(check.$how(path.field(stringify!($field)), self.$field, $range);)?)*
            }
        }
    };
}

pub(super) use section;
