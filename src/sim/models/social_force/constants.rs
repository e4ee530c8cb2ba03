//! A scene's parameters in the form that the force loops use.

use bevy::math::Vec2;

use super::kicks::Kicks;
use crate::scene::{Model, Preset, SocialForceParameters};
use crate::sim::agents::Intent;
use crate::sim::common::Clock;
use crate::sim::site::Site;

/// Further than any force reaches.
pub(super) const FAR_M: f32 = 1e4;
/// Repulsion weaker than this is left out.
const FAINTEST_N: f32 = 2.0;
/// The length of a short step, in radians of a body's bounce on one contact. A packed crowd rings about three times
/// as fast, and the integration is stable up to 2.
const SUBSTEP_RADIANS: f32 = 0.3;

/// How people look ahead. `Panic` has none of this.
#[derive(Clone, Copy, Debug)]
pub(super) struct LookAhead {
    pub time_gap_s: f32,
    /// People keep that gap to anyone within this share of touching distance of their line, unless oncoming.
    pub file_share: f32,
    /// They count on that person walking on for this long.
    pub trust_s: f32,
    pub sidestep: f32,
    /// The speed that the density ahead allows is this flow over it, less the offset.
    pub crowd_flow_per_m_s: f32,
    pub crowd_offset_m_s: f32,
    /// That density is felt out to this distance, with everyone where they will be after this time.
    pub density_range_m: f32,
    pub foresight_s: f32,
    steps: OnSteps,
}

#[derive(Clone, Copy, Debug)]
struct OnSteps {
    least_time_gap_s: f32,
    file_share: f32,
}

impl LookAhead {
    /// People pick a direction this often, from what they see within this range. Half as often would slow doors by 2 %.
    const EVERY_S: f64 = 0.1;
    pub const RANGE_M: f32 = 2.0;
    pub const NARROW_FILE: f32 = 0.21;

    /// On steps, everyone leaves a tread or two free.
    pub fn on_steps(self) -> Self {
        let OnSteps { least_time_gap_s, file_share } = self.steps;
        Self { time_gap_s: self.time_gap_s.max(least_time_gap_s), file_share, trust_s: 0.0, ..self }
    }

