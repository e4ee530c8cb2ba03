//! The panel leaves out no parameter, and tells the truth about each.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use serde_json::Value;

use super::form::{About, Form, Restart};
use super::sections;
use crate::scene::{Floor, Model, News, Scene, Shape, Tuning};

/// The fields of a scene that describe a case, and not how people or fires behave.
const NO_PARAMETERS: [&str; 17] = [
    "version",
    "name",
    "description",
    "theme",
    "seed",
    "model",
    "duration",
    "target_time",
    "people",
    "alarm",
    "heel",
    "ship",
    "profiles",
    "cameras",
    "captions",
    "optimise",
    "floors",
];

/// Moves one control, and leaves the others alone.
struct OneChange {
    controls_to_pass: usize,
    goes_up: bool,
    moved: Option<About>,
}

impl OneChange {
    fn takes(&mut self, about: About) -> bool {
        let is_the_one = self.controls_to_pass == 0;
        self.controls_to_pass = self.controls_to_pass.wrapping_sub(1);
        self.moved = is_the_one.then_some(about).or(self.moved.take());
        is_the_one
    }
}

impl Form for OneChange {
    fn heading(&mut self, _: &str) {}

    fn number<T: Numeric>(&mut self, value: &mut T, _: T, range: RangeInclusive<T>, about: About) {
        if self.takes(about) {
            *value = if self.goes_up { *range.end() } else { *range.start() };
        }
    }

    fn choice<T: Copy + PartialEq>(&mut self, value: &mut T, _: T, choices: &[(T, &str)], about: About) {
        if self.takes(about) {
            *value = choices[if self.goes_up { choices.len() - 1 } else { 0 }].0;
        }
    }
}

/// Under every model, and with every kind of news.
fn scenes() -> impl Iterator<Item = Scene> {
    let news = [News::Instant, News::Circle { speed: 1.0 }, News::WordOfMouth { range: 2.0 }].into_iter().cycle();
    Model::ALL.iter().zip(news).map(|(&model, news)| {
        let floor = Floor { walkable: vec![Shape::Rect(0.0, 0.0, 5.0, 5.0)], ..Floor::default() };
        Scene { model, news, ..Scene::new(vec![floor]) }
    })
}

struct Move {
    about: About,
    goes_up: bool,
    result: Tuning,
}

/// Each control to each of its ends, where that is a change.
fn moves(scene: &Scene) -> Vec<Move> {
    let mut moves = Vec::new();
    for (given, goes_up) in Tuning::all_of(scene).into_iter().flat_map(|given| [(given, false), (given, true)]) {
        for controls_to_pass in 0.. {
            let (mut change, mut result) = (OneChange { controls_to_pass, goes_up, moved: None }, given);
            sections::show(&mut change, &mut result, given, scene);
            let Some(about) = change.moved else { break };
            moves.extend((result != given).then_some(Move { about, goes_up, result }));
        }
    }
    moves
}

fn parameters(scene: &Scene) -> BTreeMap<String, Value> {
    fn leaves(path: String, value: Value) -> Vec<(String, Value)> {
        let Value::Object(fields) = value else { return vec![(path, value)] };
        fields.into_iter().flat_map(|(name, value)| leaves(format!("{path}.{name}"), value)).collect()
    }
    let Ok(Value::Object(fields)) = serde_json::to_value(scene) else { panic!("a scene is a struct") };
    let sections = fields.into_iter().filter(|(name, _)| !NO_PARAMETERS.contains(&name.as_str()));
    // A file of results is part of the case too.
    sections.flat_map(|(name, value)| leaves(name, value)).filter(|(path, _)| path != "fire.fds").collect()
}

#[test]
fn every_parameter_of_a_scene_has_a_control() {
    let (mut all, mut reached) = (BTreeSet::new(), BTreeSet::new());
    for scene in scenes() {
        let before = parameters(&scene);
        all.extend(before.keys().cloned());
        for changed in moves(&scene).iter().filter_map(|one| one.result.applied_to(&scene).ok()) {
            let after = parameters(&changed).into_iter();
            reached.extend(after.filter(|(path, value)| before.get(path) != Some(value)).map(|(path, _)| path));
        }
    }
    assert!(all.contains("fire.smoke.alpha") && all.contains("news.Circle.speed"), "{all:?}");
    assert_eq!(all.difference(&reached).collect::<Vec<_>>(), [""; 0], "the panel lacks these");
}

#[test]
fn sliders_stay_within_the_limits_and_say_when_they_restart_the_run() {
    for scene in scenes() {
        for Move { about, goes_up, result } in moves(&scene) {
            let is_said = about.restart == Restart::Always || (about.restart == Restart::AboveTheStart && goes_up);
            assert_eq!(result.needs_a_restart(&scene), is_said, "{} under {:?}", about.name, scene.model);
            let refusal = result.applied_to(&scene).err().map(|problem| problem.message).unwrap_or_default();
            assert!(!refusal.contains("out of range"), "{}: {refusal}", about.name);
        }
    }
}
