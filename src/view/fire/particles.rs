//! Tongues of flame, sparks and puffs of smoke over the burning cells. Each is a function of its cell and the time.

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};

use super::sight_lines::SightLines;
use crate::sim::{Flame, LIT_CONTRAST, PLAIN_CONTRAST, Site};
use crate::view::draw_list::CameraView;
use crate::view::math::{smoothstep, to_world};
use crate::view::scene_camera::Quality;
use crate::view::stacking::Stacking;

/// How far a plume is drawn when the ceiling is not.
const OPEN_PLUME_M: f32 = 7.0;
/// The floor that sends up one puff at a time.
const AREA_PER_PUFF_M2: f32 = 0.3;

/// The shader knows these numbers.
#[derive(Clone, Copy)]
enum FireParticle {
    Tongue = 0,
    Puff = 1,
    Spark = 2,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Billboard {
    at: Vec3,
    kind: u32,
    half_size_m: Vec2,
    noise_at: Vec2,
    colour: LinearRgba,
}

pub(super) struct ParticleView<'a> {
    pub view: CameraView,
    pub time_s: f32,
    pub site: &'a Site,
    pub stacking: &'a Stacking,
    /// `Some` indoors.
    pub sight: Option<&'a SightLines>,
}

/// A burning cell that is drawn.
struct Emitter {
    foot: Vec3,
    width_m: f32,
    intensity: f32,
    /// Of an ordinary tongue. A larger fire has taller ones.
    height_m: f32,
    headroom_m: f32,
    /// Each from 0 to 1, and always the same for a cell.
    random: [f32; 8],
}

