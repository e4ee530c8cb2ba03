//! Parameters that can be changed in the middle of a run.

use serde::{Deserialize, Serialize};

use super::{
    Crush, DiscParameters, FloorFieldParameters, FlowParameters, Model, PanicParameters, Problem, Routing, Scene,
    SocialForceParameters, Wayfinding,
};

/// New values for one section of a scene.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its section")]
pub enum Tuning {
    SocialForce(SocialForceParameters),
    Panic(PanicParameters),
    FloorField(FloorFieldParameters),
    /// Its `radius`, `speed` and `step` stay as they were at the start.
    Disc(DiscParameters),
    /// Its `node_size` and `step` stay as they were at the start.
    Flow(FlowParameters),
    Crush(Crush),
    Wayfinding(Wayfinding),
    Routing(Routing),
}

impl Tuning {
    /// The sections that count under the scene's model, as they stand. The model's own comes first.
    pub fn all_of(scene: &Scene) -> Vec<Self> {
        let own = match scene.model {
            Model::SocialForce => Self::SocialForce(scene.social_force),
            Model::Panic => Self::Panic(scene.panic),
            Model::FloorField => Self::FloorField(scene.floor_field),
            Model::Disc => Self::Disc(scene.disc),
            Model::Flow => Self::Flow(scene.flow),
        };
        let crush = scene.model.has_forces().then_some(Self::Crush(scene.crush));
        [own, Self::Routing(scene.routing), Self::Wayfinding(scene.wayfinding)].into_iter().chain(crush).collect()
    }

    /// The scene with these values, or the first thing that is wrong with them.
    pub fn applied_to(self, scene: &Scene) -> Result<Scene, Problem> {
        let mut tuned = scene.clone();
        match self {
            Self::SocialForce(new) => tuned.social_force = new,
            Self::Panic(new) => tuned.panic = new,
            Self::FloorField(new) => tuned.floor_field = new,
            Self::Disc(new) => {
                let DiscParameters { radius, speed, step, .. } = scene.disc;
                tuned.disc = DiscParameters { radius, speed, step, ..new };
            }
            Self::Flow(new) => {
                tuned.flow = FlowParameters { node_size: scene.flow.node_size, step: scene.flow.step, ..new }
            }
            Self::Crush(new) => tuned.crush = new,
            Self::Wayfinding(new) => tuned.wayfinding = new,
            Self::Routing(new) => tuned.routing = new,
        }
        let error = tuned.problems().into_iter().find(|problem| problem.severity == super::Severity::Error);
        error.map_or(Ok(tuned), Err)
    }
}
