//! The nodes that route fields are solved on, and which of them a body can walk between.
//!
//! A node near a wall moves to the roomiest point of its cell, and a link between two nodes is measured against the
//! exact walls. So a door counts as passable if a body fits through it, however the grid happens to lie, and no wall
//! is too thin to be noticed.

use bevy::math::{UVec2, Vec2, Vec4};
use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use crate::background::give_way;
use crate::geometry::{Bounds, CostGrid, Grid, Metric, Moves, Region, Segment, Side, Walls, row_crossings};
use crate::sim::building::{LEAST_CLEARANCE_M, Portal};

/// Keeps the grid off a plan's lines of symmetry, where the ways left and right of an obstacle would tie.
const GRID_OFFSET_CELLS: Vec2 = Vec2::new(1.618, 1.414);
/// Clearances are found to about this.
pub(super) const CLEARANCE_TOLERANCE_M: f32 = 0.002;

/// The room that routes like to leave to walls.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WallPenalty {
    /// Within this distance of a wall, beyond the body's radius, walking costs more...
    pub distance_m: f32,
    /// ...by up to this share. A higher cost would funnel a crowd into the middle of every door.
    pub cost: f32,
}

/// The node of a grid cell.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    point: Vec2,
    /// Zero off the floor.
    clearance_m: f32,
}

/// The least clearance on the way from a node to its neighbours to the east and north.
#[derive(Clone, Copy, Debug, Default)]
struct Links {
    east_m: f32,
    north_m: f32,
}

/// One floor's nodes, for bodies up to some radius.
pub(super) struct Lattice {
    pub grid: Grid,
    pub metric: Metric,
    penalty: WallPenalty,
    nodes: Vec<Node>,
    /// For the square of four nodes with this one at its lower left: whether a wall or a narrow gap runs through it.
    divided: FixedBitSet,
    /// The nodes that are near a portal, and for each, in their order, the portal's line.
    near_portals: FixedBitSet,
    portal_lines: Vec<(usize, Segment)>,
}

/// What is needed only while fields are solved.
pub(super) struct LinkClearances(Vec<Links>);

/// The four nodes around a position, row by row, and their shares in a value there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corners {
    pub weights: Vec4,
    /// The position, in cells from the centre of the first node's.
    pub in_cells: Vec2,
    pub cell: UVec2,
}

impl Lattice {
    pub fn new(
        floor: &Region,
        walls: &Walls,
        cell_m: f32,
        largest_radius_m: f32,
        penalty: WallPenalty,
    ) -> (Self, LinkClearances) {
        let mut bounds = floor.bounds().grown(2.0 * cell_m);
        bounds.min -= GRID_OFFSET_CELLS * cell_m;
        let grid = Grid::covering(bounds, cell_m);
        // A link between two nodes with this clearance has room for the largest body.
        let roomy_m = Vec2::new(largest_radius_m, cell_m / 2.0).length();
        let most_m = roomy_m + penalty.distance_m;

        let mut nodes = vec![Node::default(); grid.len()];
        let crossings = row_crossings(walls.all().iter().map(|wall| wall.segment), &grid);
        nodes.par_chunks_mut(grid.columns).zip(crossings).enumerate().for_each(|(row, (nodes, crossings))| {
            give_way();
            for (column, node) in nodes.iter_mut().enumerate() {
                node.point = grid.centre(UVec2::new(column as u32, row as u32));
                if crossings.partition_point(|&x| x < node.point.x) % 2 == 1 {
                    node.clearance_m = walls.clearance(node.point, most_m);
                    if node.clearance_m < roomy_m {
                        *node = roomiest_in_cell(*node, cell_m, walls, most_m);
                    }
                }
            }
        });

        let link_m = |from: usize, to: usize, border: Segment| match (nodes[from], nodes.get(to)) {
            (from, Some(to)) if has_room_between(from, *to, largest_radius_m) => largest_radius_m,
            (from, Some(to)) if from.clearance_m.min(to.clearance_m) > 0.0 => {
                widest_way_m(from, *to, border, walls, largest_radius_m)
            }
            _ => 0.0,
        };
        let links: Vec<Links> = (0..grid.len())
            .into_par_iter()
            .map(|node| {
                let corner = grid.centre_of(node) + cell_m / 2.0;
                let [east, north] = [Vec2::Y, Vec2::X].map(|along| Segment::new(corner - along * cell_m, corner));
                Links { east_m: link_m(node, node + 1, east), north_m: link_m(node, node + grid.columns, north) }
            })
            .collect();
        let mut divided = FixedBitSet::with_capacity(grid.len());
        divided.extend((0..grid.len()).filter(|&node| is_divided(node, &grid, &nodes, &links, largest_radius_m)));
        let (near_portals, portal_lines) = Default::default();
        (
            Self { grid, metric: Metric::Straight, penalty, nodes, divided, near_portals, portal_lines },
            LinkClearances(links),
        )
    }

