//! Parameters that can be changed in the middle of a run.

use serde::{Deserialize, Serialize};

use super::{
    Crush, DiscParameters, Excitement, Factors, FireParameters, FloorFieldParameters, FlowParameters, Helping, Model,
    News, PanicParameters, Problem, Routing, Scene, SocialForceParameters, Wayfinding,
};

/// New values for one section of a scene.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its section")]
pub enum Tuning {
    /// In a run, bodies grow no larger than they were at the start, and under the floor field no faster.
    Factors(Factors),
    /// In a run, its `wall_cost` stays as it was at the start.
    SocialForce(SocialForceParameters),
    Panic(PanicParameters),
    FloorField(FloorFieldParameters),
    /// In a run, its `radius`, `speed` and `step` stay as they were at the start.
    Disc(DiscParameters),
    /// In a run, its `node_size` and `step` stay as they were at the start.
    Flow(FlowParameters),
    Crush(Crush),
    Wayfinding(Wayfinding),
    /// In a run, its `spread` stays as it was at the start.
    Excitement(Excitement),
    Helping(Helping),
    Routing(Routing),
    News(News),
    /// In a run, its `model`, `fds` and `ambient` stay as they were at the start.
    Fire(FireParameters),
    /// In a run it stays as it was at the start, since a run's time is its count of steps.
    TimeStep(f64),
}

impl Tuning {
    /// The sections that count under the scene's model, as they stand.
    pub(crate) fn all_of(scene: &Scene) -> Vec<Self> {
        let own = match scene.model {
            Model::SocialForce => Self::SocialForce(scene.social_force),
            Model::Panic => Self::Panic(scene.panic),
            Model::FloorField => Self::FloorField(scene.floor_field),
            Model::Disc => Self::Disc(scene.disc),
            Model::Flow => Self::Flow(scene.flow),
        };
        let mut all = vec![Self::Factors(scene.factors), own];
        if scene.model.has_forces() {
            all.extend([Self::TimeStep(scene.time_step), Self::Crush(scene.crush)]);
        }
        all.extend([Self::Routing(scene.routing), Self::News(scene.news), Self::Wayfinding(scene.wayfinding)]);
        all.extend([Self::Excitement(scene.excitement), Self::Helping(scene.helping), Self::Fire(scene.fire)]);
        all
    }

    /// The scene with these values, or the first thing that is wrong with them.
    pub(crate) fn applied_to(self, scene: &Scene) -> Result<Scene, Problem> {
        let mut tuned = scene.clone();
        match self {
            Self::Factors(new) => tuned.factors = new,
            Self::SocialForce(new) => tuned.social_force = new,
            Self::Panic(new) => tuned.panic = new,
            Self::FloorField(new) => tuned.floor_field = new,
            Self::Disc(new) => tuned.disc = new,
            Self::Flow(new) => tuned.flow = new,
            Self::Crush(new) => tuned.crush = new,
            Self::Wayfinding(new) => tuned.wayfinding = new,
            Self::Excitement(new) => tuned.excitement = new,
            Self::Helping(new) => tuned.helping = new,
            Self::Routing(new) => tuned.routing = new,
            Self::News(new) => tuned.news = new,
            Self::Fire(new) => tuned.fire = new,
            Self::TimeStep(new) => tuned.time_step = new,
        }
        let error = tuned.problems().into_iter().find(Problem::is_error);
        error.map_or(Ok(tuned), Err)
    }

    /// Whether a run that started from this scene cannot take up all of these values.
    pub fn needs_a_restart(self, at_the_start: &Scene) -> bool {
        self.live_part(at_the_start) != self
    }

    /// As much of it as a run that started from this scene can take up.
    pub(crate) fn live_part(self, at_the_start: &Scene) -> Self {
        let Scene { factors, social_force, disc, flow, fire, .. } = at_the_start;
        match self {
            // Routes lead through the gaps that the first bodies fitted, and a step of the floor field is the time in
            // which the fastest of them crossed a cell.
            Self::Factors(Factors { speed, size }) => {
                let is_too_fast = at_the_start.model == Model::FloorField && speed > factors.speed;
                let speed = if is_too_fast { factors.speed } else { speed };
                Self::Factors(Factors { speed, size: if size > factors.size { factors.size } else { size } })
            }
            Self::SocialForce(new) => {
                Self::SocialForce(SocialForceParameters { wall_cost: social_force.wall_cost, ..new })
            }
            Self::Disc(new) => {
                Self::Disc(DiscParameters { radius: disc.radius, speed: disc.speed, step: disc.step, ..new })
            }
            Self::Flow(new) => Self::Flow(FlowParameters { node_size: flow.node_size, step: flow.step, ..new }),
            Self::Fire(new) => {
                Self::Fire(FireParameters { model: fire.model, fds: fire.fds, ambient: fire.ambient, ..new })
            }
            Self::Excitement(new) => Self::Excitement(Excitement { spread: at_the_start.excitement.spread, ..new }),
            Self::TimeStep(_) => Self::TimeStep(at_the_start.time_step),
            _ => self,
        }
    }
}
