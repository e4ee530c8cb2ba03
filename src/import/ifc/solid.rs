//! An element's triangles, and what they cover on a plan. Which way they face is not relied on.

use std::ops::Range;

use bevy::math::{DVec3, Vec2, Vec3};

use crate::geometry::Region;
use crate::import::datum::Datum;

/// Triangles that were meant to share an edge may miss by this.
const HAIR_M: f64 = 0.001;

/// With z up.
#[derive(Default)]
pub(super) struct Solid {
    pub triangles: Vec<[Vec3; 3]>,
    pub heights_m: Range<f32>,
}

impl Solid {
    pub fn new(corners: &[DVec3], datum: Datum) -> Self {
        let local = |at: DVec3| datum.local(at.truncate()).extend(at.z as f32);
        let heights = corners.iter().map(|at| at.z as f32);
        Self {
            triangles: corners.as_chunks().0.iter().map(|triangle| triangle.map(local)).collect(),
            heights_m: heights.clone().fold(f32::MAX, f32::min)..heights.fold(f32::MIN, f32::max),
        }
    }

    pub fn corners(&self) -> impl Iterator<Item = Vec2> {
        self.triangles.iter().flatten().map(|at| at.truncate())
    }

    /// All that it covers, seen from above.
    pub fn plan(&self) -> Region {
        self.shadow(|_| 1.0)
    }

    pub fn above(&self, height_m: f32) -> Region {
        self.shadow(|at| at.z - height_m)
    }

    /// Where it stands in the way between two heights: there it has a face above the lower, and one below the upper.
    pub fn section(&self, band_m: Range<f32>) -> Region {
        if self.heights_m.end <= band_m.start || self.heights_m.start >= band_m.end {
            return Region::default();
        }
        self.above(band_m.start).within(&self.shadow(|at| band_m.end - at.z))
    }

    /// Of the parts of its triangles at which `side` is positive.
    fn shadow(&self, side: impl Fn(Vec3) -> f32) -> Region {
        let part = |&triangle: &[Vec3; 3]| {
            let mut ring = Vec::new();
            for (from, to) in (0..3).map(|index| (triangle[index], triangle[(index + 1) % 3])) {
                ring.extend((side(from) > 0.0).then_some(from.truncate()));
                if (side(from) > 0.0) != (side(to) > 0.0) {
                    ring.push(from.lerp(to, side(from) / (side(from) - side(to))).truncate());
                }
            }
            (ring.len() >= 3).then(|| Region::polygon(&ring))
        };
        let parts: Vec<Region> = self.triangles.iter().filter(|it| plan_area_m2(it) > 1e-6).filter_map(part).collect();
        Region::union_across(&parts, HAIR_M).simplified(HAIR_M)
    }
}

pub(super) fn plan_area_m2([a, b, c]: &[Vec3; 3]) -> f32 {
    (b - a).truncate().perp_dot((c - a).truncate()).abs() / 2.0
}
