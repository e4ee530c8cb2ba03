//! The body in its clothes. The torso and hips are measured from the pelvis; a limb hangs from its upper joint.

use bevy::math::{Vec3, vec3};
use bevy::prelude::Transform;

use super::posture::{FOREARM_M, SHIN_M, SIDES, THIGH_M, UPPER_ARM_M};
use super::sculpt::{Cut, FIRST, SECOND, Sculpture, THIRD, grey};

/// Dyes: the top, skin, and the front.
pub(super) fn shirt(body: &mut Sculpture) {
    torso(
        body,
        [
            [0.03, 0.118, 0.168, 0.0],
            [0.17, 0.115, 0.158, 0.004],
            [0.34, 0.122, 0.175, 0.008],
            [0.43, 0.11, 0.186, 0.002],
            [0.495, 0.08, 0.168, -0.004],
            [0.555, 0.05, 0.058, 0.0],
        ],
    );
}

pub(super) fn blouse(body: &mut Sculpture) {
    torso(
        body,
        [
            [0.05, 0.115, 0.168, -0.004],
            [0.19, 0.094, 0.132, 0.002],
            [0.345, 0.128, 0.16, 0.02],
            [0.43, 0.1, 0.174, 0.002],
            [0.49, 0.072, 0.162, -0.004],
            [0.55, 0.046, 0.054, 0.0],
        ],
    );
}

fn torso(body: &mut Sculpture, cuts: [Cut; 6]) {
    body.padded(FIRST, 12, &cuts);
    body.tube(SECOND * 0.8, 8, &[[0.52, 0.05, 0.05, 0.004], [0.63, 0.046, 0.044, 0.01]]);
    if !body.is_fine {
        return;
    }
    // The front of a twelve-sided torso is one flat strip, on which the opening of a jacket lies.
    let edge = |[height_m, half_depth_m, _, forward_m]: Cut, side: f32| {
        vec3(forward_m + 0.002 + half_depth_m * 0.977, height_m, side * (0.022 + 0.05 * height_m))
    };
    for pair in cuts.windows(2) {
        body.patch(THIRD, &[edge(pair[0], 1.0), edge(pair[0], -1.0), edge(pair[1], -1.0), edge(pair[1], 1.0)]);
    }
}

pub(super) fn hips(body: &mut Sculpture) {
    let cuts =
        [[-0.1, 0.0, 0.0, 0.0], [-0.075, 0.08, 0.12, -0.004], [-0.02, 0.108, 0.163, -0.004], [0.12, 0.09, 0.13, 0.0]];
    body.padded(FIRST, 12, &cuts);
}

pub(super) fn skirt(body: &mut Sculpture) {
    let hem = [-0.36, 0.2, 0.215, 0.01];
    body.tube(FIRST, 12, &[hem, [-0.14, 0.155, 0.198, 0.0], [0.02, 0.122, 0.176, -0.004], [0.14, 0.09, 0.13, 0.0]]);
}

/// A limb whose ends are rounded when it is seen from near by, so that no gap opens at a bent joint.
fn limb(body: &mut Sculpture, length_m: f32, [top_m, middle_m, end_m]: [f32; 3]) {
    let cut = |height_m: f32, radius_m: f32| [height_m, radius_m, radius_m, 0.0];
    if body.is_fine {
        let cuts = [
            cut(-length_m - 0.9 * end_m, 0.0),
            cut(-length_m - 0.1 * end_m, end_m),
            cut(-0.35 * length_m, middle_m),
            cut(0.0, top_m),
            cut(0.6 * top_m, 0.68 * top_m),
            cut(0.85 * top_m, 0.0),
        ];
        body.tube(FIRST, 8, &cuts);
    } else {
        body.tube(FIRST, 8, &[cut(-length_m - 0.02, 1.15 * end_m), cut(0.02, 1.08 * middle_m.max(top_m))]);
    }
}

pub(super) fn upper_arm(body: &mut Sculpture) {
    limb(body, UPPER_ARM_M, [0.055, 0.053, 0.047]);
}

/// Dyes: the sleeve, and skin.
pub(super) fn forearm(body: &mut Sculpture) {
    limb(body, FOREARM_M - 0.02, [0.038, 0.042, 0.033]);
    body.ball(SECOND, 8 - 2 * u32::from(!body.is_fine), vec3(0.0, -FOREARM_M - 0.035, 0.0), vec3(0.042, 0.062, 0.028));
    if body.is_fine {
        body.ball(SECOND, 4, vec3(0.038, -FOREARM_M - 0.022, 0.0), vec3(0.02, 0.034, 0.018));
    }
}

pub(super) fn thigh(body: &mut Sculpture) {
    limb(body, THIGH_M, [0.084, 0.083, 0.064]);
}

pub(super) fn shin(body: &mut Sculpture) {
    limb(body, SHIN_M - 0.01, [0.054, 0.06, 0.043]);
}

/// From the ankle.
pub(super) fn shoe(body: &mut Sculpture) {
    let sole = |height_m: f32| [height_m, 0.125, 0.052, 0.05];
    if body.is_fine {
        body.padded(FIRST * 0.4 + grey(0.1), 8, &[[-0.08, 0.0, 0.0, 0.05], sole(-0.08), sole(-0.062)]);
        body.padded(FIRST, 8, &[sole(-0.062), [-0.03, 0.112, 0.048, 0.044], [0.012, 0.046, 0.04, 0.0]]);
    } else {
        body.tube(FIRST, 8, &[[-0.08, 0.15, 0.065, 0.05], [0.02, 0.0, 0.0, 0.0]]);
    }
}

/// Dyes: the top, skin and hair.
pub(super) fn trunk(body: &mut Sculpture) {
    let shoulders = [0.5, 0.15, 0.27, 0.0];
    let brow = [0.77, 0.135, 0.125, 0.01];
    body.tube(FIRST, 8, &[[-0.02, 0.14, 0.2, 0.0], shoulders, shoulders, [0.58, 0.0, 0.0, 0.0]]);
    body.tube(SECOND, 8, &[[0.56, 0.1, 0.09, 0.02], brow]);
    body.tube(THIRD, 8, &[brow, [0.87, 0.0, 0.0, 0.0]]);
    for side in SIDES {
        let arm = [[-0.12, 0.0, 0.0, 0.04], [0.48, 0.075, 0.075, 0.0]];
        body.moved(Transform::from_translation(Vec3::Z * side * 0.225), |body| body.tube(FIRST * 0.85, 6, &arm));
    }
}

pub(super) fn leg(body: &mut Sculpture) {
    body.tube(FIRST, 6, &[[-THIGH_M - SHIN_M - 0.08, 0.07, 0.065, 0.0], [0.04, 0.115, 0.11, 0.0]]);
}

/// From the pelvis. Dyes: as for the trunk.
pub(super) fn speck(body: &mut Sculpture) {
    let shoulders = [0.45, 0.2, 0.32, 0.0];
    body.tube(FIRST, 8, &[[-1.1, 0.0, 0.0, 0.0], shoulders, shoulders, [0.6, 0.0, 0.0, 0.0]]);
    body.tube(THIRD, 6, &[[0.55, 0.14, 0.14, 0.0], [0.9, 0.0, 0.0, 0.0]]);
}
