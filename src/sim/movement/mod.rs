//! Movement models. Each turns people's intents into new positions and velocities.

mod lanes;
mod social_force;

pub use lanes::Simd;
pub(super) use social_force::social_force;
