//! The parameters of the stepping discs.

use serde::{Deserialize, Serialize};

/// How hard discs step, and how they pick an exit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Disc", default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DiscParameters {
    /// The radius of those whose crowd and profile give none, in metres.
    pub radius: f32,
    /// Their speed, in m/s.
    pub speed: f32,
    /// Seconds per step.
    pub step: f64,
    /// How many random directions someone tries in a step, when the way ahead is taken.
    pub tries: u8,
    /// How far those directions may be from the way ahead, in degrees.
    pub widest_turn: f32,
    /// The chance in each step that two who block each other's way change places.
    pub passing: f32,
    /// Seconds from one look for exits to the next.
    pub look_every: f64,
    /// Exits are seen from this far, in metres. Signs have the range of the scene's `wayfinding`.
    pub sight_range: f32,
    /// The appeal of an exit, before its crowd and its distance are taken off.
    pub exit_weight: f32,
    /// The same for a sign.
    pub sign_weight: f32,
    /// Those within this many metres of an exit or a sign are its crowd.
    pub crowd_radius: f32,
    /// A crowd of so many takes 1 off the appeal.
    pub crowd_scale: f32,
    /// So does a walk of so many metres.
    pub distance_scale: f32,
    /// Someone who neither knows nor sees a way out wanders for this many seconds, and then finds one.
    pub search_time: f64,
}

impl Default for DiscParameters {
    fn default() -> Self {
        Self {
            radius: 0.284,
            speed: 1.22,
            step: 0.2,
            tries: 2,
            widest_turn: 180.0,
            passing: 0.2,
            look_every: 2.0,
            sight_range: 60.0,
            exit_weight: 2.0,
            sign_weight: 1.0,
            crowd_radius: 3.048,
            crowd_scale: 50.0,
            distance_scale: 6.096,
            search_time: 60.0,
        }
    }
}
