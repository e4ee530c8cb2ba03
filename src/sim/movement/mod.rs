//! Movement models. Each turns people's intents into new positions and velocities.

mod floor_field;
mod lanes;
mod social_force;

pub use floor_field::CellChance;
pub(super) use floor_field::{Board, cell_chances, floor_field};
pub use lanes::Simd;
pub(super) use social_force::social_force;
