//! Movement models. Each turns people's intents into new positions and velocities.

mod disc;
mod floor_field;
mod flow;
mod slide;
mod social_force;

pub(super) use disc::{Prospects, look_for_exits, step_discs, wander};
pub(super) use floor_field::{Board, floor_field};
pub(super) use flow::{Current, FlowFrame, Graph, LONGEST_LEG_M, flow, flow_frame};
pub(crate) use social_force::Simd;
pub(super) use social_force::social_force;

#[cfg(any(test, feature = "view"))]
pub(super) use floor_field::{CellChance, cell_chances};
#[cfg(any(test, feature = "view"))]
pub(crate) use social_force::{Forces, forces_on};
