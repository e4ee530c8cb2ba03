//! Smooth changes.

use bevy::prelude::*;

/// From 0 at `from` to 1 at `to`, smoothly.
pub(super) fn ramp(from: f32, to: f32, value: f32) -> f32 {
    SmoothStepCurve.sample_clamped((value - from) / (to - from))
}
