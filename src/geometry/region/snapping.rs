//! Makes outlines that nearly meet do so exactly, before they are combined.
//!
//! A shared edge is seldom the same in both shapes to the last bit, and a corner on a slanting edge is never quite on
//! it. Combined as they are, such shapes keep a hairline between them, which is a wall.

use bevy::math::DVec2;

use crate::geometry::{Bounds, BoxTree, Segment};

/// The tree is searched in single precision, which is this far out on the largest plans.
const SEARCH_MARGIN_M: f32 = 0.002;

/// One closed outline, and the number of the shape that it belongs to.
pub(super) struct Ring {
    pub shape: usize,
    pub corners: Vec<DVec2>,
}

#[derive(Clone, Copy)]
struct Vertex {
    shape: usize,
    at: DVec2,
    has_moved: bool,
}

/// Corners within the tolerance of each other become one, and an edge is bent through each corner that it passes so
/// near. A shared edge then has the same corners in every shape. Nothing snaps to its own shape, so a slit stays open.
pub(super) fn snap(rings: &mut [Ring], tolerance_m: f64) {
    if rings.iter().all(|ring| ring.shape == rings[0].shape) {
        return;
    }
    let mut corners: Vec<Vertex> = (rings.iter())
        .flat_map(|ring| ring.corners.iter().map(|&at| Vertex { shape: ring.shape, at, has_moved: false }))
        .collect();
    let tree = BoxTree::new(corners.iter().map(|corner| Bounds::around([corner.at.as_vec2()])));
    let near = |start: DVec2, end: DVec2| {
        tree.along(Segment::new(start.as_vec2(), end.as_vec2()), 2.0 * tolerance_m as f32 + SEARCH_MARGIN_M)
    };

    for index in 0..corners.len() {
        let Vertex { shape, at, .. } = corners[index];
        let earlier = near(at, at).into_iter().take_while(|&other| other < index).map(|other| corners[other]);
        // Only to one that has not moved, so that a row of close corners cannot creep.
        let mut targets = earlier.filter(|other| other.shape != shape && !other.has_moved);
        if let Some(same) = targets.find(|other| other.at.distance(at) <= tolerance_m) {
            corners[index] = Vertex { shape, at: same.at, has_moved: same.at != at };
        }
    }

    let mut rest = corners.as_slice();
    for ring in rings {
        let own = rest.split_off(..ring.corners.len()).unwrap_or_default();
        ring.corners.clear();
        for (start, end) in own.iter().zip(own.iter().cycle().skip(1)).map(|(start, end)| (start.at, end.at)) {
            let (along, length_m) = (end - start).normalize_and_length();
            let is_on_the_edge = |other: &Vertex| {
                other.shape != ring.shape
                    && other.at != end
                    && (f64::MIN_POSITIVE..length_m).contains(&along.dot(other.at - start))
                    && along.perp_dot(other.at - start).abs() <= tolerance_m
            };
            let others = near(start, end).into_iter().map(|index| corners[index]);
            let mut passed: Vec<DVec2> = others.filter(is_on_the_edge).map(|other| other.at).collect();
            passed.sort_by(|a, b| along.dot(*a).total_cmp(&along.dot(*b)));
            ring.corners.push(start);
            ring.corners.extend(passed);
        }
        ring.corners.dedup();
    }
}
