//! The models' parameters. Each model has a section of its own, so that one scene serves them all.

use serde::{Deserialize, Serialize};

/// The constants of Helbing, Farkas and Vicsek (Nature 407, 2000).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Panic", default, deny_unknown_fields)]
pub struct PanicParameters {
    /// m, in kg.
    pub mass: f32,
    /// tau, the time taken to adapt to the desired velocity, in seconds.
    pub relaxation_time: f32,
    /// A, the repulsion between bodies that just touch, in newtons.
    pub repulsion: f32,
    /// B, the distance over which repulsion falls by a factor of e, in metres.
    pub repulsion_range: f32,
    /// k, the force per metre of overlap, in kg/s².
    pub stiffness: f32,
    /// kappa, the sliding friction per metre of overlap, in kg/(m s).
    pub friction: f32,
    /// Nobody moves faster, in m/s.
    pub max_speed: f32,
}

impl Default for PanicParameters {
    fn default() -> Self {
        Self {
            mass: 80.0,
            relaxation_time: 0.5,
            repulsion: 2000.0,
            repulsion_range: 0.08,
            stiffness: 1.2e5,
            friction: 2.4e5,
            max_speed: 10.0,
        }
    }
}

/// Social force for ordinary walking: people look ahead, keep a time gap and step aside.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "SocialForce", default, deny_unknown_fields)]
pub struct SocialForceParameters {
    /// In kg.
    pub mass: f32,
    /// The time taken to adapt to the desired velocity, in seconds.
    pub relaxation_time: f32,
    /// The repulsion from a body or wall that just touches, in newtons.
    pub repulsion: f32,
    /// The distance over which repulsion falls by a factor of e, in metres.
    pub repulsion_range: f32,
    /// The repulsion from someone behind, as a share of that from someone ahead.
    pub rear_weight: f32,
    /// The force per metre of overlap, in kg/s².
    pub stiffness: f32,
    /// The sliding friction per metre of overlap, in kg/(m s).
    pub friction: f32,
    /// People walk no faster than covers the free distance ahead in this many seconds.
    pub time_gap: f32,
    /// How strongly people steer round someone slower or oncoming.
    pub sidestep: f32,
}

impl Default for SocialForceParameters {
    fn default() -> Self {
        Self {
            mass: 80.0,
            relaxation_time: 0.3,
            repulsion: 150.0,
            repulsion_range: 0.06,
            rear_weight: 0.3,
            stiffness: 2.0e4,
            friction: 1.0e4,
            time_gap: 0.5,
            sidestep: 1.0,
        }
    }
}

/// Injury by crowd pressure. The injured stay where they are, as obstacles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Crush {
    /// Whether anyone is injured. Pressure is measured either way.
    pub injuries: bool,
    /// The contact force per metre of a body's circumference that injures, in N/m.
    pub pressure: f32,
    /// The time over which pressure is averaged, in seconds.
    pub averaging_time: f32,
}

impl Default for Crush {
    fn default() -> Self {
        Self { injuries: false, pressure: 1600.0, averaging_time: 1.0 }
    }
}
