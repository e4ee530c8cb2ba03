//! How often the forces on a body are worked out within a step.
//!
//! A short step is as long as a contact allows. A body that will touch nothing feels only soft forces, so one kick
//! lasts it several short steps, in which it drifts. Each body's kicks depend on its own surroundings alone.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

/// A gap may close by this much more than the velocities at the start of the step would have it.
const UNFORESEEN_M: f32 = 0.01;

#[derive(Clone, Copy, Debug)]
struct Kick {
    substeps: u32,
    least_gap_m: f32,
}

/// From the longest down. Each divides the one before, and the last ones may be a single short step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kicks([Kick; 3]);

impl Kicks {
    /// `least_gap_m` gives the gap beyond which repulsion is soft enough for a kick of so many short steps.
    pub fn new(substeps: u32, least_gap_m: impl Fn(u32) -> f32) -> Self {
        let mut next = substeps;
        Self(std::array::from_fn(|_| {
            let substeps = next;
            next /= (2..=next).find(|&factor| next.is_multiple_of(factor)).unwrap_or(1);
            Kick { substeps, least_gap_m: least_gap_m(substeps).max(0.0) + UNFORESEEN_M }
        }))
    }

    /// The short steps in a kick, for bodies whose gaps to all else stay this wide.
    #[inline(always)]
    pub fn substeps_at<S: Simd>(&self, gap_m: f32x8<S>) -> f32x8<S> {
        let mut substeps = f32x8::splat(gap_m.simd, 1.0);
        for kick in self.0.iter().rev() {
            substeps = gap_m.simd_gt(kick.least_gap_m).select(f32x8::splat(gap_m.simd, kick.substeps as f32), substeps);
        }
        substeps
    }

    /// Kicks of up to so many short steps begin in this one.
    pub fn longest_due(&self, substep: u32) -> f32 {
        self.0.iter().map(|kick| kick.substeps).find(|&substeps| substep.is_multiple_of(substeps)).unwrap_or(1) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kicks_of_any_length_fill_the_step_exactly() {
        for substeps in 1..40 {
            let kicks = Kicks::new(substeps, |_| 0.0);
            for length in kicks.0.map(|kick| kick.substeps).into_iter().chain([1]) {
                let begun = (0..substeps).filter(|&substep| length as f32 <= kicks.longest_due(substep));
                assert!(begun.eq((0..substeps).step_by(length as usize)) && substeps % length == 0);
            }
        }
    }
}
