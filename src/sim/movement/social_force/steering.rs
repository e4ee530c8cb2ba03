//! Looking ahead: people pick the direction that promises the most headway, and slow down for the crowd in it.
//!
//! The constants here and the defaults of `SocialForceParameters` were fitted together, by an evolution strategy, to
//! the measured crowds of `muster verify` and to calm queues. Change one, and run that.

use bevy::math::Vec2;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::bodies::Walker;
use super::constants::Foresight;
use super::neighbours::{Batch, Neighbours};
use crate::geometry::Walls;
use crate::sim::bits::set_bits;
use crate::sim::movement::lanes::{LANES, Vectors, only};

/// The directions that are weighed, one to a lane: the sine of each one's angle to the left. Ties go to the first.
const SINES: [f32; LANES] =
    [0.0, -0.07, 0.09, -0.16, 0.2, -0.27, 0.31, -0.38, 0.43, -0.5, 0.55, -0.62, 0.67, -0.74, 0.79, -0.85];
/// A direction is as good as free if it is for this long.
const HORIZON_S: f32 = 1.03;
/// Others are reckoned to be where they will be after this time.
const ANTICIPATION_S: f32 = 0.28;
/// Someone blocks a direction that passes within this share of touching distance.
const BLOCKING_SHARE: f32 = 0.86;
/// The promise of a direction is the share of the horizon that is free, plus these.
const WORTH_OF_A_BLOCKED_WAY: f32 = 0.11;
const WORTH_OF_KEEPING_RIGHT: f32 = 0.92;
const WORTH_OF_THE_EMPTIER_SIDE: f32 = 1.1;

/// The density ahead is felt out to this distance. The speed that it allows is a flow over it, less an offset.
const DENSITY_RANGE_M: f32 = 1.16;
const CROWD_FLOW_PER_M_S: f32 = 4.18;
const CROWD_OFFSET_M_S: f32 = 0.98;
/// Someone oncoming adds this much less to that density, because they will soon be past.
const ONCOMING_DISCOUNT: f32 = 0.77;
/// Even with no room ahead people edge forward, or two who meet in a doorway would wait for each other for ever.
const EDGING_M_S: f32 = 0.15;
/// Pressed this far into someone ahead, people ease off to the least share of their speed.
const EASING_OFF_M: f32 = 0.012;
const LEAST_PUSH: f32 = 0.2;
/// Two who meet turn their shoulders, and need this much less width.
const SHOULDER_TURN: f32 = 0.36;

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
    let foresight = &if walker.intent.is_on_steps { foresight.on_steps() } else { *foresight };
    let direction = best_direction(simd, walker, around, walls, foresight);
    // A wide sidestep is a slow one, or people would mill about behind a queue.
    direction * pace_m_s(simd, walker, direction, around, foresight).min(desired_m_s) * direction.dot(heading)
}

/// The distance between centres at which the walker touches each of the others.
#[inline(always)]
pub(super) fn touching_m<S: Simd>(walker: &Walker, others: &Batch<S>) -> f32x16<S> {
    (others.radius_m + walker.radius_m) * (others.alignment.min(0.0) * SHOULDER_TURN + 1.0)
}

#[inline(always)]
fn best_direction<S: Simd>(
    simd: S,
    walker: &Walker,
    around: &Neighbours,
    walls: &Walls,
    foresight: &Foresight,
) -> Vec2 {
    let heading = Vectors::splat(simd, walker.intent.heading);
    let sines = f32x16::load_array(simd, SINES);
    let cosines = (-(sines * sines) + 1.0).sqrt();
    let fan = heading * cosines + heading.perp() * sines;
    let horizon_m = (walker.intent.speed_m_s * HORIZON_S).min(Foresight::RANGE_M);

    let [mut oncoming, mut more_on_the_left] = [f32x16::splat(simd, 0.0); 2];
    let mut free_m = f32x16::splat(simd, horizon_m);
    for batch in 0..around.batches() {
        let others = around.batch(simd, batch);
        let is_ahead = others.present & others.offset.dot(heading).simd_gt(0.0);
        let nearness = only(is_ahead, others.offset.length() * (-1.0 / Foresight::RANGE_M) + 1.0);
        oncoming -= nearness * others.alignment.min(0.0);
        more_on_the_left += nearness * others.alignment.max(0.0) * heading.cross(others.offset);

        let touching_m = touching_m(walker, &others);
        let later = others.offset + others.velocity * ANTICIPATION_S;
        for other in set_bits(is_ahead.to_bitmask()) {
            let offset = Vectors::splat(simd, Vec2::new(others.offset.x[other], others.offset.y[other]));
            let blocks =
                fan.dot(offset).simd_gt(0.0) & fan.cross(offset).abs().simd_lt(touching_m[other] * BLOCKING_SHARE);
            let gap_m = fan.dot(Vectors::splat(simd, Vec2::new(later.x[other], later.y[other]))) - touching_m[other];
            free_m = blocks.select(free_m.min(gap_m), free_m);
        }
    }
    // The route itself may lead up to a wall, as to a door in it, so walls only rule out the sidesteps.
    let to_a_wall_m = distance_to_walls_m(simd, walker, fan, walls, horizon_m);
    let free_m = sines.simd_ne(0.0).select(free_m.min(to_a_wall_m), free_m).max(0.0);

    let to_the_right = oncoming.reduce_sum().min(1.0) * WORTH_OF_KEEPING_RIGHT
        + more_on_the_left.reduce_sum() * WORTH_OF_THE_EMPTIER_SIDE;
    let promise = (free_m * (foresight.sidestep / horizon_m) + WORTH_OF_A_BLOCKED_WAY) * cosines - sines * to_the_right;
    let best = promise.simd_eq(promise.reduce_max()).to_bitmask().trailing_zeros() as usize % LANES;
    Vec2::new(fan.x[best], fan.y[best])
}

