//! Ground that rises within a floor.

use serde::{Deserialize, Serialize};

use super::item::{FloorItem, usual_fields};
use crate::scene::validator::{Validator, allowed};
use crate::scene::{FieldPath, Point};

/// A rectangle over which the floor rises evenly, as under the seats of a theatre. Steeper than 1 in 8, it has steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Rake {
    /// The middle of its low edge.
    pub from: Point,
    /// The middle of its high edge.
    pub to: Point,
    /// Along those edges, in metres.
    pub width: f64,
    /// From the low edge to the high one, in metres.
    pub rise: f64,
    /// The height of its low edge above the floor, in metres.
    #[serde(default)]
    pub base: f64,
}

impl Rake {
    /// One that starts level with its floor.
    pub fn new(from: impl Into<Point>, to: impl Into<Point>, width_m: f64, rise_m: f64) -> Self {
        Self { from: from.into(), to: to.into(), width: width_m, rise: rise_m, base: 0.0 }
    }
}

impl FloorItem for Rake {
    usual_fields!(from_to);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.span(path, self.from, self.to, allowed(0.5, 500.0, " m"));
        check.number(path.field("width"), self.width, allowed(0.5, 500.0, " m"));
        check.number(path.field("rise"), self.rise, allowed(0.0, 45.0, " m"));
        check.number(path.field("base"), self.base, allowed(0.0, 45.0, " m"));
    }
}
