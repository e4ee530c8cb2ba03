//! Looking ahead: people pick the direction that promises the most headway, and slow down for the crowd in it.
//!
//! Here the sixteen lanes are sixteen directions, fanned out around the route's.

use bevy::math::Vec2;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::bodies::Walker;
use super::constants::Foresight;
use super::neighbours::{Batch, Neighbours, set_bits};
use crate::geometry::Walls;
use crate::sim::movement::lanes::{LANES, Vectors, only};

/// The sine of each direction's angle to the left of the route. Ties go to the first.
const SINES: [f32; LANES] =
    [0.0, -0.08, 0.1, -0.18, 0.22, -0.3, 0.35, -0.43, 0.48, -0.56, 0.61, -0.69, 0.74, -0.82, 0.87, -0.94];

pub(super) fn tune() -> &'static [f32; 20] {
    static T: std::sync::OnceLock<[f32; 20]> = std::sync::OnceLock::new();
    T.get_or_init(|| {
        let mut t = [0.0; 20];
        let text = std::env::var("TUNE")
            .unwrap_or("1.65 0.23 1.12 0.045 0.3 0.31 0.86 3.48 5.0 0.59 0.2 0.7 0.08 0.82 0.3 0.41 0.6 0.73".into());
        for (slot, word) in t.iter_mut().zip(text.split(' ')) {
            *slot = word.parse().unwrap();
        }
        t
    })
}

/// The velocity that the walker wants, given the people and walls around.
#[inline(always)]
pub(super) fn steer<S: Simd>(
    simd: S,
    walker: &Walker,
    around: &Neighbours,
    walls: &Walls,
    foresight: &Foresight,
) -> Vec2 {
    let (heading, desired_m_s) = (walker.intent.heading, walker.intent.speed_m_s);
    if desired_m_s == 0.0 || around.batches() == 0 {
        return heading * desired_m_s;
    }
    let direction = best_direction(simd, walker, around, walls, foresight);
    direction * pace_m_s(simd, walker, direction, around, foresight).min(desired_m_s)
}

#[inline(always)]
fn best_direction<S: Simd>(
    simd: S,
    walker: &Walker,
    around: &Neighbours,
    walls: &Walls,
    foresight: &Foresight,
) -> Vec2 {
    let t = tune();
    let (heading, desired_m_s) = (walker.intent.heading, walker.intent.speed_m_s);
    let sines = f32x16::load_array(simd, SINES);
    let cosines = (-(sines * sines) + 1.0).sqrt();
    let fan = Vectors::splat(simd, heading) * cosines + Vectors::splat(simd, heading.perp()) * sines;

    let horizon_m = (desired_m_s * t[0]).min(Foresight::RANGE_M);
    let mut free_m = f32x16::splat(simd, horizon_m);
    let [mut oncoming, mut more_on_the_left] = [f32x16::splat(simd, 0.0); 2];
    for batch in 0..around.batches() {
        let others = around.batch(simd, batch);
        let is_ahead = others.present & others.offset.dot(Vectors::splat(simd, heading)).simd_gt(0.0);
        let touching_m = touching_m(walker, &others);
        let opposition = only(is_ahead, (-others.alignment).max(0.0));
        let nearness = others.offset.length() * (-1.0 / Foresight::RANGE_M) + 1.0;
        oncoming += opposition * nearness;
        more_on_the_left +=
            only(is_ahead, Vectors::splat(simd, heading).cross(others.offset) * nearness * others.alignment.max(0.0));
        for other in set_bits(is_ahead.to_bitmask()) {
            let offset = Vectors::splat(simd, Vec2::new(others.offset.x[other], others.offset.y[other]));
            let velocity = Vectors::splat(simd, Vec2::new(others.velocity.x[other], others.velocity.y[other]));
            let touching_m = touching_m[other];
            let (along_m, going_m_s) = (fan.dot(offset), fan.dot(velocity));
            let is_in_the_way = along_m.simd_gt(0.0) & fan.cross(offset).abs().simd_lt(touching_m * t[2]);
            free_m = is_in_the_way
                .select(free_m.min(along_m + going_m_s * t[1] - (touching_m + opposition[other] * t[12])), free_m);
        }
    }
    let mut free_m = free_m.max(0.0);
    let position = walker.motion.position;
    for wall in walls.near(position, horizon_m).filter(|wall| wall.faces(position)) {
        let [start, end] = [wall.segment.start, wall.segment.end].map(|corner| corner - position);
        let is_hit =
            Vectors::splat(simd, start).cross(fan).simd_ge(0.0) & Vectors::splat(simd, end).cross(fan).simd_le(0.0);
        let approach = fan.cross(Vectors::splat(simd, wall.direction)).max(1e-3);
        let to_wall_m = approach.recip() * (start.perp_dot(wall.direction) - walker.radius_m).max(0.0);
        // The route itself may lead up to a wall, as to a door in it, so walls only rule out the sidesteps.
        free_m = (is_hit & sines.simd_ne(0.0)).select(free_m.min(to_wall_m), free_m);
    }
    let keeps_course = fan.dot(Vectors::splat(simd, walker.motion.velocity / desired_m_s));
    let promise = (free_m * (foresight.sidestep / horizon_m) + t[10]) * cosines + keeps_course * t[3]
        - sines * (oncoming.reduce_sum().min(1.0) * t[13] + more_on_the_left.reduce_sum() * t[17]);
    let best = promise.simd_eq(promise.reduce_max()).to_bitmask().trailing_zeros() as usize % LANES;
    Vec2::new(fan.x[best], fan.y[best])
}

#[inline(always)]
fn pace_m_s<S: Simd>(simd: S, walker: &Walker, direction: Vec2, around: &Neighbours, foresight: &Foresight) -> f32 {
    let t = tune();
    let direction = Vectors::splat(simd, direction);
    let mut gap_m = f32x16::splat(simd, 1e3);
    let mut crowding = f32x16::splat(simd, 0.0);
    for batch in 0..around.batches() {
        let others = around.batch(simd, batch);
        let touching_m = touching_m(walker, &others);
        let (along_m, distance_m) = (direction.dot(others.offset), others.offset.length());
        let is_ahead = others.present & along_m.simd_gt(0.0);
        let is_in_front = is_ahead & direction.cross(others.offset).abs().simd_lt(touching_m * t[4]);
        gap_m = is_in_front
            .select(gap_m.min(distance_m - touching_m + direction.dot(others.velocity).max(0.0) * t[9]), gap_m);
        let weight = only(is_ahead, along_m * (distance_m * (-1.0 / t[6]) + 1.0).max(0.0));
        crowding += weight * (others.alignment.min(0.0) * t[16] + 1.0);
    }
    // The weights add up to the density times a sixth of the range cubed.
    let per_m2 = crowding.reduce_sum() * 6.0 / (t[6] * t[6] * t[6]);

    let edging_m_s = t[5] / (1.0 + (per_m2 / t[8]).powi(4));
    let footing = if walker.intent.is_on_steps { t[11] } else { 1.0 };
    (gap_m.reduce_min() / foresight.time_gap_s).min(t[7] / (per_m2 + 1e-3) - t[15]).max(edging_m_s)
        * foresight.briskness.min(footing)
}

/// The distance between centres at which the walker touches each of the others. Two who meet turn their shoulders.
#[inline(always)]
pub(super) fn touching_m<S: Simd>(walker: &Walker, others: &Batch<S>) -> f32x16<S> {
    (others.radius_m + walker.radius_m) * (others.alignment.min(0.0) * tune()[14] + 1.0)
}
