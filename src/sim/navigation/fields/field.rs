//! The way to one gate for one size of body, from everywhere in its region.

use bevy::math::{UVec2, Vec2, Vec4};

use super::lattice::{CLEARANCE_TOLERANCE_M, Corners, Lattice};
use super::regions::Window;
use crate::geometry::{CostGrid, Metric, Segment, Side, Walls};
use crate::sim::building::{Building, CELL_M, Portal, Target};
use crate::sim::common::{GateId, prefetch};

/// Aims are stored in a byte for each axis, in this many parts of a cell.
const AIM_STEPS_PER_CELL: f32 = 48.0;
/// The narrowest place on the way to a gate is looked for up to this far from it.
const APPROACH_M: f32 = 15.0;

/// Side by side and without padding, because looking these up waits on memory more than on anything else.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
struct FieldNode {
    distance_m: f32,
    /// The point that someone at the node walks towards, from the centre of its cell.
    aim: [i8; 2],
}

#[derive(Clone, Default)]
pub(super) struct Field {
    window: Window,
    nodes: Vec<FieldNode>,
}

/// The way on from one position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guidance {
    pub distance_m: f32,
    /// A unit vector, or zero at the goal.
    pub heading: Vec2,
}

/// A node from which the gate is a straight step away.
pub(super) struct SourceNode {
    pub node: usize,
    pub distance_m: f32,
    pub goal: Vec2,
}

impl SourceNode {
    fn new(node: usize, goal: Vec2, lattice: &Lattice) -> Self {
        Self { node, distance_m: lattice.point(node).distance(goal), goal }
    }
}

/// The nodes from which a body can step through a portal.
pub(super) fn portal_nodes(portal: &Portal, lattice: &Lattice, terrain: &CostGrid, radius_m: f32) -> Vec<SourceNode> {
    let passes = |&node: &usize| terrain.moves[node].sides().any(|side| lattice.passes(node, side, portal));
    let source = |node: usize| {
        let (from, cell_m) = (lattice.point(node), lattice.grid.cell_m);
        let distance_m = if lattice.metric == Metric::Steps { cell_m } else { portal.line.distance_to(from) };
        SourceNode { node, distance_m, goal: from + portal.across() * 1.5 * cell_m }
    };
    lattice.nodes_near(portal.line).filter(|&node| lattice.fits(node, radius_m)).filter(passes).map(source).collect()
}

/// The nodes where the field of a gate starts.
pub(super) fn source_nodes(gate: &Target, lattice: &Lattice, walls: &Walls, radius_m: f32) -> Vec<SourceNode> {
    let target = gate.core.as_ref().unwrap_or(&gate.area);
    let reach_m = 1.5 * lattice.grid.cell_m + if gate.core.is_some() { 0.0 } else { radius_m };
    let nodes = lattice.grid.cells_in(target.bounds().grown(reach_m)).map(|cell| lattice.grid.index(cell));
    nodes
        .filter(|&node| lattice.fits(node, radius_m))
        .map(|node| SourceNode::new(node, target.closest_point(lattice.point(node)), lattice))
        .filter(|&SourceNode { node, goal, .. }| {
            let from = lattice.point(node);
            // A shallow gate is reached when the body touches it, a radius before its centre would.
            let stop = if gate.core.is_some() { goal } else { goal.move_towards(from, radius_m * 1.2) };
            from.distance(goal) <= reach_m
                && walls.clearance_along(Segment::new(from, stop), radius_m) >= radius_m - CLEARANCE_TOLERANCE_M
                && Target::is_in_sight(goal, from, walls)
                && !lattice.is_parted(node, from, goal)
        })
        .collect()
}

