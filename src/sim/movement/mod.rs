//! Movement models. Each turns people's intents into new positions and velocities.

mod disc;
mod floor_field;
mod flow;
mod slide;
mod social_force;

use super::Site;
use crate::scene::Model;

pub(super) use disc::{look_for_exits, step_discs, wander};
pub(super) use floor_field::{Board, floor_field};
pub(super) use flow::{Current, FlowFrame, flow, flow_frame};
pub(crate) use social_force::Simd;
pub(super) use social_force::social_force;

#[cfg(any(test, feature = "view"))]
pub(super) use floor_field::{CellChance, cell_chances};
#[cfg(any(test, feature = "view"))]
pub(crate) use social_force::{Forces, forces_on};

impl Site {
    /// Nobody walks further in one step. Whoever has moved further has come round a loop.
    pub(crate) fn longest_stride_m(&self) -> f32 {
        const FASTEST_M_S: f32 = 16.0;
        const LONGEST_M: f32 = 2.0;
        match self.scene().model {
            Model::Flow => flow::LONGEST_LEG_M,
            _ => (FASTEST_M_S * self.step_s() as f32).min(LONGEST_M),
        }
    }
}
