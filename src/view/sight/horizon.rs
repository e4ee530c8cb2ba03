//! How far one can see in each direction of the plan.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use bevy::math::{Vec2, vec2};

use crate::geometry::Bounds;
use crate::view::layout::Screen;

const RAYS: i32 = 1440;

static DIRECTIONS: LazyLock<Vec<Vec2>> =
    LazyLock::new(|| (0..RAYS).map(|ray| Vec2::from_angle(TAU * ray as f32 / RAYS as f32)).collect());

pub(super) struct Horizon {
    eye: Vec2,
    reach_m: Vec<f32>,
    /// Whether any ray gets into the open.
    pub sees_outdoors: bool,
}

impl Horizon {
    pub fn around(eye: Vec2, screens: &[Screen]) -> Self {
        let (mut reach_m, mut ends_outdoors) = (vec![f32::INFINITY; RAYS as usize], vec![true; RAYS as usize]);
        for Screen { line, is_facade } in screens {
            let (start, end) = (line.start - eye, line.end - eye);
            let twice_the_area = end.perp_dot(start);
            if twice_the_area <= 0.0 {
                continue;
            }
            let first = in_rays(end.to_angle());
            for ray in first.ceil() as i32..=(first + in_rays(end.angle_to(start)) + 0.01).floor() as i32 {
                let ray = ray.rem_euclid(RAYS) as usize;
                let distance_m = twice_the_area / DIRECTIONS[ray].perp_dot(start - end);
                if (0.0..reach_m[ray]).contains(&distance_m) {
                    (reach_m[ray], ends_outdoors[ray]) = (distance_m, *is_facade);
                }
            }
        }
        Self { eye, reach_m, sees_outdoors: ends_outdoors.contains(&true) }
    }

    /// Whether any of the rectangle may be in sight.
    pub fn reaches(&self, Bounds { min, max }: Bounds) -> bool {
        let nearest_m = self.eye.clamp(min, max).distance(self.eye);
        if nearest_m == 0.0 {
            return true;
        }
        let middle = min.midpoint(max) - self.eye;
        let turns = [min, vec2(min.x, max.y), max, vec2(max.x, min.y)].map(|corner| middle.angle_to(corner - self.eye));
        let [first, last] =
            [f32::min, f32::max].map(|pick| in_rays(middle.to_angle() + turns.into_iter().fold(0.0, pick)));
        (first.floor() as i32..=last.ceil() as i32).any(|ray| self.reach_m[ray.rem_euclid(RAYS) as usize] >= nearest_m)
    }
}

fn in_rays(radians: f32) -> f32 {
    radians * RAYS as f32 / TAU
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Region;

    fn sees(walls: &Region, eye: Vec2, point: Vec2) -> (bool, bool) {
        let screens: Vec<Screen> = walls.edges().map(|line| Screen { line, is_facade: false }).collect();
        let horizon = Horizon::around(eye, &screens);
        (horizon.reaches(Bounds::around([point]).grown(0.1)), horizon.sees_outdoors)
    }

    #[test]
    fn walls_hide_what_is_behind_them_and_a_door_shows_what_is_in_line_with_it() {
        let shut = Region::rectangle(-0.1, -0.1, 10.1, 10.1).without(&Region::rectangle(0.0, 0.0, 10.0, 10.0));
        let open = shut.without(&Region::rectangle(9.0, 4.5, 11.0, 5.5));
        let eye = vec2(5.0, 5.0);
        assert_eq!(sees(&shut, eye, vec2(9.0, 1.0)), (true, false));
        assert_eq!(sees(&shut, eye, vec2(30.0, 5.0)), (false, false));
        assert_eq!(sees(&open, eye, vec2(30.0, 5.0)), (true, true));
        assert_eq!(sees(&open, eye, vec2(30.0, 12.0)), (false, true));
        assert_eq!(sees(&open, eye, vec2(-3.0, 5.0)), (false, true));
    }
}