/// How far the walker's body can go in each direction of the fan, up to the horizon.
#[inline(always)]
fn distance_to_walls_m<S: Simd>(simd: S, walker: &Walker, fan: Vectors<S>, walls: &Walls, horizon_m: f32) -> f32x16<S> {
    let position = walker.motion.position;
    let mut free_m = f32x16::splat(simd, horizon_m);
    for wall in walls.near(position, horizon_m).filter(|wall| wall.faces(position)) {
        let (start, end) = (wall.segment.start - position, wall.segment.end - position);
        let is_hit =
            Vectors::splat(simd, start).cross(fan).simd_ge(0.0) & Vectors::splat(simd, end).cross(fan).simd_le(0.0);
        let approach = fan.cross(Vectors::splat(simd, wall.direction)).max(1e-3);
        let to_wall_m = approach.recip() * (start.perp_dot(wall.direction) - walker.radius_m).max(0.0);
        free_m = is_hit.select(free_m.min(to_wall_m), free_m);
    }
    free_m
}

/// The speed that the crowd allows in a direction.
#[inline(always)]
fn pace_m_s<S: Simd>(simd: S, walker: &Walker, direction: Vec2, around: &Neighbours, foresight: &Foresight) -> f32 {
    let direction = Vectors::splat(simd, direction);
    let mut gap_m = f32x16::splat(simd, 1e3);
    let [mut crowding, mut squeeze_m] = [f32x16::splat(simd, 0.0); 2];
    for batch in 0..around.batches() {
        let others = around.batch(simd, batch);
        let (along_m, distance_m) = (direction.dot(others.offset), others.offset.length());
        let (is_ahead, touching_m) = (others.present & along_m.simd_gt(0.0), touching_m(walker, &others));

        let file_m = touching_m
            * others
                .alignment
                .simd_gt(-0.5)
                .select(f32x16::splat(simd, foresight.file_share), f32x16::splat(simd, Foresight::NARROW_FILE));
        let is_in_front = is_ahead & direction.cross(others.offset).abs().simd_lt(file_m);
        let making_way_m = direction.dot(others.velocity).max(0.0) * foresight.trust_s;
        gap_m = is_in_front.select(gap_m.min(distance_m - touching_m + making_way_m), gap_m);

        squeeze_m = squeeze_m.max(only(is_ahead & along_m.simd_gt(distance_m * 0.5), touching_m - distance_m));
        let weight = only(is_ahead, along_m * (distance_m * (-1.0 / DENSITY_RANGE_M) + 1.0).max(0.0));
        crowding += weight * (others.alignment.min(0.0) * ONCOMING_DISCOUNT + 1.0);
    }
    // In an even crowd, the weights add up to its density times a sixth of the range cubed.
    let per_m2 = crowding.reduce_sum() * (6.0 / (DENSITY_RANGE_M * DENSITY_RANGE_M * DENSITY_RANGE_M));
    let allowed_m_s =
        (gap_m.reduce_min() / foresight.time_gap_s).min(CROWD_FLOW_PER_M_S / (per_m2 + 1e-3) - CROWD_OFFSET_M_S);
    let restraint = (1.0 - squeeze_m.reduce_max() / EASING_OFF_M).max(LEAST_PUSH);
    allowed_m_s.max(EDGING_M_S) * restraint
}
