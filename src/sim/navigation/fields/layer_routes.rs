//! The route fields of one layer.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::math::Vec2;
use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::approach::narrowest_width_m;
use super::danger;
use super::danger::DangerSpot;
use super::field::{Field, SOLVED_TOGETHER};
use super::lattice::{Lattice, LinkClearances, WallPenalty};
use super::regions::{Regions, Window};
use super::sources::{SourceNode, portal_nodes, source_cells, source_nodes};
use super::terraces::bar_steps;
use crate::geometry::{CostGrid, Metric, Moves, Side, Walls};
use crate::sim::building::{Building, CELL_M, Portal};
use crate::sim::common::{GateId, LayerId};

#[derive(Clone)]
pub(super) struct LayerRoutes {
    pub walls: Arc<Walls>,
    pub lattice: Arc<Lattice>,
    regions: Arc<Regions>,
    /// By region.
    gates: Vec<Vec<GateId>>,
    /// By size class, then in the order of the layer's gates.
    pub fields: Vec<Vec<Field>>,
    /// In the same order: the width that everyone must pass on the last stretch to an exit, summed over parallel ways.
    /// Empty near a known fire, because people judge an exit by what it was before.
    pub widths_m: Vec<f32>,
    /// By node. Kept only on cells.
    pub moves: Vec<Moves>,
    /// The nodes in a known fire; empty if there is none.
    pub barred: FixedBitSet,
}

impl LayerRoutes {
    #[inline]
    pub fn gates_around(&self, node: usize) -> &[GateId] {
        &self.gates[self.regions.of(node)]
    }

    /// The nodes at which a body comes out of a portal that this field leads to.
    pub fn landings(&self, portal: &Portal, field: &Field, radius_m: f32) -> Vec<usize> {
        let lattice = &*self.lattice;
        let before = lattice.nodes_near(portal.line).filter(|&node| field.distance_m(lattice.cell(node)).is_finite());
        let steps = before.flat_map(|node| Side::ALL.map(|side| (node, side)));
        let beyond = steps.filter(|&(node, side)| lattice.passes(node, side, portal));
        beyond
            .map(|(node, side)| side.of(node, &lattice.grid))
            .filter(|&node| lattice.fits(node, radius_m) && !self.barred.contains(node))
            .collect()
    }
}

/// Where the nodes of route fields lie.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NodeSpacing {
    /// As closely as memory allows, for bodies that move freely.
    Fine(WallPenalty),
    /// One in each of the cells that people stand on.
    Cells,
}

impl NodeSpacing {
    /// `cell_m` counts only where the spacing is fine.
    pub(super) fn lattice(
        self,
        building: &Building,
        layer: LayerId,
        walls: &Walls,
        cell_m: f32,
    ) -> (Lattice, LinkClearances) {
        match self {
            Self::Cells => Lattice::of_cells(building.grid_over(layer, CELL_M), walls),
            Self::Fine(penalty) => {
                Lattice::new(&building.layers[layer.index()].region, walls, cell_m, building.largest_radius_m, penalty)
            }
        }
    }
}

/// A layer whose fields are yet to be solved.
pub(super) struct NavGrid {
    building: Arc<Building>,
    layer: LayerId,
    walls: Arc<Walls>,
    lattice: Arc<Lattice>,
    links: LinkClearances,
    regions: Arc<Regions>,
}

impl NavGrid {
    /// `cell_m` counts only with fine spacing.
    pub fn new(building: &Arc<Building>, layer: LayerId, walls: Arc<Walls>, cell_m: f32, spacing: NodeSpacing) -> Self {
        let (mut lattice, links) = spacing.lattice(building, layer, &walls, cell_m);
        let gates = building.layers[layer.index()].gates.iter();
        lattice.cut_at(gates.filter_map(|&gate| Some(building.gate(gate).portal()?.line)));
        let regions = Arc::new(Regions::new(&lattice, &links));
        Self { building: building.clone(), layer, walls, lattice: Arc::new(lattice), links, regions }
    }

    /// The routes for those who know of no danger.
    pub fn solve(self, class_radii_m: &[f32]) -> LayerRoutes {
        LayerSolver::new(Arc::new(self), class_radii_m, &[]).finish()
    }

    /// So that nobody takes a row of seats for a short cut.
    fn slow_seatways(&self, terrain: &mut CostGrid) {
        let floor = self.building.floors.get(self.layer.index()).filter(|_| terrain.metric == Metric::Straight);
        for seatway in floor.into_iter().flat_map(|floor| &floor.seating.seatways) {
            let nodes = terrain.grid.cells_in(seatway.area.bounds()).map(|cell| self.lattice.grid.index(cell));
            nodes
                .filter(|&node| seatway.area.contains(self.lattice.point(node)))
                .for_each(|node| terrain.slowness[node] = seatway.pace.recip());
        }
    }

