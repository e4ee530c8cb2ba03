//! Sorts points into cells, so that those near a place lie in three runs of the sorted order.

use std::ops::Range;

use bevy::math::Vec2;
use rayon::prelude::*;

use super::Bounds;

/// A row of cells is as high as the reach. Narrow columns leave fewer points to look at that are out of reach.
const MOST_COLUMNS_PER_REACH: f32 = 4.0;
/// A sparse crowd gets larger cells, so that sorting costs the same per point however far apart they are.
const MOST_CELLS_PER_POINT: f32 = 6.0;
const POINTS_PER_TASK: usize = 512;

/// A point to be sorted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LayerPoint {
    pub position: Vec2,
    /// Points on different layers are never near each other.
    pub layer: u32,
    /// Orders the points within a cell, so that the result does not depend on the order of the input.
    pub key: u32,
}

/// A point in the sorted order. Its place there is its slot.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SortedPoint {
    cell: u32,
    key: u32,
    /// Its place in the input.
    pub index: u32,
}

impl SortedPoint {
    fn rank(&self) -> u64 {
        u64::from(self.cell) << 32 | u64::from(self.key)
    }
}

/// Each layer has rows of its own, which cover only its points.
#[derive(Clone, Copy, Debug)]
struct LayerRows {
    bounds: Bounds,
    first_cell: usize,
}

/// How many columns to either side a search takes in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ColumnSpan(usize);

#[derive(Debug, Default)]
pub(crate) struct CellIndex {
    cells_per_m: Vec2,
    columns: usize,
    /// The empty columns at each end of a row. With an empty row between layers, they spare every search a check.
    margin: usize,
    layers: Vec<LayerRows>,
    /// The first slot of each cell.
    starts: Vec<u32>,
    /// By index.
    cells: Vec<u32>,
    slots: Vec<u32>,
    entries: Vec<SortedPoint>,
}

impl CellIndex {
    /// Sorts the points for searches up to `reach_m`.
    pub fn rebuild(&mut self, points: &[LayerPoint], reach_m: f32) {
        self.lay_out(points, reach_m);
        let Self { cells_per_m, columns, layers, starts, cells, slots, entries, .. } = self;
        let starts = starts.as_mut_slice();
        cells.resize(points.len(), 0);
        points.par_iter().zip(&mut *cells).with_min_len(POINTS_PER_TASK.max(points.len() / 2)).for_each(
            |(point, cell)| {
                let rows = &layers[point.layer as usize];
                let place = (point.position - rows.bounds.min) * *cells_per_m;
                *cell = (rows.first_cell + place.y as u32 as usize * *columns + place.x as u32 as usize) as u32;
            },
        );
        cells.iter().for_each(|&cell| starts[cell as usize] += 1);
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        entries.resize(points.len(), SortedPoint::default());
        let entries = entries.as_mut_slice();
        for (index, (point, &cell)) in points.iter().zip(cells.iter()).enumerate().rev() {
            starts[cell as usize] -= 1;
            entries[starts[cell as usize] as usize] = SortedPoint { cell, key: point.key, index: index as u32 };
        }
        let middle = entries.get(entries.len() / 2).map_or(0, |entry| starts[entry.cell as usize] as usize);
        match entries.split_at_mut(middle) {
            (low, high) if middle > POINTS_PER_TASK => _ = rayon::join(|| sort_cells(low), || sort_cells(high)),
            _ => sort_cells(entries),
        }
        slots.resize(points.len(), 0);
        (0..).zip(entries).for_each(|(slot, entry)| slots[entry.index as usize] = slot);
    }

    /// The slots by index.
    pub fn slots(&self) -> &[u32] {
        &self.slots
    }

    /// The points by slot.
    pub fn entries(&self) -> &[SortedPoint] {
        &self.entries
    }

    /// The indices of every point within reach of this one, itself too, and of some more.
    pub fn around(&self, index: usize) -> impl Iterator<Item = usize> + Clone {
        let slots = self.runs_around_cell(self.cells[index], ColumnSpan(self.margin)).into_iter().flatten();
        slots.map(|slot| self.entries[slot].index as usize)
    }

    /// For searches up to this distance, which is at most the reach.
    #[inline(always)]
    pub fn span(&self, distance_m: f32) -> ColumnSpan {
        ColumnSpan(((distance_m * self.cells_per_m.x) as u32 as usize + 1).min(self.margin))
    }

