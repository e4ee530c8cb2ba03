//! The noise that shapes flames and smoke.

use std::f64::consts::TAU;

use bevy::image::ImageAddressMode;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use noise::{Fbm, MultiFractal, NoiseFn, Perlin};

use crate::view::raster::{cells, texture};

const SIZE: u32 = 192;

/// Two unrelated patterns, which repeat without a seam because they are taken from a torus.
pub(super) fn grain() -> Image {
    let patterns = [1, 11].map(|seed| Fbm::<Perlin>::new(seed).set_octaves(4).set_frequency(0.9));
    let texel = |cell: UVec2| {
        let [(a, b), (c, d)] = cell.to_array().map(|along| (TAU * f64::from(along) / f64::from(SIZE)).sin_cos());
        patterns.each_ref().map(|pattern| (127.5 + 190.0 * pattern.get([a, b, c, d])) as u8)
    };
    let texels: Vec<[u8; 2]> = cells(UVec2::splat(SIZE)).map(texel).collect();
    texture(UVec2::splat(SIZE), TextureFormat::Rg8Unorm, &texels, ImageAddressMode::Repeat)
}
