//! What a known fire does to routes: nobody goes into it, and the ground around it counts as a long way.

use bevy::math::Vec2;
use fixedbitset::FixedBitSet;

use super::lattice::Lattice;
use crate::geometry::{Bounds, CostGrid, Side, Walls};

/// A metre right beside the flames counts as this many, so that almost any other way is better.
const DANGER_SLOWNESS: f32 = 100.0;

/// A small patch of ground in or near a fire.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DangerSpot {
    pub centre: Vec2,
    pub radius_m: f32,
    /// 1 in the flames and in unbearable heat, falling to 0 at the edge of the `berth`.
    pub nearness: f32,
}

/// Changes the terrain for those who know of the spots, and returns the nodes that they will not enter.
pub(super) fn avoid(
    spots: &[DangerSpot],
    terrain: &mut CostGrid,
    lattice: &Lattice,
    walls: &Walls,
    body_m: f32,
) -> FixedBitSet {
    let grid = terrain.grid;
    let mut barred = FixedBitSet::with_capacity(grid.len());
    for spot in spots {
        // On a coarse lattice, a route must not slip between two nodes.
        let radius_m = spot.radius_m.max(0.75 * grid.cell_m);
        for node in grid.cells_in(Bounds::around([spot.centre]).grown(radius_m)).map(|cell| grid.index(cell)) {
            let (point, slowness) = (lattice.point(node), 1.0 + DANGER_SLOWNESS * spot.nearness);
            let is_news = slowness > terrain.slowness[node] && lattice.is_floor(node);
            if is_news && point.distance(spot.centre) <= radius_m && !walls.block(spot.centre, point) {
                terrain.slowness[node] = slowness;
                barred.set(node, spot.nearness >= 1.0);
            }
        }
    }
    lead_out(&barred, terrain, |node| lattice.fits(node, body_m));
    barred
}

/// Leaves no move into the barred nodes, and from them only the moves towards the nearest edge.
pub(super) fn lead_out(barred: &FixedBitSet, terrain: &mut CostGrid, is_roomy: impl Fn(usize) -> bool) {
    let grid = terrain.grid;
    let mut rest: Vec<usize> = barred.ones().collect();
    for &node in &rest {
        for side in Side::ALL.into_iter().filter(|side| !barred[side.of(node, &grid)]) {
            terrain.moves[side.of(node, &grid)].retain(|back| back != side.opposite());
        }
    }
    let mut deep = barred.clone();
    while !rest.is_empty() {
        let is_outward = |node: usize, side: Side| {
            let next = side.of(node, &grid);
            !deep[next] && (barred[next] || is_roomy(next))
        };
        let leads_out = |node: usize| terrain.moves[node].sides().any(|side| is_outward(node, side));
        let edge: Vec<usize> = rest.extract_if(.., |node| leads_out(*node)).collect();
        if edge.is_empty() {
            return;
        }
        edge.iter().for_each(|&node| terrain.moves[node].retain(|side| is_outward(node, side)));
        edge.into_iter().for_each(|node| deep.remove(node));
    }
}