    /// The cells that people stand on. Anyone fits into any of them.
    pub fn of_cells(grid: Grid, walls: &Walls) -> (Self, LinkClearances) {
        const ROOM_FOR_ANYONE_M: f32 = 1.0;
        let room_m = |is_open: bool| if is_open { ROOM_FOR_ANYONE_M } else { 0.0 };
        let floor = walls.cells_inside(&grid, LEAST_CLEARANCE_M);
        let nodes = (0..grid.len()).map(|node| Node { point: grid.centre_of(node), clearance_m: room_m(floor[node]) });
        let link_m = |from: usize, side: Side| {
            let step = || Segment::new(grid.centre_of(from), grid.centre_of(side.of(from, &grid)));
            room_m(floor[from] && floor[side.of(from, &grid)] && is_passable(step(), walls))
        };
        let links = (0..grid.len())
            .into_par_iter()
            .map(|node| Links { east_m: link_m(node, Side::East), north_m: link_m(node, Side::North) });
        let (penalty, divided) = (WallPenalty { distance_m: 1.0, cost: 0.0 }, FixedBitSet::new());
        let (near_portals, portal_lines) = Default::default();
        (
            Self { grid, metric: Metric::Steps, penalty, nodes: nodes.collect(), divided, near_portals, portal_lines },
            LinkClearances(links.collect()),
        )
    }

    /// From now on, portals part the nodes on their two sides as walls would. They take up no room.
    pub fn cut_at(&mut self, lines: impl Iterator<Item = Segment>) {
        self.portal_lines = lines.flat_map(|line| self.nodes_near(line).map(move |node| (node, line))).collect();
        self.portal_lines.sort_by_key(|&(node, _)| node);
        self.portal_lines.dedup();
        self.near_portals = self.portal_lines.iter().map(|&(node, _)| node).collect();
    }

    pub fn nodes_near(&self, line: Segment) -> impl Iterator<Item = usize> + use<> {
        let (grid, reach_m) = (self.grid, 2.0 * self.grid.cell_m);
        let cells = grid.cells_in(Bounds::around([line.start, line.end]).grown(reach_m));
        cells.filter(move |&cell| line.distance_to(grid.centre(cell)) <= reach_m).map(move |cell| grid.index(cell))
    }

    pub fn has_portals(&self) -> bool {
        !self.portal_lines.is_empty()
    }

    #[inline]
    pub fn is_near_a_portal(&self, node: usize) -> bool {
        self.near_portals.contains(node)
    }

    /// Whether a portal near the node lies between two points.
    pub fn is_parted(&self, node: usize, from: Vec2, to: Vec2) -> bool {
        self.is_near_a_portal(node) && self.lines_near(node).any(|line| parts(line, from, to))
    }

    /// Those of a node's moves that pass no portal.
    #[inline]
    pub fn within_the_region(&self, node: usize, mut moves: Moves) -> Moves {
        if self.is_near_a_portal(node) {
            moves.retain(|side| !self.is_parted(node, self.point(node), self.point(side.of(node, &self.grid))));
        }
        moves
    }

