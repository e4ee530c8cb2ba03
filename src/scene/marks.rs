//! What is marked on a floor without standing in anyone's way.

use serde::{Deserialize, Serialize};

use super::{Point, Shape};

/// An area that people go to and stay in for a while.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Place {
    /// Unique among the places of the scene.
    pub name: String,
    /// People spread over it.
    pub area: Shape,
    /// Who goes there without being told to.
    #[serde(default)]
    pub kind: PlaceKind,
}

/// What a [`Place`] is for. Any place can be a stop of an itinerary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum PlaceKind {
    /// Only itineraries lead there, as to a muster station.
    #[default]
    Station,
    /// A point of interest, to which people stroll before the alarm.
    Sight,
    /// Those who cannot use stairs, and have no other way out, wait there.
    Refuge,
}

/// Tells those who see it the way to an exit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sign {
    /// Where it hangs.
    pub at: Point,
    /// The name of the exit, on any floor.
    pub exit: String,
    /// A lit sign shows through more smoke than one that only reflects.
    #[serde(default = "is_lit_by_default")]
    pub lit: bool,
}

pub(super) fn is_lit_by_default() -> bool {
    true
}

/// A line across which people are counted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Line", deny_unknown_fields)]
#[non_exhaustive]
pub struct MeasuredLine {
    /// A name for the results.
    pub name: String,
    /// One end.
    pub from: Point,
    /// The other.
    pub to: Point,
}

/// An area in which density, speed and pressure are measured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Area", deny_unknown_fields)]
#[non_exhaustive]
pub struct MeasuredArea {
    /// A name for the results.
    pub name: String,
    /// Only its walkable part counts.
    pub area: Shape,
    /// Measuring starts at this time, in seconds.
    #[serde(default)]
    pub after: f64,
}
