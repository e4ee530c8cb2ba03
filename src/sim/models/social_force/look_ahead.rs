//! Looking ahead: people pick the direction that promises the most progress, and slow down for the crowd in it.
//!
//! `bench/fit.py` fits the defaults of `SocialForceParameters` to the measured crowds of `muster verify`, with the
//! constants here as they stand. Change one, and run that.

use bevy::math::Vec2;
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, mask32x8, mask32x16};

use super::bodies::LastLook;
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
/// Two directions are weighed at once, which is twice as quick with the widest vectors and no slower without.
const PAIRS: usize = DIRECTIONS / 2;
static TURN_PAIRS: [TurnPair; PAIRS] = {
    let mut pairs = [TurnPair { cosines: [0.0; 2 * LANES], sines: [0.0; 2 * LANES] }; PAIRS];
    let mut place = 0;
    while place < DIRECTIONS * LANES {
        let (pair, lane, turn) = (&mut pairs[place / (2 * LANES)], place % (2 * LANES), TURNS[place / LANES]);
        (pair.cosines[lane], pair.sines[lane]) = (turn.x, turn.y);
        place += 1;
    }
    pairs
};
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

/// One direction for all lanes, and then the next.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct TurnPair {
    cosines: [f32; 2 * LANES],
    sines: [f32; 2 * LANES],
}

impl TurnPair {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        [f32x16::load_array_ref(simd, &self.cosines), f32x16::load_array_ref(simd, &self.sines)]
    }
}

/// From the heading, as cosine and sine.
#[inline(always)]
fn turn(look: &LastLook) -> Vec2 {
    TURNS[usize::from(look.sidestep) % DIRECTIONS]
}

/// Notes the best direction for each body. `ahead` is room to list those whom they see.
#[inline(always)]
pub(super) fn choose_directions<S: Simd>(
    vicinity: &Vicinity<S>,
    look_ahead: &LookAhead,
    is_for_all: bool,
    ahead: &mut Lists,
    looks: &mut [LastLook; LANES],
) {
    let keeps = |look: &LastLook| !is_for_all && look.saw_nobody_oncoming && look.allowed_m_s > 0.0;
    let nothing_seen = LastLook { saw_nobody_oncoming: true, ..LastLook::default() };
    looks.iter_mut().filter(|look| !keeps(look)).for_each(|look| *look = nothing_seen);
    let (own, desired_m_s) = (&vicinity.own, vicinity.desired_m_s());
    let (simd, zero) = (desired_m_s.simd, f32x8::splat(desired_m_s.simd, 0.0));
    let range_m =
        vicinity.column(|own| if own.desired_m_s > 0.0 && !keeps(&own.last_look) { LookAhead::RANGE_M } else { 0.0 });
    let cone = ViewCone { direction: VectorColumn::of(own.heading), range_m };
    vicinity.find(Some((&cone, ahead)), None);
    if ahead.rows() == 0 {
        return;
    }
    let horizon_m = (desired_m_s * HORIZON_S).min(LookAhead::RANGE_M).max(1e-3);
    let mut free_m = [twice(horizon_m); PAIRS];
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
    // The route itself may lead up to a wall, as to a door in it.
    let straight_on_m = free_m[0].split().0;
    for occluder in vicinity.occluders {
        stop_at_walls(&mut free_m, occluder, own);
    }
    free_m[0] = straight_on_m.combine(free_m[0].split().1);

    let to_the_right = oncoming.min(1.0) * WORTH_OF_KEEPING_RIGHT + more_on_the_left * WORTH_OF_THE_EMPTIER_SIDE;
    let worth_per_m = horizon_m.recip() * look_ahead.sidestep;
    let (mut best, mut best_promise) = (zero, f32x8::splat(simd, f32::MIN));
    for (number, turn) in TURNS.iter().enumerate() {
        let free_m = <[f32x8<S>; 2]>::from(free_m[number / 2].split())[number % 2];
        let promise = (free_m.max(0.0) * worth_per_m + WORTH_OF_A_BLOCKED_WAY) * turn.x - to_the_right * turn.y;
        best = promise.simd_gt(best_promise).select(f32x8::splat(simd, number as f32), best);
        best_promise = best_promise.max(promise);
    }
    for (lane, look) in looks.iter_mut().enumerate().filter(|(_, look)| !keeps(look)) {
        (look.sidestep, look.saw_nobody_oncoming) = (best[lane] as u8, oncoming[lane] == 0.0);
    }
}

