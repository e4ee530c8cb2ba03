//! Graph flow, from the capacity study (MCM 1999): the crowd is a fluid in nodes that are cut from the plan.
//!
//! The study's equations say how much passes each edge. Here every drop also belongs to someone, and people pass an edge
//! in their order of arrival. So each keeps their own delay, knowledge and exit, and leaves when their last drop does.

mod edge_finder;
mod frames;
mod graph;
mod pouring;
mod shares;
mod state;
mod step;
mod warnings;

use super::{ModelProperties, MovementModel};
use crate::scene::{Problem, Scene};
use crate::sim::agents::Physique;
use crate::sim::building::{Building, CrowdSite};
use crate::sim::common::{RunBuilder, Slot};
use crate::sim::site::Site;
use graph::LiveGraph;

pub(crate) struct GraphFlow {
    step_s: f64,
    /// With every door open.
    graph: LiveGraph,
}

impl GraphFlow {
    pub fn prepare(scene: &Scene, building: &Building, _: &[CrowdSite]) -> Result<Box<dyn MovementModel>, Problem> {
        let graph = LiveGraph::cut(
            building,
            building.layers.iter().map(|layer| layer.walls.clone()).collect(),
            scene.flow.node_size,
        );
        Ok(Box::new(Self { step_s: scene.flow.step, graph }))
    }
}

impl MovementModel for GraphFlow {
    fn properties(&self) -> ModelProperties {
        ModelProperties {
            longest_stride_m: edge_finder::LONGEST_LEG_M,
            takes_headings: false,
            ..ModelProperties::new(self.step_s)
        }
    }

    fn door_flow_per_m_s(&self, scene: &Scene) -> f32 {
        scene.flow.least_speed * scene.flow.stream_density
    }

    fn plugin(&self, run: &mut RunBuilder) {
        let graph = self.graph.clone();
        run.require::<Physique, shares::Shares>()
            .on_start(|world| world.insert_resource(graph))
            .add_systems(Slot::AfterWalls, graph::cut_again)
            .add_systems(Slot::Movement, step::pour_people);
    }

    fn warnings(&self, site: &Site) -> Vec<Problem> {
        let (scene, crowds) = (site.scene(), site.crowds());
        let walks = warnings::missed_walks(scene, site.building(), crowds, site.routes());
        super::ignored_time_step(scene)
            .into_iter()
            .chain(walks)
            .chain(warnings::beyond_a_fluid(scene, crowds))
            .collect()
    }
}
