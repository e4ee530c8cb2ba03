//! Finds the swings of doors among what was taken for walls. They would seal their rooms.

use bevy::math::DVec2;
use rstar::RTree;

use super::{Geometry, PlanRole, Primitive};

const RADIUS_M: std::ops::Range<f64> = 0.5..1.6;
/// The chord over the radius, for a swing of about 55° to 110°.
const CHORD: std::ops::Range<f64> = 0.92..1.65;
/// The hinge lies this near to the end of a wall or of the leaf. The middle of a rounded corner lies in the open.
const HINGE_M: f64 = 0.12;
/// A leaf may be drawn with its thickness.
const LEAF_M: f64 = 0.08;

struct Swing {
    hinge: DVec2,
    arc: Vec<DVec2>,
}

impl Swing {
    /// If the points are a door's arc.
    fn of(points: &[DVec2]) -> Option<Self> {
        let [first, middle, last] = [points[0], points[points.len() / 2], points[points.len() - 1]];
        let (to_middle, to_last) = (middle - first, last - first);
        let to_hinge = (to_last * to_middle.length_squared() - to_middle * to_last.length_squared()).perp();
        let hinge = first - to_hinge / (2.0 * to_middle.perp_dot(to_last));
        let radius_m = hinge.distance(first);
        let is_round = || points.iter().all(|at| (at.distance(hinge) / radius_m - 1.0).abs() < 0.03);
        (RADIUS_M.contains(&radius_m) && CHORD.contains(&(to_last.length() / radius_m)) && is_round())
            .then(|| Self { hinge, arc: points.to_vec() })
    }

    /// Whether the line is its leaf, open or shut, or a piece of its arc.
    fn holds(&self, from: DVec2, to: DVec2) -> bool {
        let is_along = |end: DVec2| {
            let leaf = end - self.hinge;
            let miss_m = |at: DVec2| {
                at.distance(self.hinge + leaf * ((at - self.hinge).dot(leaf) / leaf.length_squared()).clamp(0.0, 1.0))
            };
            miss_m(from).max(miss_m(to)) < LEAF_M
        };
        is_along(self.arc[0])
            || is_along(self.arc[self.arc.len() - 1])
            || self.arc.contains(&from) && self.arc.contains(&to)
    }
}

/// Gives them the role of doors, and returns how many there are.
pub(super) fn make_doors(primitives: &mut Vec<Primitive>) -> usize {
    let lines = || primitives.iter().filter(|it| it.role == PlanRole::Wall).filter_map(|it| it.geometry.line());
    let is_short = |a: &DVec2, b: &DVec2| a.distance(*b) < 0.45;
    let arcs = |line: Vec<DVec2>| {
        line.chunk_by(is_short).filter(|run| (4..200).contains(&run.len())).filter_map(Swing::of).collect::<Vec<_>>()
    };
    let mut swings: Vec<Swing> = lines().flat_map(arcs).collect();
    if swings.is_empty() {
        return 0;
    }
    let walls = primitives.iter().filter(|it| it.role == PlanRole::Wall);
    let corners = RTree::bulk_load(walls.flat_map(|it| it.geometry.points()).map(<[f64; 2]>::from).collect());
    swings.retain(|swing| corners.locate_within_distance(swing.hinge.into(), HINGE_M * HINGE_M).next().is_some());
    let hinges = swings
        .iter()
        .enumerate()
        .map(|(index, swing)| rstar::primitives::GeomWithData::new(swing.hinge.to_array(), index));
    let hinges = RTree::bulk_load(hinges.collect());
    super::remove_sides(primitives, |from, to| {
        let mut near = hinges.locate_within_distance(from.into(), (RADIUS_M.end + LEAF_M).powi(2));
        near.any(|hinge| swings[hinge.data].holds(from, to))
    });
    let door = |Swing { hinge, arc }: &Swing| Geometry::Outline(arc.iter().chain([hinge]).copied().collect());
    primitives.extend(swings.iter().map(|swing| Primitive::new(PlanRole::Door, door(swing))));
    swings.len()
}
