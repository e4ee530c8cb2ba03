//! The ways from one floor to another, and corridors that lead back to their own start.

use serde::{Deserialize, Serialize};

use super::item::{FloorItem, Referent, usual_fields};
use crate::scene::validator::{Allowed, TIME_S, Validator, allowed};
use crate::scene::{FieldPath, Point, Shape};

const WIDTH_M: Allowed = allowed(0.5, 100.0, " m");

/// A stair or ramp that rises from the floor that lists it. It brings its own walls and cuts its own well.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Stair {
    /// A name for messages and results.
    #[serde(default)]
    pub name: String,
    /// The middle of the lowest step.
    pub from: Point,
    /// The middle of the top of the flight; of a switchback, of its first flight.
    pub to: Point,
    /// The clear width of a flight, in metres.
    #[serde(default = "default_width")]
    pub width: f64,
    /// Its shape.
    #[serde(default)]
    pub kind: StairKind,
    /// The name of the floor that it rises to. By default, the next in the list.
    pub up_to: Option<String>,
    /// Of an escalator, along its slope in m/s. At 0 it stands.
    #[serde(default = "default_speed")]
    pub speed: f64,
    /// When an escalator stops, in seconds.
    pub stops: Option<f64>,
}

impl Stair {
    /// One straight flight to the next floor, 1.2 m wide.
    pub fn new(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        let (from, to, width) = (from.into(), to.into(), default_width());
        Self {
            name: String::new(),
            from,
            to,
            width,
            kind: StairKind::Straight,
            up_to: None,
            speed: default_speed(),
            stops: None,
        }
    }
}

impl FloorItem for Stair {
    usual_fields!(name, from_to);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.span(path, self.from, self.to, allowed(2.0, 200.0, " m"));
        check.number(path.field("width"), self.width, WIDTH_M);
        check.number(path.field("speed"), self.speed, allowed(0.0, 2.0, " m/s"));
        if self.speed > 0.0 && self.speed < 0.1 {
            check.refuse(path.field("speed"), "an escalator runs at 0.1 m/s or more, or stands at 0");
        }
        check.optional(path.field("stops"), self.stops, TIME_S);
        if !self.kind.is_an_escalator() && (self.stops.is_some() || self.speed != default_speed()) {
            check.refuse(path.field("kind"), "only `EscalatorUp` and `EscalatorDown` have `speed` and `stops`");
        }
    }

    fn references(&mut self, visit: &mut dyn FnMut(Referent, &mut String)) {
        self.up_to.iter_mut().for_each(|name| visit(Referent::Floor, name));
    }
}

fn default_width() -> f64 {
    1.2
}

fn default_speed() -> f64 {
    0.5
}

/// The shape of a [`Stair`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum StairKind {
    /// One flight.
    #[default]
    Straight,
    /// A flight, a landing, and a second flight that comes back on the left of the first.
    SwitchbackLeft,
    /// The same, on the right.
    SwitchbackRight,
    /// One slope with no steps, which wheelchairs can use.
    Ramp,
    /// One flight that carries people up. Stopped, it is a stair.
    EscalatorUp,
    /// The same, down.
    EscalatorDown,
}

impl StairKind {
    pub(crate) fn is_an_escalator(self) -> bool {
        matches!(self, Self::EscalatorUp | Self::EscalatorDown)
    }
}

/// A stair that a plan only marks: it takes people to the same spot on the next floor, in a storey's travel time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Stairwell {
    /// A name for messages and results.
    #[serde(default)]
    pub name: String,
    /// Where people enter it.
    pub area: Shape,
    /// Which way it takes them.
    pub leads: Leads,
    /// Sets its capacity, in metres. By default, the width of the area's open side.
    pub width: Option<f32>,
}

impl Stairwell {
    /// A stairwell as wide as the open side of its area.
    pub fn new(area: Shape, leads: Leads) -> Self {
        Self { name: String::new(), area, leads, width: None }
    }
}

impl FloorItem for Stairwell {
    usual_fields!(name, area);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.optional(path.field("width"), self.width, WIDTH_M);
    }
}

/// The way that a [`Stairwell`] leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Leads {
    /// To the next floor in the list.
    Up,
    /// To the one before.
    Down,
}

/// A straight corridor in which whoever passes one end comes in at the other, for steady flow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Loop {
    /// The middle of one end.
    pub from: Point,
    /// The middle of the other.
    pub to: Point,
    /// In metres.
    pub width: f64,
}

impl Loop {
    /// A corridor between the middles of its ends.
    pub fn new(from: impl Into<Point>, to: impl Into<Point>, width_m: f64) -> Self {
        Self { from: from.into(), to: to.into(), width: width_m }
    }
}

impl FloorItem for Loop {
    usual_fields!(from_to);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.span(path, self.from, self.to, allowed(6.0, 2000.0, " m"));
        check.number(path.field("width"), self.width, WIDTH_M);
    }
}
