//! The components that every movement model shares.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::navigation::SizeClass;

/// In plan coordinates, in metres.
#[derive(Component, Clone, Copy, Debug)]
pub(crate) struct Position(pub Vec2);

/// In m/s.
#[derive(Component, Clone, Copy, Debug, Default)]
pub(crate) struct Velocity(pub Vec2);

/// What stays the same about a person throughout a run.
#[derive(Component, Clone, Copy, Debug)]
pub(crate) struct Traits {
    pub radius_m: f32,
    pub size: SizeClass,
    pub desired_speed_m_s: f32,
    /// The person stands still until then.
    pub sets_off_s: f64,
}

/// Where navigation tells a person to go. The movement model decides how.
#[derive(Component, Clone, Copy, Debug, Default)]
pub(crate) struct Intent {
    /// A unit vector, or zero to stand still.
    pub heading: Vec2,
    pub speed_m_s: f32,
}

/// Contact forces summed and divided by the body's circumference.
#[derive(Component, Clone, Copy, Debug, Default)]
pub(crate) struct Pressure {
    /// The mean over the last step.
    pub latest_n_m: f32,
    /// The running mean over the scene's averaging time.
    pub averaged_n_m: f32,
}
