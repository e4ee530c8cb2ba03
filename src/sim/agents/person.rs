//! The components that every movement model shares.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use crate::scene::{Factors, Flight, Role};
use crate::sim::building::Layer;
use crate::sim::common::copied;
use crate::sim::navigation::Ability;

/// In plan coordinates, in metres.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Position(pub Vec2);

/// In m/s.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Velocity(pub Vec2);

impl Velocity {
    /// For models in which a single step is all or nothing: the mean over about a second.
    pub fn follow(&mut self, stride: Vec2, step_s: f32) {
        const OVER_S: f32 = 1.0;
        let velocity = self.0.lerp(stride / step_s, (step_s / OVER_S).min(1.0));
        self.0 = if velocity.length_squared() < 1e-6 { Vec2::ZERO } else { velocity };
    }
}

/// A person's size and speeds as they were drawn, before the scene's factors.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Physique {
    pub radius_m: f32,
    pub speed_m_s: f32,
    pub stairs_up_m_s: f32,
    pub stairs_down_m_s: f32,
}

/// What stays the same about a person throughout a run, but for the factors, the cues that they notice, and the fires
/// and the companions that `ability` reckons with.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Traits {
    pub radius_m: f32,
    pub ability: Ability,
    pub desired_speed_m_s: f32,
    /// Along the slope.
    pub stairs_up_m_s: f32,
    pub stairs_down_m_s: f32,
    pub contest_weight: f32,
    pub uses_wheelchair: bool,
    /// In an evacuation chair.
    pub has_a_passenger: bool,
    /// Whether cues cut their pre-movement time short.
    pub notices: bool,
    pub role: Role,
    /// The index of the person's crowd.
    pub crowd: u32,
    /// When the person reacts to the alarm, or to a cue.
    pub sets_off_s: f64,
}

impl Traits {
    /// The same person with this size and these speeds.
    #[must_use]
    pub fn with(self, physique: &Physique, factors: Factors) -> Self {
        Self {
            radius_m: factors.radius_m(physique.radius_m),
            desired_speed_m_s: factors.speed_m_s(physique.speed_m_s),
            stairs_up_m_s: factors.speed_m_s(physique.stairs_up_m_s),
            stairs_down_m_s: factors.speed_m_s(physique.stairs_down_m_s),
            ..self
        }
    }

    /// How the person likes to walk there, in the given direction.
    #[inline]
    pub fn pace_at(&self, layer: &Layer, point: Vec2, heading: Vec2) -> Pace {
        /// The steps of a rake that is this steep are a stair's. A gentler one has level ground between them.
        const AS_A_STAIR: f32 = 0.5;
        if let Some(slope) = layer.slope_at(point) {
            return Pace { speed_m_s: self.speed_on(&slope.flight, heading), is_on_steps: slope.flight.has_steps };
        }
        let Some(rake) = layer.rake_at(point) else {
            return Pace { speed_m_s: self.desired_speed_m_s, is_on_steps: false };
        };
        // Along a row, a rake is level.
        let with_the_slope = heading.dot(rake.centre_line.span().normalize()).abs();
        let share = with_the_slope * if rake.has_steps { (rake.gradient() / AS_A_STAIR).min(1.0) } else { 1.0 };
        let blended = |share: f32, flight: &Flight| {
            self.desired_speed_m_s + share * (self.speed_on(flight, heading) - self.desired_speed_m_s)
        };
        Pace {
            // Shallow steps are no quicker than a slope.
            speed_m_s: blended(share, rake).min(blended(with_the_slope, &Flight { has_steps: false, ..*rake })),
            is_on_steps: rake.has_steps && share > 0.5,
        }
    }

    /// The speed in the plan at which the person likes to take a slope in the given direction.
    fn speed_on(&self, flight: &Flight, heading: Vec2) -> f32 {
        /// Speed on a ramp falls by this share for each unit of gradient, going up.
        const RAMP_SLOWING: f32 = 1.1;
        let (is_uphill, gradient) = (heading.dot(flight.centre_line.span()) > 0.0, flight.gradient());
        let along_the_slope_m_s = match (flight.has_steps, is_uphill) {
            (true, true) => self.stairs_up_m_s,
            (true, false) => self.stairs_down_m_s,
            (false, true) => self.desired_speed_m_s * (1.0 - RAMP_SLOWING * gradient).max(0.3),
            (false, false) => self.desired_speed_m_s,
        };
        along_the_slope_m_s / (1.0 + gradient * gradient).sqrt()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// In the plan.
    pub speed_m_s: f32,
    pub is_on_steps: bool,
}

/// Marks someone who takes up no ground and walks nowhere for now: in a shaft, or on a seat.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct OffTheFloor;

/// Walks this way for ever, and has no route.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Circling(pub Vec2);

/// Where navigation tells a person to go. The movement model decides how.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Intent {
    /// A unit vector, or zero to stand still.
    pub heading: Vec2,
    pub speed_m_s: f32,
    /// On steps, people keep more distance than on the level.
    pub is_on_steps: bool,
    /// Whether the heading is that of the route to the person's gate.
    pub is_en_route: bool,
    /// The walk to where people leave the scene, if that is their gate. The floor beyond only seems empty.
    pub to_the_exit_m: Option<f32>,
}

/// Contact forces summed and divided by the body's circumference.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Pressure {
    /// The mean over the last step.
    pub latest_n_m: f32,
    /// The running mean over the scene's averaging time.
    pub averaged_n_m: f32,
}
