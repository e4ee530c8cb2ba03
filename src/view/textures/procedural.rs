//! Noise, soft-edged shapes and mipmaps: what procedural textures are made with.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use std::f64::consts::TAU;

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageFilterMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{
    Extent3d, TextureDimension, TextureFormat, TextureViewDescriptor, TextureViewDimension,
};
use image::RgbaImage;
use noise::{NoiseFn, Perlin};
use rayon::prelude::*;

use crate::geometry::Segment;
use crate::view::math::smoothstep;
use crate::view::palette::hex;
use crate::view::scene_camera::Quality;

/// Cloudy noise from about -1 to 1, which repeats after one unit both ways.
pub(in crate::view) struct Noise(Vec<f32>);

impl Noise {
    const SIDE: i32 = 128;

    pub fn new() -> Self {
        let perlin = Perlin::new(7);
        // A walk round two circles in four dimensions comes back to its start.
        let on_circle = |step: i32| (TAU * f64::from(step) / f64::from(Self::SIDE)).sin_cos();
        let value = |index: i32| {
            let ((a, b), (c, d)) = (on_circle(index % Self::SIDE), on_circle(index / Self::SIDE));
            let octave = |size: f64| perlin.get([a, b, c, d].map(|along| 0.6 * size * along + 3.3)) / size.powf(0.8);
            [1.0, 2.0, 4.0, 8.0].map(octave).iter().sum::<f64>() as f32 * 1.3
        };
        Self((0..Self::SIDE * Self::SIDE).map(value).collect())
    }

    pub fn at(&self, uv: Vec2) -> f32 {
        let place = uv * Self::SIDE as f32;
        let (cell, share) = (place.floor().as_ivec2(), place.fract_gl());
        let value = |x: i32, y: i32| {
            self.0[((cell.y + y).rem_euclid(Self::SIDE) * Self::SIDE + (cell.x + x).rem_euclid(Self::SIDE)) as usize]
        };
        value(0, 0).lerp(value(1, 0), share.x).lerp(value(0, 1).lerp(value(1, 1), share.x), share.y)
    }
}

/// A number from 0 to 1 that looks random from one place to the next.
pub(in crate::view) fn random_at(place: Vec2) -> f32 {
    let bits = xxhash_rust::xxh3::xxh3_64(bytemuck::cast_slice(&(place * 16.0).round().as_ivec2().to_array()));
    (bits >> 40) as f32 / (1 << 24) as f32
}

pub(super) fn rgb(code: u32) -> Vec3 {
    hex(code).to_vec3()
}

/// A shape has no effect this far outside its outline.
pub(super) const SOFT_EDGE: f32 = 0.004;

/// How much of a pixel lies in a shape, from its distance to the outline, which is negative inside.
pub(super) fn coverage(distance: f32) -> f32 {
    smoothstep(SOFT_EDGE, -SOFT_EDGE, distance)
}

/// 1 on the lines at whole numbers, and 0 from half their width on.
pub(super) fn joint(along: f32, width: f32) -> f32 {
    smoothstep(width, 0.3 * width, (along - along.round()).abs())
}

pub(super) fn to_box(point: Vec2, centre: Vec2, half: Vec2) -> f32 {
    ((point - centre).abs() - half).max_element()
}

pub(super) fn to_oval(point: Vec2, centre: Vec2, radii: Vec2) -> f32 {
    (((point - centre) / radii).length() - 1.0) * radii.min_element()
}

pub(super) fn to_line(point: Vec2, corners: &[[f32; 2]]) -> f32 {
    let pieces = corners.windows(2).map(|ends| Segment::new(ends[0].into(), ends[1].into()));
    pieces.map(|piece| piece.distance_to(point)).fold(f32::MAX, f32::min)
}

/// A picture whose colour, in sRGB, is a function of the place in it. Row 0 is at the bottom.
pub(in crate::view) fn paint(size: UVec2, colour: impl Fn(Vec2) -> Vec3 + Sync) -> RgbaImage {
    let mut picture = RgbaImage::new(size.x, size.y);
    picture.as_chunks_mut::<4>().0.par_chunks_mut(size.x as usize).enumerate().for_each(|(y, row)| {
        for (x, pixel) in row.iter_mut().enumerate() {
            let uv = (Vec2::new(x as f32, y as f32) + 0.5) / size.as_vec2();
            *pixel = (colour(uv).extend(1.0) * 255.0).to_array().map(|level| (level + 0.5) as u8);
        }
    });
    picture
}

/// A built-in texture is slow to paint, and a second run's app needs the same ones as the first.
pub(in crate::view) fn painted_once(
    name: &'static str,
    quality: Quality,
    paint: impl FnOnce() -> Vec<RgbaImage>,
) -> Image {
    static PAINTED: LazyLock<Mutex<HashMap<(&str, Quality), Image>>> = LazyLock::new(Mutex::default);
    let painted = || PAINTED.lock().unwrap_or_else(PoisonError::into_inner);
    let known = painted().get(&(name, quality)).cloned();
    known.unwrap_or_else(|| {
        let image = texture(paint(), quality);
        painted().insert((name, quality), image.clone());
        image
    })
}

/// A repeating array texture, with its smaller levels, from pictures of one size.
pub(in crate::view) fn texture(mut layers: Vec<RgbaImage>, quality: Quality) -> Image {
    // WebGL2 would take one layer for a plain texture, and sixes for cubes.
    if cfg!(target_family = "wasm") && (layers.len() == 1 || layers.len().is_multiple_of(6)) {
        layers.push(layers[0].clone());
    }
    let (width, height) = layers[0].dimensions();
    let size = Extent3d { width, height, depth_or_array_layers: layers.len() as u32 };
    let levels = width.min(height).ilog2() + 1;
    let mut data = Vec::new();
    for mut level in layers {
        for _ in 1..levels {
            data.extend_from_slice(&level);
            level = image::imageops::thumbnail(&level, level.width() / 2, level.height() / 2);
        }
        data.extend_from_slice(&level);
    }
    let mut image =
        Image::new_uninit(size, TextureDimension::D2, TextureFormat::Rgba8Unorm, RenderAssetUsages::RENDER_WORLD);
    image.data = Some(data);
    image.texture_descriptor.mip_level_count = levels;
    image.texture_view_descriptor =
        Some(TextureViewDescriptor { dimension: Some(TextureViewDimension::D2Array), ..default() });
    let is_high = quality == Quality::High;
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        address_mode_v: ImageAddressMode::Repeat,
        mipmap_filter: if is_high { ImageFilterMode::Linear } else { ImageFilterMode::Nearest },
        anisotropy_clamp: if is_high { 8 } else { 1 },
        ..ImageSamplerDescriptor::linear()
    });
    image
}
