//! The allowed range of every field. Checks that need the plan's geometry are made when it is laid out.

mod census;
mod checker;
mod dressing;
mod film;
mod optimise;
mod parameters;
mod people;
mod plan;

use super::allowed::TIME_S;
use super::limits::MOST_FLOORS;
use super::parse::version_problem;
use super::{FieldPath, News, Problem, Scene};
use crate::scene::allowed::{HEAD_COUNT, allowed};
use checker::Checker;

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

impl Checker {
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
