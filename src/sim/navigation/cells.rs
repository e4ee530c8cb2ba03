//! Routes under the floor field: over whole cells, in steps to one of four neighbours.

use bevy::math::Vec2;

use super::field::Doorstep;
use super::lattice::Lattice;
use crate::geometry::{Grid, Moves, Segment, Side, Walls};
use crate::sim::GateId;
use crate::sim::site::{Fabric, Target};

/// The side of a cell that holds one person.
pub(crate) const CELL_M: f32 = 0.5;
/// Nobody squeezes through less, even where a row of cells runs through the gap.
const NARROWEST_GAP_M: f32 = 0.3;

/// Whether someone can step from one cell's centre to the next one's.
pub(super) fn is_passable(step: Segment, walls: &Walls) -> bool {
    walls.width_across(step, NARROWEST_GAP_M) >= NARROWEST_GAP_M
}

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

/// One layer's cells as someone of some ability knows them. A slot is a cell's place in the grid.
#[derive(Clone, Copy)]
pub(crate) struct CellRoutes<'a> {
    pub(super) fabric: &'a Fabric,
    pub(super) layer: &'a super::layer_routes::LayerRoutes,
}

impl CellRoutes<'_> {
    pub fn grid(&self) -> &Grid {
        &self.layer.lattice.grid
    }

    pub fn is_floor(&self, slot: usize) -> bool {
        self.layer.lattice.is_floor(slot)
    }

    #[inline]
    pub fn moves(&self, slot: usize) -> Moves {
        self.layer.moves[slot]
    }

    /// The steps to a gate of this layer, with more counted near a known fire; infinite if there is no way.
    #[inline]
    pub fn steps_to(&self, gate: GateId, slot: usize) -> f32 {
        self.layer.fields[0][self.fabric.gate(gate).local].distance_m(slot) / CELL_M
    }

    /// The centre of the floor cell that is nearest to the point and in sight of it, among those that `is_free` accepts.
    pub fn nearest_free(&self, point: Vec2, within_cells: u32, is_free: impl Fn(Vec2) -> bool) -> Option<Vec2> {
        let grid = self.grid();
        let is_usable = |&slot: &usize| {
            let centre = grid.centre_of(slot);
            self.is_floor(slot) && is_free(centre) && !self.layer.walls.block(point, centre)
        };
        grid.nearest(point, within_cells, is_usable).map(|slot| grid.centre_of(slot))
    }
}
