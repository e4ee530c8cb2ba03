//! Cameras and captions that a scene brings with it. None of this changes a run.

use serde::{Deserialize, Serialize};

/// A camera that moves smoothly through keyframes. It waits at the first, and stays at the last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CameraPath {
    /// What `--camera` takes.
    pub name: String,
    /// In the order of their times.
    pub keyframes: Vec<Keyframe>,
}

impl CameraPath {
    /// A camera that passes these keyframes.
    pub fn new(name: impl Into<String>, keyframes: Vec<Keyframe>) -> Self {
        Self { name: name.into(), keyframes }
    }
}

/// Where a camera is at one time of the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Keyframe {
    /// In simulated seconds.
    pub time: f64,
    /// The scene's x and y, and the height.
    pub eye: [f64; 3],
    /// The point in the middle of the picture.
    pub look_at: [f64; 3],
    /// The angle from the bottom of the picture to its top, in degrees.
    #[serde(default = "default_field_of_view")]
    pub field_of_view: f32,
    /// How the floors are shown. By default as built, or cut away above `floor` if that is given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floors: Option<Arrangement>,
    /// The name of the chosen floor.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floor: Option<String>,
    /// Whether the camera jumps here at this time, and does not travel.
    #[serde(default)]
    pub cut: bool,
}

impl Keyframe {
    /// A view of the floors as built.
    pub fn new(time_s: f64, eye: [f64; 3], look_at: [f64; 3]) -> Self {
        let field_of_view = default_field_of_view();
        Self { time: time_s, eye, look_at, field_of_view, floors: None, floor: None, cut: false }
    }
}

fn default_field_of_view() -> f32 {
    50.0
}

/// How a site with several floors is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Arrangement {
    /// Pulled apart, so that every floor shows.
    Apart,
    /// As built, from outside.
    Stacked,
    /// Stacked, without the floors above the chosen one.
    CutAway,
    /// The chosen floor alone.
    One,
}

/// Words that a film shows for a while.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Caption {
    /// In simulated seconds.
    pub from: f64,
    /// It is gone at this time.
    pub to: f64,
    /// Shown as it stands.
    pub text: String,
}

impl Caption {
    /// Words that show between two times.
    pub fn new(from_s: f64, to_s: f64, text: impl Into<String>) -> Self {
        Self { from: from_s, to: to_s, text: text.into() }
    }
}
