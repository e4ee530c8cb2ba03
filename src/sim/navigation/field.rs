//! The way to one gate for one size of body, from everywhere on its layer.

use bevy::math::Vec2;

use super::lattice::{CLEARANCE_TOLERANCE_M, Corner, Lattice};
use crate::geometry::{Segment, Side, Terrain, Walls};
use crate::sim::site::Target;

/// Aims are stored in a byte for each axis, in this many parts of a cell.
const AIM_STEPS_PER_CELL: f32 = 48.0;
/// The narrowest place on the way to a gate is looked for up to this far from it.
const APPROACH_M: f32 = 15.0;

/// Side by side and without padding, because looking these up waits on memory more than on anything else.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
struct Signpost {
    distance_m: f32,
    /// The point that someone at the node walks towards, from the centre of its cell.
    aim: [i8; 2],
}

pub(super) struct Field {
    signposts: Vec<Signpost>,
    cell_m: f32,
    /// The width that everyone must pass on the last stretch, summed over parallel ways. Zero if not asked for.
    pub width_m: f32,
}

/// The way on from one position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guidance {
    pub distance_m: f32,
    /// A unit vector, or zero at the goal.
    pub heading: Vec2,
}

/// A node from which the gate is a straight step away.
pub(super) struct Doorstep {
    pub node: usize,
    pub goal: Vec2,
}

/// The nodes where the field of a gate starts.
pub(super) fn doorsteps(gate: &Target, lattice: &Lattice, walls: &Walls, radius_m: f32) -> Vec<Doorstep> {
    let target = gate.core.as_ref().unwrap_or(&gate.area);
    let reach_m = 1.5 * lattice.grid.cell_m + if gate.core.is_some() { 0.0 } else { radius_m };
    let nodes = lattice.grid.cells_in(target.bounds().grown(reach_m)).map(|cell| lattice.grid.index(cell));
    nodes
        .filter(|&node| lattice.fits(node, radius_m))
        .map(|node| Doorstep { node, goal: target.closest_point(lattice.point(node)) })
        .filter(|&Doorstep { node, goal }| {
            let from = lattice.point(node);
            // A shallow gate is reached when the body touches it, a radius before its centre would.
            let stop = if gate.core.is_some() { goal } else { goal.move_towards(from, radius_m * 1.2) };
            from.distance(goal) <= reach_m
                && walls.clearance_along(Segment::new(from, stop), radius_m) >= radius_m - CLEARANCE_TOLERANCE_M
                && Target::is_in_sight(goal, from, walls)
        })
        .collect()
}

impl Field {
    /// `width_m` is given the distances at the nodes.
    pub fn solve(
        doorsteps: &[Doorstep],
        lattice: &Lattice,
        terrain: &Terrain,
        width_m: impl Fn(&[f32]) -> f32,
    ) -> Self {
        let grid = lattice.grid;
        let mut distance_m = vec![f32::INFINITY; grid.len()];
        for step in doorsteps {
            distance_m[step.node] = lattice.point(step.node).distance(step.goal);
        }
        terrain.sweep(&mut distance_m);

        let pack = |aim: Vec2, node: usize| {
            ((aim - grid.centre_of(node)) * (AIM_STEPS_PER_CELL / grid.cell_m))
                .round()
                .to_array()
                .map(|steps| steps as i8)
        };
        let mut signposts: Vec<Signpost> =
            distance_m.iter().map(|&distance_m| Signpost { distance_m, aim: [0; 2] }).collect();
        for node in (0..grid.len()).filter(|&node| distance_m[node].is_finite()) {
            signposts[node].aim = pack(downhill_aim(node, lattice, terrain, &distance_m), node);
        }
        for step in doorsteps {
            signposts[step.node].aim =
                pack(lattice.point(step.node).move_towards(step.goal, 1.5 * grid.cell_m), step.node);
        }
        Self { signposts, cell_m: grid.cell_m, width_m: width_m(&distance_m) }
    }

