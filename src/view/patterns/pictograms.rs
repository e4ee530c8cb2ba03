//! The pictures on safety signs.

use bevy::math::vec2;
use bevy::prelude::*;

use super::tools::{inside, rgb, to_box, to_line};

const GREEN: u32 = 0x0FA050;

/// Someone running through a door, and an arrow. It is twice as wide as high.
pub(super) fn exit(uv: Vec2, way: Vec2) -> Vec3 {
    let point = uv * vec2(2.0, 1.0);
    let limbs = [
        to_line(point, &[[0.57, 0.62], [0.49, 0.42]]) - 0.025,
        to_line(point, &[[0.33, 0.53], [0.42, 0.64], [0.58, 0.64], [0.66, 0.53], [0.77, 0.53]]),
        to_line(point, &[[0.27, 0.27], [0.43, 0.28], [0.49, 0.42], [0.62, 0.32], [0.66, 0.15]]),
        point.distance(vec2(0.63, 0.76)) - 0.03,
    ];
    let runner = limbs.into_iter().fold(f32::MAX, f32::min) - 0.036;
    let door = to_box(point, vec2(0.54, 0.5), vec2(0.31, 0.38)).max(-runner);
    let border = -to_box(point, vec2(1.0, 0.5), vec2(0.97, 0.47));
    rgb(GREEN).lerp(Vec3::ONE, inside(door.min(border).min(to_arrow(point - vec2(1.42, 0.5), way, 0.32))))
}

/// Four arrows that point at a group of people.
pub(super) fn assembly(uv: Vec2) -> Vec3 {
    let (point, corner) = (uv - 0.5, (uv - 0.5).abs());
    let arrows = to_arrow(corner - 0.32, Vec2::NEG_ONE.normalize(), 0.11);
    let person = |x: f32, scale: f32| {
        let body = to_line(point, &[[x, -0.12], [x, 0.12 * scale - 0.1]]) - 0.04;
        body.min(point.distance(vec2(x, 0.12 * scale - 0.005)) - 0.035)
    };
    let people = person(-0.11, 1.0).min(person(0.0, 0.5)).min(person(0.11, 1.0));
    rgb(GREEN).lerp(Vec3::ONE, inside(arrows.min(people).min(0.48 - corner.max_element())))
}

fn to_arrow(point: Vec2, way: Vec2, half_length: f32) -> f32 {
    let point = vec2(point.dot(way), way.perp_dot(point).abs()) / half_length;
    (to_line(point, &[[-0.85, 0.0], [0.85, 0.0], [0.15, 0.7]]) - 0.19) * half_length
}
