//! The route fields of one layer.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::math::Vec2;
use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::danger;
use super::danger::DangerSpot;
use super::field::{Field, SourceNode, narrowest_width_m, portal_nodes, source_cells, source_nodes};
use super::lattice::{Lattice, LinkClearances, WallPenalty};
use super::regions::{Regions, Window};
use crate::geometry::{Metric, Moves, Side, Walls};
use crate::sim::building::{Building, CELL_M, Portal};
use crate::sim::common::{GateId, LayerId};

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
        let (mut lattice, links) = match spacing {
            NodeSpacing::Cells => Lattice::of_cells(building.grid_over(layer, CELL_M), &walls),
            NodeSpacing::Fine(penalty) => {
                Lattice::new(&building.layers[layer.index()].region, &walls, cell_m, building.largest_radius_m, penalty)
            }
        };
        let gates = building.layers[layer.index()].gates.iter();
        lattice.cut_at(gates.filter_map(|&gate| Some(building.gate(gate).portal()?.line)));
        let regions = Arc::new(Regions::new(&lattice, &links));
        Self { building: building.clone(), layer, walls, lattice: Arc::new(lattice), links, regions }
    }

    /// The routes for those who know of these dangers.
    pub fn solve(&self, class_radii_m: &[f32], dangers: &[DangerSpot]) -> LayerRoutes {
        let (walls, lattice) = (self.walls.clone(), self.lattice.clone());
        let mut routes = LayerRoutes {
            walls,
            lattice,
            regions: self.regions.clone(),
            gates: vec![Vec::new(); self.regions.windows.len()],
            fields: Vec::new(),
            widths_m: Vec::new(),
            moves: Vec::new(),
            barred: FixedBitSet::new(),
        };
        for &radius_m in class_radii_m {
            let mut terrain = self.lattice.terrain(&self.links, radius_m);
            if !dangers.is_empty() {
                routes.barred = danger::avoid(dangers, &mut terrain, &self.lattice, &self.walls, radius_m);
            }
            let sources_of = |&gate: &GateId| {
                let mut sources = match self.building.gate(gate).portal() {
                    Some(portal) => portal_nodes(portal, &self.lattice, &terrain, radius_m),
                    None => self.source_nodes(gate, radius_m),
                };
                sources.retain(|source| !routes.barred.contains(source.node));
                sources
            };
            let sources: Vec<Vec<SourceNode>> = self.gates().par_iter().map(sources_of).collect();
            for (&gate, sources) in self.gates().iter().zip(&sources) {
                for source in sources {
                    let gates = &mut routes.gates[self.regions.of(source.node)];
                    if let Err(place) = gates.binary_search(&gate) {
                        gates.insert(place, gate);
                    }
                }
            }
            if self.lattice.metric == Metric::Steps {
                routes.moves.clone_from(&terrain.moves);
            }
            if self.lattice.has_portals() {
                let nodes = terrain.moves.iter_mut().enumerate();
                nodes.for_each(|(node, moves)| *moves = self.lattice.within_the_region(node, *moves));
            }
            let solve = |sources: &Vec<SourceNode>| {
                let windows = sources.iter().map(|source| self.regions.windows[self.regions.of(source.node)]);
                let solve = |window| Field::solve(sources, &self.lattice, &terrain, window);
                windows.reduce(Window::union).map(solve).unwrap_or_default()
            };
            let fields: Vec<Field> = sources.par_iter().map(solve).collect();
            if dangers.is_empty() && routes.fields.is_empty() {
                let to_exits = self
                    .gates()
                    .par_iter()
                    .zip(&fields)
                    .map(|(gate, field)| (gate.index() < self.building.exits.len()).then_some(field));
                let width_m = |field| narrowest_width_m(&self.lattice, &terrain, &self.walls, field, radius_m);
                routes.widths_m = to_exits.map(|field| field.map_or(0.0, width_m)).collect();
            }
            routes.fields.push(fields);
        }
        routes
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
