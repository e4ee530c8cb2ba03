//! Keeps the routes of wheelchairs off rakes that are stepped or steep.

use fixedbitset::FixedBitSet;

use super::danger::lead_out;
use super::lattice::Lattice;
use crate::geometry::{CostGrid, Moves, Side};
use crate::scene::Relief;

/// Whoever has been pushed no further on to the steps gets off them again.
const EDGE_M: f32 = 0.4;

pub(super) fn bar_steps(relief: &Relief, terrain: &mut CostGrid, lattice: &Lattice, radius_m: f32) {
    let mut barred = FixedBitSet::with_capacity(terrain.grid.len());
    for raised in relief.raised.iter().filter(|raised| !raised.surface.takes_wheelchairs()) {
        let nodes = terrain.grid.cells_in(raised.area.bounds()).map(|cell| terrain.grid.index(cell));
        barred.extend(nodes.filter(|&node| lattice.is_floor(node) && raised.area.contains(lattice.point(node))));
    }
    let is_deep = |node: usize| {
        let around = Side::ALL.map(|side| lattice.point(node) + side.unit() * EDGE_M);
        around.into_iter().all(|at| relief.bars_wheels_at(at))
    };
    barred.ones().filter(|&node| is_deep(node)).for_each(|node| terrain.moves[node] = Moves::default());
    lead_out(&barred, terrain, |node| lattice.fits(node, radius_m));
}
