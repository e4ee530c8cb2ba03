//! What is marked on a floor without standing in anyone's way.

use serde::{Deserialize, Serialize};

use super::item::{FloorItem, Referent, usual_fields};
use crate::scene::validator::{Validator, allowed};
use crate::scene::{FieldPath, Point, Shape, TIME_S};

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
    /// As at a counter, only so many do their waiting at a time. The others wait for their turn first.
    #[serde(default)]
    pub serves: Option<u32>,
}

impl Place {
    /// A place of this kind.
    pub fn new(name: impl Into<String>, area: Shape, kind: PlaceKind) -> Self {
        Self { name: name.into(), area, kind, serves: None }
    }
}

impl FloorItem for Place {
    usual_fields!(name, area);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        self.serves.inspect(|&serves| check.number(path.field("serves"), serves, allowed(1.0, 1e6, "")));
    }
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

impl Sign {
    /// A lit sign to the exit of this name.
    pub fn new(at: impl Into<Point>, exit: impl Into<String>) -> Self {
        Self { at: at.into(), exit: exit.into(), lit: is_lit_by_default() }
    }
}

impl FloorItem for Sign {
    usual_fields!(at);

    fn references(&mut self, visit: &mut dyn FnMut(Referent, &mut String)) {
        visit(Referent::Exit, &mut self.exit);
    }
}

fn is_lit_by_default() -> bool {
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

impl MeasuredLine {
    /// A line between two points.
    pub fn new(name: impl Into<String>, from: impl Into<Point>, to: impl Into<Point>) -> Self {
        Self { name: name.into(), from: from.into(), to: to.into() }
    }
}

impl FloorItem for MeasuredLine {
    usual_fields!(name, from_to);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.span(path, self.from, self.to, allowed(0.1, 2000.0, " m"));
    }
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

impl MeasuredArea {
    /// An area that is measured from the start.
    pub fn new(name: impl Into<String>, area: Shape) -> Self {
        Self { name: name.into(), area, after: 0.0 }
    }
}

impl FloorItem for MeasuredArea {
    usual_fields!(name, area);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.number(path.field("after"), self.after, TIME_S);
    }
}
