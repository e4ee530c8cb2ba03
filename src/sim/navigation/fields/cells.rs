//! Routes for people who stand on cells: over whole cells, in steps to one of four neighbours.

use bevy::math::Vec2;

use super::layer_routes::LayerRoutes;
use crate::geometry::{Grid, Moves, Side};
use crate::sim::building::{Building, CELL_M};
use crate::sim::common::GateId;

/// One layer's cells as someone of some ability knows them. A slot is a cell's place in the grid.
#[derive(Clone, Copy)]
pub(crate) struct CellRoutes<'a> {
    pub(super) building: &'a Building,
    pub(super) layer: &'a LayerRoutes,
    pub(super) size: usize,
}

impl CellRoutes<'_> {
    /// With the fields of a size class.
    #[must_use]
    pub fn for_size(self, size: usize) -> Self {
        Self { size, ..self }
    }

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
        self.layer.fields[self.size][self.building.gate(gate).local].distance_m(self.layer.lattice.cell(slot)) / CELL_M
    }

    /// The same after a step to one side. A portal is passed only on the way to it.
    #[inline]
    pub fn steps_after(&self, gate: GateId, slot: usize, side: Side) -> f32 {
        let (lattice, next) = (&*self.layer.lattice, side.of(slot, self.grid()));
        if !lattice.is_parted(slot, lattice.point(slot), lattice.point(next)) {
            return self.steps_to(gate, next);
        }
        let is_through = self.building.gate(gate).portal().is_some_and(|portal| lattice.passes(slot, side, portal));
        if is_through { self.steps_to(gate, slot) - 1.0 } else { f32::INFINITY }
    }

    /// Only there can a shut door bar one of the moves.
    #[inline]
    pub fn is_near_a_portal(&self, slot: usize) -> bool {
        self.layer.lattice.is_near_a_portal(slot)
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