    #[inline]
    pub fn distance_m(&self, node: usize) -> f32 {
        self.signposts[node].distance_m
    }

    /// `None` where there is no way to the gate.
    ///
    /// Blending points to walk to, rather than directions, also draws someone beside a doorway into line with it.
    #[inline]
    pub fn guide(&self, corners: &[Corner; 4], position: Vec2) -> Option<Guidance> {
        let (mut weight, mut distance_m, mut towards) = (0.0, 0.0, Vec2::ZERO);
        for corner in corners {
            let Signpost { distance_m: from_corner_m, aim } = self.signposts[corner.node];
            if from_corner_m.is_finite() {
                let aim = Vec2::from(aim.map(f32::from)) * (self.cell_m / AIM_STEPS_PER_CELL);
                weight += corner.weight;
                distance_m += corner.weight * from_corner_m;
                towards += corner.weight * (corner.cell_centre - position + aim);
            }
        }
        (weight > 0.0).then(|| Guidance { distance_m: distance_m / weight, heading: towards.normalize_or_zero() })
    }
}

/// About a cell down the slope, by way of the nodes that lie lower.
fn downhill_aim(node: usize, lattice: &Lattice, terrain: &Terrain, distance_m: &[f32]) -> Vec2 {
    let here = lattice.point(node);
    let (mut step, mut squared_drop) = (Vec2::ZERO, 0.0_f32);
    for sides in [[Side::West, Side::East], [Side::South, Side::North]] {
        if let Some(next) = terrain.downhill(node, sides, distance_m) {
            let drop_m = distance_m[node] - distance_m[next];
            step += drop_m * (lattice.point(next) - here);
            squared_drop += drop_m * drop_m;
        }
    }
    if squared_drop > 0.0 { here + step / squared_drop.sqrt() } else { here }
}

/// The length of the shortest line of equal distance around the gate (a band's area over its depth), with a body's width.
pub(super) fn narrowest_width_m(
    lattice: &Lattice,
    terrain: &Terrain,
    walls: &Walls,
    distance_m: &[f32],
    radius_m: f32,
) -> f32 {
    let cell_m = lattice.grid.cell_m;
    let band_m = 3.0 * cell_m;
    let mut contours_m = vec![0.0; (APPROACH_M / band_m) as usize + 1];
    let mut total_m = 0.0;
    for (node, &distance_m) in distance_m.iter().enumerate() {
        if distance_m > 0.0 && distance_m.is_finite() && lattice.fits(node, radius_m) {
            let share_m = terrain.slowness[node] * cell_m * cell_m / band_m;
            total_m += share_m;
            if let Some(contour_m) = contours_m.get_mut((distance_m / band_m) as usize) {
                *contour_m += share_m;
            }
        }
    }
    // Contours also shrink towards the floor's far corners, which few must pass: stop half-way.
    let mut passed_m = 0.0;
    let near_half = contours_m.into_iter().take_while(|contour_m| {
        let is_near = passed_m <= total_m / 2.0;
        passed_m += contour_m;
        is_near
    });
    let narrowest = near_half.enumerate().filter(|&(_, contour_m)| contour_m > 0.0).min_by(|a, b| a.1.total_cmp(&b.1));
    let Some((band, contour_m)) = narrowest else { return 2.0 * radius_m };
    let counted_m = contour_m + 2.0 * radius_m;

    // Counting nodes is a cell out either way, by how the grid lies, and equal doors would not be shared equally.
    // So a single opening is measured against its walls.
    let in_the_band = (0..distance_m.len())
        .filter(|&node| distance_m[node].is_finite() && (distance_m[node] / band_m) as usize == band);
    let room_m = |node: &usize| walls.clearance(lattice.point(*node), Walls::REACH_M);
    let middle = in_the_band.max_by(|a, b| room_m(a).total_cmp(&room_m(b)));
    let measured_m = middle.map_or(counted_m, |node| 2.0 * lattice.room_around(node, walls));
    if (measured_m - counted_m).abs() < 2.0 * cell_m { measured_m } else { counted_m }
}
