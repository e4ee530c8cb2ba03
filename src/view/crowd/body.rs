//! The body in its clothes, and its gear. The torso and hips are measured from the pelvis; a limb hangs from its upper
//! joint.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{Quat, Vec2, Vec3, vec3};
use bevy::prelude::Transform;

use super::part_mesh::{ColourMix, FIRST, PartMesh, SECOND, Section, THIRD, grey};
use super::posture::{FOREARM_M, SHIN_M, SIDES, THIGH_M, UPPER_ARM_M, WHEELCHAIR_SEAT_M};

/// Colours: the top, skin, and the front.
pub(super) fn shirt(body: &mut PartMesh) {
    let sections = [
        [0.03, 0.118, 0.168, 0.0],
        [0.17, 0.115, 0.158, 0.004],
        [0.34, 0.122, 0.175, 0.008],
        [0.43, 0.11, 0.186, 0.002],
        [0.495, 0.08, 0.168, -0.004],
        [0.555, 0.05, 0.058, 0.0],
    ];
    torso(body, sections);
}

pub(super) fn blouse(body: &mut PartMesh) {
    let sections = [
        [0.05, 0.115, 0.168, -0.004],
        [0.19, 0.094, 0.132, 0.002],
        [0.345, 0.128, 0.16, 0.02],
        [0.43, 0.1, 0.174, 0.002],
        [0.49, 0.072, 0.162, -0.004],
        [0.55, 0.046, 0.054, 0.0],
    ];
    torso(body, sections);
}

fn torso(body: &mut PartMesh, sections: [Section; 6]) {
    body.padded(FIRST, 12, &sections);
    body.tube(SECOND * 0.8, 8, &[[0.52, 0.05, 0.05, 0.004], [0.63, 0.046, 0.044, 0.01]]);
    if !body.is_fine {
        return;
    }
    // The front of a twelve-sided torso is one flat strip, on which the opening of a jacket lies.
    let edge = |[height_m, half_depth_m, _, forward_m]: Section, side: f32| {
        vec3(forward_m + 0.002 + half_depth_m * 0.977, height_m, side * (0.022 + 0.05 * height_m))
    };
    for pair in sections.windows(2) {
        body.patch(THIRD, &[edge(pair[0], 1.0), edge(pair[0], -1.0), edge(pair[1], -1.0), edge(pair[1], 1.0)]);
    }
}

pub(super) fn hips(body: &mut PartMesh) {
    let sections =
        [[-0.1, 0.0, 0.0, 0.0], [-0.075, 0.08, 0.12, -0.004], [-0.02, 0.108, 0.163, -0.004], [0.12, 0.09, 0.13, 0.0]];
    body.padded(FIRST, 12, &sections);
}

pub(super) fn skirt(body: &mut PartMesh) {
    let hem = [-0.36, 0.2, 0.215, 0.01];
    body.tube(FIRST, 12, &[hem, [-0.14, 0.155, 0.198, 0.0], [0.02, 0.122, 0.176, -0.004], [0.14, 0.09, 0.13, 0.0]]);
}

/// A limb whose ends are rounded when it is seen from near by, so that no gap opens at a bent joint.
fn limb(body: &mut PartMesh, length_m: f32, [top_m, middle_m, end_m]: [f32; 3]) {
    let section = |height_m: f32, radius_m: f32| [height_m, radius_m, radius_m, 0.0];
    if body.is_fine {
        let sections = [
            section(-length_m - 0.9 * end_m, 0.0),
            section(-length_m - 0.1 * end_m, end_m),
            section(-0.35 * length_m, middle_m),
            section(0.0, top_m),
            section(0.6 * top_m, 0.68 * top_m),
            section(0.85 * top_m, 0.0),
        ];
        body.tube(FIRST, 8, &sections);
    } else {
        body.tube(FIRST, 8, &[section(-length_m - 0.02, 1.15 * end_m), section(0.02, 1.08 * middle_m.max(top_m))]);
    }
}

pub(super) fn upper_arm(body: &mut PartMesh) {
    limb(body, UPPER_ARM_M, [0.055, 0.053, 0.047]);
}

/// Colours: the sleeve, and skin.
pub(super) fn forearm(body: &mut PartMesh) {
    limb(body, FOREARM_M - 0.02, [0.038, 0.042, 0.033]);
    body.ball(SECOND, 8 - 2 * u32::from(!body.is_fine), vec3(0.0, -FOREARM_M - 0.035, 0.0), vec3(0.042, 0.062, 0.028));
    if body.is_fine {
        body.ball(SECOND, 4, vec3(0.038, -FOREARM_M - 0.022, 0.0), vec3(0.02, 0.034, 0.018));
    }
}

