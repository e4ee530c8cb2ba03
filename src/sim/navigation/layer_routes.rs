//! The route fields of one layer.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::math::Vec2;
use rayon::prelude::*;

use super::field::{Field, doorsteps};
use super::lattice::{Berth, Lattice, LinkClearances};
use crate::geometry::{Region, Side, Walls};
use crate::sim::GateId;
use crate::sim::site::{Fabric, Layer};

pub(super) struct LayerRoutes {
    pub walls: Arc<Walls>,
    pub lattice: Lattice,
    /// By size class, then in the order of the layer's gates.
    pub fields: Vec<Vec<Field>>,
}

/// A layer whose fields are yet to be solved.
pub(super) struct Survey<'a> {
    fabric: &'a Fabric,
    gates: &'a [GateId],
    walls: Arc<Walls>,
    lattice: Lattice,
    links: LinkClearances,
}

impl<'a> Survey<'a> {
    /// `shut` is the ground that shut doors take up.
    pub fn new(fabric: &'a Fabric, layer: &'a Layer, shut: &Region, cell_m: f32, berth: Berth) -> Self {
        let walls =
            if shut.is_empty() { layer.walls.clone() } else { Arc::new(Walls::around(&layer.region.without(shut))) };
        let (lattice, links) = Lattice::new(&layer.region, &walls, cell_m, fabric.largest_radius_m, berth);
        Self { fabric, gates: &layer.gates, walls, lattice, links }
    }

    pub fn solve(self, class_radii_m: &[f32]) -> LayerRoutes {
        let Self { fabric, gates, walls, lattice, links } = self;
        let solve_class = |&radius_m: &f32| {
            let terrain = lattice.terrain(&links, radius_m);
            let doorsteps = |&gate| doorsteps(&fabric.gate(gate).target, &lattice, &walls, radius_m);
            gates.par_iter().map(|gate| Field::solve(&doorsteps(gate), &lattice, &terrain, &walls, radius_m)).collect()
        };
        let fields = class_radii_m.iter().map(solve_class).collect();
        LayerRoutes { walls, lattice, fields }
    }

    /// Whether the smallest body of a class could get from a start or a gate to some gate that the largest could not.
    pub fn reach_differs(&self, starts: &[Vec2], class_m: &RangeInclusive<f32>) -> bool {
        let doorstep_nodes = |gate: GateId, radius_m: f32| {
            doorsteps(&self.fabric.gate(gate).target, &self.lattice, &self.walls, radius_m)
                .into_iter()
                .map(|step| step.node)
        };
        let start_nodes: Vec<usize> = (starts.iter().map(|&start| self.lattice.grid.index_at(start)))
            .filter(|&node| self.lattice.fits(node, *class_m.end()))
            .chain(self.gates.iter().filter_map(|&gate| doorstep_nodes(gate, *class_m.end()).next()))
            .collect();
        let [smallest, largest] = [*class_m.start(), *class_m.end()].map(|radius_m| {
            let parts = self.connected_parts(radius_m);
            let mut gates_of_part = vec![Vec::new(); parts.iter().max().map_or(0, |&last| last as usize + 1)];
            for &gate in self.gates {
                for node in doorstep_nodes(gate, radius_m) {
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
        let terrain = self.lattice.terrain(&self.links, radius_m);
        let mut parts = vec![0; terrain.grid.len()];
        let (mut count, mut open) = (0, Vec::new());
        for first in (0..terrain.grid.len()).filter(|&node| self.lattice.fits(node, radius_m)) {
            if parts[first] == 0 {
                count += 1;
                parts[first] = count;
                open.push(first);
            }
            while let Some(node) = open.pop() {
                for side in Side::ALL.into_iter().filter(|&side| terrain.moves[node].allows(side)) {
                    let next = side.of(node, &terrain.grid);
                    if std::mem::replace(&mut parts[next], count) == 0 {
                        open.push(next);
                    }
                }
            }
        }
        parts
    }
}
