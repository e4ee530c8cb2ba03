//! The nodes that a crowd flows through, and the openings between them.

mod carving;
mod cells;

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use crate::geometry::{Bounds, Side, Walls};
use crate::sim::building::{Building, LiveWalls, Tiling};
use crate::sim::common::{ExitId, LayerId, copied};
use crate::sim::site::Site;
use carving::{CELLS_ACROSS, frontage_m};
use cells::Link;

pub(crate) use carving::NodeId;
use cells::Cells;

/// Nodes grow to keep their cells within these, on the floor and in the rectangles around the layers.
const MOST_CELLS: f64 = 4e6;
const MOST_SLOTS: f64 = 32e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct OpeningId(u32);

impl OpeningId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct Node {
    pub layer: LayerId,
    pub centre: Vec2,
    pub bounds: Bounds,
    pub area_m2: f32,
    neighbours: Vec<(NodeId, OpeningId)>,
}

/// An edge of the graph. A door that borders several nodes is one opening, which they share.
#[derive(Clone, Copy)]
pub(crate) struct Opening {
    pub width_m: f32,
    pub is_on_steps: bool,
    /// Whether it runs from wall to wall, as a door does.
    is_a_neck: bool,
}

/// The graph for the walls as they stand. Its nodes and openings get new ids whenever those change.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct LiveGraph(pub Arc<Graph>);

impl LiveGraph {
    /// Into nodes with sides of about this length.
    pub fn cut(building: &Building, walls: Vec<Arc<Walls>>, node_m: f32) -> Self {
        Self(Arc::new(Graph::new(building, walls, node_m)))
    }
}

pub(crate) fn cut_again(site: Res<Site>, walls: Res<LiveWalls>, mut graph: ResMut<LiveGraph>) {
    if !graph.0.walls.iter().zip(walls.all()).all(|(before, now)| Arc::ptr_eq(before, now)) {
        *graph = LiveGraph::cut(site.building(), walls.all().to_vec(), graph.0.side_m);
    }
}

pub(crate) struct Graph {
    pub side_m: f32,
    pub nodes: Vec<Node>,
    /// The exits come first, then the necks, then the other borders between nodes.
    pub openings: Vec<Opening>,
    /// By layer, with the shut doors and hazards that it was cut for.
    walls: Vec<Arc<Walls>>,
    tiling: Tiling,
    node_of_cell: Vec<NodeId>,
}

impl Graph {
    fn new(building: &Building, walls: Vec<Arc<Walls>>, node_m: f32) -> Self {
        let cell_m = (node_m / CELLS_ACROSS).max(building.cell_within_m(MOST_CELLS, MOST_SLOTS) as f32);
        let cells = Cells::new(building, &walls, cell_m);
        let node_of_cell = carving::carve(&cells, building);
        let exits = building.exits.iter().map(|exit| Opening {
            width_m: frontage_m(exit, building),
            is_on_steps: false,
            is_a_neck: true,
        });
        let necks = cells.necks.iter().map(|neck| Opening {
            width_m: neck.line.span().length(),
            is_on_steps: has_steps(building, neck.layer, neck.line.middle()),
            is_a_neck: true,
        });
        let (nodes, openings) = (nodes(&cells.tiling, building, &node_of_cell), exits.chain(necks).collect());
        let borders = borders(&cells, building, &walls, &node_of_cell);
        let Cells { tiling, necks, .. } = cells;
        let mut graph = Self { side_m: CELLS_ACROSS * cell_m, nodes, openings, walls, tiling, node_of_cell };
        let of_neck = |neck: usize| OpeningId((building.exits.len() + neck) as u32);
        for ([one, other], border) in borders {
            let opening = match border.neck {
                Some(neck) if border.open_m == 0.0 => of_neck(neck),
                neck => {
                    let width_m = border.open_m + neck.map_or(0.0, |neck| graph.opening(of_neck(neck)).width_m);
                    // Anything narrower is an accident of the cutting: where walls make it so, there is a neck.
                    let width_m = width_m.max(graph.side_m / 2.0);
                    graph.openings.push(Opening { width_m, is_on_steps: false, is_a_neck: false });
                    OpeningId(graph.openings.len() as u32 - 1)
                }
            };
            graph.join(one, other, opening);
        }
        // A narrow neck at a slant may have slipped between the cells.
        for (index, neck) in necks.iter().enumerate() {
            let (middle, across) = (neck.line.middle(), neck.line.span().normalize().perp());
            let [one, other] = [-cell_m, cell_m].map(|m| graph.node_at(neck.layer, middle + across * m));
            if let Some((one, other)) = one.zip(other).filter(|&(one, other)| graph.between(one, other).is_none()) {
                graph.join(one, other, of_neck(index));
            }
        }
        graph
    }

    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    pub fn opening(&self, opening: OpeningId) -> Opening {
        self.openings[opening.index()]
    }

