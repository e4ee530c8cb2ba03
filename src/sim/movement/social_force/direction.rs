//! Looking ahead: people pick the direction that promises the most headway.
//!
//! The constants here and in `pace`, and the defaults of `SocialForceParameters`, were fitted together, by an evolution
//! strategy, to the measured crowds of `muster verify` and to calm queues. Change one, and run that.

use bevy::math::Vec2;
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};

use super::constants::{FAR_M, Foresight};
use super::lanes::{Column, LANES, VectorColumn, Vectors, only};
use super::nearby_walls::Screen;
use super::neighbours::{Eight, Gaze, Lists, Others, Vicinity};
use crate::sim::person::Sidestep;

const DIRECTIONS: usize = 16;
/// The directions that are weighed: the cosine and sine of each one's angle to the left. Ties go to the first.
const TURNS: [Vec2; DIRECTIONS] = [
    Vec2::new(1.0, 0.0),
    Vec2::new(0.99755, -0.07),
    Vec2::new(0.99594, 0.09),
    Vec2::new(0.98712, -0.16),
    Vec2::new(0.9798, 0.2),
    Vec2::new(0.96286, -0.27),
    Vec2::new(0.95074, 0.31),
    Vec2::new(0.92499, -0.38),
    Vec2::new(0.90283, 0.43),
    Vec2::new(0.86603, -0.5),
    Vec2::new(0.83516, 0.55),
    Vec2::new(0.7846, -0.62),
    Vec2::new(0.74236, 0.67),
    Vec2::new(0.67261, -0.74),
    Vec2::new(0.61311, 0.79),
    Vec2::new(0.52678, -0.85),
];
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
/// Beyond the sine of any direction.
const OUTSIDE_THE_FAN: f32 = 2.0;

/// From the heading, as cosine and sine.
#[inline(always)]
pub(super) fn turn(sidestep: Sidestep) -> Vec2 {
    TURNS[usize::from(sidestep.0) % DIRECTIONS]
}

/// The best direction for each body. `ahead` is room to list those whom they see.
#[inline(always)]
pub(super) fn choose<S: Simd>(vicinity: &Vicinity<S>, foresight: &Foresight, ahead: &mut Lists) -> [Sidestep; LANES] {
    let (own, desired_m_s) = (&vicinity.own, vicinity.desired_m_s());
    let (simd, zero) = (desired_m_s.simd, f32x8::splat(desired_m_s.simd, 0.0));
    let range_m = vicinity.column(|manner| if manner.desired_m_s > 0.0 { Foresight::RANGE_M } else { 0.0 });
    let gaze = Gaze { direction: VectorColumn::of(own.heading), range_m };
    vicinity.find(Foresight::RANGE_M, Some((&gaze, ahead)), None);
    if ahead.rows() == 0 {
        return [Sidestep(0); LANES];
    }
    let horizon_m = (desired_m_s * HORIZON_S).min(Foresight::RANGE_M).max(1e-3);
    let mut free_m = [horizon_m; DIRECTIONS];
    let [mut oncoming, mut more_on_the_left] = [zero; 2];
    for row in 0..ahead.rows() {
        let others = vicinity.row(ahead, row);
        let offset = others.offset.seen_facing(own.heading);
        let distance_m = offset.length();
        let nearness = only(others.present, distance_m * (-1.0 / Foresight::RANGE_M) + 1.0);
        oncoming -= nearness * others.alignment.min(0.0);
        more_on_the_left += nearness * others.alignment.max(0.0) * offset.y;
        stop_at_people(&mut free_m, &others, offset, distance_m, own.heading);
    }
    for screen in vicinity.screens {
        stop_at_walls(&mut free_m, screen, own);
    }

    let to_the_right = oncoming.min(1.0) * WORTH_OF_KEEPING_RIGHT + more_on_the_left * WORTH_OF_THE_EMPTIER_SIDE;
    let worth_per_m = horizon_m.recip() * foresight.sidestep;
    let (mut best, mut best_promise) = (zero, f32x8::splat(simd, f32::MIN));
    for (number, turn) in TURNS.iter().enumerate() {
        let promise = (free_m[number].max(0.0) * worth_per_m + WORTH_OF_A_BLOCKED_WAY) * turn.x - to_the_right * turn.y;
        best = promise.simd_gt(best_promise).select(f32x8::splat(simd, number as f32), best);
        best_promise = best_promise.max(promise);
    }
    Column::of(best).0.map(|number| Sidestep(number as u8))
}

/// Shortens the directions that one neighbour blocks. `offset` has x along the heading.
#[inline(always)]
fn stop_at_people<S: Simd>(
    free_m: &mut [f32x8<S>; DIRECTIONS],
    others: &Others<S>,
    offset: Vectors<S>,
    distance_m: f32x8<S>,
    heading: Vectors<S>,
) {
    // The two directions that just pass them. Someone nearer than that width blocks all that lead towards them.
    let width_m = (others.passing_m * BLOCKING_SHARE).min(distance_m);
    let tangent_m = ((distance_m - width_m) * (distance_m + width_m)).sqrt();
    let (middle, aside) = (offset * tangent_m, offset.perp() * width_m);
    let (left, right) = (middle + aside, middle - aside);
    let (per_m2, outside) =
        ((distance_m * distance_m).max(1e-12).recip(), f32x8::splat(distance_m.simd, OUTSIDE_THE_FAN));
    let left_sine = others.present.select(left.x.simd_gt(0.0).select(left.y * per_m2, outside), -outside);
    let right_sine = right.x.simd_gt(0.0).select(right.y * per_m2, -outside);

    let later = offset + others.velocity.seen_facing(heading) * ANTICIPATION_S;
    for (turn, free_m) in TURNS.iter().zip(free_m) {
        let blocks = right_sine.simd_lt(turn.y) & left_sine.simd_gt(turn.y);
        let gap_m = later.x * turn.x + later.y * turn.y - others.passing_m;
        *free_m = free_m.min(or_far(blocks, gap_m));
    }
}

/// Shortens the sidesteps to how far the body can go. The route itself may lead up to a wall, as to a door in it.
#[inline(always)]
fn stop_at_walls<S: Simd>(free_m: &mut [f32x8<S>; DIRECTIONS], screen: &Screen, own: &Eight<S>) {
    let simd = own.radius_m.simd;
    let (start, end) =
        (screen.start.load(simd).seen_facing(own.heading), screen.end.load(simd).seen_facing(own.heading));
    let length_m = (end - start).length();
    let (is_a_wall, per_m) = (length_m.simd_gt(0.0), length_m.max(1e-9).recip());
    let room_m = (start.cross(end) * per_m - own.radius_m).max(0.0);
    for (&turn, free_m) in TURNS[1..].iter().zip(&mut free_m[1..]) {
        let direction = Vectors::splat(simd, turn);
        let (from_start, from_end) = (start.cross(direction), end.cross(direction));
        let is_hit = is_a_wall & from_start.simd_ge(0.0) & from_end.simd_le(0.0);
        let approach = ((from_start - from_end) * per_m).max(1e-3);
        *free_m = free_m.min(or_far(is_hit, room_m / approach));
    }
}

/// Choosing between the old and the new minimum instead would become a masked store, which is slow on AMD processors.
#[inline(always)]
fn or_far<S: Simd>(is_stopped: mask32x8<S>, distance_m: f32x8<S>) -> f32x8<S> {
    is_stopped.select(distance_m, f32x8::splat(distance_m.simd, FAR_M))
}
