//! The last word on a move: whatever the forces, no centre comes into a wall.

use bevy::math::Vec2;

use super::bodies::Motion;
use crate::geometry::Walls;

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
