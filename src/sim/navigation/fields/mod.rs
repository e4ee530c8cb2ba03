//! The ways to every gate, from everywhere.
//!
//! A route field leads to one gate of one layer, and a small table joins the gates of all layers.
//! Closing an exit changes what people choose, never a field. Those who know of a fire have fields that go round it.

mod cells;
mod danger;
mod field;
mod goal_costs;
mod lattice;
mod layer_routes;
mod sampler;
mod sizes;
mod trace;

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rayon::prelude::*;

use super::knowledge::KnownFires;
use crate::sim::building::{Building, CrowdSite, Layer, LiveWalls};
use crate::sim::common::{ExitId, GateId, LayerId, copied};
use goal_costs::{GoalCosts, Hop};
use layer_routes::{LayerRoutes, NavGrid};

pub(crate) use cells::CellRoutes;
pub(crate) use danger::DangerSpot;
pub(crate) use field::Guidance;
pub(crate) use lattice::WallPenalty;
pub(crate) use layer_routes::NodeSpacing;
pub(crate) use sampler::{FieldSampler, GateAhead, Wanted, Way};
pub(crate) use trace::Waypoint;

const FINEST_CELL_M: f32 = 0.125;
/// Cells grow to keep within these. A node takes about 30 bytes while solving, and 6 in each field.
const MOST_NODES_IN_A_LAYER: f32 = 1.5e6;
const MOST_NODES: f32 = 16e6;
const MOST_NODES_IN_ALL_FIELDS: f32 = 64e6;
/// The fields of a burning layer are solved again and again, so they get fewer nodes, up to this size of cell.
const MOST_NODES_IN_BURNING_FIELDS: f32 = 0.3e6;
const COARSEST_BURNING_CELL_M: f32 = 0.5;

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
    fn index(self) -> usize {
        2 * usize::from(self.size) + usize::from(self.uses_stairs)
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
    onward: Arc<Vec<GoalCosts>>,
}

