//! Finding room for a body.

use std::sync::Arc;

use bevy::math::Vec2;
use bevy::platform::collections::{HashMap, HashSet};

use crate::geometry::{Bounds, Grid, Walls};
use crate::sim::building::{CellId, Seam, Tiling};
use crate::sim::common::LayerId;
use crate::sim::navigation::{KnownFires, Routes};
use crate::sim::site::Site;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bucket {
    layer: LayerId,
    x: i32,
    y: i32,
}

struct Occupant {
    position: Vec2,
    radius_m: f32,
    earlier_in_cell: Option<u32>,
}

/// The ground that bodies take up. Unlike a sorted index, it can grow one body at a time.
#[derive(Default)]
pub(crate) struct Occupancy {
    cell_m: f32,
    last_in_cell: HashMap<Bucket, u32>,
    occupants: Vec<Occupant>,
    /// On cells, a body takes up its cell and nothing else.
    tiling: Option<Arc<Tiling>>,
    taken_cells: HashSet<CellId>,
    /// Hard discs cannot shoulder each other aside, so one that is near a seam takes up the ground beyond it too.
    with_seams: Option<Site>,
}

impl Occupancy {
    /// `spare_m` is the most room that will be asked for beyond a body's radius.
    pub fn reset(&mut self, site: &Site, spare_m: f32) {
        self.cell_m = 2.0 * site.largest_radius_m() + spare_m;
        self.tiling = site.model().cells().cloned();
        self.with_seams = site.model().has_hard_bodies().then(|| site.clone());
        self.taken_cells.clear();
        self.last_in_cell.clear();
        self.occupants.clear();
    }

    fn cell(&self, layer: LayerId, position: Vec2) -> Bucket {
        let cell = (position / self.cell_m).as_ivec2();
        Bucket { layer, x: cell.x, y: cell.y }
    }

    pub fn add(&mut self, layer: LayerId, position: Vec2, radius_m: f32) {
        if let Some(tiling) = &self.tiling {
            return self.taken_cells.extend(tiling.cell_under(layer, position));
        }
        self.put(layer, position, radius_m);
        let Some(site) = self.with_seams.take() else { return };
        let cell_m = self.cell_m;
        // The other side's ground runs on past the seam, and someone may be put down there.
        let is_within_reach = |seam: &&Seam| seam.line().distance_to(position) < seam.overrun_m + cell_m;
        for seam in site.layer(layer).seams.iter().filter(is_within_reach) {
            self.put(seam.to, position + seam.shift, radius_m);
        }
        self.with_seams = Some(site);
    }

    /// The first of these spots at which someone can join the crowd; on cells, a free one beside it.
    pub fn room_at(
        &self,
        spots: &[Vec2],
        layer: LayerId,
        radius_m: f32,
        (site, routes, walls): (&Site, &Routes, &Walls),
    ) -> Option<Vec2> {
        /// A soft body needs this share of its radius free, and shoulders in from there.
        const SQUEEZE: f32 = 0.6;
        if let Some(cells) = routes.cells(layer, KnownFires::None) {
            return spots
                .iter()
                .find_map(|&spot| cells.nearest_free(spot, 1, |centre| self.is_free(layer, centre, 0.0)));
        }
        let needed_m = if site.model().has_hard_bodies() { radius_m } else { SQUEEZE * radius_m };
        spots.iter().copied().find(|&spot| self.is_free(layer, spot, needed_m) && walls.clearance(spot, 0.1) >= 0.1)
    }

    /// The nearest spot within about a metre at which the whole body fits.
    pub fn nearest_room(&self, point: Vec2, layer: LayerId, radius_m: f32, walls: &Walls) -> Option<Vec2> {
        const WITHIN_M: f32 = 1.0;
        const SPOTS_APART_M: f32 = 0.05;
        let is_roomy = |spot: Vec2| {
            self.is_free(layer, spot, radius_m)
                && walls.clearance(spot, radius_m) >= radius_m
                && !walls.block(point, spot)
        };
        let grid = Grid::covering(Bounds::around([point]).grown(WITHIN_M), SPOTS_APART_M);
        let nearest = || grid.nearest(point, grid.columns as u32, |&spot| is_roomy(grid.centre_of(spot)));
        is_roomy(point).then_some(point).or_else(|| nearest().map(|spot| grid.centre_of(spot)))
    }

    fn put(&mut self, layer: LayerId, position: Vec2, radius_m: f32) {
        let earlier_in_cell = self.last_in_cell.insert(self.cell(layer, position), self.occupants.len() as u32);
        self.occupants.push(Occupant { position, radius_m, earlier_in_cell });
    }

    pub fn is_free(&self, layer: LayerId, position: Vec2, radius_m: f32) -> bool {
        if let Some(tiling) = &self.tiling {
            let is_free = |cell: CellId| {
                tiling.cell(cell).centre == position
                    && tiling.cell(cell).layer == layer
                    && !self.taken_cells.contains(&cell)
            };
            return tiling.cell_under(layer, position).is_some_and(is_free);
        }
        let Bucket { x, y, .. } = self.cell(layer, position);
        let occupant = |index: u32| &self.occupants[index as usize];
        (y - 1..=y + 1)
            .flat_map(|y| (x - 1..=x + 1).map(move |x| Bucket { layer, x, y }))
            .filter_map(|cell| self.last_in_cell.get(&cell))
            .flat_map(|&last| std::iter::successors(Some(occupant(last)), |other| other.earlier_in_cell.map(occupant)))
            .all(|other| other.position.distance(position) >= radius_m + other.radius_m)
    }
}
