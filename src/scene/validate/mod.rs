//! The allowed range of every field. Checks that need the plan's geometry are made when it is laid out.

mod census;
mod dressing;
mod film;
mod optimise;
mod parameters;
mod people;
mod plan;

use std::ops::RangeInclusive;

use super::limits::{LONGEST_NAME, MOST_EXITS, MOST_FLOORS, MOST_PEOPLE};
use super::{Distribution, FieldPath, News, Problem, Scene};

/// The values that a number may take.
#[derive(Clone, Copy)]
pub(crate) struct Allowed {
    least: f64,
    greatest: f64,
    unit: &'static str,
}

const fn allowed(least: f64, greatest: f64, unit: &'static str) -> Allowed {
    Allowed { least, greatest, unit }
}

pub(crate) const SPEED_M_S: Allowed = allowed(0.05, 10.0, " m/s");
pub(crate) const RADIUS_M: Allowed = allowed(0.1, 0.6, " m");
pub(crate) const TIME_S: Allowed = allowed(0.0, 86_400.0, " s");
const COORDINATE_M: Allowed = allowed(-1e8, 1e8, " m");
const THICKNESS_M: Allowed = allowed(0.01, 5.0, " m");
const RATE: Allowed = allowed(0.01, 10_000.0, " people/s");
const HEAD_COUNT: Allowed = allowed(0.0, MOST_PEOPLE as f64, " people");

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

impl Scene {
    /// Every field that is out of range or at odds with another.
    pub(crate) fn problems(&self) -> Vec<Problem> {
        if let Err(problem) = census::check(self) {
            return vec![problem];
        }
        let mut check = Checker::default();
        check.settings(self);
        check.parameters(self);
        check.film(self);
        check.optimise(&self.optimise);
        FieldPath::default()
            .items("profiles", &self.profiles)
            .for_each(|(path, profile)| check.profile(&path, profile));
        if self.floors.is_empty() {
            check.refuse(FieldPath::of("floors"), format!("a scene needs a floor, and the limit is {MOST_FLOORS}"));
        }
        for (path, floor) in FieldPath::default().items("floors", &self.floors) {
            check.floor(&path, floor);
        }
        check.problems
    }
}

pub(super) fn version_problem(version: u32, readable: u32) -> Option<Problem> {
    let message = format!("this release reads format version {readable}, not {version}");
    (version != readable).then(|| Problem::error(FieldPath::of("version"), message))
}

#[derive(Default)]
struct Checker {
    problems: Vec<Problem>,
}

impl Checker {
    fn refuse(&mut self, path: FieldPath, message: impl Into<String>) {
        self.problems.push(Problem::error(path, message));
    }

    fn number<T: Into<f64> + std::fmt::Display + Copy>(&mut self, path: FieldPath, value: T, allowed: Allowed) {
        let Allowed { least, greatest, unit } = allowed;
        // In single precision, where a field of that type meets its limits exactly.
        if !(least as f32..=greatest as f32).contains(&(value.into() as f32)) {
            // Otherwise 1e300 would be spelled with all its digits.
            let value = if value.into().abs() < 1e15 { value.to_string() } else { format!("{:.3e}", value.into()) };
            self.refuse(path, format!("{value} is out of range; the limits are {least} to {greatest}{unit}"));
        }
    }

    fn optional<T: Into<f64> + std::fmt::Display + Copy>(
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
    fn name(&mut self, path: FieldPath, name: &str) {
        if name.contains(char::is_control) {
            self.refuse(path, "a name must be one line, with no control characters");
        } else if name.chars().count() > LONGEST_NAME {
            self.refuse(path, format!("the name is past the limit of {LONGEST_NAME} characters"));
        }
    }

    fn settings(&mut self, scene: &Scene) {
        let at = FieldPath::of;
        self.problems.extend(version_problem(scene.version, Scene::VERSION));
        self.name(at("name"), &scene.name);
        self.optional(at("duration"), scene.duration, TIME_S);
        self.optional(at("target_time"), scene.target_time, TIME_S);
        self.number(at("time_step"), scene.time_step, allowed(0.0005, 0.1, " s"));
        self.optional(at("people"), scene.people, HEAD_COUNT);
        self.number(at("alarm"), scene.alarm, TIME_S);
        self.number(at("wayfinding").field("sign_range"), scene.wayfinding.sign_range, allowed(0.0, 100.0, " m"));
        self.number(at("wayfinding").field("notice_chance"), scene.wayfinding.notice_chance, allowed(0.0, 1.0, ""));
        self.number(at("wayfinding").field("talking_range"), scene.wayfinding.talking_range, allowed(0.5, 20.0, " m"));
        match scene.news {
            News::Instant => {}
            News::Circle { speed } => self.number(at("news").field("speed"), speed, allowed(0.01, 1000.0, " m/s")),
            News::WordOfMouth { range } => self.number(at("news").field("range"), range, allowed(0.5, 20.0, " m")),
        }
    }
}
