//! The way to one gate for one size of body, from everywhere in its region.

use bevy::math::{UVec2, Vec2, Vec4};

use super::lattice::{Corners, Lattice};
use super::piece::{AIM_STEPS_PER_CELL, CELLS, NODES, Piece};
use super::regions::Window;
use super::sources::SourceNode;
use crate::geometry::{CostGrid, Front, Side};
use crate::sim::common::prefetch;

/// So many fields of one window are solved at once.
pub(super) const SOLVED_TOGETHER: usize = 4;

/// A region may fill little of its window, as a gallery round a court does. So pieces with no way to the gate are left out.
#[derive(Clone, Default)]
pub(super) struct Field {
    window: Window,
    /// For each column of pieces, row by row, which is there. The first piece stands for all that are left out.
    piece_numbers: Vec<u32>,
    pieces: Vec<Piece>,
}

/// The way on from one position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guidance {
    pub distance_m: f32,
    /// A unit vector, or zero at the goal.
    pub heading: Vec2,
}

impl Field {
    /// One for each list of sources. The terrain is that of the whole layer, with no move through a portal.
    pub fn solve(sources: &[&[SourceNode]], lattice: &Lattice, terrain: &CostGrid, window: Window) -> Vec<Self> {
        let part = (window != Window::whole(&lattice.grid)).then(|| window.part_of(terrain));
        let terrain = part.as_ref().unwrap_or(terrain);
        let mut distance_m = vec![Vec4::INFINITY; terrain.grid.len()];
        for (field, sources) in sources.iter().enumerate() {
            for source in *sources {
                distance_m[terrain.grid.index(lattice.cell(source.node) - window.first)][field] = source.distance_m;
            }
        }
        terrain.sweep(&mut distance_m, &mut Front::default());
        let row_from =
            |own: UVec2| &distance_m[terrain.grid.index(own)..][..NODES.min((window.size.x - own.x) as usize)];
        let reached: Vec<(UVec2, Vec4)> = (window.piece_starts())
            .map(|own| (own, row_from(own).iter().copied().fold(Vec4::INFINITY, Vec4::min)))
            .filter(|&(_, least_m)| least_m != Vec4::INFINITY)
            .collect();
        let mut fields: Vec<Self> = sources.iter().map(|_| Self::with_room(window, reached.len())).collect();
        for (own, least_m) in reached {
            let (first, row) = (terrain.grid.index(own), row_from(own));
            let mut aims = [[Vec4::ZERO; 2]; NODES];
            for node in (0..row.len()).filter(|&node| row[node] != Vec4::INFINITY) {
                let cell = window.first + own + UVec2::new(node as u32, 0);
                aims[node] = downhill_aims(first + node, cell, lattice, terrain, &distance_m);
            }
            for (number, field) in fields.iter_mut().enumerate().filter(|&(number, _)| least_m[number].is_finite()) {
                let mut piece =
                    Piece::of(std::array::from_fn(|node| row.get(node).map_or(f32::INFINITY, |it| it[number])));
                for (node, [x, y]) in aims.iter().enumerate() {
                    piece.set_aim(node, Vec2::new(x[number], y[number]), lattice.grid.cell_m);
                }
                field.add(own, piece);
            }
        }
        for (field, sources) in fields.iter_mut().zip(sources) {
            field.pieces.shrink_to_fit();
            sources.iter().for_each(|source| field.aim_at_the_gate(source, lattice));
        }
        fields
    }

    fn with_room(window: Window, pieces: usize) -> Self {
        let places = window.size.x.div_ceil(CELLS) * window.size.y;
        let mut pieces = Vec::with_capacity(pieces + 1);
        pieces.push(Piece::EMPTY);
        Self { window, piece_numbers: vec![0; places as usize], pieces }
    }

    fn add(&mut self, own: UVec2, piece: Piece) {
        let place = self.place(own);
        self.piece_numbers[place] = self.pieces.len() as u32;
        self.pieces.push(piece);
    }

    fn aim_at_the_gate(&mut self, &SourceNode { node, goal, .. }: &SourceNode, lattice: &Lattice) {
        let (own, cell_m) = (lattice.cell(node) - self.window.first, lattice.grid.cell_m);
        let aim = lattice.point(node).move_towards(goal, 1.5 * cell_m) - lattice.grid.centre_of(node);
        for x in [own.x, own.x.saturating_sub(1)] {
            let piece = self.piece_numbers[self.place(own.with_x(x))];
            self.pieces[piece as usize].set_aim((own.x - x / CELLS * CELLS) as usize, aim, cell_m);
        }
    }

    #[inline(always)]
    fn place(&self, own: UVec2) -> usize {
        (own.x / CELLS * self.window.size.y + own.y) as usize
    }

    /// The pieces that have the cell and the one to its north, and its place in them.
    #[inline(always)]
    fn pieces_at(&self, cell: UVec2) -> Option<([&Piece; 2], usize)> {
        let own = self.window.own(cell)?;
        let numbers = &self.piece_numbers[self.place(own)..][..2];
        Some(([&self.pieces[numbers[0] as usize], &self.pieces[numbers[1] as usize]], (own.x % CELLS) as usize))
    }

