//! The kinds behind the four interfaces. A new one is named here, and nowhere else outside its folder.

use crate::scene::{InputError, Model, Routing, Scene};
use crate::sim::connectors::{Doors, Stairs, Stairwells};
use crate::sim::environment::{diffusion_plugin, set_smoke_plugin};
use crate::sim::models::{FloorField, GraphFlow, SocialForce, SteppingDiscs};
use crate::sim::navigation::{Nearest, Quickest};
use crate::sim::site::{Kinds, Site};

impl Kinds {
    pub fn of(scene: &Scene) -> Self {
        Self {
            model: match scene.model {
                Model::SocialForce | Model::Panic => SocialForce::prepare,
                Model::FloorField => FloorField::prepare,
                Model::Disc => SteppingDiscs::prepare,
                Model::Flow => GraphFlow::prepare,
            },
            connectors: vec![Box::new(Doors::default()), Box::new(Stairs::default()), Box::new(Stairwells::default())],
            environments: vec![diffusion_plugin, set_smoke_plugin],
            planner: |scene| match scene.routing {
                Routing::Nearest => &Nearest,
                Routing::Quickest => &Quickest,
            },
        }
    }
}

impl Site {
    /// Checks the scene and prepares it, or says what is wrong with it.
    pub fn new(scene: &Scene) -> Result<Self, InputError> {
        Self::with_kinds(scene, Kinds::of(scene))
    }
}
