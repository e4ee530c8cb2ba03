//! Points and shapes as a scene file spells them.

use std::f64::consts::TAU;

use bevy::math::DVec2;
use serde::{Deserialize, Serialize};

/// A circle becomes a polygon that strays at most this far from it.
const CIRCLE_TOLERANCE_M: f64 = 0.002;

/// A place in the plan, written `(x, y)`, in metres with y up the page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub struct Point {
    /// Metres to the right.
    pub x: f64,
    /// Metres up the page.
    pub y: f64,
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl From<Point> for DVec2 {
    fn from(point: Point) -> Self {
        Self::new(point.x, point.y)
    }
}

/// An area of the plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// x and y of one corner, then of the opposite one.
    Rect(f64, f64, f64, f64),
    /// Centre and radius.
    Circle(Point, f64),
    /// The corners, either way round.
    Polygon(Vec<Point>),
    /// Several outlines. One that lies inside another is a hole.
    Outlines(Vec<Vec<Point>>),
}

impl Shape {
    /// The number of corners in its rings.
    pub(crate) fn vertices(&self) -> usize {
        match self {
            Self::Rect(..) => 4,
            &Self::Circle(_, radius_m) => circle_sides(radius_m),
            Self::Polygon(corners) => corners.len(),
            Self::Outlines(outlines) => outlines.iter().map(Vec::len).sum(),
        }
    }

    pub(crate) fn rings(&self) -> Vec<Vec<DVec2>> {
        let ring = |corners: &[Point]| corners.iter().copied().map(DVec2::from).collect();
        match *self {
            Self::Rect(x0, y0, x1, y1) => {
                let (min, max) = (DVec2::new(x0.min(x1), y0.min(y1)), DVec2::new(x0.max(x1), y0.max(y1)));
                vec![vec![min, DVec2::new(max.x, min.y), max, DVec2::new(min.x, max.y)]]
            }
            Self::Circle(centre, radius_m) => vec![circle(centre.into(), radius_m)],
            Self::Polygon(ref corners) => vec![ring(corners)],
            Self::Outlines(ref outlines) => outlines.iter().map(|corners| ring(corners)).collect(),
        }
    }
}

fn circle_sides(radius_m: f64) -> usize {
    let side_angle = (8.0 * CIRCLE_TOLERANCE_M / radius_m).sqrt();
    ((TAU / side_angle) as usize).clamp(12, 256).next_multiple_of(4)
}

fn circle(centre: DVec2, radius_m: f64) -> Vec<DVec2> {
    let sides = circle_sides(radius_m);
    (0..sides).map(|side| centre + unit_vector(TAU * side as f64 / sides as f64) * radius_m).collect()
}

/// By `libm`, because the platform's sine differs from one machine to the next.
pub(crate) fn unit_vector(radians: f64) -> DVec2 {
    DVec2::new(libm::cos(radians), libm::sin(radians))
}