pub(super) fn thigh(body: &mut PartMesh) {
    limb(body, THIGH_M, [0.084, 0.083, 0.064]);
}

pub(super) fn shin(body: &mut PartMesh) {
    limb(body, SHIN_M - 0.01, [0.054, 0.06, 0.043]);
}

/// From the ankle.
pub(super) fn shoe(body: &mut PartMesh) {
    let sole = |height_m: f32| [height_m, 0.125, 0.052, 0.05];
    if body.is_fine {
        body.padded(FIRST * 0.4 + grey(0.1), 8, &[[-0.08, 0.0, 0.0, 0.05], sole(-0.08), sole(-0.062)]);
        body.padded(FIRST, 8, &[sole(-0.062), [-0.03, 0.112, 0.048, 0.044], [0.012, 0.046, 0.04, 0.0]]);
    } else {
        body.tube(FIRST, 8, &[[-0.08, 0.15, 0.065, 0.05], [0.02, 0.0, 0.0, 0.0]]);
    }
}

/// Colours: the top, skin and hair.
pub(super) fn trunk(body: &mut PartMesh) {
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

pub(super) fn leg(body: &mut PartMesh) {
    body.tube(FIRST, 6, &[[-THIGH_M - SHIN_M - 0.08, 0.07, 0.065, 0.0], [0.04, 0.115, 0.11, 0.0]]);
}

/// From the pelvis. Colours: as for the trunk.
pub(super) fn speck(body: &mut PartMesh) {
    let shoulders = [0.45, 0.2, 0.32, 0.0];
    body.tube(FIRST, 8, &[[-1.1, 0.0, 0.0, 0.0], shoulders, shoulders, [0.6, 0.0, 0.0, 0.0]]);
    body.tube(THIRD, 6, &[[0.55, 0.14, 0.14, 0.0], [0.9, 0.0, 0.0, 0.0]]);
}

// Gear: what people wear over their clothes, measured from the pelvis, and what helps them along. Its first colour is
// its own.

pub(super) const CANE_M: f32 = 0.86;
const REFLECTOR: ColourMix = grey(0.9);
const STRAP: ColourMix = grey(0.02);
const STEEL: ColourMix = grey(0.5);

/// A band round the torso.
fn band(gear: &mut PartMesh, mix: ColourMix, [low_m, high_m]: [f32; 2], [half_depth_m, half_width_m]: [f32; 2]) {
    gear.padded(mix, 12, &[low_m, high_m].map(|height_m| [height_m, half_depth_m, half_width_m, 0.014]));
}

pub(super) fn life_jacket(gear: &mut PartMesh) {
    let sections = [
        [0.13, 0.15, 0.17, 0.014],
        [0.16, 0.162, 0.182, 0.014],
        [0.43, 0.168, 0.18, 0.014],
        [0.51, 0.128, 0.165, 0.008],
        [0.55, 0.06, 0.08, 0.0],
    ];
    gear.padded(FIRST, 12, &sections);
    if !gear.is_fine {
        return;
    }
    gear.ball(FIRST, 8, vec3(-0.085, 0.56, 0.0), vec3(0.07, 0.062, 0.145));
    band(gear, STRAP, [0.2, 0.228], [0.166, 0.185]);
    gear.block(FIRST * 0.3, vec3(0.174, 0.29, 0.0), vec3(0.005, 0.14, 0.005));
    for side in SIDES {
        for forward_m in [0.172, -0.144] {
            gear.block(REFLECTOR, vec3(forward_m, 0.385, side * 0.055), vec3(0.007, 0.036, 0.022));
        }
    }
}

pub(super) fn vest(gear: &mut PartMesh) {
    let sections = [
        [0.07, 0.134, 0.178, 0.01],
        [0.2, 0.136, 0.176, 0.012],
        [0.38, 0.14, 0.18, 0.014],
        [0.5, 0.092, 0.15, 0.0],
        [0.545, 0.056, 0.08, 0.0],
    ];
    gear.padded(FIRST, 12, &sections);
    reflectors(gear);
}

fn reflectors(gear: &mut PartMesh) {
    band(gear, REFLECTOR, [0.14, 0.18], [0.141, 0.182]);
    band(gear, REFLECTOR, [0.27, 0.31], [0.143, 0.183]);
}

pub(super) fn breathing_set(gear: &mut PartMesh) {
    band(gear, FIRST, [0.06, 0.12], [0.14, 0.18]);
    band(gear, FIRST, [0.3, 0.37], [0.141, 0.184]);
    let bottle = [(0.03, 0.0), (0.05, 0.06), (0.1, 0.082), (0.3, 0.082), (0.48, 0.082), (0.53, 0.055), (0.55, 0.0)];
    gear.tube(FIRST, 8, &bottle.map(|(height_m, radius_m)| [height_m, radius_m, radius_m, -0.19]));
    straps(gear, STRAP);
}

pub(super) fn rucksack(gear: &mut PartMesh) {
    let sections = [
        [0.12, 0.0, 0.0, -0.17],
        [0.13, 0.07, 0.115, -0.175],
        [0.2, 0.085, 0.13, -0.18],
        [0.33, 0.08, 0.128, -0.175],
        [0.44, 0.06, 0.11, -0.155],
        [0.48, 0.0, 0.0, -0.13],
    ];
    gear.padded(FIRST, 8, &sections);
    straps(gear, FIRST * 0.5);
}

fn straps(gear: &mut PartMesh, mix: ColourMix) {
    if !gear.is_fine {
        return;
    }
    for side in SIDES {
        let over_the_shoulder =
            [(-0.12, 0.45), (-0.04, 0.53), (0.05, 0.525), (0.105, 0.44), (0.132, 0.34), (0.09, 0.2)];
        let points = over_the_shoulder.map(|(forward_m, height_m)| vec3(forward_m, height_m, side * 0.11));
        points.windows(2).for_each(|pair| gear.rod(mix, pair[0], pair[1], 0.015));
    }
}

/// From its handle.
pub(super) fn cane(gear: &mut PartMesh) {
    gear.rod(grey(0.04), Vec3::NEG_Y * CANE_M, Vec3::ZERO, 0.013);
    gear.rod(grey(0.04), Vec3::X * -0.04, Vec3::X * 0.08, 0.016);
}

/// From the ground under the pelvis.
pub(super) fn wheelchair(gear: &mut PartMesh) {
    const WHEEL_M: f32 = 0.3;
    gear.block(grey(0.03), vec3(0.09, WHEELCHAIR_SEAT_M - 0.02, 0.0), vec3(0.23, 0.025, 0.22));
    gear.block(grey(0.03), vec3(-0.16, WHEELCHAIR_SEAT_M + 0.22, 0.0), vec3(0.018, 0.19, 0.21));
    for side in SIDES {
        wheel(gear, vec3(-0.04, WHEEL_M, side * 0.28), WHEEL_M);
        if !gear.is_fine {
            continue;
        }
        wheel(gear, vec3(0.3, 0.07, side * 0.22), 0.07);
        let frame = [(-0.3, 0.93), (-0.18, 0.94), (-0.16, 0.44), (0.3, 0.44), (0.36, 0.09)];
        let points = frame.map(|(forward_m, height_m)| vec3(forward_m, height_m, side * 0.225));
        points.windows(2).for_each(|pair| gear.rod(STEEL, pair[0], pair[1], 0.015));
    }
    gear.block(grey(0.05), vec3(0.42, 0.075, 0.0), vec3(0.09, 0.008, 0.22));
}

fn wheel(gear: &mut PartMesh, hub: Vec3, radius_m: f32) {
    let upright = Transform::from_translation(hub).with_rotation(Quat::from_rotation_x(FRAC_PI_2));
    gear.moved(upright, |wheel| {
        let tyre = [(0.0, 0.05), (-0.02, 0.02), (-0.015, 0.0), (0.015, 0.0), (0.02, 0.02), (0.0, 0.05)];
        let section = |(aside_m, inset_m): (f32, f32)| [aside_m, radius_m - inset_m, radius_m - inset_m, 0.0];
        wheel.tube(grey(0.015), 16, &tyre.map(section));
        let spokes = if wheel.is_fine { 4 } else { 0 };
        for spoke in 0..spokes {
            let out = Vec2::from_angle(spoke as f32 * FRAC_PI_2 / 2.0) * (radius_m - 0.03);
            wheel.rod(STEEL, vec3(out.x, 0.0, out.y), -vec3(out.x, 0.0, out.y), 0.005);
        }
    });
}
