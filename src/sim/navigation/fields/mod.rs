//! The ways to every gate, from everywhere.
//!
//! A route field leads to one gate from one region, and a graph joins the gates of all regions and layers.
//! Closing an exit or a door changes what people choose, never a field. Those who know of a fire have fields that go round it.

mod approach;
mod burning;
mod cells;
mod danger;
mod field;
mod goal_costs;
mod lattice;
mod layer_routes;
mod piece;
mod regions;
mod roadmap;
mod sampler;
mod sizes;
mod sources;
mod terraces;
mod trace;

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rayon::prelude::*;

use super::knowledge::KnownFires;
use crate::sim::building::{Building, Connector, CrowdSite, Gate, GateKind, Layer, LiveWalls, Portal};
use crate::sim::common::{ExitId, GateId, LayerId, copied};
use fixedbitset::FixedBitSet;
use goal_costs::{GateGraph, Hop};
use layer_routes::{LayerRoutes, NavGrid};

pub(crate) use burning::Resolving;
pub(crate) use cells::CellRoutes;
pub(crate) use danger::DangerSpot;
pub(crate) use field::Guidance;
pub(crate) use lattice::WallPenalty;
pub(crate) use layer_routes::NodeSpacing;
pub(crate) use roadmap::Roadmap;
pub(crate) use sampler::{FieldSampler, LookUp, Wanted, Way};
pub(crate) use trace::Waypoint;

const FINEST_CELL_M: f32 = 0.125;
/// Cells grow to keep within these. A node takes about 30 bytes while solving, and 6 in each field.
const MOST_NODES_IN_A_LAYER: f32 = 1.5e6;
const MOST_NODES: f32 = 16e6;
const MOST_NODES_IN_ALL_FIELDS: f32 = 64e6;

/// What decides where a person can go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ability {
    /// The size class, from the smallest bodies upward.
    size: u8,
    pub uses_stairs: bool,
    /// The fires that the person's routes go round.
    pub fires: KnownFires,
}

impl Ability {
    pub fn size(self) -> usize {
        self.size.into()
    }

    #[must_use]
    pub fn knowing(self, fires: KnownFires) -> Self {
        Self { fires, ..self }
    }

    fn index(self) -> usize {
        2 * self.size() + usize::from(self.uses_stairs)
    }
}

/// The routes of those who know of the same fires. Layers without any of them are shared.
#[derive(Clone)]
struct FieldSet {
    fires: KnownFires,
    layers: Vec<Arc<LayerRoutes>>,
    /// By layer.
    dangers: Vec<Vec<DangerSpot>>,
    /// By ability.
    graphs: Vec<GateGraph>,
}

/// Clones share their fields.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Routes {
    building: Arc<Building>,
    spacing: NodeSpacing,
    /// The largest radius in each size class. Where wheelchairs need fields of their own, they have the last.
    class_radii_m: Vec<f32>,
    cell_m: f32,
    /// The first is for those who know of no fire.
    field_sets: Vec<FieldSet>,
    /// By layer, once it burns.
    burning_grids: Vec<Option<Arc<NavGrid>>>,
    /// By gate.
    locked: FixedBitSet,
}

impl Routes {
    pub fn solve(building: &Arc<Building>, crowds: &[CrowdSite], spacing: NodeSpacing) -> Self {
        let classes = match spacing {
            NodeSpacing::Cells => vec![building.largest_radius_m..=building.largest_radius_m],
            NodeSpacing::Fine(_) => sizes::cover(crowds.iter().flat_map(CrowdSite::radii_m).collect()),
        };
        let cell_m = cell_size_m(&building.layers, classes.len());
        let grid = |(id, layer): (usize, &Layer)| {
            NavGrid::new(building, LayerId(id as u16), layer.walls.clone(), cell_for(layer, cell_m), spacing)
        };
        let grids: Vec<NavGrid> = building.layers.par_iter().enumerate().map(grid).collect();

        let reach_differs = |class_m: &RangeInclusive<f32>| {
            grids.par_iter().enumerate().any(|(layer, grid)| {
                let starts: Vec<Vec2> =
                    crowds.iter().filter(|crowd| crowd.floor.index() == layer).flat_map(CrowdSite::probes).collect();
                grid.reach_differs(&starts, class_m)
            })
        };
        let mut class_radii_m = Vec::new();
        for class_m in classes {
            sizes::split_where_it_matters(class_m, &reach_differs, &mut class_radii_m);
        }
        // A plan without people can still be walked through and asked for its distances.
        class_radii_m.extend(class_radii_m.is_empty().then_some(building.largest_radius_m));
        class_radii_m.extend(building.has_wheels_among_steps.then_some(building.largest_radius_m));
        let plain = FieldSet {
            fires: KnownFires::None,
            layers: grids.into_par_iter().map(|grid| Arc::new(grid.solve(&class_radii_m))).collect(),
            dangers: vec![Vec::new(); building.layers.len()],
            graphs: Vec::new(),
        };
        let burning_grids = vec![None; building.layers.len()];
        let mut routes = Self {
            building: building.clone(),
            spacing,
            class_radii_m,
            cell_m,
            field_sets: vec![plain],
            burning_grids,
            locked: FixedBitSet::with_capacity(building.gates.len()),
        };
        routes.join_layers(0);
        for fire in &building.incidents.fires {
            routes.burning_grid(LayerId(fire.floor as u16));
        }
        routes
    }

