//! What a plan stands on: a hull in the sea, or plain ground.

use bevy::prelude::*;

use super::building::{SLAB_M, is_ship, outline, shadow};
use super::model::{Model, Paint, Workshop};
use super::palette::{FOAM, GROUND, HULL, SEA, WALL};
use super::stacking::OnFloor;
use super::{Playback, to_world};
use crate::geometry::{Bounds, Region};

const FREEBOARD_M: f32 = 5.0;
const WHITE_BAND_M: f32 = 1.6;
/// Gangways and bays narrower than twice this do not shape the hull.
const HULL_SMOOTHING_M: f64 = 3.0;
const WAVES_ACROSS: i32 = 56;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_surroundings);
}

fn spawn_surroundings(playback: Res<Playback>, mut clear: ResMut<ClearColor>, mut workshop: Workshop) {
    let site = playback.site();
    let Some(lowest) = site.floors().iter().min_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m)) else { return };
    let (base, top_m) = (outline(lowest, site), -SLAB_M);
    let mut model = Model::default();
    if is_ship(site) {
        clear.0 = SEA.into();
        add_hull(&mut model, &base, top_m);
        add_waves(&mut model, site.bounds(), top_m - FREEBOARD_M - 0.1);
    } else {
        clear.0 = GROUND.into();
        model.add_flat(&shadow(&base, 1.7), top_m, Paint::from(GROUND).dimmed(0.65));
    }
    if !model.is_empty() {
        workshop.spawn(model).insert(OnFloor(lowest.id));
    }
}

fn add_hull(model: &mut Model, deck: &Region, top_m: f32) {
    let without_bays = deck.grown(HULL_SMOOTHING_M).filled().grown(-2.0 * HULL_SMOOTHING_M);
    let hull = without_bays.grown(HULL_SMOOTHING_M);
    let (band_m, water_m) = (top_m - WHITE_BAND_M, top_m - FREEBOARD_M);
    model.add_block(&hull, band_m..top_m, WALL, WALL);
    model.add_sides(&hull, water_m..band_m, HULL);
    model.add_flat(&hull.grown(0.5).without(&hull), water_m + 0.05, FOAM);
    model.add_flat(&shadow(&hull, FREEBOARD_M + 1.0), water_m, Paint::from(SEA).dimmed(0.62));
}

/// Patches of lighter and darker water, which fade into the background colour away from the ship.
fn add_waves(model: &mut Model, ship: Bounds, height_m: f32) {
    let half = WAVES_ACROSS / 2;
    let spacing_m = (1.6 * ship.size().max_element() + 40.0) / WAVES_ACROSS as f32;
    let mut add_crest = |at: IVec2| {
        let [shift_x, shift_y, light, ..] = xxhash_rust::xxh3::xxh3_64(bytemuck::cast_slice(&at.to_array()))
            .to_le_bytes()
            .map(|byte| f32::from(byte) / 255.0 - 0.5);
        let fade = (1.0 - (at.as_vec2().length() / half as f32).powi(2)).max(0.0);
        let place = ship.centre() + (at.as_vec2() + 0.5 * Vec2::new(shift_x, shift_y)) * spacing_m;
        model.add_vertex(to_world(place, height_m), Paint::from(SEA).dimmed(1.0 + 0.28 * light * fade));
    };
    for cell in (-half..half).flat_map(|y| (-half..half).map(move |x| IVec2::new(x, y))) {
        for corner in [IVec2::ZERO, IVec2::X, IVec2::ONE, IVec2::ZERO, IVec2::ONE, IVec2::Y] {
            add_crest(cell + corner);
        }
    }
}
