//! Looking ahead: people step aside for whoever they would run into, and keep a time gap to whoever is in front.

use bevy::math::Vec2;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::bodies::Walker;
use super::constants::Foresight;
use super::neighbours::Neighbours;
use crate::sim::movement::lanes::{Vectors, only};

/// People like to pass with this much room between their bodies.
const PASSING_ROOM_M: f32 = 0.15;
/// Someone dead ahead and oncoming is passed on the right.
const KEEP_RIGHT_M: f32 = 0.05;
/// The most that a sidestep turns a person from their route, as a tangent.
const WIDEST_TURN: f32 = 1.2;
/// Someone counts as in front if their centre is within this share of touching distance from one's line.
const LANE_SHARE: f32 = 0.8;
/// Even with no room ahead people edge forward, or two who meet in a doorway would wait for each other for ever.
const EDGING_M_S: f32 = 0.15;

/// The velocity that the walker wants, given the people around.
#[inline(always)]
pub(super) fn steer<S: Simd>(simd: S, walker: &Walker, around: &Neighbours, foresight: &Foresight) -> Vec2 {
    let (heading, desired_m_s) = (walker.intent.heading, walker.intent.speed_m_s);
    if desired_m_s == 0.0 || around.batches() == 0 {
        return heading * desired_m_s;
    }
    let turn = (foresight.sidestep * urge_to_the_left(simd, walker, around)).clamp(-WIDEST_TURN, WIDEST_TURN);
    let direction = (heading + heading.perp() * turn).normalize_or_zero();
    let keeping_the_gap_m_s = free_distance_m(simd, walker, direction, around) / foresight.time_gap_s;
    direction * keeping_the_gap_m_s.max(EDGING_M_S).min(desired_m_s)
}

#[inline(always)]
fn urge_to_the_left<S: Simd>(simd: S, walker: &Walker, around: &Neighbours) -> f32 {
    let heading = Vectors::splat(simd, walker.intent.heading);
    let mut urge = f32x16::splat(simd, 0.0);
    for batch in 0..around.batches() {
        let others = around.batch(simd, batch);
        let ahead_m = heading.dot(others.offset);
        // 0 for someone as fast, 1 for someone standing, 2 for someone oncoming.
        let closing = (heading.dot(others.velocity) * (-1.0 / walker.intent.speed_m_s) + 1.0).max(0.0).min(2.0);
        let left_m = heading.cross(others.offset) + (closing - 1.0).max(0.0) * KEEP_RIGHT_M;
        let in_the_way = (-left_m.abs() / (others.radius_m + (walker.radius_m + PASSING_ROOM_M)) + 1.0).max(0.0);
        let nearness = (ahead_m * (-1.0 / Foresight::RANGE_M) + 1.0).max(0.0);
        let strength = only(others.present & ahead_m.simd_gt(0.0), closing * in_the_way * nearness);
        urge += left_m.simd_gt(0.0).select(-strength, strength);
    }
    urge.reduce_sum()
}

#[inline(always)]
fn free_distance_m<S: Simd>(simd: S, walker: &Walker, direction: Vec2, around: &Neighbours) -> f32 {
    let direction = Vectors::splat(simd, direction);
    let mut free_m = f32x16::splat(simd, f32::MAX);
    for batch in 0..around.batches() {
        let others = around.batch(simd, batch);
        let touching_m = others.radius_m + walker.radius_m;
        let is_in_front = others.present
            & direction.dot(others.offset).simd_gt(0.0)
            & direction.cross(others.offset).abs().simd_lt(touching_m * LANE_SHARE);
        free_m = is_in_front.select(free_m.min(others.offset.length() - touching_m), free_m);
    }
    free_m.reduce_min()
}
