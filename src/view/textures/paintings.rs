//! Paintings in five genres, each in several versions.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::procedural::{Noise, SOFT_EDGE, coverage, random_at, rgb, to_box, to_line, to_oval};
use crate::view::math::smoothstep;

const VERSIONS: u8 = 4;
const GENRES: [Genre; 5] = [Genre::Portrait, Genre::Flowers, Genre::Landscape, Genre::Seascape, Genre::Ruins];

const BLOOMS: usize = 16;
const RANDOMS: usize = 20 + BLOOMS;

/// What is the same all over a painting is worked out once, and not for each of its pixels.
static RANDOMS_BY_VERSION: LazyLock<[[f32; RANDOMS]; VERSIONS as usize]> = LazyLock::new(|| {
    std::array::from_fn(|version| std::array::from_fn(|number| random_at(vec2(number as f32, version as f32))))
});
static BLOOM_CENTRES: LazyLock<[Vec2; BLOOMS]> = LazyLock::new(|| {
    std::array::from_fn(|bloom| vec2(0.0, 0.62) + Vec2::from_angle(2.4 * bloom as f32) * 0.062 * (bloom as f32).sqrt())
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::view) struct Painting {
    genre: Genre,
    version: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Genre {
    Portrait,
    Flowers,
    Landscape,
    Seascape,
    Ruins,
}

/// One point of a painting, as stroke after stroke goes over it.
struct PaintingPixel<'a> {
    at: Vec2,
    colour: Vec3,
    version: u8,
    noise: &'a Noise,
}

impl Painting {
    pub fn all() -> impl Iterator<Item = Self> {
        GENRES.into_iter().flat_map(|genre| (0..VERSIONS).map(move |version| Self { genre, version }))
    }

    pub(super) fn index(self) -> usize {
        self.genre as usize * usize::from(VERSIONS) + usize::from(self.version)
    }

    /// Any painting, or any of one format, by a number from 0 to 1.
    pub fn pick(random: f32, is_upright: Option<bool>) -> Self {
        let fits = |painting: &Self| is_upright.is_none_or(|upright| upright == (painting.aspect() < 1.0));
        let choice: Vec<Self> = Self::all().filter(fits).collect();
        choice[(random * choice.len() as f32) as usize % choice.len()]
    }

    /// Width over height.
    pub fn aspect(self) -> f32 {
        if matches!(self.genre, Genre::Portrait | Genre::Flowers) { 0.78 } else { 1.45 }
    }

    pub(super) fn colour(self, uv: Vec2, noise: &Noise) -> Vec3 {
        let tremor = vec2(noise.at(5.0 * uv), noise.at(5.0 * uv + 0.5));
        let at = (uv - vec2(0.5, 0.0)) * vec2(self.aspect(), 1.0) + 0.004 * tremor;
        let mut pixel = PaintingPixel { at, colour: Vec3::ZERO, version: self.version, noise };
        match self.genre {
            Genre::Portrait => pixel.portrait(),
            Genre::Flowers => pixel.flowers(),
            Genre::Landscape => pixel.landscape(),
            Genre::Seascape => pixel.seascape(),
            Genre::Ruins => pixel.ruins(),
        }
        let varnish = Vec3::new(1.0, 0.97, 0.88) * (1.0 - 0.55 * (uv - 0.5).length_squared());
        pixel.colour * varnish * (1.0 + 0.035 * noise.at(uv * vec2(7.0, 11.0)))
    }
}

impl PaintingPixel<'_> {
    fn random(&self, number: usize) -> f32 {
        RANDOMS_BY_VERSION[usize::from(self.version)][number]
    }

    fn one_of(&self, colours: [u32; VERSIONS as usize]) -> Vec3 {
        rgb(colours[usize::from(self.version)])
    }

    fn cloud(&self, scale: Vec2) -> f32 {
        self.noise.at(self.at * scale + self.random(0))
    }

    fn fill(&mut self, distance: f32, colour: Vec3) {
        self.colour = self.colour.lerp(colour, coverage(distance));
    }

    /// An oval that is lit from the upper left.
    fn round(&mut self, centre: Vec2, radii: Vec2, colour: Vec3) {
        let distance = to_oval(self.at, centre, radii);
        if distance < SOFT_EDGE {
            let from_light = ((self.at - centre) / radii - vec2(-0.35, 0.35)).length();
            self.fill(distance, colour * (1.08 - 0.42 * smoothstep(0.2, 1.5, from_light)));
        }
    }

    fn sky(&mut self, horizon: f32) {
        let low = self.one_of([0xF6DDA4, 0xE9EEDC, 0xF7B26B, 0xD9C9A6]);
        let high = self.one_of([0x6F9CC0, 0x4E86BE, 0x6A5F8E, 0x4C5F6E]);
        let sun = smoothstep(0.3, 0.0, self.at.distance(vec2(self.random(1) - 0.5, horizon + 0.14)));
        self.colour = (low.lerp(high, smoothstep(horizon, 1.05, self.at.y)))
            .lerp(low * 1.05, 0.75 * smoothstep(0.0, 0.6, self.cloud(vec2(0.5, 1.3))))
            .lerp(rgb(0xFFF8DC), sun * sun);
    }

    fn hills(&mut self, top: f32) {
        let (haze, land) = (rgb(0x93A7B2), self.one_of([0x4B5A26, 0x3F6030, 0x4A3A28, 0x6A6130]));
        for ridge in [0.0, 1.0, 2.0, 3.0] {
            let crest =
                top - 0.11 * ridge + 0.07 * self.noise.at(vec2(0.35 * self.at.x, 0.23 * ridge + self.random(2)));
            if self.at.y - crest > SOFT_EDGE {
                continue;
            }
            let light = 1.0 + 0.1 * self.cloud(vec2(1.5, 4.0)) + 0.7 * (self.at.y - crest);
            self.fill(self.at.y - crest, haze.lerp(land, (0.15 + ridge / 3.0).min(1.0)) * light);
        }
    }

    fn tree(&mut self, x: f32, height: f32) {
        self.fill(to_line(self.at, &[[x, 0.08], [x + 0.02, 0.5 * height], [x, height]]) - 0.012, rgb(0x33251A));
        let leaves = self.cloud(Vec2::splat(3.0));
        let crown = to_oval(self.at, vec2(x, height), vec2(0.26, 0.3) * height) + 0.05 * leaves;
        self.fill(crown, self.one_of([0x35461F, 0x2C4A26, 0x2E2A1C, 0x7A5522]) * (1.0 - 0.4 * leaves));
    }

    fn landscape(&mut self) {
        self.sky(0.42);
        self.hills(0.48);
        let lake = to_oval(self.at, vec2(0.1, 0.24), vec2(0.4, 0.05)) + 0.015 * self.cloud(vec2(1.0, 3.0));
        self.fill(lake, self.one_of([0xD9CFA6, 0xA9C6D4, 0xDE9F6C, 0xA9AFA4]));
        let side = (self.random(3) - 0.5).signum();
        self.tree(0.5 * side, 0.62);
        self.tree(-0.56 * side, 0.36);
    }

    fn ruins(&mut self) {
        self.sky(0.3);
        self.hills(0.38);
        let (middle, stone) = (0.5 * self.random(4) - 0.25, rgb(0xDCC59A) * (1.0 + 0.1 * self.cloud(Vec2::splat(3.0))));
        for column in [-2.0, -1.0, 0.0, 1.0, 2.0] {
            let (x, top) = (middle + 0.11 * column, if column < 1.5 { 0.62 } else { 0.42 });
            let shaft = to_box(self.at, vec2(x, 0.1 + top / 2.0), vec2(0.024, top / 2.0 - 0.1));
            self.fill(shaft, stone * (0.85 - 9.0 * (self.at.x - x)));
        }
        self.fill(to_box(self.at, vec2(middle - 0.06, 0.655), vec2(0.21, 0.035)), stone * 0.9);
        self.fill(to_box(self.at, vec2(middle, 0.18), vec2(0.3, 0.025)), stone * 0.7);
        self.tree(-0.58 * middle.signum(), 0.5);
    }

    fn seascape(&mut self) {
        self.sky(0.34);
        let swell = smoothstep(-0.3, 0.9, self.cloud(vec2(1.5, 9.0)));
        let deep = self.one_of([0x2F5560, 0x1F4E6E, 0x3B3550, 0x2A3E3C]);
        self.fill(self.at.y - 0.34, deep.lerp(self.colour, 0.45 * swell + 0.5 * self.at.y));
        for (place, scale) in [(vec2(0.45 - self.random(5), 0.2), 1.0), (vec2(0.52, 0.32), 0.3)] {
            let on_ship = (self.at - place) / scale;
            if to_box(on_ship, vec2(0.0, 0.27), vec2(0.3, 0.35)) > 0.0 {
                continue;
            }
            for (x, top) in [(-0.12, 0.4), (0.0, 0.52), (0.12, 0.43)] {
                self.fill(scale * (to_line(on_ship, &[[x, 0.0], [x, top + 0.04]]) - 0.003), rgb(0x2B2018));
                for (height, half) in [(0.32, 0.055), (0.62, 0.045), (0.87, 0.03)] {
                    let sail = to_box(on_ship, vec2(x, top * height), vec2(half, top * half * 2.4));
                    self.fill(scale * sail, rgb(0xF0E4C8) * (0.88 - 2.5 * (on_ship.x - x)));
                }
            }
            let hull = to_oval(on_ship, vec2(0.0, 0.06), vec2(0.23, 0.09)).max(on_ship.y - 0.04 - on_ship.x.powi(2));
            self.fill(scale * hull, rgb(0x33231A));
        }
    }

    fn portrait(&mut self) {
        let ground = self.one_of([0x4C5A44, 0x4A3826, 0x2F3C4A, 0x54302A]);
        let dress = self.one_of([0x4A3520, 0x9C2B25, 0xC29A3C, 0x27457A]);
        let skin = self.one_of([0xE8BF8C, 0xEDC4A4, 0x9C6644, 0xE2B48E]);
        let hair = self.one_of([0x2E1E12, 0x8A5526, 0x1A1412, 0xB9B2A4]);
        self.colour = ground * (1.25 - 1.2 * self.at.distance(vec2(-0.12, 0.7)) + 0.12 * self.cloud(Vec2::ONE));
        self.round(vec2(0.01, 0.66), vec2(0.145, 0.15 + 0.06 * self.random(6)), hair);
        self.round(vec2(0.0, 0.08), vec2(0.33, 0.41), dress * (1.0 + 0.3 * self.cloud(vec2(3.0, 0.6))));
        self.round(vec2(0.0, 0.44), vec2(0.125, 0.075), rgb(0xEDE4D0));
        self.round(vec2(0.0, 0.48), vec2(0.06, 0.09), skin * 0.85);
        self.round(vec2(-0.01, 0.65), vec2(0.098, 0.128), skin);
        self.round(vec2(-0.03, 0.12), vec2(0.085, 0.032), skin);
        if self.at.distance(vec2(-0.02, 0.64)) < 0.12 {
            self.features(skin);
        }
    }

    fn features(&mut self, skin: Vec3) {
        for x in [-0.057, 0.022] {
            self.fill(to_oval(self.at, vec2(x, 0.672), vec2(0.016, 0.008)), rgb(0x3A281C));
            self.fill(to_line(self.at, &[[x - 0.02, 0.694], [x, 0.701], [x + 0.02, 0.695]]), skin * 0.45);
        }
        self.fill(to_line(self.at, &[[-0.008, 0.67], [-0.006, 0.622], [-0.026, 0.618]]) - 0.001, skin * 0.68);
        self.fill(to_line(self.at, &[[-0.044, 0.59], [-0.016, 0.583], [0.014, 0.591]]) - 0.003, rgb(0x9A4A3A));
    }

    fn flowers(&mut self) {
        self.colour = self.one_of([0x2A2620, 0x38402F, 0x7C6A48, 0x232C38]) * (1.2 - 0.9 * self.at.x);
        self.fill(self.at.y - 0.17, rgb(0x6A4426) * (0.7 + 2.0 * self.at.y));
        self.round(vec2(0.0, 0.27), vec2(0.11, 0.16), self.one_of([0x3F63A0, 0xC9C2B0, 0x2F5D50, 0xB07A3A]));
        let leaves = self.cloud(Vec2::splat(3.0));
        let bouquet = to_oval(self.at, vec2(0.0, 0.61), Vec2::splat(0.24)) + 0.08 * leaves;
        self.fill(bouquet, rgb(0x3C5528) * (1.0 - 0.5 * leaves));
        let at = self.at;
        for (bloom, &centre) in BLOOM_CENTRES.iter().enumerate().filter(|(_, centre)| centre.distance(at) < 0.08) {
            let petals = 0.044 + 0.02 * self.random(bloom) + 0.006 * (6.0 * (self.at - centre).to_angle()).cos();
            let colours = [0xF2E8D4, 0xD2453A, 0xEDB93F, 0xE59AA6, 0xE07B35];
            self.round(centre, Vec2::splat(petals), rgb(colours[(5.0 * self.random(bloom + 20)) as usize]));
            self.fill(self.at.distance(centre) - 0.01, rgb(0x6A4A18));
        }
        self.round(vec2(0.22, 0.14), Vec2::splat(0.05), rgb(0xE0A030));
        self.round(vec2(-0.21, 0.12), Vec2::splat(0.045), rgb(0xB03428));
    }
}