impl ParticleView<'_> {
    /// From the furthest to the nearest.
    pub fn billboards(&self, flames: &[Flame], quality: Quality, brightness: f32) -> Vec<Billboard> {
        let (most_tongues, most_puffs) = if quality == Quality::High { (600.0, 160.0) } else { (140.0, 36.0) };
        let burning = || flames.iter().filter(|flame| flame.intensity > 0.0 && self.stacking.shows(flame.floor));
        let count = burning().count() as f32;
        // A great fire is drawn with fewer and wider tongues.
        let drawn_share = (most_tongues / count).min(1.0);
        let mut quads = Vec::new();
        for flame in burning() {
            let emitter = self.emitter(flame, drawn_share, count);
            let [chance, puff_chance, ..] = emitter.random;
            let fade =
                |share: f32, chance: f32| ((share - chance) / (0.2 * share) + f32::from(share >= 1.0)).clamp(0.0, 1.0);
            quads.push(self.tongue(&emitter, brightness, fade(drawn_share, chance)));
            quads.push(self.spark(&emitter, brightness, fade(0.5 * drawn_share, chance)));
            let puff_share = (flame.cell_m.powi(2) / AREA_PER_PUFF_M2).max(6.0 / count).min(most_puffs / count);
            quads.push(self.puff(&emitter, fade(puff_share, puff_chance)));
        }
        quads.retain(|quad| {
            quad.colour.alpha > 0.01 && self.view.pixels_per_m(quad.at, 2.0 * quad.half_size_m.max_element()).is_some()
        });
        quads.sort_by(|a, b| b.at.distance_squared(self.view.eye).total_cmp(&a.at.distance_squared(self.view.eye)));
        quads
    }

    fn emitter(&self, flame: &Flame, drawn_share: f32, burning_cells: f32) -> Emitter {
        let hash = xxhash_rust::xxh3::xxh3_64(bytemuck::bytes_of(&flame.position.extend(flame.elevation_m)));
        let random = hash.to_le_bytes().map(|byte| (f32::from(byte) + 0.5) / 256.0);
        let aside = (Vec2::new(random[2], random[3]) - 0.5) * 0.7 * flame.cell_m;
        Emitter {
            foot: to_world(flame.position + aside, self.stacking.height_m(flame.elevation_m)),
            width_m: flame.cell_m / drawn_share.powf(0.4),
            intensity: flame.intensity,
            height_m: (0.3 + 1.5 * flame.intensity.sqrt())
                * (burning_cells * flame.cell_m.powi(2)).clamp(1.0, 40.0).powf(0.15),
            headroom_m: if self.sight.is_some() { self.site.floor(flame.floor).height_m } else { OPEN_PLUME_M },
            random,
        }
    }

    fn tongue(&self, emitter: &Emitter, brightness: f32, opacity: f32) -> Billboard {
        let [.., phase, pace, stature, noise] = emitter.random;
        let beat = self.time_s * (5.0 + 4.0 * pace) + 40.0 * phase;
        let leap = 1.0 + 0.14 * beat.sin() + 0.09 * (2.3 * beat).sin();
        let height_m = emitter.height_m * (0.55 + 1.3 * stature.powi(3)) * leap;
        let half_width_m = (0.9 * emitter.width_m).max(0.24 * height_m).min(0.55 * height_m.max(emitter.width_m));
        let half_size_m = Vec2::new(half_width_m, height_m / 2.0);
        let noise_at = Vec2::new(noise + 0.03 * self.time_s, phase - (0.3 + 0.12 * pace) * self.time_s);
        let colour = (LinearRgba::WHITE * brightness).with_alpha(opacity);
        self.quad(FireParticle::Tongue, emitter.foot, half_size_m, noise_at, colour)
    }

    fn spark(&self, emitter: &Emitter, brightness: f32, opacity: f32) -> Billboard {
        let [.., phase, pace, stature, noise] = emitter.random;
        let age = self.time_s * (0.45 + 0.3 * pace) + phase;
        let (life, way) = (age.fract(), Vec2::from_angle(2.4 * age.floor() + 40.0 * noise + 2.0 * age.fract()));
        let at =
            emitter.foot + to_world(way * 0.7 * life, 0.4 + life * (1.5 + 2.0 * stature) * emitter.intensity.sqrt());
        let colour = (LinearRgba::rgb(1.6, 0.6, 0.1) * brightness).with_alpha(opacity * (1.0 - life * life));
        self.quad(FireParticle::Spark, at, Vec2::new(0.014, 0.03), Vec2::ZERO, colour)
    }

    fn puff(&self, emitter: &Emitter, opacity: f32) -> Billboard {
        let [.., phase, pace, stature, noise] = emitter.random;
        let life = (self.time_s * (0.16 + 0.08 * pace) + phase).fract();
        let drift = Vec2::new(0.25, 0.12) + 0.16 * Vec2::from_angle(40.0 * noise);
        let at = emitter.foot + to_world(drift * life * life, 0.2 + 0.8 * life) * emitter.headroom_m;
        let radius_m = (0.45 + 0.24 * life * emitter.headroom_m) * (0.8 + 0.5 * stature);
        let colour =
            LinearRgba::rgb(0.45, 0.13, 0.03).mix(&LinearRgba::rgb(0.055, 0.052, 0.052), (3.0 * life).min(1.0));
        let opacity = opacity * emitter.intensity.sqrt() * (6.0 * life).min(1.0) * (1.0 - life);
        let noise_at = Vec2::new(noise, phase - 0.12 * life);
        self.quad(FireParticle::Puff, at, Vec2::splat(radius_m), noise_at, colour.with_alpha(opacity))
    }

    /// Dims a billboard by the smoke in front of it.
    fn quad(&self, kind: FireParticle, at: Vec3, half_size_m: Vec2, noise_at: Vec2, colour: LinearRgba) -> Billboard {
        let lost_at = if matches!(kind, FireParticle::Puff) { PLAIN_CONTRAST } else { LIT_CONTRAST };
        let thickness = self.sight.filter(|_| colour.alpha > 0.0).map_or(0.0, |sight| sight.thickness_to(at));
        let clear = smoothstep(lost_at, 0.0, thickness);
        let colour = colour.with_alpha(colour.alpha * clear);
        Billboard { at, kind: kind as u32, half_size_m, noise_at: noise_at.fract_gl(), colour }
    }
}
