//! Travel distance over a grid: the eikonal equation, solved by fast sweeping.

use bevy::math::{Vec2, Vec4};

use super::Grid;
use crate::background::give_way;

/// A node whose distance falls by less than this does not wake its neighbours, in cells.
const SETTLED_CELLS: f32 = 1e-3;

/// One of a node's four neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    West,
    East,
    South,
    North,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::West, Self::East, Self::South, Self::North];

    pub fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    pub fn unit(self) -> Vec2 {
        [Vec2::NEG_X, Vec2::X, Vec2::NEG_Y, Vec2::Y][self as usize]
    }

    /// The neighbour on this side of a node that is not on the grid's edge.
    #[inline]
    pub fn of(self, node: usize, grid: &Grid) -> usize {
        match self {
            Self::West => node - 1,
            Self::East => node + 1,
            Self::South => node - grid.columns,
            Self::North => node + grid.columns,
        }
    }
}

/// The sides by which a node may be left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moves(u8);

impl Moves {
    pub const ALL: Self = Self(0b1111);

    #[inline]
    pub fn allows(self, side: Side) -> bool {
        self.0 & (1 << side as u8) != 0
    }

    #[inline]
    pub fn sides(self) -> impl Iterator<Item = Side> + Clone {
        Side::ALL.into_iter().filter(move |&side| self.allows(side))
    }

    #[inline]
    pub fn by(allows: impl Fn(Side) -> bool) -> Self {
        let bit = |side: Side| u8::from(allows(side)) << side as u8;
        Self(bit(Side::West) | bit(Side::East) | bit(Side::South) | bit(Side::North))
    }

    pub fn retain(&mut self, keeps: impl Fn(Side) -> bool) {
        *self = Self::by(|side| self.allows(side) && keeps(side));
    }
}

/// How distance is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Metric {
    /// Along straight lines in any direction.
    Straight,
    /// In steps from node to node.
    Steps,
}

/// Where one can walk and at what cost. Nodes on the grid's edge allow no move.
pub(crate) struct CostGrid {
    pub grid: Grid,
    pub metric: Metric,
    pub moves: Vec<Moves>,
    /// The cost of a metre at each node, in metres.
    pub slowness: Vec<f32>,
}

impl CostGrid {
    /// Spreads distances from the nodes that have a finite one to all that can reach them.
    ///
    /// Each node waits for the one before, so four fields side by side take no longer than one.
    pub fn sweep(&self, distance_m: &mut [Vec4], front: &mut Front) {
        let Grid { columns, rows, .. } = self.grid;
        front.reset(&self.grid);
        for row in 1..rows - 1 {
            let is_a_source = |column: &usize| distance_m[row * columns + column] != Vec4::INFINITY;
            for column in (1..columns - 1).filter(is_a_source) {
                let (word, bit) = (column / WORD, 1 << (column % WORD));
                front.wake_beside(row, word, bit);
                front.words[row * front.words_per_row + word] |= bit << 1 | bit >> 1;
            }
        }
        // Each of the four orders carries distances along the paths that run its way.
        for order in 0_usize.. {
            give_way();
            let (leftward, downward) = (matches!(order % 4, 1 | 2), order % 4 >= 2);
            let mut is_settled = true;
            for row in (1..rows - 1).map(|row| if downward { rows - 1 - row } else { row }) {
                for step in 0..front.words_per_row {
                    let word = if leftward { front.words_per_row - 1 - step } else { step };
                    if front.words[row * front.words_per_row + word] != 0 {
                        self.sweep_word(row, word, leftward, distance_m, front);
                        is_settled = false;
                    }
                }
            }
            if is_settled {
                return;
            }
        }
    }

    /// The lower of the two neighbours that the node may step to, or the node itself if neither is lower.
    #[inline]
    fn downhill(&self, node: usize, sides: [Side; 2], distance_m: impl Fn(usize) -> f32) -> usize {
        sides.into_iter().fold(node, |lowest, side| {
            let next = if self.moves[node].allows(side) { side.of(node, &self.grid) } else { node };
            if distance_m(next) < distance_m(lowest) { next } else { lowest }
        })
    }

    /// Down the slope, and as long as the fall over one cell. Zero where no move leads down.
    #[inline]
    pub fn descent(&self, node: usize, distance_m: impl Fn(usize) -> f32) -> Vec2 {
        let along = |sides: [Side; 2]| match self.downhill(node, sides, &distance_m) {
            next if next == node => 0.0,
            next => (distance_m(node) - distance_m(next)) * if next > node { 1.0 } else { -1.0 },
        };
        Vec2::new(along([Side::West, Side::East]), along([Side::South, Side::North]))
    }

