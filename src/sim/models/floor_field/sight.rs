//! The cells that can be seen from each cell, and those that lie before each exit.

use std::sync::Arc;

use bevy::math::{IVec2, Vec2};
use rayon::prelude::*;

use crate::geometry::{Bounds, Side, Walls};
use crate::scene::{FloorFieldParameters, Variant};
use crate::sim::building::{CELL_M, CellId, LayerCells};
use crate::sim::common::{ExitId, LayerId};
use crate::sim::navigation::CellRoutes;
use crate::sim::site::Site;

/// The cells within a radius of one, without that one. A set of them is a mask, with a bit for each.
#[derive(Clone)]
pub(super) struct SightDisc {
    pub offsets: Vec<IVec2>,
    /// By side. A diagonal belongs to both its quarters, so that left and right are alike.
    pub quarters: [u64; 4],
}

/// Whether the offset lies in the quarter of the plane on that side.
#[inline]
pub(super) fn lies_towards(offset: Vec2, side: Side) -> bool {
    side.unit().dot(offset) >= side.unit().perp_dot(offset).abs()
}

impl SightDisc {
    pub fn new(radius: u8) -> Self {
        let radius = i32::from(radius);
        let square = (-radius..=radius).flat_map(|y| (-radius..=radius).map(move |x| IVec2::new(x, y)));
        let offsets: Vec<IVec2> =
            square.filter(|offset| (1..=radius * radius).contains(&offset.length_squared())).collect();
        let quarter = |side| mask(offsets.iter().map(|offset| lies_towards(offset.as_vec2(), side)));
        Self { quarters: Side::ALL.map(quarter), offsets }
    }
}

fn mask(bits: impl Iterator<Item = bool>) -> u64 {
    bits.enumerate().fold(0, |mask, (bit, is_set)| mask | u64::from(is_set) << bit)
}

/// An exit as the visual-field variants see it.
pub(super) struct Frontage {
    pub exit: ExitId,
    /// Around the centres of its cells.
    pub bounds: Bounds,
    /// The half disc before it.
    pub cells: Vec<CellId>,
}

/// What can be seen on one layer, with its walls as they stand.
pub(super) struct Sight {
    pub walls: Arc<Walls>,
    /// By slot: the cells of the disc that are floor, and not behind a wall.
    pub discs: Vec<u64>,
    pub frontages: Vec<Frontage>,
}

impl Sight {
    pub fn new(
        site: &Site,
        layer: LayerId,
        layer_cells: &LayerCells,
        cells: CellRoutes,
        walls: &Arc<Walls>,
        disc: &SightDisc,
    ) -> Self {
        let FloorFieldParameters { variant, sight_radius, exit_radius, .. } = site.scene().floor_field;
        let (grid, reach_m) = (&layer_cells.grid, f32::from(sight_radius) * CELL_M + 0.1);
        let is_floor = |slot: usize| layer_cells.ids[slot].is_some() && cells.is_floor(slot);
        let seen_from = |slot: usize| {
            let here = grid.centre_of(slot);
            let is_in_the_open = walls.clearance(here, reach_m) >= reach_m;
            mask(disc.offsets.iter().map(|offset| {
                let there = here + offset.as_vec2() * CELL_M;
                (is_in_the_open || !walls.block(here, there)) && is_floor(grid.index_at(there))
            }))
        };
        let discs = (0..if variant == Variant::Basic { 0 } else { grid.len() })
            .into_par_iter()
            .map(|slot| if is_floor(slot) { seen_from(slot) } else { 0 });

        let frontage = |exit: ExitId| {
            let steps = |slot: usize| cells.steps_to(exit.into(), slot);
            let near = |margin_m: f32| {
                grid.cells_in(site.gate(exit.into()).target.area.bounds().grown(margin_m)).map(|cell| grid.index(cell))
            };
            let own = || near(2.0 * CELL_M).filter(|&slot| steps(slot) == 0.0);
            let threshold =
                own().filter(|&slot| cells.moves(slot).sides().any(|side| steps(side.of(slot, grid)) > 0.0));
            let middle = Bounds::around(threshold.map(|slot| grid.centre_of(slot))).centre();
            let radius = f32::from(exit_radius);
            // A cell that is much further to walk lies behind a wall.
            let is_before_it = |&slot: &usize| {
                grid.centre_of(slot).distance(middle) <= radius * CELL_M
                    && steps(slot) > 0.0
                    && steps(slot) <= 1.5 * radius
            };
            Frontage {
                exit,
                bounds: Bounds::around(own().map(|slot| grid.centre_of(slot))),
                cells: near((radius + 2.0) * CELL_M)
                    .filter(is_before_it)
                    .filter_map(|slot| layer_cells.ids[slot])
                    .collect(),
            }
        };
        let exits = site.exits().iter().filter(|exit| layer == exit.floor.into());
        Self { walls: walls.clone(), discs: discs.collect(), frontages: exits.map(|exit| frontage(exit.id)).collect() }
    }
}
