//! The floor-field model of Kirchner and Schadschneider, and three variants in which people look around.

mod gridding;
mod sight;
mod state;
mod step;
mod terms;

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::{BodyKind, ModelProperties, MovementModel};
use crate::scene::{Problem, Scene};
use crate::sim::building::{Building, CELL_M, CrowdSite, FieldMap, Quantity, Tiling};
use crate::sim::common::{LayerId, RunBuilder, Slot};
use crate::sim::navigation::steer_round_jams;
use crate::sim::site::Site;
use state::CellState;

pub(crate) struct FloorField {
    step_s: f64,
    tiling: Arc<Tiling>,
}

impl FloorField {
    pub fn prepare(
        scene: &Scene,
        building: &Building,
        crowds: &[CrowdSite],
    ) -> Result<Box<dyn MovementModel>, Problem> {
        gridding::check_size(building)?;
        Ok(Box::new(Self { step_s: gridding::step_s(crowds, scene), tiling: Arc::new(Tiling::new(building, CELL_M)) }))
    }
}

impl MovementModel for FloorField {
    fn properties(&self) -> ModelProperties {
        ModelProperties {
            bodies: BodyKind::OnCells(self.tiling.clone()),
            weighs_heat: true,
            ..ModelProperties::new(self.step_s)
        }
    }

    fn door_flow_per_m_s(&self, _: &Scene) -> f32 {
        1.8
    }

    fn plugin(&self, run: &mut RunBuilder) {
        run.add_systems(Slot::BeforeHeadings, steer_round_jams);
        let tiling = self.tiling.clone();
        let retune = |site: Res<Site>, mut state: ResMut<CellState>| state.look_afresh(&site);
        run.on_start(move |world| world.insert_resource(CellState::new(world.resource(), &tiling)))
            .add_systems(Slot::Commands, retune.run_if(resource_changed::<Site>))
            .add_systems(Slot::Movement, step::step_on_cells);
    }

    fn warnings(&self, site: &Site) -> Vec<Problem> {
        gridding::door_warnings(site.building(), site.routes())
    }

    fn map(&self, world: &World, layer: LayerId, quantity: Quantity) -> Option<FieldMap> {
        let state = world.get_resource::<CellState>().filter(|_| quantity == Quantity::DynamicField)?;
        Some(FieldMap::of(&self.tiling, layer, |cell, _| state.trace_units(cell)))
    }
}
