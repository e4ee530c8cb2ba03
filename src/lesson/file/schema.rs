//! What a lesson's file holds. `docs/lessons.md` explains the fields.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::analysis::Measure;
use crate::export::Topic;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Lesson {
    #[serde(rename = "version")]
    _version: u32,
    pub title: String,
    pub text: String,
    pub question: String,
    pub answer: String,
    /// A name or a whole scene, which is read from the text afterwards.
    #[serde(rename = "scene")]
    _scene: IgnoredAny,
    #[serde(default)]
    pub set: Vec<String>,
    pub sliders: Vec<Slider>,
    pub chart: Chart,
    #[serde(default)]
    pub measure: Measure,
    #[serde(default = "usual_seeds")]
    pub seeds: usize,
}

fn usual_seeds() -> usize {
    10
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Slider {
    Number {
        label: String,
        #[serde(default)]
        unit: String,
        from: f64,
        to: f64,
        step: f64,
        start: Option<f64>,
        contrast: Option<f64>,
        set: Vec<String>,
    },
    Choice {
        label: String,
        options: Vec<Alternative>,
        start: Option<String>,
        contrast: Option<String>,
    },
}

#[derive(Deserialize)]
#[serde(rename = "Option", deny_unknown_fields)]
pub(super) struct Alternative {
    pub label: String,
    #[serde(default)]
    pub set: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Chart {
    Live(Topic),
    Across {
        slider: String,
        #[serde(default)]
        at: Vec<f64>,
        each: Option<String>,
    },
}
