//! A rectangle at any angle.

use crate::geometry::{Region, Segment, Vec2};

#[derive(Clone, Copy, Debug)]
pub(super) struct Rectangle {
    pub centre: Vec2,
    /// A unit vector along its length.
    pub along: Vec2,
    pub length_m: f32,
    pub breadth_m: f32,
}

impl Rectangle {
    /// The least one in that direction that holds the points. `None` if there are none.
    pub fn around(points: impl IntoIterator<Item = Vec2>, along: Vec2) -> Option<Self> {
        let turned = points.into_iter().map(|at| [Vec2::new(at.dot(along), at.dot(along.perp())); 2]);
        let [min, max] = turned.reduce(|[min, max], [at, _]| [min.min(at), max.max(at)])?;
        let Vec2 { x: length_m, y: breadth_m } = max - min;
        Some(Self { centre: along.rotate(min.midpoint(max)), along, length_m, breadth_m })
    }

    /// The least one of all, along its longer side.
    pub fn fitted(region: &Region) -> Option<Self> {
        let hull = region.hull().simplified(0.01);
        let each = hull.edges().filter_map(|side| Self::around(hull.rings().flatten(), side.span().try_normalize()?));
        let least = each.min_by(|a, b| (a.length_m * a.breadth_m).total_cmp(&(b.length_m * b.breadth_m)))?;
        Some(if least.length_m < least.breadth_m { least.turned() } else { least })
    }

    /// The same one, measured along its other side.
    pub fn turned(self) -> Self {
        Self { along: self.along.perp(), length_m: self.breadth_m, breadth_m: self.length_m, ..self }
    }

    pub fn reversed(self) -> Self {
        Self { along: -self.along, ..self }
    }

    pub fn centre_line(self) -> Segment {
        let half = self.along * self.length_m / 2.0;
        Segment::new(self.centre - half, self.centre + half)
    }

    pub fn region(self) -> Region {
        Region::strip(self.centre_line(), self.breadth_m)
    }
}
