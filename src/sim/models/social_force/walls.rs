//! The walls around each body of a block, and the guard that keeps every centre out of them, whatever the forces.

use bevy::math::Vec2;
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};

use super::bodies::Bodies;
use super::constants::{Constants, FAR_M};
use super::lanes::{Column, LANES, Quad, VectorColumn, Vectors, transpose};
use crate::geometry::{NearbyWalls, Segment, Wall, Walls};
use crate::sim::common::set_bits;

/// Walls that may be felt, or reached, within the step. A lane that has no more gets one that is far away.
#[derive(Clone, Copy)]
pub(super) struct WallRow {
    pub start: VectorColumn,
    pub direction: VectorColumn,
    pub length_m: Column,
    /// The next wall's direction if the corner between them juts out, otherwise this one's.
    pub onward: VectorColumn,
}

const NO_WALLS: WallRow = WallRow {
    start: VectorColumn::splat(Vec2::splat(-FAR_M)),
    direction: VectorColumn::splat(Vec2::X),
    length_m: Column([0.0; LANES]),
    onward: VectorColumn::splat(Vec2::X),
};

impl WallRow {
    #[inline(always)]
    fn set(&mut self, lane: usize, wall: &Wall) {
        self.start.set(lane, wall.segment.start);
        self.direction.set(lane, wall.direction);
        self.length_m.0[lane] = wall.length_m;
        self.onward.set(lane, wall.round_corner.unwrap_or(wall.direction));
    }

    /// From the wall's start to each body, how far along the wall that is, and from its nearest point to the body.
    #[inline(always)]
    pub fn offsets<S: Simd>(&self, position: Vectors<S>) -> (Vectors<S>, f32x8<S>, Vectors<S>) {
        let simd = position.x.simd;
        let (from_start, direction) = (position - self.start.load(simd), self.direction.load(simd));
        let along_m = from_start.dot(direction);
        (from_start, along_m, from_start - direction * along_m.max(0.0).min(self.length_m.load(simd)))
    }
}

/// Walls in sight, as seen from each body. A lane that has no more gets one of no length.
#[derive(Clone, Copy, Default)]
pub(super) struct Occluder {
    pub start: VectorColumn,
    pub end: VectorColumn,
}

impl Occluder {
    #[inline(always)]
    pub fn is_a_wall<S: Simd>(&self, simd: S) -> mask32x8<S> {
        let span = self.end.load(simd) - self.start.load(simd);
        span.dot(span).simd_gt(0.0)
    }

    #[inline(always)]
    pub fn hides<S: Simd>(&self, offset: Vectors<S>) -> mask32x8<S> {
        let (start, end) = (self.start.load(offset.x.simd), self.end.load(offset.x.simd));
        let (from_start, from_end) = (start.cross(offset), end.cross(offset));
        from_start.simd_ge(0.0) & from_end.simd_le(0.0) & (from_start - from_end).simd_gt(start.cross(end))
    }
}

/// More walls than these in sight of one person make a block take fresh memory.
const USUAL_OCCLUDERS: usize = 64;

/// Adds the rows of the block that starts at `first` to `rows`, and replaces the occluders. `nearby` is by lane.
#[inline(always)]
pub(super) fn list_walls<S: Simd>(
    simd: S,
    (bodies, first): (&Bodies, usize),
    nearby: &[NearbyWalls],
    constants: &Constants,
    rows: &mut Vec<WallRow>,
    occluders: &mut Vec<Occluder>,
) {
    let first_row = rows.len();
    occluders.clear();
    occluders.reserve(USUAL_OCCLUDERS);
    for (lane, nearby) in nearby.iter().enumerate().filter(|(_, nearby)| !nearby.is_empty()) {
        let slot = first + lane;
        let (position, parameters) = (bodies.motions[slot].position, &bodies.parameters[slot]);
        let stride_m = parameters.speed_limit_m_s * constants.step_s;
        let felt_m = bodies.shared[slot].radius_m + constants.widest_gap_m.max(stride_m);
        let sight_m = bodies.reach_of_m(slot).max(if parameters.desired_m_s > 0.0 { constants.sight_m } else { 0.0 });
        let (mut row, mut occluder, mut rest) = (first_row, 0, *nearby);
        while let Some((walls, count)) = rest.take::<LANES>(felt_m.max(sight_m)) {
            let [squared_m2, before_m2] = measure(simd, &walls, position);
            let (is_listed, is_near) = ((1 << count) - 1, squared_m2.simd_lt(felt_m * felt_m).to_bitmask());
            for (wall, squared_m2) in set_bits(is_near & is_listed).map(|wall| (walls[wall], squared_m2[wall])) {
                if may_act(wall, position, squared_m2, stride_m) {
                    if row == rows.len() {
                        rows.push(NO_WALLS);
                    }
                    rows[row].set(lane, wall);
                    row += 1;
                }
            }
            let is_in_sight = (squared_m2.simd_lt(sight_m * sight_m) & before_m2.simd_gt(0.0)).to_bitmask();
            for wall in set_bits(is_in_sight & is_listed).map(|wall| walls[wall].segment) {
                if occluder == occluders.len() {
                    occluders.push(Occluder::default());
                }
                occluders[occluder].start.set(lane, wall.start - position);
                occluders[occluder].end.set(lane, wall.end - position);
                occluder += 1;
            }
        }
    }
}