    /// Whether the step from a node to one side passes this portal, in its direction.
    pub fn passes(&self, node: usize, side: Side, portal: &Portal) -> bool {
        let (from, to) = (self.point(node), self.point(side.of(node, &self.grid)));
        portal.is_ahead_of(from) && parts(portal.line, from, to)
    }

    /// The sides of a floor node on which there is no wall.
    pub fn linked(&self, links: &LinkClearances, node: usize) -> Moves {
        Moves::by(|side| self.link_m(links, node, side) > 0.0)
    }

    pub fn cell(&self, node: usize) -> UVec2 {
        UVec2::new((node % self.grid.columns) as u32, (node / self.grid.columns) as u32)
    }

    /// The four nodes with this cell's at the lower left, row by row.
    pub fn square(&self, cell: UVec2) -> [usize; 4] {
        [0, 1, self.grid.columns, self.grid.columns + 1].map(|step| self.grid.index(cell) + step)
    }

    fn lines_near(&self, node: usize) -> impl Iterator<Item = Segment> {
        let from = &self.portal_lines[self.portal_lines.partition_point(|&(other, _)| other < node)..];
        from.iter().take_while(move |&&(other, _)| other == node).map(|&(_, line)| line)
    }

    #[inline]
    fn link_m(&self, links: &LinkClearances, node: usize, side: Side) -> f32 {
        match side {
            Side::East => links.0[node].east_m,
            Side::North => links.0[node].north_m,
            Side::West => links.0[side.of(node, &self.grid)].east_m,
            Side::South => links.0[side.of(node, &self.grid)].north_m,
        }
    }

    pub fn is_floor(&self, node: usize) -> bool {
        self.nodes[node].clearance_m > 0.0
    }

    pub fn point(&self, node: usize) -> Vec2 {
        self.nodes[node].point
    }

    /// The greatest clearance within about half a cell of the node.
    pub fn room_around(&self, node: usize, walls: &Walls) -> f32 {
        let point = self.point(node);
        let here = Node { point, clearance_m: walls.clearance(point, Walls::REACH_M) };
        roomiest_in_cell(here, 1.1 * self.grid.cell_m, walls, Walls::REACH_M).clearance_m
    }

    pub fn fits(&self, node: usize, radius_m: f32) -> bool {
        self.nodes[node].clearance_m >= radius_m - CLEARANCE_TOLERANCE_M
    }

    /// By node, where a body of this radius can step.
    pub fn moves(&self, links: &LinkClearances, radius_m: f32) -> Vec<Moves> {
        let may_leave = |node: usize, side: Side| {
            let next = side.of(node, &self.grid);
            let link_m = self.link_m(links, node, side);
            if self.fits(node, radius_m) {
                link_m >= radius_m - CLEARANCE_TOLERANCE_M
            } else {
                // Someone pressed against a wall is led back into the open, never along it to a gap too narrow.
                let here_m = self.nodes[node].clearance_m;
                link_m >= here_m - CLEARANCE_TOLERANCE_M
                    && link_m > 0.0
                    && self.nodes[next].clearance_m > here_m + CLEARANCE_TOLERANCE_M
            }
        };
        let moves_from = |node: usize| -> Moves {
            if self.is_floor(node) { Moves::by(|side| may_leave(node, side)) } else { Moves::default() }
        };
        (0..self.grid.len()).into_par_iter().map(moves_from).collect()
    }

    /// Where a body of this radius can walk.
    pub fn terrain(&self, links: &LinkClearances, radius_m: f32) -> CostGrid {
        let slowness = |node: &Node| {
            let nearness = (1.0 - (node.clearance_m - radius_m) / self.penalty.distance_m).clamp(0.0, 1.0);
            1.0 + self.penalty.cost * nearness * nearness
        };
        CostGrid {
            grid: self.grid,
            metric: self.metric,
            moves: self.moves(links, radius_m),
            slowness: self.nodes.par_iter().map(slowness).collect(),
        }
    }

