//! The route fields of one layer.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::math::Vec2;
use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::danger;
use super::danger::DangerSpot;
use super::field::{Field, SourceNode, narrowest_width_m, source_cells, source_nodes};
use super::lattice::{Lattice, LinkClearances, WallPenalty};
use crate::geometry::{Metric, Moves, Walls};
use crate::sim::building::{Building, CELL_M};
use crate::sim::common::{GateId, LayerId};

pub(super) struct LayerRoutes {
    pub walls: Arc<Walls>,
    pub lattice: Arc<Lattice>,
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
}

impl NavGrid {
    /// `cell_m` counts only with fine spacing.
    pub fn new(building: &Arc<Building>, layer: LayerId, walls: Arc<Walls>, cell_m: f32, spacing: NodeSpacing) -> Self {
        let (lattice, links) = match spacing {
            NodeSpacing::Cells => Lattice::of_cells(building.grid_over(layer, CELL_M), &walls),
            NodeSpacing::Fine(penalty) => {
                Lattice::new(&building.layers[layer.index()].region, &walls, cell_m, building.largest_radius_m, penalty)
            }
        };
        Self { building: building.clone(), layer, walls, lattice: Arc::new(lattice), links }
    }

    /// The routes for those who know of these dangers.
    pub fn solve(&self, class_radii_m: &[f32], dangers: &[DangerSpot]) -> LayerRoutes {
        let (walls, lattice) = (self.walls.clone(), self.lattice.clone());
        let mut routes = LayerRoutes {
            walls,
            lattice,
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
            let solve = |&gate: &GateId| {
                let mut source_nodes = self.source_nodes(gate, radius_m);
                source_nodes.retain(|step| !routes.barred.contains(step.node));
                Field::solve(&source_nodes, &self.lattice, &terrain)
            };
            let fields: Vec<Field> = self.gates().par_iter().map(solve).collect();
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
            if self.lattice.metric == Metric::Steps {
                routes.moves = terrain.moves;
            }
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
        let sources = |gate, radius_m| self.source_nodes(gate, radius_m).into_iter().map(|step| step.node);
        let start_nodes: Vec<usize> = (starts.iter().map(|&start| self.lattice.grid.index_at(start)))
            .filter(|&node| self.lattice.fits(node, *class_m.end()))
            .chain(self.gates().iter().filter_map(|&gate| sources(gate, *class_m.end()).next()))
            .collect();
        let [smallest, largest] = [*class_m.start(), *class_m.end()].map(|radius_m| {
            let parts = self.connected_parts(radius_m);
            let mut gates_of_part = vec![Vec::new(); parts.iter().max().map_or(0, |&last| last as usize + 1)];
            for &gate in self.gates() {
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
