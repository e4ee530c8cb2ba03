//! Which nodes of a lattice can be walked between without passing a portal.

use bevy::math::UVec2;

use super::lattice::{Lattice, LinkClearances};
use super::piece::CELLS;
use crate::geometry::{CostGrid, Grid, Moves};

/// A rectangle of a lattice's nodes. No field reaches its edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Window {
    pub first: UVec2,
    pub size: UVec2,
}

impl Window {
    pub fn whole(grid: &Grid) -> Self {
        Self { first: UVec2::ZERO, size: UVec2::new(grid.columns as u32, grid.rows as u32) }
    }

    fn around(cell: UVec2) -> Self {
        Self { first: cell - 1, size: UVec2::splat(3) }
    }

    pub fn union(self, other: Self) -> Self {
        let first = self.first.min(other.first);
        Self { first, size: (self.first + self.size).max(other.first + other.size) - first }
    }

    /// A cell as counted from the window's first, if it has another cell beyond it to the east and north.
    #[inline(always)]
    pub fn own(&self, cell: UVec2) -> Option<UVec2> {
        let own = cell.wrapping_sub(self.first);
        (own.x < self.size.x.saturating_sub(1) && own.y < self.size.y.saturating_sub(1)).then_some(own)
    }

    /// The cells at which the pieces of a field start, row by row, as counted from the window's first.
    pub fn piece_starts(self) -> impl Iterator<Item = UVec2> {
        (0..self.size.y).flat_map(move |y| (0..self.size.x).step_by(CELLS as usize).map(move |x| UVec2::new(x, y)))
    }

    /// Its part of what the whole grid has for each node.
    fn cut_from<T: Copy>(self, all: &[T], grid: &Grid) -> Vec<T> {
        let row = |row: u32| &all[grid.index(self.first + UVec2::new(0, row))..][..self.size.x as usize];
        (0..self.size.y).map(row).collect::<Vec<_>>().concat()
    }

    pub fn part_of(self, terrain: &CostGrid) -> CostGrid {
        let (columns, rows) = (self.size.x as usize, self.size.y as usize);
        let mut moves = self.cut_from(&terrain.moves, &terrain.grid);
        let edge = (0..columns).flat_map(|column| [column, (rows - 1) * columns + column]);
        edge.chain((0..rows).flat_map(|row| [row * columns, (row + 1) * columns - 1]))
            .for_each(|node| moves[node] = Moves::default());
        let origin = terrain.grid.origin + self.first.as_vec2() * terrain.grid.cell_m;
        let slowness = self.cut_from(&terrain.slowness, &terrain.grid);
        CostGrid { grid: Grid { origin, columns, rows, ..terrain.grid }, metric: terrain.metric, moves, slowness }
    }
}

/// A layer without portals is one region.
pub(super) struct Regions {
    /// By node; empty if there is only one region. Nodes off the floor have region 0, which then leads nowhere.
    labels: Vec<u32>,
    pub windows: Vec<Window>,
}

impl Regions {
    pub fn new(lattice: &Lattice, links: &LinkClearances) -> Self {
        let grid = &lattice.grid;
        if !lattice.has_portals() {
            return Self { labels: Vec::new(), windows: vec![Window::whole(grid)] };
        }
        let (mut labels, mut windows, mut open) = (vec![0; grid.len()], vec![Window::default()], Vec::new());
        for first in (0..grid.len()).filter(|&node| lattice.is_floor(node)) {
            if labels[first] != 0 {
                continue;
            }
            let (label, mut window) = (windows.len() as u32, Window::around(lattice.cell(first)));
            labels[first] = label;
            open.push(first);
            while let Some(node) = open.pop() {
                window = window.union(Window::around(lattice.cell(node)));
                for side in lattice.within_the_region(node, lattice.linked(links, node)).sides() {
                    let next = side.of(node, grid);
                    if labels[next] == 0 {
                        labels[next] = label;
                        open.push(next);
                    }
                }
            }
            windows.push(window);
        }
        Self { labels, windows }
    }

    #[inline]
    pub fn of(&self, node: usize) -> usize {
        self.labels.get(node).map_or(0, |&label| label as usize)
    }
}