    pub fn opening_of(exit: ExitId) -> OpeningId {
        OpeningId(exit.0.into())
    }

    /// `None` in a nook that is too small for a cell.
    pub fn node_at(&self, layer: LayerId, point: Vec2) -> Option<NodeId> {
        let cell = self.tiling.cell_near(layer, point, &self.walls[layer.index()])?;
        Some(self.node_of_cell[cell.index()])
    }

    /// The node that someone stands in. In a nook, that is the nearest, even behind a wall.
    pub fn node_around(&self, layer: LayerId, point: Vec2) -> NodeId {
        let nearest = || {
            let own = (1..self.nodes.len() as u32).map(NodeId).filter(|&node| self.node(node).layer == layer);
            own.min_by_key(|&node| self.node(node).centre.distance(point).to_bits())
        };
        self.node_at(layer, point).or_else(nearest).unwrap_or(NodeId::OUTSIDE)
    }

    /// The opening from one node to another. For two that meet at a corner, the tighter of the two on the way round.
    /// A neck counts as the tighter however wide it is, or those who round its posts would not be counted in it.
    pub fn between(&self, from: NodeId, to: NodeId) -> Option<OpeningId> {
        let direct = |from: NodeId| self.node(from).neighbours.iter().find(|(node, _)| *node == to).map(|link| link.1);
        let ease = |opening: &OpeningId| {
            let Opening { width_m, is_a_neck, .. } = self.opening(*opening);
            (!is_a_neck, width_m.to_bits())
        };
        let round = |&(by, first): &(NodeId, OpeningId)| Some(std::cmp::min_by_key(first, direct(by)?, ease));
        direct(from).or_else(|| self.node(from).neighbours.iter().filter_map(round).max_by_key(ease))
    }

    fn join(&mut self, one: NodeId, other: NodeId, opening: OpeningId) {
        self.nodes[one.index()].neighbours.push((other, opening));
        self.nodes[other.index()].neighbours.push((one, opening));
    }
}

fn nodes(tiling: &Tiling, building: &Building, node_of_cell: &[NodeId]) -> Vec<Node> {
    let count = node_of_cell.iter().max().unwrap_or(&NodeId::OUTSIDE).index() + 1;
    let empty =
        || Node { layer: LayerId(0), centre: Vec2::ZERO, bounds: Bounds::EMPTY, area_m2: 0.0, neighbours: Vec::new() };
    let mut nodes: Vec<Node> = std::iter::repeat_with(empty).take(count).collect();
    let cell_m2 = tiling.cell_m * tiling.cell_m;
    for id in building.layer_ids().flat_map(|layer| tiling.cells_of(layer)) {
        let (cell, node) = (tiling.cell(id), &mut nodes[node_of_cell[id.index()].index()]);
        node.layer = cell.layer;
        node.area_m2 += cell_m2;
        node.centre = node.centre.lerp(cell.centre, cell_m2 / node.area_m2);
        node.bounds = node.bounds.union(Bounds::around([cell.centre]).grown(tiling.cell_m / 2.0));
    }
    nodes[NodeId::OUTSIDE.index()].area_m2 = f32::INFINITY;
    nodes
}

/// Where two nodes meet.
#[derive(Default)]
struct Border {
    open_m: f32,
    neck: Option<usize>,
}

fn borders(
    cells: &Cells,
    building: &Building,
    walls: &[Arc<Walls>],
    node_of_cell: &[NodeId],
) -> BTreeMap<[NodeId; 2], Border> {
    let mut borders = BTreeMap::<_, Border>::new();
    for id in building.layer_ids().flat_map(|layer| cells.tiling.cells_of(layer)) {
        for side in [Side::East, Side::North] {
            let Some((next, link)) = cells.link(id, side) else { continue };
            let (one, other, cell) = (node_of_cell[id.index()], node_of_cell[next.index()], cells.tiling.cell(id));
            if one != other {
                let border = borders.entry([one.min(other), one.max(other)]).or_default();
                match link {
                    Link::Open => border.open_m += cells.width_m(id, side, &walls[cell.layer.index()]),
                    Link::Neck(neck) => border.neck = Some(neck as usize),
                }
            }
        }
    }
    borders
}

fn has_steps(building: &Building, layer: LayerId, point: Vec2) -> bool {
    building.layers[layer.index()].flight_at(point).is_some_and(|flight| flight.has_steps)
}