    /// Infinite outside the region.
    #[inline]
    pub fn distance_m(&self, cell: UVec2) -> f32 {
        self.pieces_at(cell).map_or(f32::INFINITY, |([own, _], node)| own.distance_m(node))
    }

    /// The cells that have a way, row by row, with their distances.
    pub fn distances_m(&self) -> impl Iterator<Item = (UVec2, f32)> {
        let stored = self.window.piece_starts().map(|own| (own, self.piece_numbers[self.place(own)]));
        stored.filter(|&(_, number)| number > 0).flat_map(|(own, number)| {
            let (first, piece) = (self.window.first + own, &self.pieces[number as usize]);
            let cells = (0..CELLS).map(move |node| (first + UVec2::new(node, 0), piece.distance_m(node as usize)));
            cells.filter(|(_, distance_m)| distance_m.is_finite())
        })
    }

    /// Starts to bring the nodes into the processor's cache.
    #[inline(always)]
    pub fn fetch(&self, corners: &Corners) {
        if let Some(([own, next], _)) = self.pieces_at(corners.cell) {
            prefetch(own, 0);
            prefetch(next, 0);
        }
    }

    /// `None` where there is no way to the gate.
    ///
    /// Blending points to walk to, rather than directions, also draws someone beside a doorway into line with it.
    #[inline(always)]
    pub fn guide(&self, corners: &Corners) -> Option<Guidance> {
        let ([own, next], node) = self.pieces_at(corners.cell)?;
        let [a, b, c, d] = [own.aim(node), own.aim(node + 1), next.aim(node), next.aim(node + 1)];
        let distances_m =
            Vec4::new(own.distance_m(node), own.distance_m(node + 1), next.distance_m(node), next.distance_m(node + 1));
        let has_a_way = distances_m.cmplt(Vec4::INFINITY);
        let weights = Vec4::select(has_a_way, corners.weights, Vec4::ZERO);
        // Written out, because the order in which a dot product adds up differs between processors.
        let sum = |values: Vec4| (values.x + values.z) + (values.y + values.w);
        let weight = sum(weights);
        let towards = |axis: usize, centres: Vec4| {
            let aims = Vec4::new(a[axis].into(), b[axis].into(), c[axis].into(), d[axis].into());
            sum(weights * (aims * AIM_STEPS_PER_CELL.recip() + centres - corners.in_cells[axis]))
        };
        let towards = Vec2::new(towards(0, Vec4::new(0.0, 1.0, 0.0, 1.0)), towards(1, Vec4::new(0.0, 0.0, 1.0, 1.0)));
        let distance_m = sum(weights * Vec4::select(has_a_way, distances_m, Vec4::ZERO)) / weight;
        // Quicker than `normalize_or_zero`, and the same but for lengths that no step could tell from zero.
        let heading = towards / (towards.length_squared() + 1e-30).sqrt();
        (weight > 0.0).then_some(Guidance { distance_m, heading })
    }
}

/// For each field, the x and the y of a point about a cell down the slope, by way of the nodes that lie lower. It is
/// counted from the centre of the cell. The node is the terrain's, and the cell the lattice's.
#[inline]
fn downhill_aims(node: usize, cell: UVec2, lattice: &Lattice, terrain: &CostGrid, distance_m: &[Vec4]) -> [Vec4; 2] {
    let (in_all, own_m) = (lattice.grid.index(cell), distance_m[node]);
    let here = lattice.point(in_all);
    let [mut x, mut y, mut squared_drop] = [Vec4::ZERO; 3];
    for sides in [[Side::West, Side::East], [Side::South, Side::North]] {
        let [mut lowest_m, mut step_x, mut step_y] = [own_m, Vec4::ZERO, Vec4::ZERO];
        for side in sides {
            if terrain.moves[node].allows(side) {
                let (next_m, step) =
                    (distance_m[side.of(node, &terrain.grid)], lattice.point(side.of(in_all, &lattice.grid)) - here);
                let is_lower = next_m.cmplt(lowest_m);
                lowest_m = Vec4::select(is_lower, next_m, lowest_m);
                step_x = Vec4::select(is_lower, Vec4::splat(step.x), step_x);
                step_y = Vec4::select(is_lower, Vec4::splat(step.y), step_y);
            }
        }
        let drop_m = Vec4::select(own_m.cmplt(Vec4::INFINITY), own_m - lowest_m, Vec4::ZERO);
        (x, y, squared_drop) = (x + drop_m * step_x, y + drop_m * step_y, squared_drop + drop_m * drop_m);
    }
    let (per_m, from_centre) = ((squared_drop + 1e-30).map(f32::sqrt).recip(), here - lattice.grid.centre(cell));
    [x * per_m + from_centre.x, y * per_m + from_centre.y]
}
