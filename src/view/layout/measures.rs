//! Measuring off lines and regions of a plan.

use bevy::prelude::*;

use crate::geometry::{Region, Segment};

/// The point so far to the right of the middle of a line: in front of a face of wall.
pub(in crate::view) fn beside(line: Segment, distance_m: f32) -> Vec2 {
    line.start.midpoint(line.end) - line.span().perp().normalize_or_zero() * distance_m
}

/// A line in equal pieces of about this length.
pub(in crate::view) fn bays(Segment { start, end }: Segment, length_m: f32) -> impl Iterator<Item = Segment> {
    let count = (start.distance(end) / length_m).round().max(1.0);
    let at = move |bay: u32| start.lerp(end, bay as f32 / count);
    (0..count as u32).map(move |bay| Segment::new(at(bay), at(bay + 1)))
}

/// With its gaps of up to twice the margin filled.
pub(in crate::view) fn closed(region: &Region, margin_m: f64) -> Region {
    region.grown(margin_m).grown(-margin_m)
}
