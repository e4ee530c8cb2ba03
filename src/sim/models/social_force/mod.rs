//! The social force models, `SocialForce` and `Panic`.

mod batch;
mod bodies;
mod constants;
mod counterflow;
mod forces;
mod kicks;
mod lanes;
mod look_ahead;
mod neighbours;
mod stair_lanes;
mod step;
mod walls;

use super::{ModelProperties, MovementModel};
use crate::scene::{Model, Preset, Problem, Scene};
use crate::sim::agents::{Physique, regroup_large_crowds};
use crate::sim::building::{Building, CrowdSite};
use crate::sim::common::{RunBuilder, Slot};
use crate::sim::navigation::{WallPenalty, steer_round_jams};
use crate::sim::site::Site;

pub(crate) use step::Forces;

pub(crate) struct SocialForce {
    step_s: f64,
    is_panic: bool,
    people: u32,
    /// In place of the usual one.
    wall_cost: Option<f32>,
}

impl SocialForce {
    pub fn prepare(scene: &Scene, _: &Building, crowds: &[CrowdSite]) -> Result<Box<dyn MovementModel>, Problem> {
        let wall_cost = (scene.social_force.preset != Preset::Regulatory).then_some(scene.social_force.wall_cost);
        let people = crowds.iter().map(|crowd| crowd.count).sum();
        Ok(Box::new(Self { step_s: scene.time_step, is_panic: scene.model == Model::Panic, people, wall_cost }))
    }
}

impl MovementModel for SocialForce {
    fn properties(&self) -> ModelProperties {
        let plain = ModelProperties { has_forces: true, ..ModelProperties::new(self.step_s) };
        match self.is_panic {
            // People in a panic cut corners.
            true => {
                ModelProperties { patience_s: 4.0, wall_penalty: WallPenalty { distance_m: 0.2, cost: 0.15 }, ..plain }
            }
            // Others only shuffle when they are stuck: nobody darts out of a queue.
            false => ModelProperties {
                patience_s: 30.0,
                jostling_m_s: 0.3,
                keeps_design_flow: true,
                wall_penalty: WallPenalty {
                    cost: self.wall_cost.unwrap_or(plain.wall_penalty.cost),
                    ..plain.wall_penalty
                },
                ..plain
            },
        }
    }

    fn door_flow_per_m_s(&self, _: &Scene) -> f32 {
        if self.is_panic { 1.0 } else { 1.8 }
    }

    fn plugin(&self, run: &mut RunBuilder) {
        regroup_large_crowds(run, self.people);
        run.require::<Physique, bodies::LastLook>().add_systems(Slot::Movement, step::integrate_forces);
        // `Panic` is as it was published, and has nothing of the kind.
        if !self.is_panic {
            run.add_systems(Slot::BeforeHeadings, steer_round_jams)
                .add_systems(Slot::Steering, stair_lanes::keep_lanes);
        }
    }

    fn warnings(&self, site: &Site) -> Vec<Problem> {
        self.is_panic.then(|| counterflow::warning(site)).flatten().into_iter().collect()
    }
}