    /// The four nodes around a position. Those that a body there cannot get to have no weight.
    #[inline(always)]
    pub fn corners(&self, position: Vec2, radius_m: f32, walls: &Walls) -> Corners {
        let Grid { origin, cell_m, columns, rows } = self.grid;
        if self.metric == Metric::Steps {
            // All the weight goes to the cell that someone at the position stands on. No floor cell is the grid's last.
            let cell = self.own_cell(position, walls);
            let (first, weights) = cell.map_or((0, Vec4::ZERO), |cell| (cell, Vec4::X));
            return Corners { weights, in_cells: (position - self.point(first)) / cell_m, cell: self.cell(first) };
        }
        let from_origin = (position - origin) / cell_m - 0.5;
        let (column, row) =
            ((from_origin.x as u32).min(columns as u32 - 2), (from_origin.y as u32).min(rows as u32 - 2));
        let (first, in_cells) =
            (row as usize * columns + column as usize, from_origin - UVec2::new(column, row).as_vec2());
        // Never quite zero, so that one usable corner is enough.
        let shares = |along: Vec4| along.max(Vec4::splat(0.001)).min(Vec4::splat(0.999));
        let mut weights = shares(Vec4::new(-1.0, 1.0, -1.0, 1.0) * in_cells.x + Vec4::new(1.0, 0.0, 1.0, 0.0))
            * shares(Vec4::new(-1.0, -1.0, 1.0, 1.0) * in_cells.y + Vec4::new(1.0, 1.0, 0.0, 0.0));
        if self.divided.contains(first) {
            weights *= self.reachable(first, position, radius_m, walls);
        }
        let cell = UVec2::new(column, row);
        if self.is_near_a_portal(first) {
            weights = self.on_the_same_side(cell, position, weights);
        }
        Corners { weights, in_cells, cell }
    }

    #[inline(never)]
    fn on_the_same_side(&self, cell: UVec2, position: Vec2, weights: Vec4) -> Vec4 {
        let nodes = self.square(cell);
        let is_own = |node: usize| self.is_floor(node) && !self.is_parted(nodes[0], position, self.point(node));
        let own = weights * Vec4::from(nodes.map(|node| f32::from(is_own(node))));
        if own == Vec4::ZERO { weights } else { own }
    }

    #[inline(never)]
    fn own_cell(&self, position: Vec2, walls: &Walls) -> Option<usize> {
        let under = self.grid.index_at(position);
        let is_usable = |&node: &usize| self.is_floor(node) && !walls.block(position, self.point(node));
        let is_on_it = self.point(under) == position && under + 1 < self.nodes.len();
        if is_on_it { Some(under) } else { self.grid.nearest(position, 1, is_usable) }
    }

    /// 1 for each of the four nodes from `first` that a body at the position can get to, and 0 for the others.
    #[inline(never)]
    fn reachable(&self, first: usize, position: Vec2, radius_m: f32, walls: &Walls) -> Vec4 {
        let room_m = walls.clearance(position, radius_m);
        let nodes = [0, 1, self.grid.columns, self.grid.columns + 1].map(|step| self.nodes[first + step]);
        let ways_m = nodes.map(|node| walls.clearance_along(Segment::new(position, node.point), radius_m));
        let is_open = |index: usize| {
            ways_m[index] > 0.0 && ways_m[index] >= room_m.min(nodes[index].clearance_m) - CLEARANCE_TOLERANCE_M
        };
        let any_open = (0..4).any(is_open);
        Vec4::from(std::array::from_fn(|index| f32::from(ways_m[index] > 0.0 && (!any_open || is_open(index)))))
    }
}

/// Whether a portal's line lies between two points. It reaches a little into the walls.
fn parts(line: Segment, from: Vec2, to: Vec2) -> bool {
    let [before, after] = [from, to].map(|point| line.span().perp_dot(point - line.start));
    (before > 0.0) != (after > 0.0) && line.distance_to(from.lerp(to, before / (before - after))) < 0.02
}

