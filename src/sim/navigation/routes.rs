//! All of a site's route fields, for the doors as they stand.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::ecs::resource::Resource;
use bevy::math::Vec2;

use super::field::{Field, Guidance};
use super::lattice::{Berth, Corner};
use super::layer_routes::{LayerRoutes, Survey};
use super::onward::{Leg, Onward};
use super::sizes;
use crate::geometry::{Region, Walls};
use crate::scene::Model;
use crate::sim::exit_set::ExitSet;
use crate::sim::site::{CrowdSite, Fabric, Layer};
use crate::sim::{ExitId, GateId, LayerId};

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
}

impl Ability {
    fn index(self) -> usize {
        2 * usize::from(self.size) + usize::from(self.uses_stairs)
    }
}

/// Clones share their fields.
#[derive(Resource, Clone)]
pub(crate) struct Routes {
    fabric: Arc<Fabric>,
    /// The largest radius in each size class.
    class_radii_m: Vec<f32>,
    cell_m: f32,
    berth: Berth,
    layers: Vec<Arc<LayerRoutes>>,
    /// By ability.
    onward: Arc<Vec<Onward>>,
}

/// A way to a goal by one gate of the walker's layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub gate: GateId,
    pub goal: GateId,
    /// To the gate, in metres on the level or their equal in time.
    pub distance_m: f32,
    pub onward: Leg,
}

impl Way {
    pub fn total_m(&self) -> f32 {
        self.distance_m + self.onward.distance_m
    }
}

/// One position, ready to be looked up in any field of its layer.
pub(crate) struct Standpoint<'a> {
    routes: &'a Routes,
    layer: LayerId,
    ability: Ability,
    position: Vec2,
    corners: [Corner; 4],
    fields: &'a [Field],
}

impl Standpoint<'_> {
    /// The way to a gate of this layer, if there is one.
    #[inline]
    pub(super) fn guide_to(&self, gate: GateId) -> Option<Guidance> {
        let fabric = &self.routes.fabric;
        let guidance = self.fields[fabric.gate(gate).local].guide(&self.corners, self.position)?;
        Some(Guidance { distance_m: guidance.distance_m * fabric.layers[self.layer.index()].slowness, ..guidance })
    }

    /// The ways to a goal, one for each gate that leads there.
    pub fn ways_to(&self, goal: GateId) -> impl Iterator<Item = Way> + Clone {
        let onward = &self.routes.onward[self.ability.index()];
        self.routes.fabric.layers[self.layer.index()].gates.iter().filter_map(move |&gate| {
            let onward = onward.leg(gate, goal)?;
            Some(Way { gate, goal, distance_m: self.guide_to(gate)?.distance_m, onward })
        })
    }

    pub fn shortest_to(&self, goal: GateId) -> Option<Way> {
        self.ways_to(goal).min_by(|a, b| a.total_m().total_cmp(&b.total_m()))
    }

    /// The exits that there is a way to.
    pub fn exits(&self) -> ExitSet {
        let onward = &self.routes.onward[self.ability.index()];
        let gates =
            self.routes.fabric.layers[self.layer.index()].gates.iter().filter(|&&gate| self.guide_to(gate).is_some());
        gates.fold(ExitSet::default(), |exits, &gate| exits.union(onward.exits_by(gate)))
    }
}

impl Routes {
    pub fn solve(fabric: &Arc<Fabric>, crowds: &[CrowdSite], model: Model) -> Self {
        let berth = Berth::under(model);
        let classes = sizes::cover(crowds.iter().flat_map(CrowdSite::radii_m).collect());
        let cell_m = cell_size_m(&fabric.layers, classes.len());
        let survey = |layer| Survey::new(fabric, layer, &Region::default(), cell_for(layer, cell_m), berth);
        let surveys: Vec<Survey> = fabric.layers.iter().map(survey).collect();

        let reach_differs = |class_m: &RangeInclusive<f32>| {
            surveys.iter().enumerate().any(|(layer, survey)| {
                let starts: Vec<Vec2> =
                    crowds.iter().filter(|crowd| crowd.floor.index() == layer).flat_map(CrowdSite::probes).collect();
                survey.reach_differs(&starts, class_m)
            })
        };
        let mut class_radii_m = Vec::new();
        for class_m in classes {
            sizes::split_where_it_matters(class_m, &reach_differs, &mut class_radii_m);
        }
        let layers = surveys.into_iter().map(|survey| Arc::new(survey.solve(&class_radii_m))).collect();
        let mut routes = Self { fabric: fabric.clone(), class_radii_m, cell_m, berth, layers, onward: Arc::default() };
        routes.join_layers();
        routes
    }

    /// Solves one layer again, with shut doors taking up this ground.
    pub fn set_shut(&mut self, layer: LayerId, shut: &Region) {
        let built = &self.fabric.layers[layer.index()];
        let survey = Survey::new(&self.fabric, built, shut, cell_for(built, self.cell_m), self.berth);
        self.layers[layer.index()] = Arc::new(survey.solve(&self.class_radii_m));
        self.join_layers();
    }

    pub fn ability(&self, radius_m: f32, uses_stairs: bool) -> Ability {
        let class = self.class_radii_m.partition_point(|&top_m| top_m < radius_m);
        Ability { size: class.min(self.class_radii_m.len() - 1) as u8, uses_stairs }
    }

    /// With the doors that are shut.
    #[inline]
    pub fn walls(&self, layer: LayerId) -> &Walls {
        &self.layers[layer.index()].walls
    }

    #[inline]
    pub fn standpoint(&self, layer: LayerId, position: Vec2, ability: Ability) -> Standpoint<'_> {
        let (LayerRoutes { lattice, walls, fields }, size) = (&*self.layers[layer.index()], usize::from(ability.size));
        let corners = lattice.corners(position, self.class_radii_m[size], walls);
        Standpoint { routes: self, layer, ability, position, corners, fields: &fields[size] }
    }

    /// Whether any gate of the layer leads to an exit.
    pub fn leads_out(&self, layer: LayerId) -> bool {
        let onward = &self.onward[Ability { size: 0, uses_stairs: true }.index()];
        self.fabric.layers[layer.index()].gates.iter().any(|&gate| !onward.exits_by(gate).is_empty())
    }

    /// The width of the narrowest place near an exit.
    pub(super) fn approach_width_m(&self, exit: ExitId) -> f32 {
        let gate = self.fabric.gate(exit.into());
        self.layers[gate.layer.index()].fields[0][gate.local].width_m
    }

    fn join_layers(&mut self) {
        let sizes = 0..self.class_radii_m.len() as u8;
        let abilities = sizes.flat_map(|size| [false, true].map(|uses_stairs| Ability { size, uses_stairs }));
        self.onward = Arc::new(abilities.map(|ability| Onward::solve(self, &self.fabric, ability)).collect());
    }
}

fn cell_size_m(layers: &[Layer], size_classes: usize) -> f32 {
    let area_m2 = |layer: &Layer| layer.region.bounds().size().element_product();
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
