//! Plane geometry in double precision, which a plan in map coordinates needs.

use bevy::math::DVec2;

use crate::scene::{Point, Shape};

/// Rounded to a tenth of a millimetre, so that the file holds no 3.3000000000000003 and no -0.
pub fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}

pub fn point(at: DVec2) -> Point {
    Point { x: rounded(at.x), y: rounded(at.y) }
}

pub fn rectangle(corner: DVec2, opposite: DVec2) -> Shape {
    let (min, max) = (point(corner.min(opposite)), point(corner.max(opposite)));
    Shape::Rect(min.x, min.y, max.x, max.y)
}

/// A `Rect` if the corners make an upright one.
pub fn polygon(corners: &[DVec2]) -> Shape {
    let is_upright = |edge: Edge| edge.span().abs().min_element() < 1e-6;
    match corners {
        &[first, _, third, _] if edges(corners, true).all(is_upright) => rectangle(first, third),
        _ => Shape::Polygon(corners.iter().copied().map(point).collect()),
    }
}

/// The corners of the rectangle that has this centre line and width.
pub fn strip(from: DVec2, to: DVec2, width_m: f64) -> Vec<DVec2> {
    let aside = (to - from).perp().normalize_or_zero() * width_m / 2.0;
    vec![from - aside, to - aside, to + aside, from + aside]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub from: DVec2,
    pub to: DVec2,
}

impl Edge {
    pub fn span(self) -> DVec2 {
        self.to - self.from
    }

    pub fn middle(self) -> DVec2 {
        self.from.midpoint(self.to)
    }

    /// The point nearest to `at` that keeps a margin from both ends; the middle, if there is none.
    pub fn nearest(self, at: DVec2, margin_m: f64) -> DVec2 {
        let (along, length_m) = (self.span().normalize_or_zero(), self.span().length());
        let margin_m = margin_m.min(length_m / 2.0);
        self.from + along * (at - self.from).dot(along).max(margin_m).min(length_m - margin_m)
    }

    pub fn distance_to(self, at: DVec2) -> f64 {
        self.nearest(at, 0.0).distance(at)
    }
}

pub fn edges(corners: &[DVec2], is_closed: bool) -> impl Iterator<Item = Edge> + '_ {
    let count = if is_closed { corners.len() } else { corners.len().saturating_sub(1) };
    (0..count).map(|index| Edge { from: corners[index], to: corners[(index + 1) % corners.len()] })
}

/// The item with the least of some measure.
pub fn least<T>(items: impl IntoIterator<Item = T>, measure: impl Fn(&T) -> f64) -> Option<T> {
    items.into_iter().min_by(|a, b| measure(a).total_cmp(&measure(b)))
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub min: DVec2,
    pub max: DVec2,
}

impl Extent {
    /// It holds nothing if there are no points.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        let nothing = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };
        points.into_iter().fold(nothing, |Self { min, max }, at| Self { min: min.min(at), max: max.max(at) })
    }

    pub fn is_empty(self) -> bool {
        !self.size().is_finite()
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub fn centre(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub fn is_near(self, at: DVec2, reach_m: f64) -> bool {
        at.cmpge(self.min - reach_m).all() && at.cmple(self.max + reach_m).all()
    }

    pub fn holds(self, other: Self) -> bool {
        self.is_near(other.min, 1e-6) && self.is_near(other.max, 1e-6)
    }
}
