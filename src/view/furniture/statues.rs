//! Statues on plinths: draped figures in several poses, some with wings, and now and then an urn.

use bevy::math::{Affine3A, vec2, vec3};
use bevy::prelude::*;

use super::order::Order;
use crate::view::model::{Model, Paint, spokes};
use crate::view::patterns::Pattern;

const PLINTH: Paint = Paint::hex(0xA39A8C).with(Pattern::Veins).glossy(0.5);
/// Figures are drawn at this height, and then scaled.
const FIGURE_M: f32 = 1.9;

/// The elbow and hand of a right arm.
const ARMS: [[Vec3; 2]; 4] = [
    [vec3(0.36, -0.05, 1.66), vec3(0.34, -0.12, 1.96)],
    [vec3(0.29, 0.02, 1.18), vec3(0.05, -0.17, 1.26)],
    [vec3(0.32, -0.12, 1.24), vec3(0.42, -0.4, 1.32)],
    [vec3(0.38, 0.05, 1.2), vec3(0.2, -0.05, 1.0)],
];

pub(super) fn statue(model: &mut Model, order @ Order { size, height, lot, .. }: Order) {
    let (plinth, marble) =
        (0.32 * height, Paint { relief: 0.85, ..Paint::hex(0xF4F1EA).glossy(0.5).tinted(order.colour) });
    model.cuboid(Vec2::ZERO, 0.84 * size, 0.0..plinth, PLINTH);
    model.detail(|model| {
        model.cuboid(Vec2::ZERO, size, 0.0..0.14 * plinth, PLINTH.dimmed(0.8));
        model.cuboid(Vec2::ZERO, 0.94 * size, 0.92 * plinth..plinth + 0.01, PLINTH.dimmed(1.2));
    });
    let scale = Vec3::splat((height - plinth) / FIGURE_M);
    let turn = Quat::from_rotation_z(0.8 * (lot - 0.5));
    model.placed(Affine3A::from_scale_rotation_translation(scale, turn, Vec3::Z * plinth), |model| {
        // A monument is always a winged figure.
        let (pose, is_a_monument) = ((lot * 997.0) as usize, size.min_element() > 1.5);
        if pose % 6 == 5 && !is_a_monument {
            let urn = [[0.24, 0.0], [0.08, 0.16], [0.33, 0.5], [0.38, 0.85], [0.17, 1.1], [0.26, 1.3], [0.0, 1.2]];
            model.lathe(Vec2::ZERO, &urn, 9, marble);
        } else {
            figure(model, pose, marble);
            if is_a_monument || pose.is_multiple_of(6) {
                wings(model, marble);
            }
        }
    });
}

fn figure(model: &mut Model, pose: usize, marble: Paint) {
    // Height, half width, half depth, sway of the hips, and depth of the folds.
    let body = [
        [0.0, 0.29, 0.24, 0.0, 0.16],
        [0.5, 0.2, 0.18, -0.02, 0.14],
        [0.95, 0.21, 0.15, 0.05, 0.07],
        [1.15, 0.14, 0.11, 0.03, 0.03],
        [1.36, 0.18, 0.14, 0.0, 0.0],
        [1.49, 0.21, 0.08, -0.01, 0.0],
        [1.55, 0.05, 0.05, -0.01, 0.0],
        [1.66, 0.045, 0.05, -0.01, 0.0],
    ];
    let rings = |sides: u32, scale: f32| {
        body.map(|[height, width, depth, sway, folds]| {
            let fold = |corner: usize| if corner.is_multiple_of(2) { 1.0 + folds } else { 1.0 - folds };
            let twist = Vec2::from_angle(2.0 * folds);
            let corner =
                |(corner, spoke): (usize, Vec2)| twist.rotate(spoke) * vec2(width, depth) * fold(corner) * scale;
            spokes(sides).enumerate().map(|spoke| (corner(spoke) + Vec2::X * sway).extend(height)).collect::<Vec<_>>()
        })
    };
    let coarse: Vec<_> = [0, 3, 5, 6].map(|ring| rings(4, 0.8)[ring].clone()).to_vec();
    model.loft(&coarse, marble);
    model.ball(vec3(-0.01, -0.01, 1.73), Vec3::splat(0.085), 4, marble);
    model.detail(|model| {
        let fine = rings(14, 1.0);
        model.band(&fine[0], &fine[1], 0.7, marble);
        model.band(&fine[1], &fine[2], 1.0, marble);
        model.loft(&fine[2..], marble);
        model.ball(vec3(-0.01, -0.01, 1.73), vec3(0.088, 0.1, 0.118), 8, marble);
        model.ball(vec3(-0.01, 0.04, 1.77), vec3(0.1, 0.1, 0.095), 6, marble.dimmed(0.8));
        model.limb([vec3(-0.01, -0.1, 1.7), vec3(-0.01, -0.1, 1.76)], [0.025, 0.004], 3, marble);
        for (side, arm) in [(1.0, pose % 4), (-1.0, 1 + pose / 4 % 3)] {
            let [shoulder, elbow, hand] =
                [vec3(0.19, 0.0, 1.46), ARMS[arm][0], ARMS[arm][1]].map(|at| at * vec3(side, 1.0, 1.0));
            model.limb([shoulder, elbow], [0.06, 0.046], 5, marble);
            model.limb([elbow, hand], [0.046, 0.03], 5, marble);
            for (joint, radius) in [(shoulder, 0.062), (elbow, 0.047), (hand, 0.045)] {
                model.ball(joint, Vec3::splat(radius), 5, marble);
            }
        }
    });
}

fn wings(model: &mut Model, marble: Paint) {
    for side in [-1.0, 1.0] {
        let (root, wrist) = (vec3(0.08 * side, 0.1, 1.3), vec3(0.3 * side, 0.25, 1.72));
        for feather in (0..6).map(|feather| feather as f32 / 5.0) {
            let fan =
                |turn: f32| vec3(side * 0.75 * turn.cos(), 0.5 * turn.cos(), turn.sin()) * (0.75 - 0.25 * feather);
            let (base, turn) = (wrist.lerp(root, feather), 0.55 - 1.5 * feather);
            let corners =
                [base - Vec3::Z * 0.1, base + 0.75 * fan(turn - 0.25), base + fan(turn), base + Vec3::Z * 0.04];
            model.sheet(&corners, marble.dimmed(1.0 - 0.2 * feather));
        }
        model.limb([root, wrist], [0.06, 0.035], 4, marble);
    }
}
