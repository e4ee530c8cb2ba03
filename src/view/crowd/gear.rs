//! What people wear over their clothes, measured from the pelvis, and what helps them along. The first dye is its own.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{Quat, Vec2, Vec3, vec3};
use bevy::prelude::Transform;

use super::posture::{SIDES, WHEELCHAIR_SEAT_M};
use super::sculpt::{FIRST, Paint, Sculpture, grey};

pub(super) const CANE_M: f32 = 0.86;
const REFLECTOR: Paint = grey(0.9);
const STRAP: Paint = grey(0.02);
const STEEL: Paint = grey(0.5);

/// A band round the torso.
fn band(gear: &mut Sculpture, paint: Paint, [low_m, high_m]: [f32; 2], [half_depth_m, half_width_m]: [f32; 2]) {
    gear.padded(paint, 12, &[low_m, high_m].map(|height_m| [height_m, half_depth_m, half_width_m, 0.014]));
}

pub(super) fn life_jacket(gear: &mut Sculpture) {
    let cuts = [
        [0.13, 0.15, 0.17, 0.014],
        [0.16, 0.162, 0.182, 0.014],
        [0.43, 0.168, 0.18, 0.014],
        [0.51, 0.128, 0.165, 0.008],
        [0.55, 0.06, 0.08, 0.0],
    ];
    gear.padded(FIRST, 12, &cuts);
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

pub(super) fn vest(gear: &mut Sculpture) {
    let cuts = [
        [0.07, 0.134, 0.178, 0.01],
        [0.2, 0.136, 0.176, 0.012],
        [0.38, 0.14, 0.18, 0.014],
        [0.5, 0.092, 0.15, 0.0],
        [0.545, 0.056, 0.08, 0.0],
    ];
    gear.padded(FIRST, 12, &cuts);
    reflectors(gear);
}

fn reflectors(gear: &mut Sculpture) {
    band(gear, REFLECTOR, [0.14, 0.18], [0.141, 0.182]);
    band(gear, REFLECTOR, [0.27, 0.31], [0.143, 0.183]);
}

pub(super) fn breathing_set(gear: &mut Sculpture) {
    band(gear, FIRST, [0.06, 0.12], [0.14, 0.18]);
    band(gear, FIRST, [0.3, 0.37], [0.141, 0.184]);
    let cut = |height_m: f32, radius_m: f32| [height_m, radius_m, radius_m, -0.19];
    gear.tube(
        FIRST,
        8,
        &[
            cut(0.03, 0.0),
            cut(0.05, 0.06),
            cut(0.1, 0.082),
            cut(0.3, 0.082),
            cut(0.48, 0.082),
            cut(0.53, 0.055),
            cut(0.55, 0.0),
        ],
    );
    straps(gear, STRAP);
}

pub(super) fn rucksack(gear: &mut Sculpture) {
    let cuts = [
        [0.12, 0.0, 0.0, -0.17],
        [0.13, 0.07, 0.115, -0.175],
        [0.2, 0.085, 0.13, -0.18],
        [0.33, 0.08, 0.128, -0.175],
        [0.44, 0.06, 0.11, -0.155],
        [0.48, 0.0, 0.0, -0.13],
    ];
    gear.padded(FIRST, 8, &cuts);
    straps(gear, FIRST * 0.5);
}

fn straps(gear: &mut Sculpture, paint: Paint) {
    if !gear.is_fine {
        return;
    }
    for side in SIDES {
        let over_the_shoulder =
            [(-0.12, 0.45), (-0.04, 0.53), (0.05, 0.525), (0.105, 0.44), (0.132, 0.34), (0.09, 0.2)];
        let points = over_the_shoulder.map(|(forward_m, height_m)| vec3(forward_m, height_m, side * 0.11));
        points.windows(2).for_each(|pair| gear.rod(paint, pair[0], pair[1], 0.015));
    }
}

/// From its handle.
pub(super) fn cane(gear: &mut Sculpture) {
    gear.rod(grey(0.04), Vec3::NEG_Y * CANE_M, Vec3::ZERO, 0.013);
    gear.rod(grey(0.04), Vec3::X * -0.04, Vec3::X * 0.08, 0.016);
}

/// From the ground under the pelvis.
pub(super) fn wheelchair(gear: &mut Sculpture) {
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

fn wheel(gear: &mut Sculpture, hub: Vec3, radius_m: f32) {
    let upright = Transform::from_translation(hub).with_rotation(Quat::from_rotation_x(FRAC_PI_2));
    gear.moved(upright, |wheel| {
        let cut = |aside_m: f32, inset_m: f32| [aside_m, radius_m - inset_m, radius_m - inset_m, 0.0];
        wheel.tube(
            grey(0.015),
            16,
            &[cut(0.0, 0.05), cut(-0.02, 0.02), cut(-0.015, 0.0), cut(0.015, 0.0), cut(0.02, 0.02), cut(0.0, 0.05)],
        );
        let spokes = if wheel.is_fine { 4 } else { 0 };
        for spoke in 0..spokes {
            let out = Vec2::from_angle(spoke as f32 * FRAC_PI_2 / 2.0) * (radius_m - 0.03);
            wheel.rod(STEEL, vec3(out.x, 0.0, out.y), -vec3(out.x, 0.0, out.y), 0.005);
        }
    });
}