    fn gates(&self) -> &[GateId] {
        &self.building.layers[self.layer.index()].gates
    }

    fn source_nodes(&self, gate: GateId, radius_m: f32) -> Vec<SourceNode> {
        match self.lattice.metric {
            Metric::Straight => source_nodes(&self.building.gate(gate).target, &self.lattice, &self.walls, radius_m),
            Metric::Steps => source_cells(gate, &self.building, &self.lattice, &self.walls),
        }
    }

    /// Whether the smallest body of a class could get from a start or a gate to some gate that the largest could not.
    pub fn reach_differs(&self, starts: &[Vec2], class_m: &RangeInclusive<f32>) -> bool {
        let gates = || self.gates().iter().filter(|&&gate| self.building.gate(gate).portal().is_none());
        let sources = |gate, radius_m| self.source_nodes(gate, radius_m).into_iter().map(|step| step.node);
        let start_nodes: Vec<usize> = (starts.iter().map(|&start| self.lattice.grid.index_at(start)))
            .filter(|&node| self.lattice.fits(node, *class_m.end()))
            .chain(gates().filter_map(|&gate| sources(gate, *class_m.end()).next()))
            .collect();
        let [smallest, largest] = [*class_m.start(), *class_m.end()].map(|radius_m| {
            let parts = self.connected_parts(radius_m);
            let mut gates_of_part = vec![Vec::new(); parts.iter().max().map_or(0, |&last| last as usize + 1)];
            for &gate in gates() {
                for node in sources(gate, radius_m) {
                    let gates = &mut gates_of_part[parts[node] as usize];
                    gates.extend((gates.last() != Some(&gate)).then_some(gate));
                }
            }
            start_nodes.iter().map(|&node| gates_of_part[parts[node] as usize].clone()).collect::<Vec<_>>()
        });
        smallest != largest
    }

    /// Numbers the nodes that a body fits at from 1, alike where it can walk from one to the other.
    fn connected_parts(&self, radius_m: f32) -> Vec<u32> {
        let (moves, grid) = (self.lattice.moves(&self.links, radius_m), &self.lattice.grid);
        let mut parts = vec![0; grid.len()];
        let (mut count, mut open) = (0, Vec::new());
        for first in (0..grid.len()).filter(|&node| self.lattice.fits(node, radius_m)) {
            if parts[first] == 0 {
                count += 1;
                parts[first] = count;
                open.push(first);
            }
            while let Some(node) = open.pop() {
                for side in moves[node].sides() {
                    let next = side.of(node, grid);
                    if std::mem::replace(&mut parts[next], count) == 0 {
                        open.push(next);
                    }
                }
            }
        }
        parts
    }
}

/// Solves a layer's fields a few at a time.
#[derive(Clone)]
pub(super) struct LayerSolver {
    grid: Arc<NavGrid>,
    class_radii_m: Vec<f32>,
    dangers: Vec<DangerSpot>,
    /// That which is being solved.
    class: Option<Arc<ClassTerrain>>,
    groups_done: usize,
    routes: LayerRoutes,
}

/// What the fields of one size class are solved from.
struct ClassTerrain {
    radius_m: f32,
    terrain: CostGrid,
    /// In the order of the layer's gates.
    sources: Vec<Vec<SourceNode>>,
    /// Gates with no sources are in none.
    groups: Vec<FieldGroup>,
}

/// Fields that are solved together.
struct FieldGroup {
    window: Window,
    /// Among the layer's gates.
    members: Vec<usize>,
}

impl FieldGroup {
    /// `windows` is in the order of the layer's gates.
    fn all(windows: impl Iterator<Item = Option<Window>>) -> Vec<Self> {
        let mut fields: Vec<(Window, usize)> = windows.zip(0..).filter_map(|(it, gate)| Some((it?, gate))).collect();
        fields.sort_by_key(|(window, _)| (window.first.to_array(), window.size.to_array()));
        let groups = fields.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| alike.chunks(SOLVED_TOGETHER));
        groups
            .map(|group| Self { window: group[0].0, members: group.iter().map(|&(_, gate)| gate).collect() })
            .collect()
    }
}

impl LayerSolver {
    pub fn new(grid: Arc<NavGrid>, class_radii_m: &[f32], dangers: &[DangerSpot]) -> Self {
        let routes = LayerRoutes {
            walls: grid.walls.clone(),
            lattice: grid.lattice.clone(),
            regions: grid.regions.clone(),
            gates: vec![Vec::new(); grid.regions.windows.len()],
            fields: Vec::new(),
            widths_m: Vec::new(),
            moves: Vec::new(),
            barred: FixedBitSet::new(),
        };
        Self {
            grid,
            class_radii_m: class_radii_m.to_vec(),
            dangers: dangers.to_vec(),
            class: None,
            groups_done: 0,
            routes,
        }
    }

