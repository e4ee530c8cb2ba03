//! Travel distance over a grid: the eikonal equation, solved by fast sweeping.

use bevy::math::Vec2;

use super::Grid;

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

    pub fn retain(&mut self, keeps: impl Fn(Side) -> bool) {
        *self = self.sides().filter(|&side| keeps(side)).collect();
    }
}

impl FromIterator<Side> for Moves {
    fn from_iter<I: IntoIterator<Item = Side>>(sides: I) -> Self {
        Self(sides.into_iter().fold(0, |bits, side| bits | 1 << side as u8))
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
pub(crate) struct Terrain {
    pub grid: Grid,
    pub metric: Metric,
    pub moves: Vec<Moves>,
    /// The cost of a metre at each node, in metres.
    pub slowness: Vec<f32>,
}

impl Terrain {
    /// Spreads distances from the nodes that have a finite one to all that can reach them.
    pub fn sweep(&self, distance_m: &mut [f32]) {
        let Grid { columns, rows, .. } = self.grid;
        let mut front = Front { awake: vec![false; distance_m.len()], row_awake: vec![false; rows] };
        for row in 1..rows - 1 {
            for node in (row * columns..(row + 1) * columns).filter(|&node| distance_m[node].is_finite()) {
                front.wake_around(node, row, &self.grid);
            }
        }
        // Each of the four orders carries distances along the paths that run its way.
        for order in 0_usize.. {
            if !front.row_awake[1..rows - 1].contains(&true) {
                return;
            }
            let (leftward, downward) = (matches!(order % 4, 1 | 2), order % 4 >= 2);
            for row in (1..rows - 1).map(|row| if downward { rows - 1 - row } else { row }) {
                if std::mem::take(&mut front.row_awake[row]) {
                    self.sweep_row(row, leftward, distance_m, &mut front);
                }
            }
        }
    }

    /// The lower of the two neighbours that the node may step to, if either is lower than the node.
    pub fn downhill(&self, node: usize, sides: [Side; 2], distance_m: &[f32]) -> Option<usize> {
        sides
            .into_iter()
            .filter(|&side| self.moves[node].allows(side))
            .map(|side| side.of(node, &self.grid))
            .filter(|&next| distance_m[next] < distance_m[node])
            .min_by(|&a, &b| distance_m[a].total_cmp(&distance_m[b]))
    }

    fn sweep_row(&self, row: usize, leftward: bool, distance_m: &mut [f32], front: &mut Front) {
        let columns = self.grid.columns;
        for step in 1..columns - 1 {
            let node = row * columns + if leftward { columns - 1 - step } else { step };
            if !std::mem::take(&mut front.awake[node]) {
                continue;
            }
            let better_m = self.upwind_distance(node, distance_m);
            if better_m < distance_m[node] - SETTLED_CELLS * self.grid.cell_m {
                distance_m[node] = better_m;
                front.wake_around(node, row, &self.grid);
            }
        }
    }

    /// Godunov's upwind update.
    #[inline]
    fn upwind_distance(&self, node: usize, distance_m: &[f32]) -> f32 {
        let towards = |side: Side| {
            if self.moves[node].allows(side) { distance_m[side.of(node, &self.grid)] } else { f32::INFINITY }
        };
        let across = towards(Side::West).min(towards(Side::East));
        let along = towards(Side::South).min(towards(Side::North));
        let cost_m = self.slowness[node] * self.grid.cell_m;
        let difference = (across - along).abs();
        if difference < cost_m && self.metric == Metric::Straight {
            (across + along + (2.0 * cost_m * cost_m - difference * difference).sqrt()) / 2.0
        } else {
            across.min(along) + cost_m
        }
    }
}

/// The nodes that may still improve. Sweeps skip the rest.
struct Front {
    awake: Vec<bool>,
    row_awake: Vec<bool>,
}

impl Front {
    #[inline]
    fn wake_around(&mut self, node: usize, row: usize, grid: &Grid) {
        for side in Side::ALL {
            self.awake[side.of(node, grid)] = true;
        }
        self.row_awake[row - 1..=row + 1].fill(true);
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
        let moves_from =
            |node| Side::ALL.into_iter().filter(|side| is_floor(node) && is_floor(side.of(node, &grid))).collect();
        let terrain = Terrain {
            grid,
            metric: Metric::Straight,
            moves: (0..grid.len()).map(moves_from).collect(),
            slowness: vec![1.0; grid.len()],
        };
        let mut distance_m = vec![f32::INFINITY; grid.len()];
        distance_m[grid.index_at(goal)] = 0.0;
        terrain.sweep(&mut distance_m);
        move |at| distance_m[grid.index_at(at)]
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
