//! Sorts points into cells, so that those near a place lie in three runs of the sorted order.

use std::ops::Range;

use bevy::math::Vec2;

use super::Bounds;

/// A sparse crowd gets wider cells, so that sorting costs the same per point however far apart they are.
const MOST_CELLS_PER_POINT: f32 = 8.0;

/// A point to be sorted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spot {
    pub position: Vec2,
    /// Points on different layers are never near each other.
    pub layer: u32,
    /// Orders the points within a cell, so that the result does not depend on the order of the input.
    pub key: u32,
}

#[derive(Debug, Default)]
pub(crate) struct CellIndex {
    origin: Vec2,
    cells_per_m: Vec2,
    columns: usize,
    rows_per_layer: usize,
    /// Where each cell's points begin in `order`.
    starts: Vec<u32>,
    cells: Vec<u32>,
    order: Vec<u32>,
}

impl CellIndex {
    /// Sorts the points for searches up to `reach_m`.
    pub fn rebuild(&mut self, spots: &[Spot], reach_m: f32) {
        self.lay_out(spots, reach_m);
        let mut cells = std::mem::take(&mut self.cells);
        cells.clear();
        cells.extend(spots.iter().map(|spot| self.cell_of(spot.position, spot.layer) as u32));

        for &cell in &cells {
            self.starts[cell as usize] += 1;
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.order.resize(spots.len(), 0);
        for (index, &cell) in cells.iter().enumerate().rev() {
            self.starts[cell as usize] -= 1;
            self.order[self.starts[cell as usize] as usize] = index as u32;
        }
        for run in self.starts.windows(2).filter(|run| run[1] - run[0] > 1) {
            self.order[run[0] as usize..run[1] as usize].sort_unstable_by_key(|&index| spots[index as usize].key);
        }
        self.cells = cells;
    }

    /// The indices of the points, sorted by cell.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The runs of [`Self::order`] that hold every point within reach of one of the sorted points.
    #[inline]
    pub fn runs_around(&self, position: Vec2, layer: u32) -> [Range<usize>; 3] {
        let middle = self.cell_of(position, layer);
        let run = |cell: usize| self.starts[cell - 1] as usize..self.starts[cell + 2] as usize;
        [run(middle - self.columns), run(middle), run(middle + self.columns)]
    }

    fn lay_out(&mut self, spots: &[Spot], reach_m: f32) {
        let bounds = Bounds::around(spots.iter().map(|spot| spot.position));
        let layers = spots.iter().map(|spot| spot.layer as usize + 1).max().unwrap_or(1);
        let finest_cells = (bounds.size() / reach_m + 1.0).element_product() * layers as f32;
        let widening = (finest_cells / (MOST_CELLS_PER_POINT * (spots.len() + 1) as f32)).sqrt().max(1.0);
        self.origin = bounds.min;
        self.cells_per_m = Vec2::splat(1.0 / (reach_m * widening));
        // A border of empty cells lets every search look one cell further without a check.
        let cells = (bounds.size() * self.cells_per_m).as_uvec2() + 3;
        self.columns = cells.x as usize;
        self.rows_per_layer = cells.y as usize;
        self.starts.clear();
        self.starts.resize(self.columns * self.rows_per_layer * layers + 1, 0);
    }

    #[inline]
    fn cell_of(&self, position: Vec2, layer: u32) -> usize {
        let cell = ((position - self.origin) * self.cells_per_m).as_uvec2() + 1;
        (layer as usize * self.rows_per_layer + cell.y as usize) * self.columns + cell.x as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scattered(count: u32, side_m: f32) -> Vec<Spot> {
        let place = |key: u32| Vec2::new((key as f32 * 0.618_034).fract(), (key as f32 * 0.754_877).fract());
        (0..count).map(|key| Spot { position: place(key) * side_m, layer: key % 2, key }).collect()
    }

    #[test]
    fn the_runs_hold_every_neighbour_and_no_other_layer() {
        for side_m in [3.0, 20.0, 200.0] {
            let spots = scattered(400, side_m);
            let mut index = CellIndex::default();
            index.rebuild(&spots, 1.5);
            for spot in &spots {
                let runs = index.runs_around(spot.position, spot.layer);
                let found: Vec<u32> = runs.into_iter().flatten().map(|slot| index.order()[slot]).collect();
                for other in &spots {
                    if other.layer != spot.layer {
                        assert!(!found.contains(&other.key));
                    } else if other.position.distance(spot.position) <= 1.5 {
                        assert!(found.contains(&other.key));
                    }
                }
            }
        }
    }

    #[test]
    fn the_order_does_not_depend_on_the_input_order() {
        let sorted_keys = |spots: &[Spot]| {
            let mut index = CellIndex::default();
            index.rebuild(spots, 1.5);
            index.order().iter().map(|&spot| spots[spot as usize].key).collect::<Vec<_>>()
        };
        let mut spots = scattered(300, 8.0);
        let forward = sorted_keys(&spots);
        spots.reverse();
        assert_eq!(sorted_keys(&spots), forward);
    }
}