impl Field {
    /// The terrain is that of the whole layer, with no move through a portal.
    pub fn solve(source_nodes: &[SourceNode], lattice: &Lattice, terrain: &CostGrid, window: Window) -> Self {
        let part = (window != Window::whole(&lattice.grid)).then(|| window.part_of(terrain));
        let terrain = part.as_ref().unwrap_or(terrain);
        let grid = terrain.grid;
        let own = |node: usize| grid.index(lattice.cell(node) - window.first);
        let mut distance_m = vec![f32::INFINITY; grid.len()];
        source_nodes.iter().for_each(|source| distance_m[own(source.node)] = source.distance_m);
        terrain.sweep(&mut distance_m);

        let pack = |from_centre: Vec2| {
            // A cast rounds towards zero, so it is given a positive number.
            let steps =
                (from_centre * (AIM_STEPS_PER_CELL / grid.cell_m)).clamp(Vec2::splat(-127.0), Vec2::splat(127.0));
            ((steps + 128.5).as_ivec2() - 128).to_array().map(|steps| steps as i8)
        };
        let mut nodes = Vec::with_capacity(grid.len());
        for row in 0..grid.rows as u32 {
            nodes.extend((0..grid.columns as u32).map(|column| {
                let cell = UVec2::new(column, row);
                let node = grid.index(cell);
                let (in_all, centre) =
                    (lattice.grid.index(window.first + cell), lattice.grid.centre(window.first + cell));
                let aim = || pack(downhill_aim([node, in_all], lattice, terrain, &distance_m) - centre);
                FieldNode {
                    distance_m: distance_m[node],
                    aim: if distance_m[node].is_finite() { aim() } else { [0; 2] },
                }
            }));
        }
        for &SourceNode { node, goal, .. } in source_nodes {
            let aim = lattice.point(node).move_towards(goal, 1.5 * grid.cell_m);
            nodes[own(node)].aim = pack(aim - lattice.grid.centre_of(node));
        }
        Self { window, nodes }
    }

    /// Infinite outside the region.
    #[inline]
    pub fn distance_m(&self, cell: UVec2) -> f32 {
        self.window.index(cell).map_or(f32::INFINITY, |node| self.nodes[node].distance_m)
    }

    /// Starts to bring the nodes into the processor's cache.
    #[inline(always)]
    pub fn fetch(&self, corners: &Corners) {
        if let Some(first) = self.window.index(corners.cell) {
            prefetch(&self.nodes[0], first);
            prefetch(&self.nodes[0], first + self.window.size.x as usize + 1);
        }
    }

    /// `None` where there is no way to the gate.
    ///
    /// Blending points to walk to, rather than directions, also draws someone beside a doorway into line with it.
    #[inline(always)]
    pub fn guide(&self, corners: &Corners) -> Option<Guidance> {
        let (first, columns) = (self.window.index(corners.cell)?, self.window.size.x as usize);
        let nodes = &self.nodes[first..first + columns + 2];
        let [a, b, c, d] = [nodes[0], nodes[1], nodes[columns], nodes[columns + 1]];
        let distances_m = Vec4::new(a.distance_m, b.distance_m, c.distance_m, d.distance_m);
        let has_a_way = distances_m.cmplt(Vec4::INFINITY);
        let weights = Vec4::select(has_a_way, corners.weights, Vec4::ZERO);
        // Written out, because the order in which a dot product adds up differs between processors.
        let sum = |values: Vec4| (values.x + values.z) + (values.y + values.w);
        let weight = sum(weights);
        let towards = |axis: usize, centres: Vec4| {
            let aims = Vec4::new(a.aim[axis].into(), b.aim[axis].into(), c.aim[axis].into(), d.aim[axis].into());
            sum(weights * (aims * AIM_STEPS_PER_CELL.recip() + centres - corners.in_cells[axis]))
        };
        let towards = Vec2::new(towards(0, Vec4::new(0.0, 1.0, 0.0, 1.0)), towards(1, Vec4::new(0.0, 0.0, 1.0, 1.0)));
        let distance_m = sum(weights * Vec4::select(has_a_way, distances_m, Vec4::ZERO)) / weight;
        // Quicker than `normalize_or_zero`, and the same but for lengths that no step could tell from zero.
        let heading = towards / (towards.length_squared() + 1e-30).sqrt();
        (weight > 0.0).then_some(Guidance { distance_m, heading })
    }
}

