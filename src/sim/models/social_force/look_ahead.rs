//! Looking ahead: people pick the direction that promises the most progress, and slow down for the crowd in it.
//!
//! `bench/fit.py` fits the defaults of `SocialForceParameters` to the measured crowds of `muster verify`, with the
//! constants here as they stand. Change one, and run that.

use bevy::math::Vec2;
use fearless_simd::f32x8;
use fearless_simd::mask32x8;
use fearless_simd::prelude::*;

use super::bodies::Sidestep;
use super::constants::{FAR_M, LookAhead};
use super::lanes::{Column, LANES, VectorColumn, Vectors, only};
use super::neighbours::{BodyLanes, Lists, Others, Vicinity, ViewCone};
use super::walls::Occluder;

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
fn turn(sidestep: Sidestep) -> Vec2 {
    TURNS[usize::from(sidestep.0) % DIRECTIONS]
}

/// The best direction for each body. `ahead` is room to list those whom they see.
#[inline(always)]
pub(super) fn choose_directions<S: Simd>(
    vicinity: &Vicinity<S>,
    look_ahead: &LookAhead,
    ahead: &mut Lists,
) -> [Sidestep; LANES] {
    let (own, desired_m_s) = (&vicinity.own, vicinity.desired_m_s());
    let (simd, zero) = (desired_m_s.simd, f32x8::splat(desired_m_s.simd, 0.0));
    let range_m = vicinity.column(|parameters| if parameters.desired_m_s > 0.0 { LookAhead::RANGE_M } else { 0.0 });
    let cone = ViewCone { direction: VectorColumn::of(own.heading), range_m };
    vicinity.find(LookAhead::RANGE_M, Some((&cone, ahead)), None);
    if ahead.rows() == 0 {
        return [Sidestep(0); LANES];
    }
    let horizon_m = (desired_m_s * HORIZON_S).min(LookAhead::RANGE_M).max(1e-3);
    let mut free_m = [horizon_m; DIRECTIONS];
    let [mut oncoming, mut more_on_the_left] = [zero; 2];
    for row in 0..ahead.rows() {
        let others = vicinity.row(ahead, row);
        let offset = others.offset.seen_facing(own.heading);
        let distance_m = offset.length();
        let nearness = only(others.present, distance_m * (-1.0 / LookAhead::RANGE_M) + 1.0);
        oncoming -= nearness * others.alignment.min(0.0);
        more_on_the_left += nearness * others.alignment.max(0.0) * offset.y;
        stop_at_people(&mut free_m, &others, offset, distance_m, own.heading);
    }
    for occluder in vicinity.occluders {
        stop_at_walls(&mut free_m, occluder, own);
    }

    let to_the_right = oncoming.min(1.0) * WORTH_OF_KEEPING_RIGHT + more_on_the_left * WORTH_OF_THE_EMPTIER_SIDE;
    let worth_per_m = horizon_m.recip() * look_ahead.sidestep;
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
fn stop_at_walls<S: Simd>(free_m: &mut [f32x8<S>; DIRECTIONS], occluder: &Occluder, own: &BodyLanes<S>) {
    let simd = own.radius_m.simd;
    let (start, end) =
        (occluder.start.load(simd).seen_facing(own.heading), occluder.end.load(simd).seen_facing(own.heading));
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

/// Someone oncoming adds this much less to the density ahead, because they will soon be past.
const ONCOMING_DISCOUNT: f32 = 0.77;
/// Even with no room ahead people edge forward, or two who meet in a doorway would wait for each other for ever.
const EDGING_M_S: f32 = 0.15;
/// Past this density they edge ever more slowly.
const PACKED_PER_M2: f32 = 4.0;
/// Pressed this far into someone ahead, people ease off to the least share of their speed.
const EASING_OFF_M: f32 = 0.012;
const LEAST_PUSH: f32 = 0.2;
/// Ground behind a wall does not thin the crowd out, but right before one next to nothing is left to judge by.
const LEAST_OPEN_SHARE: f32 = 0.4;
/// Those who have left the scene would still be in the way. Right at an exit they are this share of the crowd ahead,
/// and from this far on they are none. Both are fitted so that a door carries as much with an exit behind it as without.
const GONE_SHARE: f32 = 0.6;
const GONE_WITHIN_M: f32 = 3.3;

/// The velocity that each body wants. On the way it lists those who are `seen` and those who are `felt`.
#[inline(always)]
pub(super) fn desired_velocity<S: Simd>(
    vicinity: &Vicinity<S>,
    sidesteps: &[Sidestep; LANES],
    look_ahead: &LookAhead,
    seen: &mut Lists,
    felt: &mut Lists,
) -> Vectors<S> {
    let (heading, mut turns) = (vicinity.own.heading, VectorColumn::default());
    sidesteps.iter().enumerate().for_each(|(lane, &sidestep)| turns.set(lane, turn(sidestep)));
    let turn = turns.load(heading.x.simd);
    let direction = heading * turn.x + heading.perp() * turn.y;
    let cone =
        ViewCone { direction: VectorColumn::of(direction), range_m: vicinity.column(|parameters| parameters.heed_m) };
    vicinity.find(vicinity.bodies.reach_m, Some((&cone, seen)), Some(felt));
    // A wide sidestep is a slow one, or people would mill about behind a queue.
    direction * (allowed_m_s(vicinity, direction, seen, look_ahead).min(vicinity.desired_m_s()) * turn.x)
}

/// The speed that the crowd allows each body, given those `ahead` of it in its direction.
#[inline(always)]
fn allowed_m_s<S: Simd>(vicinity: &Vicinity<S>, direction: Vectors<S>, ahead: &Lists, level: &LookAhead) -> f32x8<S> {
    let range_m = level.density_range_m;
    let (simd, steps) = (direction.x.simd, level.on_steps());
    let is_on_steps = vicinity.column(|parameters| parameters.is_on_steps.into()).load(simd).simd_gt(0.0);
    let file_share = either(simd, is_on_steps, steps.file_share, level.file_share);
    let trust_s = either(simd, is_on_steps, steps.trust_s, level.trust_s);
    let mut gap_m = f32x8::splat(simd, 1e3);
    let [mut crowding, mut squeeze_m] = [f32x8::splat(simd, 0.0); 2];
    for row in 0..ahead.rows() {
        let others = vicinity.row(ahead, row);
        let (offset, distance_m) = (others.offset.seen_facing(direction), others.offset.length());
        let clear_m = distance_m - others.passing_m;

        let share = others.alignment.simd_gt(-0.5).select(file_share, f32x8::splat(simd, LookAhead::NARROW_FILE));
        let is_in_front = others.present & offset.y.abs().simd_lt(others.passing_m * share);
        let making_way_m = direction.dot(others.velocity).max(0.0) * trust_s;
        gap_m = is_in_front.select(gap_m.min(clear_m + making_way_m), gap_m);

        squeeze_m = squeeze_m.max(only(others.present & offset.x.simd_gt(distance_m * 0.5), -clear_m));
        let later = offset + (others.velocity - vicinity.own.velocity).seen_facing(direction) * level.foresight_s;
        let weight = only(others.present, later.x.max(0.0) * (later.length() * (-1.0 / range_m) + 1.0).max(0.0));
        crowding += weight * (others.alignment.min(0.0) * ONCOMING_DISCOUNT + 1.0);
    }
    let past_the_exit =
        (vicinity.column(|parameters| parameters.to_the_exit_m).load(simd) * (-1.0 / GONE_WITHIN_M) + 1.0).max(0.0);
    let open_share = share_in_sight(vicinity.occluders, direction, range_m) * (past_the_exit * -GONE_SHARE + 1.0);
    let open_share = open_share.max(LEAST_OPEN_SHARE);
    // In an even crowd, the weights add up to its density times a sixth of the range cubed.
    let per_m2 = crowding * (6.0 / (range_m * range_m * range_m)) / open_share;
    let by_gap_m_s = gap_m / either(simd, is_on_steps, steps.time_gap_s, level.time_gap_s);
    let allowed_m_s = by_gap_m_s.min((per_m2 + 1e-3).recip() * level.crowd_flow_per_m_s - level.crowd_offset_m_s);
    let restraint = (squeeze_m * (-1.0 / EASING_OFF_M) + 1.0).max(LEAST_PUSH);
    let looseness = per_m2.max(PACKED_PER_M2).recip() * PACKED_PER_M2;
    allowed_m_s.max(looseness * looseness * EDGING_M_S) * restraint
}

/// How much of the ground over which the density is felt is not behind a wall.
#[inline(always)]
fn share_in_sight<S: Simd>(occluders: &[Occluder], direction: Vectors<S>, range_m: f32) -> f32x8<S> {
    // Ahead and to the left, in ranges. With their mirror images, each stands for an equal part of the weights.
    const POINTS: [Vec2; 4] =
        [Vec2::new(0.66, 0.17), Vec2::new(0.47, 0.37), Vec2::new(0.3, 0.68), Vec2::new(0.24, 0.2)];
    let mut share = f32x8::splat(direction.x.simd, 1.0);
    let Some((first, others)) = occluders.split_first() else { return share };
    for point in POINTS {
        for side in [1.0, -1.0] {
            let offset = direction * (point.x * range_m) + direction.perp() * (side * point.y * range_m);
            let mut is_hidden = first.hides(offset);
            for occluder in others {
                is_hidden |= occluder.hides(offset);
            }
            share -= only(is_hidden, f32x8::splat(direction.x.simd, 0.5 / POINTS.len() as f32));
        }
    }
    share
}

#[inline(always)]
fn either<S: Simd>(simd: S, mask: mask32x8<S>, set: f32, clear: f32) -> f32x8<S> {
    mask.select(f32x8::splat(simd, set), f32x8::splat(simd, clear))
}