    /// The runs of slots that hold every point within the span of the one in this slot.
    #[inline(always)]
    pub fn runs_around(&self, slot: usize, span: ColumnSpan) -> [Range<usize>; 3] {
        self.runs_around_cell(self.entries[slot].cell, span)
    }

    #[inline(always)]
    fn runs_around_cell(&self, cell: u32, ColumnSpan(columns): ColumnSpan) -> [Range<usize>; 3] {
        let run = |cell: usize| self.starts[cell - columns] as usize..self.starts[cell + columns + 1] as usize;
        [run(cell as usize - self.columns), run(cell as usize), run(cell as usize + self.columns)]
    }

    fn lay_out(&mut self, points: &[LayerPoint], reach_m: f32) {
        self.layers.clear();
        for run in points.chunk_by(|one, next| one.layer == next.layer) {
            let layer = run[0].layer as usize;
            self.layers.resize(self.layers.len().max(layer + 1), LayerRows { bounds: Bounds::EMPTY, first_cell: 0 });
            let bounds = &mut self.layers[layer].bounds;
            *bounds = bounds.union(Bounds::around(run.iter().map(|point| point.position)));
        }
        let sizes_m = || self.layers.iter().map(|rows| rows.bounds.size());
        let width_m = sizes_m().map(|size_m| size_m.x).fold(0.0, f32::max);
        let squares = (width_m / reach_m + 1.0) * sizes_m().map(|size_m| size_m.y / reach_m + 1.0).sum::<f32>();
        let cells_per_square = MOST_CELLS_PER_POINT * (points.len() + 1) as f32 / squares.max(1.0);
        self.margin = cells_per_square.clamp(1.0, MOST_COLUMNS_PER_REACH) as usize;
        self.cells_per_m = Vec2::new(self.margin as f32, 1.0) * cells_per_square.min(1.0).sqrt() / reach_m;
        self.columns = (width_m * self.cells_per_m.x) as usize + 1 + 2 * self.margin;
        let mut row = 1;
        for rows in &mut self.layers {
            rows.first_cell = row * self.columns + self.margin;
            row += (rows.bounds.size().y * self.cells_per_m.y) as usize + 2;
        }
        self.starts.clear();
        self.starts.resize(row * self.columns + 1, 0);
    }
}

/// Cells hold few points, so an insertion sort is the quickest.
fn sort_cells(entries: &mut [SortedPoint]) {
    for next in 1..entries.len() {
        let (entry, mut slot) = (entries[next], next);
        while slot > 0 && entry.rank() < entries[slot - 1].rank() {
            entries[slot] = entries[slot - 1];
            slot -= 1;
        }
        entries[slot] = entry;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scattered(count: u32, side_m: f32) -> Vec<LayerPoint> {
        let place = |key: u32| Vec2::new((key as f32 * 0.618_034).fract(), (key as f32 * 0.754_877).fract());
        (0..count).map(|key| LayerPoint { position: place(key) * side_m, layer: key % 2, key }).collect()
    }

    #[test]
    fn the_runs_hold_every_neighbour_and_no_other_layer() {
        for side_m in [3.0, 20.0, 200.0] {
            let points = scattered(400, side_m);
            let mut index = CellIndex::default();
            index.rebuild(&points, 1.5);
            for (slot, entry) in index.entries().iter().enumerate() {
                let point = points[entry.index as usize];
                let found: Vec<u32> = index.around(entry.index as usize).map(|other| other as u32).collect();
                let near = index.runs_around(slot, index.span(0.6)).into_iter().flatten();
                let near: Vec<u32> = near.map(|slot| index.entries()[slot].index).collect();
                for other in &points {
                    if other.layer != point.layer {
                        assert!(!found.contains(&other.key));
                    } else if other.position.distance(point.position) <= 1.5 {
                        assert!(found.contains(&other.key));
                        assert!(near.contains(&other.key) || other.position.distance(point.position) > 0.6);
                    }
                }
            }
        }
    }

    #[test]
    fn the_order_does_not_depend_on_the_input_order() {
        let sorted_keys = |points: &[LayerPoint]| {
            let mut index = CellIndex::default();
            index.rebuild(points, 1.5);
            index.entries().iter().map(|entry| points[entry.index as usize].key).collect::<Vec<_>>()
        };
        let mut points = scattered(300, 8.0);
        let forward = sorted_keys(&points);
        points.reverse();
        assert_eq!(sorted_keys(&points), forward);
    }
}
