//! Routes under the floor field: over whole cells, in steps to one of four neighbours.

use super::field::Doorstep;
use super::lattice::Lattice;
use crate::geometry::{Segment, Side, Walls};
use crate::sim::GateId;
use crate::sim::fabric::{CELL_M, Fabric, Target};

/// The cells on which someone is at the gate.
pub(super) fn doorsteps(gate: GateId, fabric: &Fabric, lattice: &Lattice, walls: &Walls) -> Vec<Doorstep> {
    let (grid, Target { area, .. }) = (&lattice.grid, &fabric.gate(gate).target);
    let around = |margin_m: f32| {
        grid.cells_in(area.bounds().grown(margin_m)).map(|cell| grid.index(cell)).filter(|&node| lattice.is_floor(node))
    };
    let seams = &fabric.layers[fabric.gate(gate).layer.index()].seams;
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
                    lattice.is_floor(*node) && Target::is_in_sight(patch.closest_point(centre), centre, walls)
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
    nodes.into_iter().map(|node| Doorstep { node, goal: grid.centre_of(node) }).collect()
}