/// For each wall, the square of its distance from the point, and a number that is positive if it faces that.
#[inline(always)]
fn measure<S: Simd>(simd: S, walls: &[&Wall; LANES], point: Vec2) -> [f32x8<S>; 2] {
    let mut quads = [Quad::default(); LANES];
    for (quad, Wall { segment: Segment { start, end }, .. }) in quads.iter_mut().zip(walls) {
        *quad = Quad([start.x, start.y, end.x, end.y]);
    }
    let [x, y, end_x, end_y] = transpose(simd, quads.each_ref());
    let start = Vectors { x, y };
    let (span, offset) = (Vectors { x: end_x, y: end_y } - start, Vectors::splat(simd, point) - start);
    let apart = offset - span * (offset.dot(span) / span.dot(span)).max(0.0).min(1.0);
    [apart.dot(apart), span.cross(offset)]
}

/// Whether a body that moves no further than the stride can get to the wall, or to where it pushes. Of the many short
/// walls of a traced plan, few can.
#[inline(always)]
fn may_act(wall: &Wall, position: Vec2, squared_m2: f32, stride_m: f32) -> bool {
    let (from_start, margin_m) = (position - wall.segment.start, stride_m + CLOSEST_M);
    let (along_m, before_m) = (from_start.dot(wall.direction), wall.direction.perp_dot(from_start));
    let past_the_corner_m = (position - wall.segment.end).dot(wall.round_corner.unwrap_or(wall.direction));
    let is_not_past = (along_m < wall.length_m + margin_m) | (past_the_corner_m < margin_m);
    (squared_m2 < margin_m * margin_m) | (along_m > -margin_m) & (before_m > -margin_m) & is_not_past
}

/// No centre comes nearer to a wall than this.
pub(super) const CLOSEST_M: f32 = 0.02;

/// As much of `velocity` as the walls allow for a step from `position`.
///
/// The distance to a straight wall is a convex function, so it never falls faster than it does at the start of a move.
pub(super) fn keep_clear(position: Vec2, mut velocity: Vec2, step_s: f32, walls: &Walls) -> Vec2 {
    let reach_m = velocity.length() * step_s + CLOSEST_M;
    let limits = || {
        walls.near(position, reach_m).map(|wall| {
            let towards = wall.closest_point(position) - position;
            Limit { towards: towards.normalize_or_zero(), speed_m_s: (towards.length() - CLOSEST_M).max(0.0) / step_s }
        })
    };
    // First slide along each wall. In a sharp corner that can lead into another, so then shorten the move.
    for limit in limits() {
        velocity -= limit.towards * (velocity.dot(limit.towards) - 0.5 * limit.speed_m_s).max(0.0);
    }
    for limit in limits() {
        let approach_m_s = velocity.dot(limit.towards);
        if approach_m_s > limit.speed_m_s + 1e-5 {
            velocity *= limit.speed_m_s / approach_m_s;
        }
    }
    // Rounding must not let a body creep inward over many steps.
    let next = position + velocity * step_s;
    let is_clear = walls.clearance(next, CLOSEST_M) >= CLOSEST_M / 2.0;
    if is_clear { velocity } else { Vec2::ZERO }
}

struct Limit {
    towards: Vec2,
    /// The fastest approach that stays clear.
    speed_m_s: f32,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Region;
    use bevy::math::{DVec2, vec2};

    #[test]
    fn a_body_hurled_into_a_sharp_corner_stays_inside() {
        let wedge = Region::from_rings([[[0.0, 0.0], [10.0, 1.0], [0.0, 2.0]].map(DVec2::from).to_vec()]);
        let walls = Walls::around(&wedge);
        let mut position = vec2(1.0, 1.0);
        for _ in 0..500 {
            position += keep_clear(position, vec2(40.0, 15.0), 0.01, &walls) * 0.01;
            assert!(wedge.contains(position), "at {position}");
        }
        assert!(position.x > 9.0, "it should slide along the wall, but stopped at {position}");
    }
}
