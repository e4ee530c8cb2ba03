//! Movement models. Each turns people's intents into new positions and velocities, and knows nothing of exits.

mod disc;
mod floor_field;
mod flow;
mod slide;
mod social_force;

use std::sync::Arc;

use bevy::ecs::prelude::*;

use crate::scene::{FieldPath, Problem, Scene};
use crate::sim::building::{Building, CrowdSite, FieldMap, Quantity, Tiling};
use crate::sim::common::{LayerId, RunBuilder};
use crate::sim::navigation::{NodeSpacing, WallPenalty};
use crate::sim::site::Site;

pub(crate) use disc::SteppingDiscs;
pub(crate) use floor_field::FloorField;
pub(crate) use flow::GraphFlow;
pub(crate) use social_force::{Forces, SocialForce};

/// A movement model, prepared for one site.
pub(crate) trait MovementModel: Send + Sync {
    /// Asked once.
    fn properties(&self) -> ModelProperties;

    /// About how many people a second pass a metre of a door, with the scene's parameters as they are now.
    fn door_flow_per_m_s(&self, scene: &Scene) -> f32;

    /// Adds its systems and state to a run. One of them, in `Slot::Movement`, moves people.
    fn plugin(&self, run: &mut RunBuilder);

    /// What the scene asks for and it cannot honour.
    fn warnings(&self, _site: &Site) -> Vec<Problem> {
        Vec::new()
    }

    /// A quantity that only it knows, over one layer.
    fn map(&self, _world: &World, _layer: LayerId, _quantity: Quantity) -> Option<FieldMap> {
        None
    }
}

/// Prepares a model, or says why it cannot take the site.
pub(crate) type NewModel = fn(&Scene, &Building, &[CrowdSite]) -> Result<Box<dyn MovementModel>, Problem>;

/// What the rest of the simulation goes by.
pub(crate) struct ModelProperties {
    pub step_s: f64,
    pub bodies: BodyKind,
    /// Nobody walks further in one step. Whoever has moved further has come round a loop.
    pub longest_stride_m: f32,
    /// Of routes, unless they are on cells.
    pub wall_penalty: WallPenalty,
    /// Someone who has made no progress for this long tries other directions, no faster than the speed.
    pub patience_s: f64,
    pub jostling_m_s: f32,
    /// Whether it gives people a `Pressure`.
    pub has_forces: bool,
    /// Whether people's own distances keep doors to a design flow. Otherwise that is held by rule.
    pub keeps_design_flow: bool,
    /// Whether it follows the heading of an `Intent`, and not only its speed.
    pub takes_headings: bool,
    /// Whether it turns those who are on their route away from heat by itself.
    pub weighs_heat: bool,
}

pub(crate) enum BodyKind {
    /// They give a little, so one can shoulder in between others.
    Soft,
    /// They never overlap.
    Hard,
    /// Each takes up one cell, and routes are solved on those.
    OnCells(Arc<Tiling>),
}

impl ModelProperties {
    /// For soft bodies that follow their headings, with no forces and no jostling.
    pub fn new(step_s: f64) -> Self {
        const FASTEST_M_S: f32 = 16.0;
        const LONGEST_STRIDE_M: f32 = 2.0;
        Self {
            step_s,
            bodies: BodyKind::Soft,
            longest_stride_m: (FASTEST_M_S * step_s as f32).min(LONGEST_STRIDE_M),
            // People round corners, which spreads a crowd over a bend.
            wall_penalty: WallPenalty { distance_m: 1.0, cost: 0.24 },
            patience_s: f64::INFINITY,
            jostling_m_s: f32::INFINITY,
            has_forces: false,
            keeps_design_flow: false,
            takes_headings: true,
            weighs_heat: false,
        }
    }

    pub fn has_hard_bodies(&self) -> bool {
        matches!(self.bodies, BodyKind::Hard)
    }

    /// Those that people stand on, if they do.
    pub fn cells(&self) -> Option<&Arc<Tiling>> {
        if let BodyKind::OnCells(tiling) = &self.bodies { Some(tiling) } else { None }
    }

    pub fn node_spacing(&self) -> NodeSpacing {
        self.cells().map_or(NodeSpacing::Fine(self.wall_penalty), |_| NodeSpacing::Cells)
    }
}

/// For a model that has a `step` among its parameters.
fn ignored_time_step(scene: &Scene) -> Option<Problem> {
    let problem = Problem::warning(FieldPath::of("time_step"), format!("{:?} has a step of its own", scene.model));
    let help = format!("set `{}.step`", scene.model.flag_name());
    (scene.time_step != Scene::new(Vec::new()).time_step).then(|| problem.with_help(help))
}
