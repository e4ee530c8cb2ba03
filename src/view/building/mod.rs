//! Architecture, made from any plan.

mod ceilings;
mod changing;
mod doorways;
mod facades;
mod floors;
mod pictures;
mod rails;
mod signs;
mod stairs;
#[cfg(test)]
mod tests;
mod walls;

use bevy::prelude::*;
use rayon::prelude::*;

use super::furniture;
use super::layout::{Plan, Storeys};
use super::lighting::{Lighting, Luminaires};
use super::model::Model;
use super::schedule::Construction;
use super::workshop::Workshop;
use crate::sim::{FloorId, Site};
pub(super) use pictures::{CANVAS_OUT_M, add_frame, hanging_place};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((stairs::plugin, changing::plugin)).add_systems(Construction, build_floors);
}

/// The meshes of the floors, until they are put into the world.
#[derive(Resource)]
pub(super) struct FloorModels(Vec<(FloorId, Model)>);

impl FloorModels {
    pub fn of(site: &Site, storeys: &Storeys, lighting: &Lighting) -> Self {
        let plans = storeys.plans(site).collect::<Vec<Plan>>().into_par_iter();
        Self(plans.map(|plan| (plan.storey.floor, floor_model(plan, lighting.luminaires(plan.storey.floor)))).collect())
    }
}

fn build_floors(mut models: ResMut<FloorModels>, mut workshop: Workshop) {
    for (floor, model) in models.0.drain(..) {
        workshop.build(floor, model, None);
    }
}

fn floor_model(plan: Plan, luminaires: &Luminaires) -> Model {
    let mut model = Model::default();
    // Within a mesh, what is usually in front comes first.
    furniture::add(&mut model, plan);
    signs::add(&mut model, plan);
    doorways::add(&mut model, plan);
    pictures::add(&mut model, plan);
    rails::add(&mut model, plan);
    walls::add(&mut model, plan);
    facades::add(&mut model, plan);
    ceilings::add(&mut model, plan, luminaires);
    floors::add(&mut model, plan);
    model
}