/// Climbs from the cell's centre in ever shorter steps, each too short to cross a wall.
fn roomiest_in_cell(centre: Node, cell_m: f32, walls: &Walls, most_m: f32) -> Node {
    const MOST_STEPS: usize = 24;
    const SLANT: f32 = std::f32::consts::FRAC_1_SQRT_2;
    const HALF_OF_DIRECTIONS: [Vec2; 4] = [Vec2::X, Vec2::Y, Vec2::new(SLANT, SLANT), Vec2::new(SLANT, -SLANT)];
    // Short of the cell's edge, so that two nodes never meet.
    let (least, greatest) = (centre.point - 0.48 * cell_m, centre.point + 0.48 * cell_m);
    let (mut best, mut step_m) = (centre, cell_m / 2.0);
    let nearest = walls.nearest(centre.point, centre.clearance_m);
    for _ in 0..MOST_STEPS {
        let from = best;
        for direction in HALF_OF_DIRECTIONS.into_iter().flat_map(|direction| [direction, -direction]) {
            let point = (from.point + direction * step_m.min(0.9 * from.clearance_m)).clamp(least, greatest);
            // Most tries end on the cell's edge where they began, or nearer to the wall that is nearest to the centre.
            if point != from.point
                && nearest.is_none_or(|wall| wall.closest_point(point).distance(point) > best.clearance_m)
            {
                let clearance_m = walls.clearance(point, most_m);
                if clearance_m > best.clearance_m + 1e-5 {
                    best = Node { point, clearance_m };
                }
            }
        }
        if best.point == from.point {
            step_m /= 2.0;
            if step_m < CLEARANCE_TOLERANCE_M {
                break;
            }
        }
    }
    best
}

/// Whether the circles that are clear round two nodes leave room for a body all the way from one to the other.
fn has_room_between(from: Node, to: Node, radius_m: f32) -> bool {
    let clearance_m = from.clearance_m.min(to.clearance_m);
    clearance_m * clearance_m - from.point.distance_squared(to.point) / 4.0 >= radius_m * radius_m
}

/// The clearance of the best way between two nodes: straight, or bent once on the border between their cells.
fn widest_way_m(from: Node, to: Node, border: Segment, walls: &Walls, most_m: f32) -> f32 {
    const BENDS_TRIED: u32 = 24;
    let clearance_m = |start: Vec2, end: Vec2| walls.clearance_along(Segment::new(start, end), most_m);
    let straight_m = clearance_m(from.point, to.point);
    if straight_m == 0.0 || straight_m >= from.clearance_m.min(to.clearance_m).min(most_m) - CLEARANCE_TOLERANCE_M {
        return straight_m;
    }
    let bends = (0..=BENDS_TRIED).map(|bend| border.start.lerp(border.end, bend as f32 / BENDS_TRIED as f32));
    bends.map(|bend| clearance_m(from.point, bend).min(clearance_m(bend, to.point))).fold(straight_m, f32::max)
}

fn is_divided(node: usize, grid: &Grid, nodes: &[Node], links: &[Links], largest_radius_m: f32) -> bool {
    let (east, north, north_east) = (node + 1, node + grid.columns, node + grid.columns + 1);
    if north_east >= nodes.len() {
        return false;
    }
    let is_pinched = |from: usize, to: usize, link_m: f32| {
        link_m < nodes[from].clearance_m.min(nodes[to].clearance_m).min(largest_radius_m) - CLEARANCE_TOLERANCE_M
    };
    let on_floor = [node, east, north_east, north].map(|corner| nodes[corner].clearance_m > 0.0);
    on_floor == [true, false, true, false]
        || on_floor == [false, true, false, true]
        || is_pinched(node, east, links[node].east_m)
        || is_pinched(node, north, links[node].north_m)
        || is_pinched(north, north_east, links[north].east_m)
        || is_pinched(east, north_east, links[east].north_m)
}

/// Nobody squeezes through less, even where a row of cells runs through the gap.
const NARROWEST_GAP_M: f32 = 0.3;

/// Whether someone can step from one cell's centre to the next one's.
fn is_passable(step: Segment, walls: &Walls) -> bool {
    walls.width_across(step, NARROWEST_GAP_M) >= NARROWEST_GAP_M
}
