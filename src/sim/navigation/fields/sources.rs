//! The nodes at which the field of a gate starts.

use bevy::math::Vec2;

use super::lattice::{CLEARANCE_TOLERANCE_M, Lattice};
use crate::geometry::{CostGrid, Metric, Segment, Side, Walls};
use crate::sim::building::{Building, CELL_M, Portal, Target};
use crate::sim::common::GateId;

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
