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

pub(super) fn default_field_of_view() -> f32 {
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