    /// Solves the layers again whose walls have changed.
    pub fn follow_walls(&mut self, walls: &LiveWalls, changed: &[LayerId]) {
        for &layer in changed {
            let cell_m = cell_for(&self.building.layers[layer.index()], self.cell_m);
            let grid = NavGrid::new(&self.building, layer, walls.for_routes(layer).clone(), cell_m, self.spacing);
            self.field_sets[0].layers[layer.index()] = Arc::new(grid.solve(&self.class_radii_m));
            self.burning_grids[layer.index()] = None;
            (1..self.field_sets.len()).for_each(|field_set| self.solve_round_dangers(field_set, layer));
        }
        (0..self.field_sets.len()).for_each(|field_set| self.join_layers(field_set));
    }

    pub fn locked(&self) -> &FixedBitSet {
        &self.locked
    }

    pub fn lock(&mut self, gates: &FixedBitSet) {
        self.locked.clone_from(gates);
        let graphs = self.field_sets.iter_mut().flat_map(|field_set| &mut field_set.graphs);
        graphs.for_each(|graph| graph.lock(&self.building, gates));
    }

    pub fn has_field_set(&self, fires: KnownFires) -> bool {
        self.field_sets.iter().any(|field_set| field_set.fires == fires)
    }

    /// Drops the routes round fires that nobody follows any more.
    pub fn keep_field_sets(&mut self, in_use: &[KnownFires]) {
        self.field_sets.retain(|field_set| field_set.fires == KnownFires::None || in_use.contains(&field_set.fires));
    }

    /// That of someone who knows of no fire.
    pub fn ability(&self, radius_m: f32, uses_stairs: bool) -> Ability {
        let by_size =
            &self.class_radii_m[..self.class_radii_m.len() - usize::from(self.building.has_wheels_among_steps)];
        let class = match self.building.has_wheels_among_steps && !uses_stairs {
            true => by_size.len(),
            false => by_size.partition_point(|&top_m| top_m < radius_m).min(by_size.len() - 1),
        };
        Ability { size: class as u8, uses_stairs, fires: KnownFires::None }
    }