    fn of(parameters: &SocialForceParameters) -> Self {
        // Volunteers walk staggered and on each other's heels.
        let laboratory = Self {
            time_gap_s: parameters.time_gap_s(),
            file_share: Self::NARROW_FILE,
            trust_s: parameters.trust,
            sidestep: parameters.sidestep,
            crowd_flow_per_m_s: parameters.crowd_flow,
            crowd_offset_m_s: parameters.crowd_flow / parameters.standstill_density,
            density_range_m: parameters.density_range,
            foresight_s: parameters.foresight,
            steps: OnSteps { least_time_gap_s: 0.55, file_share: 0.7 },
        };
        match parameters.preset {
            Preset::Auto | Preset::Laboratory => laboratory,
            Preset::Regulatory => {
                let steps = OnSteps { least_time_gap_s: 1.75, file_share: 0.6 };
                Self { file_share: 0.98, trust_s: 0.0, foresight_s: 0.0, steps, ..laboratory }
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Constants {
    pub mass_kg: f32,
    pub relaxation_s: f32,
    pub repulsion_n: f32,
    pub repulsion_range_m: f32,
    pub rear_weight: f32,
    pub stiffness_n_m: f32,
    pub friction_kg_m_s: f32,
    pub max_speed_m_s: f32,
    /// The most by which a velocity changes in a short step, if forces are clipped.
    pub greatest_change_m_s: Option<f32>,
    pub look_ahead: Option<LookAhead>,
    /// How far people look for a direction in this step: zero if it is not the step for that.
    pub sight_m: f32,
    /// Every other time, those who walk with the crowd in the open keep their direction.
    pub is_a_look_for_all: bool,
    pub step_s: f32,
    pub substeps: u32,
    pub substep_s: f32,
    pub kicks: Kicks,
    /// Bodies with a wider gap between them do not repel each other.
    pub widest_gap_m: f32,
    pub largest_radius_m: f32,
}

impl Constants {
    pub fn of(site: &Site, clock: &Clock) -> Self {
        let scene = site.scene();
        let (panic, walking) = (scene.panic, scene.social_force);
        let is_panic = scene.model == Model::Panic;
        let either = |in_panic: f32, when_walking: f32| if is_panic { in_panic } else { when_walking };

        let mass_kg = either(panic.mass, walking.mass);
        let repulsion_n = either(panic.repulsion, walking.repulsion);
        let repulsion_range_m = either(panic.repulsion_range, walking.repulsion_range);
        let stiffness_n_m = either(panic.stiffness, walking.stiffness);
        let step_s = scene.time_step as f32;
        let bounce_per_s = ((stiffness_n_m + repulsion_n / repulsion_range_m) / mass_kg).sqrt();
        let substeps = (step_s * bounce_per_s / SUBSTEP_RADIANS).ceil();
        // Where repulsion alone rings by as much in a kick as a contact does in a short step.
        let least_gap_m = |kick: u32| {
            let per_s = SUBSTEP_RADIANS * substeps / (kick as f32 * step_s);
            repulsion_range_m * libm::logf(repulsion_n / repulsion_range_m / (mass_kg * per_s * per_s))
        };
        Self {
            mass_kg,
            relaxation_s: either(panic.relaxation_time, walking.relaxation_time),
            repulsion_n,
            repulsion_range_m,
            rear_weight: either(1.0, walking.rear_weight),
            stiffness_n_m,
            friction_kg_m_s: either(panic.friction, walking.friction),
            max_speed_m_s: either(panic.max_speed, f32::INFINITY),
            greatest_change_m_s: panic
                .force_limit
                .filter(|_| is_panic)
                .map(|limit_n| limit_n / mass_kg * step_s / substeps),
            look_ahead: (!is_panic).then(|| LookAhead::of(&walking)),
            sight_m: if !is_panic && clock.every(LookAhead::EVERY_S) { LookAhead::RANGE_M } else { 0.0 },
            is_a_look_for_all: (clock.tick / clock.ticks_in(LookAhead::EVERY_S)).is_multiple_of(2),
            step_s,
            substeps: substeps as u32,
            substep_s: step_s / substeps,
            kicks: Kicks::new(substeps as u32, least_gap_m),
            widest_gap_m: (repulsion_range_m * libm::logf(repulsion_n / FAINTEST_N)).clamp(0.05, 1.0),
            largest_radius_m: site.largest_radius_m(),
        }
    }

    /// Being shoved can make someone faster than they wish, but nobody is flung.
    #[inline]
    pub fn speed_limit_m_s(&self, desired_m_s: f32) -> f32 {
        (1.5 * desired_m_s + 0.5).min(self.max_speed_m_s)
    }

    /// Half the widest gap that matters, or more for a body that may close some of it within the step.
    #[inline]
    pub fn interaction_radius_m(&self, radius_m: f32, velocity: Vec2) -> f32 {
        let (closing_m, margin_m) = (velocity.length() * self.step_s, self.widest_gap_m / 4.0);
        radius_m + margin_m + if closing_m > margin_m { closing_m } else { margin_m }
    }

    /// How far ahead someone can be, and still slow this person down.
    #[inline]
    pub fn heed_m(&self, radius_m: f32, intent: &Intent, has_a_pace_to_keep: bool) -> f32 {
        let keeps_the_pace = self.sight_m == 0.0 && has_a_pace_to_keep;
        let Some(look_ahead) = self.look_ahead.as_ref().filter(|_| intent.speed_m_s > 0.0 && !keeps_the_pace) else {
            return 0.0;
        };
        let time_gap_s = if intent.is_on_steps { look_ahead.on_steps().time_gap_s } else { look_ahead.time_gap_s };
        let kept_m = radius_m + self.largest_radius_m + time_gap_s * intent.speed_m_s;
        kept_m.clamp(look_ahead.density_range_m, LookAhead::RANGE_M)
    }
}