/// About a cell down the slope, by way of the nodes that lie lower. The node is given in the terrain and in the lattice.
#[inline]
fn downhill_aim([node, in_all]: [usize; 2], lattice: &Lattice, terrain: &CostGrid, distance_m: &[f32]) -> Vec2 {
    let here = lattice.point(in_all);
    let (mut step, mut squared_drop) = (Vec2::ZERO, 0.0_f32);
    for sides in [[Side::West, Side::East], [Side::South, Side::North]] {
        let next = terrain.downhill(node, sides, distance_m);
        let drop_m = distance_m[node] - distance_m[next];
        step += drop_m * (lattice.point(sides[usize::from(next > node)].of(in_all, &lattice.grid)) - here);
        squared_drop += drop_m * drop_m;
    }
    if squared_drop > 0.0 { here + step / squared_drop.sqrt() } else { here }
}

/// The length of the shortest line of equal distance around the gate (a band's area over its depth), with a body's width.
pub(super) fn narrowest_width_m(
    lattice: &Lattice,
    terrain: &CostGrid,
    walls: &Walls,
    field: &Field,
    radius_m: f32,
) -> f32 {
    let distances_m = || field.window.nodes(&lattice.grid).zip(field.nodes.iter().map(|node| node.distance_m));
    let cell_m = lattice.grid.cell_m;
    let band_m = 3.0 * cell_m;
    let mut contours_m = vec![0.0; (APPROACH_M / band_m) as usize + 1];
    let mut total_m = 0.0;
    for (node, distance_m) in distances_m() {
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
    let in_the_band =
        distances_m().filter(|&(_, distance_m)| distance_m.is_finite() && (distance_m / band_m) as usize == band);
    let rooms_m = in_the_band.map(|(node, _)| (node, walls.clearance(lattice.point(node), Walls::REACH_M)));
    let middle = rooms_m.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(node, _)| node);
    let measured_m = middle.map_or(counted_m, |node| 2.0 * lattice.room_around(node, walls));
    if (measured_m - counted_m).abs() < 2.0 * cell_m { measured_m } else { counted_m }
}

/// The cells on which someone is at the gate.
pub(super) fn source_cells(gate: GateId, building: &Building, lattice: &Lattice, walls: &Walls) -> Vec<SourceNode> {
    let (grid, Target { area, .. }) = (&lattice.grid, &building.gate(gate).target);
    let around = |margin_m: f32| {
        grid.cells_in(area.bounds().grown(margin_m)).map(|cell| grid.index(cell)).filter(|&node| lattice.is_floor(node))
    };
    let seams = &building.layers[building.gate(gate).layer.index()].seams;
    let nodes: Vec<usize> = match seams.iter().find(|seam| seam.gate == Some(gate)) {
        Some(seam) => around(3.0).filter(|&node| seam.is_crossed(grid.centre_of(node))).collect(),
        None => (area.patches())
            .flat_map(|patch| {
                let inside: Vec<usize> = patch.cells_inside(grid).filter(|&node| lattice.is_floor(node)).collect();
                if !inside.is_empty() {
                    return inside;
                }
                // It lies between the centres, as a strip along a wall does.
                let is_in_sight = |node: &usize| {
                    let centre = grid.centre_of(*node);
                    let nearest = patch.closest_point(centre);
                    lattice.is_floor(*node)
                        && Target::is_in_sight(nearest, centre, walls)
                        && !lattice.is_parted(*node, centre, nearest)
                };
                let faces_it = |node: &usize| {
                    let step =
                        |side: Side| Segment::new(grid.centre_of(*node), grid.centre_of(*node) + side.unit() * CELL_M);
                    Side::ALL.into_iter().any(|side| patch.edges().any(|edge| edge.crosses(step(side))))
                };
                let facing: Vec<usize> = around(CELL_M).filter(faces_it).filter(is_in_sight).collect();
                if facing.is_empty() { Vec::from_iter(grid.nearest(patch.centre(), 1, is_in_sight)) } else { facing }
            })
            .collect(),
    };
    nodes.into_iter().map(|node| SourceNode::new(node, grid.centre_of(node), lattice)).collect()
}
