//! A stride of a hard body, which slides along the walls that it meets.

use bevy::math::Vec2;

use crate::geometry::Walls;

/// A body may be this much wider than a gap, so that it passes wherever a route leads.
const GIVE_M: f32 = 0.005;
/// In a corner, being pushed off one wall leads into the other.
const MOST_PUSHES: usize = 4;

/// Where the stride ends. A body that starts too near to a wall comes no nearer.
pub(super) fn slide(from: Vec2, stride: Vec2, radius_m: f32, walls: &Walls) -> Vec2 {
    let length_m = stride.length();
    let reach_m = radius_m + length_m;
    let clearance_m = walls.clearance(from, reach_m.min(Walls::REACH_M));
    if clearance_m >= reach_m {
        return from + stride;
    }
    let least_m = clearance_m.min(radius_m - GIVE_M);
    // No piece is long enough to carry the centre through a wall.
    let pieces = (length_m / least_m.max(GIVE_M)).floor() + 1.0;
    let mut here = from;
    for _ in 0..pieces as u32 {
        let clear = pushed_off_walls(here + stride / pieces, radius_m - GIVE_M / 2.0, walls);
        let within_the_stride = here.move_towards(clear, length_m / pieces);
        // Round a corner, the shortened move would cut it.
        let fits = |point: &Vec2| walls.clearance(*point, radius_m) >= least_m && !walls.block(here, *point);
        match [within_the_stride, clear].into_iter().find(fits) {
            Some(next) => here = next,
            None => break,
        }
    }
    here
}

fn pushed_off_walls(mut point: Vec2, radius_m: f32, walls: &Walls) -> Vec2 {
    for _ in 0..MOST_PUSHES {
        let away = walls.near(point, radius_m).map(|wall| point - wall.closest_point(point));
        match away.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared())) {
            Some(away) if away.length() < radius_m => point += away.normalize_or_zero() * radius_m - away,
            _ => break,
        }
    }
    point
}