    #[inline(always)]
    pub fn sampler(&self, layer: LayerId, position: Vec2, ability: Ability) -> FieldSampler<'_> {
        let (field_set, size) = (&self.field_sets[self.field_set_index(ability.fires)], ability.size());
        let routes = &*field_set.layers[layer.index()];
        FieldSampler {
            building: &self.building,
            layer: &self.building.layers[layer.index()],
            routes,
            graph: field_set.graphs.get(ability.index()),
            ignores_locks: false,
            corners: routes.lattice.corners(position, self.class_radii_m[size], &routes.walls),
            fields: &routes.fields[size],
        }
    }

    /// The layer's cells, if people move on cells.
    #[inline]
    pub fn cells(&self, layer: LayerId, fires: KnownFires) -> Option<CellRoutes<'_>> {
        let layer = &self.field_sets[self.field_set_index(fires)].layers[layer.index()];
        (matches!(self.spacing, NodeSpacing::Cells)).then_some(CellRoutes { building: &self.building, layer, size: 0 })
    }

    /// Whether someone who stands there has got to the gate.
    #[inline]
    pub fn is_at(&self, gate: GateId, position: Vec2, radius_m: f32) -> bool {
        let built = self.building.gate(gate);
        match self.spacing {
            NodeSpacing::Fine(_) => {
                built.target.is_near(position)
                    && built.target.is_reached(
                        position,
                        radius_m,
                        &self.field_sets[0].layers[built.layer.index()].walls,
                    )
            }
            NodeSpacing::Cells => (self.cells(built.layer, KnownFires::None).filter(|_| built.portal().is_none()))
                .is_some_and(|cells| cells.steps_to(gate, cells.grid().index_at(position)) == 0.0),
        }
    }

    /// Whether any gate of the layer leads to an exit.
    pub fn leads_out(&self, layer: LayerId) -> bool {
        let onward = &self.field_sets[0].graphs[self.ability(0.0, true).index()].present;
        self.building.layers[layer.index()].gates.iter().any(|&gate| !onward.exits_by(gate).is_empty())
    }

    /// The width of the narrowest place near an exit.
    pub fn approach_width_m(&self, exit: ExitId) -> f32 {
        let gate = self.building.gate(exit.into());
        self.field_sets[0].layers[gate.layer.index()].widths_m[gate.local]
    }

    #[inline]
    fn field_set_index(&self, fires: KnownFires) -> usize {
        self.field_sets.iter().position(|field_set| field_set.fires == fires).unwrap_or(0)
    }

    fn join_layers(&mut self, field_set: usize) {
        self.field_sets[field_set].graphs.clear();
        while self.add_a_graph(field_set) {}
    }

    /// That of the next ability. False if all have one.
    fn add_a_graph(&mut self, field_set: usize) -> bool {
        let (done, fires) = (self.field_sets[field_set].graphs.len(), self.field_sets[field_set].fires);
        let ability = Ability { size: (done / 2) as u8, uses_stairs: done % 2 == 1, fires };
        let is_wanted = ability.size() < self.class_radii_m.len();
        let graph = is_wanted.then(|| GateGraph::new(&self.building, self.hops(ability), &self.locked));
        self.field_sets[field_set].graphs.extend(graph);
        is_wanted
    }

    /// By gate, the walks to the gates of the region that it leads to.
    fn hops(&self, ability: Ability) -> Vec<Vec<Hop>> {
        let hops = |gate: &Gate| match &gate.kind {
            GateKind::Connector(connector) => self.hops_from_a_connector(gate, connector, ability),
            GateKind::Portal(portal) => self.hops_from_a_portal(gate, portal, ability),
            GateKind::Exit | GateKind::Place(_) => Vec::new(),
        };
        self.building.gates.iter().map(hops).collect()
    }

    fn hops_from_a_connector(&self, gate: &Gate, connector: &Connector, ability: Ability) -> Vec<Hop> {
        // Whoever finds themselves on a stair may always leave it.
        let leaves_a_stair = self.building.layers[gate.layer.index()].stair.is_some();
        let landing = self.sampler(connector.to, connector.landing, ability);
        if !(connector.users.include(ability.uses_stairs) || leaves_a_stair)
            || (landing.is_barred() && connector.shaft.is_some())
        {
            return Vec::new();
        }
        let within_m = connector.shaft.as_ref().map_or(0.0, |shaft| shaft.cost_m);
        let next = landing.gates().iter().filter(|&&next| connector.then.is_none_or(|only| only == next));
        next.filter_map(|&to| Some(Hop { to, distance_m: within_m + landing.guide_to(to)?.distance_m })).collect()
    }

    /// They are measured from its middle, or as near to that as a body can pass.
    fn hops_from_a_portal(&self, gate: &Gate, portal: &Portal, ability: Ability) -> Vec<Hop> {
        let routes = &*self.field_sets[self.field_set_index(ability.fires)].layers[gate.layer.index()];
        let (fields, lattice) = (&routes.fields[ability.size()], &*routes.lattice);
        let landings = routes.landings(portal, &fields[gate.local], self.class_radii_m[ability.size()]);
        let mut next: Vec<GateId> = landings.iter().flat_map(|&node| routes.gates_around(node)).copied().collect();
        next.sort_unstable();
        next.dedup();
        next.retain(|&next| self.building.gate(next).portal().is_none_or(|next| next.line != portal.line));
        let middle = portal.line.middle();
        let hop = |to: GateId| {
            let field = &fields[self.building.gate(to).local];
            let by = |&node: &usize| middle.distance(lattice.point(node)) + field.distance_m(lattice.cell(node));
            Hop { to, distance_m: landings.iter().map(by).fold(f32::INFINITY, f32::min) }
        };
        next.into_iter().map(hop).filter(|hop| hop.distance_m.is_finite()).collect()
    }
}

fn area_m2(layer: &Layer) -> f32 {
    layer.region.bounds().size().element_product()
}

fn cell_size_m(layers: &[Layer], size_classes: usize) -> f32 {
    let in_fields_m2 = layers.iter().map(|layer| layer.fields_m2() * size_classes as f32).sum::<f32>();
    let needs_m2 = [
        layers.iter().map(area_m2).fold(0.0, f32::max) / MOST_NODES_IN_A_LAYER,
        layers.iter().map(area_m2).sum::<f32>() / MOST_NODES,
        in_fields_m2 / MOST_NODES_IN_ALL_FIELDS,
    ];
    needs_m2.into_iter().fold(0.0, f32::max).sqrt().max(FINEST_CELL_M)
}

/// Stairs are small and narrow, so they keep fine cells in any plan.
fn cell_for(layer: &Layer, cell_m: f32) -> f32 {
    if layer.stair.is_some() { cell_m.min(2.0 * FINEST_CELL_M) } else { cell_m }
}
