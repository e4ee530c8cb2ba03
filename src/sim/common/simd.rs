//! The choice of vector instructions, and the bits of their masks.

use bevy::ecs::prelude::*;
use fearless_simd::Level;

use super::copy::copied;

/// The numbers of the bits that are set, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(lowest as usize)
    })
}

/// Which vector instructions the force loops use.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[component(on_add = copied::<Self>)]
pub(crate) enum Simd {
    /// The widest that this processor has.
    #[default]
    Auto,
    /// Portable code with no explicit vector instructions.
    Off,
}

impl Simd {
    pub fn level(self) -> Level {
        match self {
            Self::Auto => Level::new(),
            Self::Off => Level::fallback(),
        }
    }

    /// The name of the instruction set that this comes to on this processor.
    pub fn instruction_set(self) -> String {
        format!("{:?}", self.level()).chars().take_while(|&letter| letter != '(').collect()
    }
}