/// Shortens the directions that one neighbour blocks. `offset` has x along the heading.
#[inline(always)]
fn stop_at_people<S: Simd>(
    free_m: &mut [f32x16<S>; PAIRS],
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
    let [right_sine, left_sine, passing_m] = [twice(right_sine), twice(left_sine), twice(others.passing_m)];
    let [later_x, later_y] = [twice(later.x), twice(later.y)];
    for (turns, free_m) in TURN_PAIRS.iter().zip(free_m) {
        let [cosine, sine] = turns.load(distance_m.simd);
        let blocks = right_sine.simd_lt(sine) & left_sine.simd_gt(sine);
        *free_m = free_m.min(or_far(blocks, later_x * cosine + later_y * sine - passing_m));
    }
}

/// Shortens the directions to how far the body can go.
#[inline(always)]
fn stop_at_walls<S: Simd>(free_m: &mut [f32x16<S>; PAIRS], occluder: &Occluder, own: &BodyLanes<S>) {
    let simd = own.radius_m.simd;
    let (start, end) =
        (occluder.start.load(simd).seen_facing(own.heading), occluder.end.load(simd).seen_facing(own.heading));
    let length_m = (end - start).length();
    let per_m = length_m.max(1e-9).recip();
    let room_m = (start.cross(end) * per_m - own.radius_m).max(0.0);
    let (is_a_wall, per_m, room_m) = (twice(length_m).simd_gt(0.0), twice(per_m), twice(room_m));
    let [start_x, start_y, end_x, end_y] = [twice(start.x), twice(start.y), twice(end.x), twice(end.y)];
    for (turns, free_m) in TURN_PAIRS.iter().zip(free_m) {
        let [cosine, sine] = turns.load(simd);
        let (from_start, from_end) = (start_x * sine - start_y * cosine, end_x * sine - end_y * cosine);
        let is_hit = is_a_wall & from_start.simd_ge(0.0) & from_end.simd_le(0.0);
        let approach = ((from_start - from_end) * per_m).max(1e-3);
        *free_m = free_m.min(or_far(is_hit, room_m / approach));
    }
}

/// Choosing between the old and the new minimum instead would become a masked store, which is slow on AMD processors.
#[inline(always)]
fn or_far<S: Simd>(is_stopped: mask32x16<S>, distance_m: f32x16<S>) -> f32x16<S> {
    is_stopped.select(distance_m, f32x16::splat(distance_m.simd, FAR_M))
}

#[inline(always)]
fn twice<S: Simd>(numbers: f32x8<S>) -> f32x16<S> {
    numbers.combine(numbers)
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

/// Whoever may walk this fast, with no wall or exit near, sets their pace only as often as they pick a direction.
/// In a queue, or at a door, that would be too seldom.
const WALKING_M_S: f32 = 0.4;

/// The velocity that each body wants. On the way it lists those who are `seen` and those who are `felt`.
#[inline(always)]
pub(super) fn desired_velocity<S: Simd>(
    vicinity: &Vicinity<S>,
    looks: &mut [LastLook; LANES],
    look_ahead: &LookAhead,
    seen: &mut Lists,
    felt: &mut Lists,
) -> Vectors<S> {
    let (heading, mut turns) = (vicinity.own.heading, VectorColumn::default());
    looks.iter().enumerate().for_each(|(lane, look)| turns.set(lane, turn(look)));
    let turn = turns.load(heading.x.simd);
    let direction = heading * turn.x + heading.perp() * turn.y;
    let cone =
        ViewCone { direction: VectorColumn::of(direction), range_m: vicinity.column(|parameters| parameters.heed_m) };
    vicinity.find(Some((&cone, seen)), Some(felt));
    let simd = direction.x.simd;
    let heeds = cone.range_m.load(simd).simd_gt(0.0);
    let mut allowed = vicinity.column(|parameters| parameters.last_look.allowed_m_s).load(simd);
    if heeds.any_true() {
        allowed = heeds.select(allowed_m_s(vicinity, direction, seen, look_ahead), allowed);
    }
    let mut holds = allowed.simd_gt(WALKING_M_S)
        & vicinity.desired_m_s().simd_gt(0.0)
        & vicinity.column(|parameters| parameters.to_the_exit_m).load(simd).simd_gt(GONE_WITHIN_M);
    for occluder in vicinity.occluders.iter().take(1) {
        holds &= !occluder.is_a_wall(simd);
    }
    looks.iter_mut().zip(Column::of(only(holds, allowed)).0).for_each(|(look, m_s)| look.allowed_m_s = m_s);
    // A wide sidestep is a slow one, or people would mill about behind a queue.
    direction * (allowed.min(vicinity.desired_m_s()) * turn.x)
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
