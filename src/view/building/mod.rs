//! Architecture, made from any plan.

mod door_numbers;
mod doorways;
mod dynamic;
mod escalators;
mod floors;
mod leaves;
mod lifts;
mod pictures;
mod rakes;
mod signs;
mod stairs;
#[cfg(test)]
mod tests;
mod walls;

use bevy::prelude::*;
use rayon::prelude::*;

use super::furniture;
use super::layout::{StoreyPlan, Storeys};
use super::lighting::{Lighting, Luminaires};
use super::mesh::MeshSet;
use super::schedule::SpawnSite;
use super::surface::MeshSpawner;
use crate::sim::{FloorId, Site};
pub(super) use pictures::{CANVAS_OUT_M, add_frame, hanging_place};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((stairs::plugin, dynamic::plugin, leaves::plugin, lifts::plugin))
        .add_systems(SpawnSite, build_floors);
}

/// The meshes of the floors, until they are put into the world.
#[derive(Resource)]
pub(super) struct FloorMeshes(Vec<(FloorId, MeshSet)>);

impl FloorMeshes {
    pub fn of(site: &Site, storeys: &Storeys, lighting: &Lighting) -> Self {
        let plans = storeys.plans(site).collect::<Vec<StoreyPlan>>().into_par_iter();
        Self(
            plans.map(|plan| (plan.storey.floor, floor_meshes(plan, lighting.luminaires(plan.storey.floor)))).collect(),
        )
    }
}

fn build_floors(mut models: ResMut<FloorMeshes>, mut spawner: MeshSpawner) {
    for (floor, mesh) in models.0.drain(..) {
        spawner.spawn(floor, mesh, None);
    }
}

fn floor_meshes(plan: StoreyPlan, luminaires: &Luminaires) -> MeshSet {
    let mut mesh = MeshSet::default();
    // Within a mesh, what is usually in front comes first.
    furniture::add(&mut mesh, plan);
    signs::add(&mut mesh, plan);
    door_numbers::add(&mut mesh, plan);
    doorways::add(&mut mesh, plan);
    pictures::add(&mut mesh, plan);
    stairs::add_rails(&mut mesh, plan);
    rakes::add(&mut mesh, plan);
    walls::add_walls(&mut mesh, plan);
    walls::add_facades(&mut mesh, plan);
    floors::add_ceilings(&mut mesh, plan, luminaires);
    floors::add_floors(&mut mesh, plan);
    mesh
}