/// Clones share their fields.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Routes {
    building: Arc<Building>,
    spacing: NodeSpacing,
    /// The largest radius in each size class.
    class_radii_m: Vec<f32>,
    cell_m: f32,
    /// The first is for those who know of no fire.
    field_sets: Vec<FieldSet>,
    /// By layer, once it burns.
    burning_grids: Vec<Option<Arc<NavGrid>>>,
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
        let plain = FieldSet {
            fires: KnownFires::None,
            layers: grids.into_par_iter().map(|grid| Arc::new(grid.solve(&class_radii_m, &[]))).collect(),
            dangers: vec![Vec::new(); building.layers.len()],
            onward: Arc::default(),
        };
        let burning_grids = vec![None; building.layers.len()];
        let mut routes =
            Self { building: building.clone(), spacing, class_radii_m, cell_m, field_sets: vec![plain], burning_grids };
        routes.join_layers(0);
        routes
    }

    /// Solves the layers again whose walls have changed.
    pub fn follow_walls(&mut self, walls: &LiveWalls, changed: &[LayerId]) {
        for &layer in changed {
            let cell_m = cell_for(&self.building.layers[layer.index()], self.cell_m);
            let grid = NavGrid::new(&self.building, layer, walls.on(layer).clone(), cell_m, self.spacing);
            self.field_sets[0].layers[layer.index()] = Arc::new(grid.solve(&self.class_radii_m, &[]));
            self.burning_grids[layer.index()] = None;
            (1..self.field_sets.len()).for_each(|field_set| self.solve_round_dangers(field_set, layer));
        }
        (0..self.field_sets.len()).for_each(|field_set| self.join_layers(field_set));
    }

    /// Sets the dangers, by layer, that those who know of these fires go round. Returns whether they have changed.
    pub fn set_dangers(&mut self, fires: KnownFires, dangers: Vec<Vec<DangerSpot>>) -> bool {
        if !self.has_field_set(fires) {
            self.field_sets.push(FieldSet { fires, ..self.field_sets[0].clone() });
        }
        let field_set = self.field_set_index(fires);
        let mut has_changed = false;
        for (layer, spots) in dangers.into_iter().enumerate() {
            if self.field_sets[field_set].dangers[layer] != spots {
                self.field_sets[field_set].dangers[layer] = spots;
                self.solve_round_dangers(field_set, LayerId(layer as u16));
                has_changed = true;
            }
        }
        if has_changed {
            self.join_layers(field_set);
        }
        has_changed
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
        let class = self.class_radii_m.partition_point(|&top_m| top_m < radius_m);
        Ability { size: class.min(self.class_radii_m.len() - 1) as u8, uses_stairs, fires: KnownFires::None }
    }

    #[inline(always)]
    pub fn sampler(&self, layer: LayerId, position: Vec2, ability: Ability) -> FieldSampler<'_> {
        let (field_set, size) = (&self.field_sets[self.field_set_index(ability.fires)], usize::from(ability.size));
        let routes = &*field_set.layers[layer.index()];
        FieldSampler {
            building: &self.building,
            layer: &self.building.layers[layer.index()],
            routes,
            onward: field_set.onward.get(ability.index()),
            corners: routes.lattice.corners(position, self.class_radii_m[size], &routes.walls),
            fields: &routes.fields[size],
        }
    }

    /// The layer's cells, if people move on cells.
    #[inline]
    pub fn cells(&self, layer: LayerId, fires: KnownFires) -> Option<CellRoutes<'_>> {
        let layer = &self.field_sets[self.field_set_index(fires)].layers[layer.index()];
        (matches!(self.spacing, NodeSpacing::Cells)).then_some(CellRoutes { building: &self.building, layer })
    }

    /// Whether someone who stands there has got to the gate.
    #[inline]
    pub fn is_at(&self, gate: GateId, position: Vec2, radius_m: f32) -> bool {
        let built = self.building.gate(gate);
        match self.cells(built.layer, KnownFires::None) {
            Some(cells) => cells.steps_to(gate, cells.grid().index_at(position)) == 0.0,
            None => built.target.is_reached(position, radius_m, &self.field_sets[0].layers[built.layer.index()].walls),
        }
    }

    /// Whether any gate of the layer leads to an exit.
    pub fn leads_out(&self, layer: LayerId) -> bool {
        let onward = &self.field_sets[0].onward[self.ability(0.0, true).index()];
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

    fn solve_round_dangers(&mut self, field_set: usize, layer: LayerId) {
        let (plain, dangers) =
            (self.field_sets[0].layers[layer.index()].clone(), &self.field_sets[field_set].dangers[layer.index()]);
        self.field_sets[field_set].layers[layer.index()] = if dangers.is_empty() {
            plain
        } else {
            let grid = self.burning_grids[layer.index()].get_or_insert_with(|| {
                let built = &self.building.layers[layer.index()];
                let fields = (built.gates.len() * self.class_radii_m.len()) as f32;
                let needed_m = (area_m2(built) * fields / MOST_NODES_IN_BURNING_FIELDS).sqrt();
                let cell_m = needed_m.min(COARSEST_BURNING_CELL_M).max(cell_for(built, self.cell_m));
                Arc::new(NavGrid::new(&self.building, layer, plain.walls.clone(), cell_m, self.spacing))
            });
            Arc::new(grid.solve(&self.class_radii_m, dangers))
        };
    }

    fn join_layers(&mut self, field_set: usize) {
        let (sizes, fires) = (0..self.class_radii_m.len() as u8, self.field_sets[field_set].fires);
        let abilities = sizes.flat_map(|size| [false, true].map(|uses_stairs| Ability { size, uses_stairs, fires }));
        self.field_sets[field_set].onward = Arc::new(
            abilities.map(|ability| GoalCosts::solve(&self.building, &hops(self, &self.building, ability))).collect(),
        );
    }
}

fn area_m2(layer: &Layer) -> f32 {
    layer.region.bounds().size().element_product()
}

fn cell_size_m(layers: &[Layer], size_classes: usize) -> f32 {
    let in_fields_m2 =
        layers.iter().map(|layer| area_m2(layer) * (layer.gates.len() * size_classes) as f32).sum::<f32>();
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

/// The walks from each connector to the gates of the layer that it leads to.
fn hops(routes: &Routes, building: &Building, ability: Ability) -> Vec<Hop> {
    let mut hops = Vec::new();
    for (from, gate) in building.gates.iter().enumerate() {
        // Whoever finds themselves on a stair may always leave it.
        let leaves_a_stair = building.layers[gate.layer.index()].stair.is_some();
        let Some(connector) =
            gate.connector().filter(|connector| ability.uses_stairs || connector.takes_wheelchairs || leaves_a_stair)
        else {
            continue;
        };
        let (within_m, only) = (connector.shaft.as_ref().map_or(0.0, |shaft| shaft.cost_m), connector.then);
        let landing = routes.sampler(connector.to, connector.landing, ability);
        if landing.is_barred() && connector.shaft.is_some() {
            continue;
        }
        for &next in
            building.layers[connector.to.index()].gates.iter().filter(|&&next| only.is_none_or(|only| only == next))
        {
            hops.extend(landing.guide_to(next).map(|way| Hop {
                from,
                to: next.index(),
                distance_m: within_m + way.distance_m,
            }));
        }
    }
    hops
}
