//! Straight pieces of line.

use bevy::math::Vec2;

/// The straight line between two points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// Where it begins.
    pub start: Vec2,
    /// Where it ends.
    pub end: Vec2,
}

impl Segment {
    /// The segment from `start` to `end`.
    pub fn new(start: Vec2, end: Vec2) -> Self {
        Self { start, end }
    }

    /// The vector from start to end.
    #[inline]
    pub fn span(self) -> Vec2 {
        self.end - self.start
    }

    #[inline]
    pub(crate) fn middle(self) -> Vec2 {
        self.start.midpoint(self.end)
    }

    #[inline]
    pub(crate) fn has_to_its_left(self, point: Vec2) -> bool {
        self.span().perp_dot(point - self.start) > 0.0
    }

    /// The same line the other way.
    #[must_use]
    pub(crate) fn reversed(self) -> Self {
        Self::new(self.end, self.start)
    }

    /// The point of the segment that is nearest to `point`.
    #[inline]
    pub fn closest_point(self, point: Vec2) -> Vec2 {
        let span = self.span();
        let share = (point - self.start).dot(span) / span.length_squared().max(f32::MIN_POSITIVE);
        self.start + span * share.clamp(0.0, 1.0)
    }

    /// The distance to a point, in metres.
    #[inline]
    pub fn distance_to(self, point: Vec2) -> f32 {
        self.closest_point(point).distance(point)
    }

    /// Whether the two cross. A line through the joint of two segments crosses one of them.
    #[inline]
    pub fn crosses(self, other: Self) -> bool {
        self.separates(other) && other.separates(self)
    }

    /// The least distance between the two, in metres.
    pub fn gap_to(self, other: Self) -> f32 {
        if self.crosses(other) {
            return 0.0;
        }
        let ends = [(self, other.start), (self, other.end), (other, self.start), (other, self.end)];
        let squares_m2 = ends.map(|(segment, end)| segment.closest_point(end).distance_squared(end));
        squares_m2.into_iter().fold(f32::INFINITY, f32::min).sqrt()
    }

    /// How far along a unit vector from a point it is met, if it is.
    pub(crate) fn met_at_m(self, from: Vec2, direction: Vec2, most_m: f32) -> Option<f32> {
        let is_met = self.crosses(Self::new(from, from + direction * most_m));
        is_met.then(|| (self.span().perp_dot(self.start - from) / self.span().perp_dot(direction)).clamp(0.0, most_m))
    }

    fn separates(self, other: Self) -> bool {
        let is_left = |point: Vec2| self.span().perp_dot(point - self.start) > 0.0;
        is_left(other.start) != is_left(other.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::math::vec2;

    #[test]
    fn the_gap_is_zero_only_where_segments_cross() {
        let base = Segment::new(vec2(0.0, 0.0), vec2(4.0, 0.0));
        assert_eq!(base.gap_to(Segment::new(vec2(1.0, -1.0), vec2(2.0, 1.0))), 0.0);
        assert_eq!(base.gap_to(Segment::new(vec2(1.0, 0.5), vec2(2.0, 1.0))), 0.5);
        assert_eq!(base.gap_to(Segment::new(vec2(7.0, 4.0), vec2(9.0, 4.0))), 5.0);
    }

    #[test]
    fn a_line_cannot_slip_through_a_joint() {
        let line = Segment::new(vec2(1.0, -1.0), vec2(1.0, 1.0));
        let halves = [Segment::new(vec2(0.0, 0.0), vec2(1.0, 0.0)), Segment::new(vec2(1.0, 0.0), vec2(2.0, 0.0))];
        assert!(halves.iter().any(|half| half.crosses(line)));
    }
}
