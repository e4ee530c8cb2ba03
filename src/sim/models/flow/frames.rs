//! The fluid at one moment, as plain data.

use std::collections::BTreeMap;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::graph::{LiveGraph, NodeId};
use super::shares::{DROPS, Shares};
use crate::sim::agents::{OffTheFloor, Position};
use crate::sim::common::{FloorId, LayerId};
use crate::sim::run::Simulation;

/// Where the crowd is under the graph flow. Those in shafts are in no node.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FlowFrame {
    /// The nodes that hold anyone.
    pub nodes: Vec<NodeFrame>,
    /// The part that is through an exit, of those who have not wholly left.
    pub leaving: f64,
}

/// One node at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NodeFrame {
    /// The floor that it is on; on a stair, the nearer one.
    pub floor: FloorId,
    /// The height of its ground.
    pub elevation_m: f32,
    /// Its middle, in plan coordinates.
    pub centre: Vec2,
    /// The sides of a rectangle of its area and proportions.
    pub size_m: Vec2,
    /// How many it holds.
    pub people: f64,
}

impl NodeFrame {
    /// People per square metre.
    pub fn density_per_m2(&self) -> f32 {
        self.people as f32 / self.size_m.element_product()
    }
}

impl Simulation {
    /// How many are in each node. `None` under other models.
    pub(crate) fn flow(&self) -> Option<FlowFrame> {
        let (world, site) = (&self.world, self.site());
        let graph = &world.get_resource::<LiveGraph>()?.0;
        let mut people = world.try_query_filtered::<(&LayerId, &Position, &Shares), Without<OffTheFloor>>()?;
        let mut held = BTreeMap::<NodeId, f64>::new();
        for (&layer, position, shares) in people.iter(world) {
            let in_nodes = shares.in_nodes(|| graph.node_around(layer, position.0));
            for (node, drops) in in_nodes.filter(|&(_, drops)| drops > 0) {
                *held.entry(node).or_default() += f64::from(drops) / f64::from(DROPS);
            }
        }
        let leaving = held.remove(&NodeId::OUTSIDE).unwrap_or(0.0);
        let nodes = held.into_iter().map(|(node, people)| {
            let node = graph.node(node);
            NodeFrame {
                floor: site.floor_at(node.layer.into(), node.centre),
                elevation_m: site.layer(node.layer).height_at(node.centre),
                centre: node.centre,
                size_m: node.bounds.size() * (node.area_m2 / node.bounds.size().element_product()).sqrt(),
                people,
            }
        });
        Some(FlowFrame { nodes: nodes.collect(), leaving })
    }
}