    /// Solves all that is left.
    pub fn finish(mut self) -> LayerRoutes {
        while !self.is_done() {
            self.advance(usize::MAX);
        }
        self.routes
    }

    pub fn is_done(&self) -> bool {
        self.class.is_none() && self.routes.fields.len() == self.class_radii_m.len()
    }

    /// Works on about so many nodes, but on a whole group of fields at least. Returns on how many.
    pub fn advance(&mut self, nodes: usize) -> usize {
        let Some(class) = self.class.clone() else {
            self.class = Some(Arc::new(self.next_class()));
            self.routes.fields.push(vec![Field::default(); self.grid.gates().len()]);
            self.groups_done = 0;
            return self.grid.lattice.grid.len();
        };
        let (grid, size) = (&*self.grid, self.routes.fields.len() - 1);
        let (fields, mut spent) = (&mut self.routes.fields[size], 0);
        let is_affordable = |group: &&FieldGroup| {
            let is_affordable = spent < nodes;
            spent += usize::from(is_affordable) * group.members.len() * group.window.size.element_product() as usize;
            is_affordable
        };
        let groups = &class.groups[self.groups_done..];
        let groups = &groups[..groups.iter().take_while(is_affordable).count()];
        let solve = |FieldGroup { window, members }: &FieldGroup| {
            let sources: Vec<&[SourceNode]> = members.iter().map(|&gate| &*class.sources[gate]).collect();
            Field::solve(&sources, &grid.lattice, &class.terrain, *window)
        };
        let solved: Vec<Vec<Field>> = groups.par_iter().with_max_len(1).map(solve).collect();
        for (&gate, field) in groups.iter().flat_map(|group| &group.members).zip(solved.into_iter().flatten()) {
            fields[gate] = field;
        }
        self.groups_done += groups.len();
        if self.groups_done == class.groups.len() {
            self.class = None;
            if self.dangers.is_empty() && size == 0 {
                let width_m = |(gate, field): (&GateId, &Field)| match gate.index() < grid.building.exits.len() {
                    true => narrowest_width_m(&grid.lattice, &class.terrain, &grid.walls, field, class.radius_m),
                    false => 0.0,
                };
                self.routes.widths_m = grid.gates().par_iter().zip(&*fields).map(width_m).collect();
            }
        }
        spent
    }

    fn next_class(&mut self) -> ClassTerrain {
        let (grid, routes) = (&*self.grid, &mut self.routes);
        let (lattice, radius_m) = (&*grid.lattice, self.class_radii_m[routes.fields.len()]);
        let mut terrain = lattice.terrain(&grid.links, radius_m);
        grid.slow_seatways(&mut terrain);
        if !self.dangers.is_empty() {
            routes.barred = danger::avoid(&self.dangers, &mut terrain, lattice, &grid.walls, radius_m);
        }
        let is_step_free = grid.building.has_wheels_among_steps && routes.fields.len() + 1 == self.class_radii_m.len();
        if is_step_free {
            bar_steps(&grid.building.layers[grid.layer.index()].relief, &mut terrain, lattice, radius_m);
        }
        let sources_of = |&gate: &GateId| {
            let mut sources = match grid.building.gate(gate).portal() {
                Some(portal) => portal_nodes(portal, lattice, &terrain, radius_m),
                None => grid.source_nodes(gate, radius_m),
            };
            sources.retain(|source| !routes.barred.contains(source.node));
            sources
        };
        let sources: Vec<Vec<SourceNode>> = grid.gates().par_iter().map(sources_of).collect();
        let window_of = |source: &SourceNode| grid.regions.windows[grid.regions.of(source.node)];
        let groups = FieldGroup::all(sources.iter().map(|sources| sources.iter().map(window_of).reduce(Window::union)));
        for (&gate, sources) in grid.gates().iter().zip(&sources) {
            for source in sources {
                let gates = &mut routes.gates[grid.regions.of(source.node)];
                if let Err(place) = gates.binary_search(&gate) {
                    gates.insert(place, gate);
                }
            }
        }
        if lattice.metric == Metric::Steps && !is_step_free {
            routes.moves.clone_from(&terrain.moves);
        }
        if lattice.has_portals() {
            let nodes = terrain.moves.iter_mut().enumerate();
            nodes.for_each(|(node, moves)| *moves = lattice.within_the_region(node, *moves));
        }
        ClassTerrain { radius_m, terrain, sources, groups }
    }
}