    /// Improves the nodes that are awake in one word of a row, and those that they wake further on in it.
    #[inline]
    fn sweep_word(&self, row: usize, word: usize, leftward: bool, distance_m: &mut [Vec4], front: &mut Front) {
        let (first, settled_m) = (row * self.grid.columns + word * WORD, SETTLED_CELLS * self.grid.cell_m);
        let (mut awake, mut improved) = (front.words[row * front.words_per_row + word], 0_u64);
        let mut column = if leftward { awake.ilog2() } else { awake.trailing_zeros() };
        loop {
            let (node, bit) = (first + column as usize, 1 << column);
            awake &= !bit;
            let better_m = self.upwind_distance(node, distance_m);
            let is_better = better_m.cmplt(distance_m[node] - settled_m);
            let has_improved = is_better.any();
            if has_improved {
                distance_m[node] = Vec4::select(is_better, better_m, distance_m[node]);
                improved |= bit;
            }
            column = match (has_improved, leftward) {
                (true, true) if column > 0 => column - 1,
                (true, false) if column < u64::BITS - 1 => column + 1,
                _ if awake == 0 => break,
                (_, true) => awake.ilog2(),
                (_, false) => awake.trailing_zeros(),
            };
        }
        front.words[row * front.words_per_row + word] = if leftward { improved << 1 } else { improved >> 1 };
        front.wake_beside(row, word, improved);
    }

    /// Godunov's upwind update.
    #[inline]
    fn upwind_distance(&self, node: usize, distance_m: &[Vec4]) -> Vec4 {
        let towards = |side: Side| {
            if self.moves[node].allows(side) { distance_m[side.of(node, &self.grid)] } else { Vec4::INFINITY }
        };
        let across = towards(Side::West).min(towards(Side::East));
        let along = towards(Side::South).min(towards(Side::North));
        let cost_m = self.slowness[node] * self.grid.cell_m;
        let difference = (across - along).abs();
        let is_slanting = difference.cmplt(Vec4::splat(if self.metric == Metric::Straight { cost_m } else { 0.0 }));
        let slanting_m = (across + along + (2.0 * cost_m * cost_m - difference * difference).map(f32::sqrt)) * 0.5;
        Vec4::select(is_slanting, slanting_m, across.min(along) + cost_m)
    }
}

/// The columns in one word of a [`Front`].
const WORD: usize = u64::BITS as usize;

/// A bit for each node that may still improve. Sweeps skip the rest.
#[derive(Default)]
pub(crate) struct Front {
    words: Vec<u64>,
    words_per_row: usize,
}

impl Front {
    fn reset(&mut self, grid: &Grid) {
        self.words_per_row = grid.columns.div_ceil(WORD);
        self.words.clear();
        self.words.resize(self.words_per_row * grid.rows, 0);
    }

    /// Wakes the neighbours of these nodes that lie in other words. None of the nodes is on the grid's edge.
    #[inline]
    fn wake_beside(&mut self, row: usize, word: usize, nodes: u64) {
        let index = row * self.words_per_row + word;
        self.words[index - self.words_per_row] |= nodes;
        self.words[index + self.words_per_row] |= nodes;
        self.words[index - 1] |= nodes << (WORD - 1);
        self.words[index + 1] |= nodes >> (WORD - 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::math::vec2;

    /// Distances to `goal` in a room 20 m square with 0.1 m cells.
    fn solve(goal: Vec2, is_wall: impl Fn(Vec2) -> bool) -> impl Fn(Vec2) -> f32 {
        let grid = Grid { origin: Vec2::splat(-0.15), cell_m: 0.1, columns: 203, rows: 203 };
        let is_floor = |node: usize| {
            let at = grid.centre_of(node);
            at.min_element() > -0.05 && at.max_element() < 20.05 && !is_wall(at)
        };
        let moves_from = |node| Moves::by(|side| is_floor(node) && is_floor(side.of(node, &grid)));
        let costs = CostGrid {
            grid,
            metric: Metric::Straight,
            moves: (0..grid.len()).map(moves_from).collect(),
            slowness: vec![1.0; grid.len()],
        };
        let mut distance_m = vec![Vec4::INFINITY; grid.len()];
        distance_m[grid.index_at(goal)].z = 0.0;
        costs.sweep(&mut distance_m, &mut Front::default());
        move |at| distance_m[grid.index_at(at)].z
    }

    #[test]
    fn open_floor_gives_the_straight_distance() {
        let distance = solve(vec2(10.0, 10.0), |_| false);
        for at in [vec2(20.0, 10.0), vec2(0.0, 0.0), vec2(3.0, 19.0), vec2(18.0, 4.0)] {
            let exact = at.distance(vec2(10.0, 10.0));
            assert!((distance(at) / exact - 1.0).abs() < 0.02, "{} against {exact}", distance(at));
        }
    }

    #[test]
    fn the_way_round_a_wall_is_two_straight_lines() {
        let distance = solve(vec2(5.0, 2.0), |at| (at.x - 10.0).abs() < 0.05 && at.y < 14.0);
        assert!((distance(vec2(15.0, 2.0)) / 26.0 - 1.0).abs() < 0.03);
    }

    #[test]
    fn a_sealed_part_stays_infinitely_far() {
        let distance = solve(vec2(5.0, 2.0), |at| (at.x - 10.0).abs() < 0.05);
        assert_eq!(distance(vec2(15.0, 2.0)), f32::INFINITY);
    }
}
