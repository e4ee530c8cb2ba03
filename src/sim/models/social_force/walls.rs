//! The walls around each body of a block, and the guard that keeps every centre out of them, whatever the forces.

use bevy::math::Vec2;
use fearless_simd::mask32x8;
use fearless_simd::prelude::*;

use super::bodies::{Bodies, Motion};
use super::constants::{Constants, FAR_M};
use super::lanes::{Column, LANES, VectorColumn, Vectors};
use crate::geometry::Walls;
use crate::sim::building::LiveWalls;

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

/// Walls in sight, as seen from each body. A lane that has no more gets one of no length.
#[derive(Clone, Copy, Default)]
pub(super) struct Occluder {
    pub start: VectorColumn,
    pub end: VectorColumn,
}

impl Occluder {
    #[inline(always)]
    pub fn hides<S: Simd>(&self, offset: Vectors<S>) -> mask32x8<S> {
        let (start, end) = (self.start.load(offset.x.simd), self.end.load(offset.x.simd));
        let (from_start, from_end) = (start.cross(offset), end.cross(offset));
        from_start.simd_ge(0.0) & from_end.simd_le(0.0) & (from_start - from_end).simd_gt(start.cross(end))
    }
}

/// More walls than these in sight of one person make a block take fresh memory.
const USUAL_OCCLUDERS: usize = 64;

/// Adds the rows of the block that starts at `first` to `rows`, and replaces the occluders.
pub(super) fn list_walls(
    bodies: &Bodies,
    first: usize,
    walls: &LiveWalls,
    constants: &Constants,
    rows: &mut Vec<WallRow>,
    occluders: &mut Vec<Occluder>,
) {
    let first_row = rows.len();
    occluders.clear();
    occluders.reserve(USUAL_OCCLUDERS);
    for (lane, slot) in (first..bodies.len().min(first + LANES)).enumerate() {
        let (position, parameters) = (bodies.motions[slot].position, &bodies.parameters[slot]);
        let felt_m =
            bodies.shared[slot].radius_m + constants.widest_gap_m.max(parameters.speed_limit_m_s * constants.step_s);
        let sight_m = if parameters.desired_m_s > 0.0 { constants.sight_m.max(bodies.reach_m) } else { bodies.reach_m };
        let (mut row, mut occluder) = (first_row, 0);
        for wall in walls.on(parameters.layer).near(position, felt_m.max(sight_m)) {
            let squared_m2 = wall.closest_point(position).distance_squared(position);
            if squared_m2 < felt_m * felt_m {
                rows.resize(rows.len().max(row + 1), NO_WALLS);
                rows[row].start.set(lane, wall.segment.start);
                rows[row].direction.set(lane, wall.direction);
                rows[row].length_m.0[lane] = wall.length_m;
                rows[row].onward.set(lane, wall.round_corner.unwrap_or(wall.direction));
                row += 1;
            }
            if squared_m2 < sight_m * sight_m && wall.faces(position) {
                occluders.resize(occluders.len().max(occluder + 1), Occluder::default());
                occluders[occluder].start.set(lane, wall.segment.start - position);
                occluders[occluder].end.set(lane, wall.segment.end - position);
                occluder += 1;
            }
        }
    }
}

/// No centre comes nearer to a wall than this.
pub(super) const CLOSEST_M: f32 = 0.02;

/// The motion after a short step from `position`, with as much of `velocity` as the walls allow.
///
/// The distance to a straight wall is a convex function, so it never falls faster than it does at the start of a move.
pub(super) fn keep_clear(position: Vec2, mut velocity: Vec2, step_s: f32, walls: &Walls) -> Motion {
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
    if is_clear { Motion { position: next, velocity } } else { Motion { position, velocity: Vec2::ZERO } }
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
            position = keep_clear(position, vec2(40.0, 15.0), 0.01, &walls).position;
            assert!(wedge.contains(position), "at {position}");
        }
        assert!(position.x > 9.0, "it should slide along the wall, but stopped at {position}");
    }
}
