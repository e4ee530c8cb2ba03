//! The walls around each body of a block, in rows of one for each lane.

use bevy::math::Vec2;
use fearless_simd::mask32x8;
use fearless_simd::prelude::*;

use super::bodies::Bodies;
use super::constants::{Constants, FAR_M};
use super::lanes::{Column, LANES, VectorColumn, Vectors};
use crate::sim::routes::Routes;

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
pub(super) struct Screen {
    pub start: VectorColumn,
    pub end: VectorColumn,
}

impl Screen {
    #[inline(always)]
    pub fn hides<S: Simd>(&self, offset: Vectors<S>) -> mask32x8<S> {
        let (start, end) = (self.start.load(offset.x.simd), self.end.load(offset.x.simd));
        let (from_start, from_end) = (start.cross(offset), end.cross(offset));
        from_start.simd_ge(0.0) & from_end.simd_le(0.0) & (from_start - from_end).simd_gt(start.cross(end))
    }
}

/// More walls than these in sight of one person make a block take fresh memory.
const USUAL_SCREENS: usize = 64;

/// Adds the rows of the block that starts at `first` to `rows`, and replaces the screens.
pub(super) fn list(
    bodies: &Bodies,
    first: usize,
    routes: &Routes,
    constants: &Constants,
    rows: &mut Vec<WallRow>,
    screens: &mut Vec<Screen>,
) {
    let first_row = rows.len();
    screens.clear();
    screens.reserve(USUAL_SCREENS);
    for (lane, slot) in (first..bodies.len().min(first + LANES)).enumerate() {
        let (position, manner) = (bodies.motions[slot].position, &bodies.manners[slot]);
        let felt_m =
            bodies.bearings[slot].radius_m + constants.widest_gap_m.max(manner.speed_limit_m_s * constants.step_s);
        let sight_m = if manner.desired_m_s > 0.0 { constants.sight_m.max(bodies.reach_m) } else { bodies.reach_m };
        let (mut row, mut screen) = (first_row, 0);
        for wall in routes.walls(manner.layer).near(position, felt_m.max(sight_m)) {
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
                screens.resize(screens.len().max(screen + 1), Screen::default());
                screens[screen].start.set(lane, wall.segment.start - position);
                screens[screen].end.set(lane, wall.segment.end - position);
                screen += 1;
            }
        }
    }
}
