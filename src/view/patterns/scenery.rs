//! Sky, sea and skyline.

use bevy::math::vec2;
use bevy::prelude::*;

use super::tools::{Grain, chance, inside, rgb};
use crate::view::easing::ramp;
use crate::view::palette::HAZE;

/// All round, from the horizon at the bottom to the zenith at the top.
pub(in crate::view) fn sky(uv: Vec2, grain: &Grain) -> Vec3 {
    let clear = HAZE.to_vec3().lerp(rgb(0x8DBDEB), ramp(-0.03, 0.2, uv.y)).lerp(rgb(0x3F7FD0), ramp(0.05, 0.75, uv.y));
    // Clouds lie in a level sheet, so they shrink towards the horizon.
    let overhead =
        |height: f32| Vec2::from_angle(std::f32::consts::TAU * uv.x) * 0.11 * (1.0 - height) / (height + 0.1);
    let thickness = |height: f32| grain.at(overhead(height)) + 0.2 * grain.at(3.7 * overhead(height));
    let cloud = rgb(0xC9D5E6).lerp(rgb(0xFFFDF8), ramp(-0.2, 0.12, thickness(uv.y) - thickness(uv.y + 0.012)));
    clear.lerp(cloud, ramp(0.18, 0.5, thickness(uv.y)) * ramp(0.01, 0.09, uv.y))
}

/// Pale waves, to be multiplied by the colour of the water.
pub(in crate::view) fn sea(uv: Vec2, grain: &Grain) -> Vec3 {
    let bent = uv + 0.012 * grain.at(3.0 * uv);
    let swell = grain.at(bent * vec2(2.0, 5.0));
    let chop = 1.0 - 2.0 * grain.at(vec2(5.0 * bent.x + 2.0 * bent.y, 11.0 * bent.y - 3.0 * bent.x)).abs();
    let water = Vec3::new(0.44, 0.66, 0.8) + Vec3::new(0.05, 0.05, 0.04) * (0.8 * swell + 0.55 * chop);
    water.lerp(Vec3::ONE, 0.5 * ramp(1.3, 1.65, swell + chop))
}

/// What a window shows, with the horizon half way up.
pub(super) fn sea_outlook(uv: Vec2, grain: &Grain) -> Vec3 {
    let water = rgb(0x7DB2D2).lerp(rgb(0x246A9C), ramp(0.52, 0.38, uv.y)) + 0.03 * grain.at(uv * vec2(4.0, 24.0));
    water.lerp(sky_through_glass(uv, grain), inside(0.5 - uv.y))
}

pub(super) fn town_outlook(uv: Vec2, grain: &Grain) -> Vec3 {
    let house = chance(vec2((22.0 * uv.x).floor(), 0.0));
    let houses = rgb(0xB9C3D0).lerp(rgb(0xD9D6CF), house);
    let trees = rgb(0x86A67E) + 0.05 * grain.at(9.0 * uv);
    (sky_through_glass(uv, grain).lerp(houses, inside(uv.y - 0.54 - 0.05 * house)))
        .lerp(trees, inside(uv.y - 0.515 - 0.02 * grain.at(vec2(4.0 * uv.x, 0.3))))
        .lerp(rgb(0xD8D0BE), inside(uv.y - 0.47))
}

fn sky_through_glass(uv: Vec2, grain: &Grain) -> Vec3 {
    let clear = rgb(0xEAF3F8).lerp(rgb(0x8FC0EE), ramp(0.48, 0.8, uv.y));
    clear.lerp(Vec3::ONE, 0.8 * ramp(0.15, 0.6, grain.at(uv * vec2(1.0, 3.0))))
}
