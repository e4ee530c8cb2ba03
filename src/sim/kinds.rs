//! The kinds behind the four interfaces. A new one is named here, and nowhere else outside its folder.

use crate::scene::{InputError, Model, Routing, Scene, SmokeModel};
use crate::sim::connectors::{Doors, Escalators, Lifts, Stairs, Stairwells};
use crate::sim::environment::{
    fds_plugin, flame_spread_plugin, heel_plugin, hot_layer_plugin, radiation_plugin, set_smoke_plugin,
    well_mixed_plugin,
};
use crate::sim::models::{FloorField, GraphFlow, SocialForce, SteppingDiscs};
use crate::sim::navigation::{Nearest, Quickest};
use crate::sim::site::{Kinds, Site};

impl Kinds {
    pub fn of(scene: &Scene) -> Self {
        let mut kinds = Self {
            model: match scene.model {
                Model::SocialForce | Model::Panic => SocialForce::prepare,
                Model::FloorField => FloorField::prepare,
                Model::Disc => SteppingDiscs::prepare,
                Model::Flow => GraphFlow::prepare,
            },
            connectors: vec![
                Box::new(Doors::default()),
                Box::new(Stairs::default()),
                Box::new(Stairwells::default()),
                Box::new(Escalators::default()),
                Box::new(Lifts::default()),
            ],
            environments: match scene.fire.smoke_model() {
                Some(SmokeModel::HotLayer) => {
                    vec![hot_layer_plugin, radiation_plugin, flame_spread_plugin, set_smoke_plugin]
                }
                Some(SmokeModel::WellMixed) => vec![well_mixed_plugin, set_smoke_plugin],
                None => vec![fds_plugin, radiation_plugin, flame_spread_plugin, set_smoke_plugin],
            },
            planner: |scene| match scene.routing {
                Routing::Nearest => &Nearest,
                Routing::Quickest => &Quickest,
            },
        };
        if !scene.heel.is_empty() {
            kinds.environments.push(heel_plugin);
        }
        kinds
    }
}

impl Site {
    /// Checks the scene and prepares it, or says what is wrong with it.
    pub fn new(scene: &Scene) -> Result<Self, InputError> {
        Self::with_kinds(scene, Kinds::of(scene))
    }
}
