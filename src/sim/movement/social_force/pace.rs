//! Looking ahead: people slow down for the crowd in the direction that they have picked.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};

use super::constants::Foresight;
use super::direction;
use super::lanes::{LANES, VectorColumn, Vectors, only};
use super::neighbours::{Gaze, Lists, Vicinity};
use crate::sim::person::Sidestep;

/// The speed that the density ahead allows is a flow over it, less an offset.
const CROWD_FLOW_PER_M_S: f32 = 4.18;
const CROWD_OFFSET_M_S: f32 = 0.98;
/// Someone oncoming adds this much less to that density, because they will soon be past.
const ONCOMING_DISCOUNT: f32 = 0.77;
/// Even with no room ahead people edge forward, or two who meet in a doorway would wait for each other for ever.
const EDGING_M_S: f32 = 0.15;
/// Pressed this far into someone ahead, people ease off to the least share of their speed.
const EASING_OFF_M: f32 = 0.012;
const LEAST_PUSH: f32 = 0.2;

/// The velocity that each body wants. On the way it lists those who are `seen` and those who are `felt`.
#[inline(always)]
pub(super) fn desired_velocity<S: Simd>(
    vicinity: &Vicinity<S>,
    sidesteps: &[Sidestep; LANES],
    foresight: &Foresight,
    seen: &mut Lists,
    felt: &mut Lists,
) -> Vectors<S> {
    let (heading, mut turns) = (vicinity.own.heading, VectorColumn::default());
    sidesteps.iter().enumerate().for_each(|(lane, &sidestep)| turns.set(lane, direction::turn(sidestep)));
    let turn = turns.load(heading.x.simd);
    let direction = heading * turn.x + heading.perp() * turn.y;
    let gaze = Gaze { direction: VectorColumn::of(direction), range_m: vicinity.column(|manner| manner.heed_m) };
    vicinity.find(vicinity.bodies.reach_m, Some((&gaze, seen)), Some(felt));
    // A wide sidestep is a slow one, or people would mill about behind a queue.
    direction * (allowed_m_s(vicinity, direction, seen, foresight).min(vicinity.desired_m_s()) * turn.x)
}

/// The speed that the crowd allows each body, given those `ahead` of it in its direction.
#[inline(always)]
fn allowed_m_s<S: Simd>(vicinity: &Vicinity<S>, direction: Vectors<S>, ahead: &Lists, level: &Foresight) -> f32x8<S> {
    const RANGE_M: f32 = Foresight::DENSITY_RANGE_M;
    let (simd, steps) = (direction.x.simd, level.on_steps());
    let is_on_steps = vicinity.column(|manner| manner.is_on_steps.into()).load(simd).simd_gt(0.0);
    let file_share = either(simd, is_on_steps, steps.file_share, level.file_share);
    let trust_s = either(simd, is_on_steps, steps.trust_s, level.trust_s);
    let mut gap_m = f32x8::splat(simd, 1e3);
    let [mut crowding, mut squeeze_m] = [f32x8::splat(simd, 0.0); 2];
    for row in 0..ahead.rows() {
        let others = vicinity.row(ahead, row);
        let (offset, distance_m) = (others.offset.seen_facing(direction), others.offset.length());
        let clear_m = distance_m - others.passing_m;

        let share = others.alignment.simd_gt(-0.5).select(file_share, f32x8::splat(simd, Foresight::NARROW_FILE));
        let is_in_front = others.present & offset.y.abs().simd_lt(others.passing_m * share);
        let making_way_m = direction.dot(others.velocity).max(0.0) * trust_s;
        gap_m = is_in_front.select(gap_m.min(clear_m + making_way_m), gap_m);

        squeeze_m = squeeze_m.max(only(others.present & offset.x.simd_gt(distance_m * 0.5), -clear_m));
        let weight = only(others.present, offset.x * (distance_m * (-1.0 / RANGE_M) + 1.0).max(0.0));
        crowding += weight * (others.alignment.min(0.0) * ONCOMING_DISCOUNT + 1.0);
    }
    // In an even crowd, the weights add up to its density times a sixth of the range cubed.
    let per_m2 = crowding * (6.0 / (RANGE_M * RANGE_M * RANGE_M));
    let by_gap_m_s = gap_m / either(simd, is_on_steps, steps.time_gap_s, level.time_gap_s);
    let allowed_m_s = by_gap_m_s.min((per_m2 + 1e-3).recip() * CROWD_FLOW_PER_M_S - CROWD_OFFSET_M_S);
    let restraint = (squeeze_m * (-1.0 / EASING_OFF_M) + 1.0).max(LEAST_PUSH);
    allowed_m_s.max(EDGING_M_S) * restraint
}

#[inline(always)]
fn either<S: Simd>(simd: S, mask: mask32x8<S>, set: f32, clear: f32) -> f32x8<S> {
    mask.select(f32x8::splat(simd, set), f32x8::splat(simd, clear))
}
