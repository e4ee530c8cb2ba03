//! Gathers cells into nodes, as someone would who drew the graph on the plan.
//!
//! Each door and small exit has a node of its own in front of it. The rest of the floor is cut into squares, which walls
//! divide further, and slivers go to a neighbour.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use bevy::math::{DVec2, Vec2};

use super::cells::Cells;
use crate::geometry::Walls;
use crate::sim::building::{Building, CellId, ExitSite};

/// The side of a node, in cells.
pub(super) const CELLS_ACROSS: f32 = 4.0;
/// In a narrow place, a door's node stretches this many times as far as it otherwise would.
const MOST_STRETCH: f32 = 1.35;
const SLIVER_CELLS: usize = (CELLS_ACROSS * CELLS_ACROSS / 2.0) as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

impl NodeId {
    /// What lies beyond the exits. It has no end.
    pub const OUTSIDE: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
struct Patch {
    cells: Vec<CellId>,
    is_at_a_door: bool,
}

struct NodeBuilder<'a> {
    cells: &'a Cells,
    patches: Vec<Patch>,
    /// By cell.
    owners: Vec<Option<usize>>,
}

/// The node of each cell.
pub(super) fn carve(cells: &Cells, building: &Building) -> Vec<NodeId> {
    let mut builder = NodeBuilder { cells, patches: Vec::new(), owners: vec![None; cells.tiling.len()] };
    let side_m = CELLS_ACROSS * cells.tiling.cell_m;
    let quota = |width_m: f32| (CELLS_ACROSS * CELLS_ACROSS * (width_m / side_m).max(1.0)).round() as usize;

    // All doors take the cells that touch them before any takes more.
    let banks = cells.necks.iter().flat_map(|neck| neck.banks.iter().map(|bank| (neck.line, bank)));
    let doors: Vec<_> = banks.map(|(line, bank)| (line, builder.start(bank, true))).collect();
    for (line, patch) in doors {
        let (middle, along, width_m) = (line.middle(), line.span().normalize(), line.span().length());
        let reach = Vec2::new(width_m.max(side_m) / 2.0, side_m);
        let remoteness =
            |at: Vec2| (Vec2::new(along.dot(at - middle), along.perp_dot(at - middle)).abs() / reach).max_element();
        builder.grow(patch, quota(width_m), |at| Some(remoteness(at)).filter(|&share| share <= MOST_STRETCH));
    }
    for exit in &building.exits {
        let area = &building.gate(exit.id.into()).target.area;
        let (width_m, ground) = (frontage_m(exit, building), cells.tiling.cells_in(exit.floor.into(), area));
        if width_m <= Walls::REACH_M && area.bounds().size().max_element() <= Walls::REACH_M {
            let (patch, centre) = (builder.start(&ground, true), area.closest_point(area.centre()));
            builder.grow(patch, quota(width_m), |at| Some(at.distance(centre)).filter(|&m| m <= MOST_STRETCH * side_m));
        }
    }
    let square = |at: Vec2| ((building.origin + at.as_dvec2()) / DVec2::splat(side_m.into())).floor();
    for cell in building.layer_ids().flat_map(|layer| cells.tiling.cells_of(layer)) {
        if builder.owners[cell.index()].is_none() {
            let (patch, own) = (builder.start(&[cell], false), square(cells.tiling.cell(cell).centre));
            builder.grow(patch, usize::MAX, |at| (square(at) == own).then_some(0.0));
        }
    }
    (0..builder.patches.len()).for_each(|patch| builder.merge_if_a_sliver(patch));

    let mut node_of_cell = vec![NodeId::OUTSIDE; cells.tiling.len()];
    for (node, patch) in (1..).map(NodeId).zip(builder.patches.iter().filter(|patch| !patch.cells.is_empty())) {
        patch.cells.iter().for_each(|cell| node_of_cell[cell.index()] = node);
    }
    node_of_cell
}

impl NodeBuilder<'_> {
    /// A new patch, of those of the cells that are free.
    fn start(&mut self, cells: &[CellId], is_at_a_door: bool) -> usize {
        let patch = self.patches.len();
        self.patches.push(Patch { cells: Vec::new(), is_at_a_door });
        for &cell in cells {
            self.claim(patch, cell);
        }
        patch
    }

    fn claim(&mut self, patch: usize, cell: CellId) -> bool {
        let is_free = self.owners[cell.index()].is_none();
        if is_free {
            self.owners[cell.index()] = Some(patch);
            self.patches[patch].cells.push(cell);
        }
        is_free
    }

    /// Adds free cells, the least remote first. Those with no remoteness are out of bounds.
    fn grow(&mut self, patch: usize, most_cells: usize, remoteness: impl Fn(Vec2) -> Option<f32>) {
        let (cells, remoteness) = (self.cells, &remoteness);
        let offers = |cell: CellId| {
            let offer = move |next| Some(Reverse((remoteness(cells.tiling.cell(next).centre)?.to_bits(), next)));
            cells.joined_to(cell).filter_map(offer)
        };
        let mut open: BinaryHeap<_> = self.patches[patch].cells.iter().copied().flat_map(offers).collect();
        while let Some(Reverse((_, cell))) = open.pop().filter(|_| self.patches[patch].cells.len() < most_cells) {
            if self.claim(patch, cell) {
                open.extend(offers(cell));
            }
        }
    }

    /// It goes to the neighbour with the longest border; to one at a door only if there is no other.
    fn merge_if_a_sliver(&mut self, patch: usize) {
        if self.patches[patch].cells.len() >= SLIVER_CELLS {
            return;
        }
        let mut borders = BTreeMap::<usize, u32>::new();
        let beside = self.patches[patch].cells.iter().flat_map(|&cell| self.cells.joined_to(cell));
        for other in beside.filter_map(|cell| self.owners[cell.index()]).filter(|&other| other != patch) {
            *borders.entry(other).or_default() += 1;
        }
        let best = borders.into_iter().max_by_key(|&(other, border)| (!self.patches[other].is_at_a_door, border));
        let Some((other, _)) = best else { return };
        for cell in std::mem::take(&mut self.patches[patch].cells) {
            self.owners[cell.index()] = Some(other);
            self.patches[other].cells.push(cell);
        }
    }
}

/// The length of an exit's outline that is not wall. A mere strip counts once, by its length.
pub(super) fn frontage_m(exit: &ExitSite, building: &Building) -> f32 {
    const PIECE_M: f32 = 0.1;
    const ON_A_WALL_M: f32 = 0.01;
    let walls: &Walls = &building.layers[exit.floor.index()].walls;
    let target = &building.gate(exit.id.into()).target;
    let open_m = target.area.edges().map(|edge| {
        let pieces = (edge.span().length() / PIECE_M).ceil().max(1.0);
        let middles = (0..pieces as u32).map(|piece| edge.start.lerp(edge.end, (piece as f32 + 0.5) / pieces));
        let open = middles.filter(|&middle| walls.clearance(middle, ON_A_WALL_M) >= ON_A_WALL_M).count();
        edge.span().length() * open as f32 / pieces
    });
    let length_m = || target.area.patches().map(|patch| patch.bounds().size().length()).sum();
    match open_m.sum::<f32>() {
        open_m if open_m < PIECE_M => length_m(),
        open_m if target.core.is_some() => open_m,
        open_m => open_m.min(length_m()),
    }
}
