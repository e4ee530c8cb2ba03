//! A doorway, and measures in its own frame.

use bevy::math::Vec2;

use crate::geometry::{Bounds, Region, Segment};

/// The line from post to post, with the inside on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doorway(pub Segment);

impl Doorway {
    pub fn width_m(self) -> f32 {
        self.0.span().length()
    }

    pub fn along(self) -> Vec2 {
        self.0.span().normalize_or(Vec2::X)
    }

    pub fn outward(self) -> Vec2 {
        -self.along().perp()
    }

    /// Either way round, and to within what a curved wall turns.
    pub fn is_parallel_to(self, other: Self) -> bool {
        self.along().dot(other.along()).abs() > 0.85
    }

    /// Whether the two lead the same way.
    pub fn faces_as(self, other: Self) -> bool {
        self.is_parallel_to(other) && self.along().dot(other.along()) > 0.0
    }

    /// The point so far along from the first post, and so far outside.
    pub fn point(self, along_m: f32, outside_m: f32) -> Vec2 {
        self.0.start + self.along() * along_m + self.outward() * outside_m
    }

    /// The point so far outside its middle.
    pub fn beyond(self, outside_m: f32) -> Vec2 {
        self.point(self.width_m() / 2.0, outside_m)
    }

    /// How far the lines reach, with x along from the first post and y outward.
    pub fn extent(self, lines: impl IntoIterator<Item = Segment>) -> Bounds {
        let offsets = lines.into_iter().flat_map(|line| [line.start, line.end]).map(|end| end - self.0.start);
        Bounds::around(offsets.map(|offset| Vec2::new(self.along().dot(offset), self.outward().dot(offset))))
    }

    /// The ground of its width between two distances outside it.
    pub fn stretch(self, from_m: f32, to_m: f32) -> Region {
        Region::strip(Segment::new(self.beyond(from_m), self.beyond(to_m)), self.width_m())
    }

    /// With each post moved aside by so much.
    #[must_use]
    pub fn widened(self, by_m: f32) -> Self {
        Self(Segment::new(self.point(-by_m, 0.0), self.point(self.width_m() + by_m, 0.0)))
    }
}
