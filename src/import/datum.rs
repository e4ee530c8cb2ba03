//! Between a scene's shapes, which may lie far from the origin, and regions, which are exact only near it.

use bevy::math::{DVec2, Vec2};

use crate::geometry::Region;
use crate::scene::{InputError, LARGEST_EXTENT_M, Point, Shape};

/// A tenth of a millimetre hides what a change of unit leaves in the last digits.
const DRAWN_STEPS_PER_M: f64 = 1e4;
/// What was worked out in single precision is good to a millimetre.
const DERIVED_STEPS_PER_M: f64 = 1e3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Datum {
    pub origin: DVec2,
}

impl Datum {
    /// Refuses points that lie further apart than a plan may be wide.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Result<Self, InputError> {
        let [min, max] = corners(points).unwrap_or_default();
        let extent_m = (max - min).max_element();
        if extent_m > LARGEST_EXTENT_M {
            let help =
                "if its unit is another, say so, as in `muster import FILE --scale mm`; or remove what lies far off";
            return Err(InputError::refusal(
                format!("the plan is {extent_m:.0} m across, past the limit of {LARGEST_EXTENT_M} m"),
                help,
            ));
        }
        Ok(Self { origin: min.floor() })
    }

    pub fn local(self, point: impl Into<DVec2>) -> Vec2 {
        (point.into() - self.origin).as_vec2()
    }

    pub fn point(self, local: Vec2) -> Point {
        rounded(self.origin + local.as_dvec2(), DERIVED_STEPS_PER_M)
    }

    pub fn region(self, shape: &Shape) -> Region {
        let local = |ring: Vec<DVec2>| ring.into_iter().map(|corner| corner - self.origin).collect();
        Region::from_rings(shape.rings().into_iter().map(local))
    }

    pub fn union<'a>(self, shapes: impl IntoIterator<Item = &'a Shape>) -> Region {
        Region::union_of(&shapes.into_iter().map(|shape| self.region(shape)).collect::<Vec<_>>())
    }

    pub fn stroke(self, line: &[DVec2], width_m: f64) -> Region {
        Region::stroke(&line.iter().map(|&point| point - self.origin).collect::<Vec<_>>(), width_m)
    }

    /// `None` if it covers nothing.
    pub fn shape(self, region: &Region) -> Option<Shape> {
        let rings = region.rings().map(|ring| ring.into_iter().map(|corner| self.point(corner).into()).collect());
        shape_of(&rings.collect::<Vec<_>>())
    }
}

/// The least and the greatest coordinates.
pub(super) fn corners(points: impl IntoIterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    points.into_iter().map(|point| [point; 2]).reduce(|[min, max], [point, _]| [min.min(point), max.max(point)])
}

/// A point of the file as the scene spells it.
pub(super) fn point_of(point: DVec2) -> Point {
    rounded(point, DRAWN_STEPS_PER_M)
}

/// The plainest shape that has these outlines, unless none of them has three corners.
pub(super) fn shape_of(rings: &[Vec<DVec2>]) -> Option<Shape> {
    let tidy = |ring: &Vec<DVec2>| {
        let mut corners: Vec<Point> = ring.iter().copied().map(point_of).collect();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        (corners.len() >= 3).then_some(corners)
    };
    let mut outlines: Vec<Vec<Point>> = rings.iter().filter_map(tidy).collect();
    if outlines.len() > 1 {
        return Some(Shape::Outlines(outlines));
    }
    let is_box = |[a, b, c, d]: [Point; 4]| a.x == b.x && b.y == c.y && c.x == d.x && d.y == a.y;
    let outline = outlines.pop()?;
    Some(match *outline.as_slice() {
        [a, b, c, d] if is_box([a, b, c, d]) || is_box([b, c, d, a]) => {
            Shape::Rect(a.x.min(c.x), a.y.min(c.y), a.x.max(c.x), a.y.max(c.y))
        }
        _ => Shape::Polygon(outline),
    })
}

fn rounded(point: DVec2, steps_per_m: f64) -> Point {
    // Adding zero turns -0 into 0.
    ((point * steps_per_m).round() / steps_per_m + 0.0).to_array().into()
}
