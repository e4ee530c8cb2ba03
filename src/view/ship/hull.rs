//! A hull under the lowest deck.

use bevy::math::vec2;
use bevy::prelude::*;

use crate::geometry::Region;
use crate::scene::Theme;
use crate::sim::Site;
use crate::view::layout::{SLAB_M, Storeys, WHITE, closed};
use crate::view::model::{Corner, Layer, Light, Model, Paint};
use crate::view::patterns::Pattern;
use crate::view::playback::Playback;
use crate::view::schedule::Construction;
use crate::view::workshop::Workshop;

/// Gangways and bays narrower than twice this do not shape the hull.
const SMOOTHING_M: f64 = 3.0;
const NAVY: Paint = Paint::hex(0x1D3563).glossy(0.6);
const PORTHOLES_APART_M: f32 = 2.4;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Construction, build_hull);
}

fn build_hull(playback: Res<Playback>, storeys: Res<Storeys>, mut workshop: Workshop) {
    let (site, lowest) = (playback.site(), storeys.ground());
    if site.theme() == Theme::Ship {
        let smooth = closed(&closed(&lowest.slab, SMOOTHING_M).filled(), -SMOOTHING_M);
        let mut model = Model::default();
        for outline in if smooth.is_empty() { &lowest.slab } else { &smooth }.patches() {
            model.on(Layer::Outdoors).in_daylight(|model| add_hull(model, &outline, &lowest.slab, freeboard_m(site)));
        }
        workshop.build(lowest.floor, model, None);
    }
}

fn add_hull(model: &mut Model, outline: &Region, deck: &Region, freeboard_m: f32) {
    let (bounds, corners) = (outline.bounds(), outline.rings().next().unwrap_or_default());
    let (middle, size_m) = (bounds.centre(), bounds.size());
    let keel = if size_m.x >= size_m.y { Vec2::X } else { Vec2::Y };
    let bow = if (middle - outline.centre()).dot(keel) >= 0.0 { keel } else { -keel };
    // The stem rakes, and the sides draw in, towards the water.
    let ring = |depth_m: f32| -> Vec<Vec3> {
        let drawn_in = |corner: &Vec2| {
            let (offset, share) = (corner - middle, (depth_m - SLAB_M) / freeboard_m);
            let forward = 2.0 * offset.dot(bow) / size_m.max_element();
            let rake_m = freeboard_m * forward.powi(3) * if forward > 0.0 { 1.1 } else { 0.35 };
            let aside = offset.reject_from_normalized(bow) * (0.02 + 0.3 * forward.max(0.0).powi(3));
            (corner - (bow * rake_m + aside) * share).extend(-depth_m)
        };
        corners.iter().map(drawn_in).collect()
    };
    let rows = (0.55 * freeboard_m / PORTHOLES_APART_M).round().max(1.0);
    let (white_m, water_m) = (SLAB_M + rows * PORTHOLES_APART_M.min(0.5 * freeboard_m), freeboard_m);
    add_portholes(model, &ring(white_m), &ring(SLAB_M), rows);
    for (from_m, to_m, paint) in [
        (white_m, white_m + 0.25, Paint::hex(0xD9A83C)),
        (white_m + 0.25, water_m - 0.5, NAVY),
        (water_m - 0.5, water_m + 0.5, Paint::hex(0xA3302A)),
    ] {
        model.band(&ring(to_m), &ring(from_m), 0.85, paint);
    }
    model.flat(&outline.without(deck), -SLAB_M, WHITE);
    add_foam(model, &ring(water_m - 0.06));
}

fn add_portholes(model: &mut Model, lower: &[Vec3], upper: &[Vec3], rows: f32) {
    for (from, to) in (0..lower.len()).map(|from| (from, (from + 1) % lower.len())) {
        let count = (upper[from].distance(upper[to]) / PORTHOLES_APART_M).round();
        let paint = if count > 0.0 { WHITE.with(Pattern::Portholes) } else { WHITE };
        // One at a time, because a side is shorter below than above, which would skew a long row.
        for column in 0..count.max(1.0) as u32 {
            let at = |ring: &[Vec3], edge: u32| ring[from].lerp(ring[to], (column + edge) as f32 / count.max(1.0));
            model.panel([at(lower, 0), at(lower, 1), at(upper, 1), at(upper, 0)], vec2(1.0, rows), paint);
        }
    }
}

/// Pale water along the waterline, which fades outward.
fn add_foam(model: &mut Model, waterline: &[Vec3]) {
    let count = waterline.len();
    let corners: Vec<Corner> = (0..count)
        .flat_map(|index| {
            let [before, at, after] = [count - 1, 0, 1].map(|step| waterline[(index + step) % count]);
            let outward =
                -((at - before).normalize_or_zero() + (after - at).normalize_or_zero()).xy().perp().normalize_or_zero();
            [(0.0, 0.85), (0.5, 0.4), (1.9, 0.0)].map(|(out_m, opacity)| {
                let (at, foam) = (at + outward.extend(0.0) * out_m, Paint::hex(0xE9F6FA).with(Pattern::Water));
                Corner { at, normal: Vec3::Z, uv: at.xy() / 5.0, paint: foam.lit(Light::Unlit).glossy(opacity) }
            })
        })
        .collect();
    let quads = (0..count as u32)
        .flat_map(|index| [0, 1].map(|strip| [index, (index + 1) % count as u32].map(|at| 3 * at + strip)));
    model
        .on(Layer::Glass)
        .add(&corners, quads.flat_map(|[this, next]| [[this, this + 1, next + 1], [this, next + 1, next]]));
    model.on(Layer::Outdoors);
}

/// From the lowest deck down to the water.
pub(in crate::view) fn freeboard_m(site: &Site) -> f32 {
    (0.3 * site.bounds().size().min_element()).clamp(3.5, 9.0)
}
