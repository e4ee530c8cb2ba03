//! Draws fires and smoke. A run without either draws nothing and keeps nothing.

mod atlas;
mod cards;
mod grain;
mod sight;

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};

use super::axes::to_plan;
use super::canvas::{Brush, Canvas, Drawing, Lens};
use super::lighting::Lighting;
use super::overlay::Overlay;
use super::playback::Playback;
use super::quality::Quality;
use super::scene_camera::{CameraFloor, SceneCamera};
use super::schedule::{Construction, Painting, start_afresh};
use super::stacking::Stacking;
use crate::sim::Flame;
use atlas::{Atlas, MOST_STOREYS, Storey};
use sight::{Outlines, Sight};

/// The most that smoke hides of a floor seen from above, so that its plan can still be read.
const VEIL: f32 = 0.8;
/// The shader looks through so many without a loop.
const FEW_STOREYS: u32 = 4;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Construction, start_afresh::<Air>)
        .add_systems(PostUpdate, (take_the_air, paint_fire).chain().in_set(Painting));
}

/// The smoke and the flames as the simulation last had them.
#[derive(Resource, Default)]
struct Air {
    round: Option<u64>,
    leaps: u32,
    flames: Vec<Flame>,
    /// `None` while the air is clear everywhere.
    atlas: Option<Atlas>,
    grain: Option<Handle<Image>>,
    outlines: Outlines,
}

fn take_the_air(playback: Res<Playback>, mut air: ResMut<Air>, mut images: ResMut<Assets<Image>>) {
    let (simulation, round) = (playback.simulation(), playback.simulation().fire_rounds());
    if air.round != Some(round) || air.leaps != playback.leaps() {
        (air.round, air.leaps) = (Some(round), playback.leaps());
        air.flames = simulation.flames();
        air.atlas = Atlas::of(simulation, &air.flames, &mut images);
    }
}

/// As in the shader.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Settings {
    time_s: f32,
    flicker: f32,
    veil: f32,
    storey_count: u32,
    reach_m: f32,
    light: f32,
    sight_size: Vec2,
    storeys: [Storey; MOST_STOREYS],
}

fn paint_fire(
    (playback, stacking, vantage): (Res<Playback>, Res<Stacking>, Res<CameraFloor>),
    (overlay, quality, lighting): (Res<Overlay>, Res<Quality>, Res<Lighting>),
    camera: Single<(&Camera, &Transform), With<SceneCamera>>,
    (mut air, mut canvas, mut images): (ResMut<Air>, ResMut<Canvas>, ResMut<Assets<Image>>),
) {
    let Air { flames, atlas: Some(atlas), grain, outlines, .. } = &mut *air else { return };
    let grain = grain.get_or_insert_with(|| images.add(grain::grain()));
    let (lens, time_s) = (Lens::of(camera.0, camera.1), playback.picture_s() as f32);
    let sight = vantage.inside.map(|floor| Sight::from(lens.eye, floor, &playback, atlas, outlines));

    let mut settings = Settings {
        time_s,
        flicker: 0.9 + 0.07 * (11.3 * time_s).sin() + 0.05 * (17.9 * time_s).sin() + 0.06 * (4.7 * time_s).sin(),
        // An overlay is there to be read.
        veil: if *overlay == Overlay::None { VEIL } else { VEIL / 2.0 },
        reach_m: sight::REACH_M,
        light: vantage.inside.map_or(1.0, |floor| lighting.light_at(floor, to_plan(lens.eye)).luminance()),
        sight_size: sight::SIZE.as_vec2(),
        ..Settings::zeroed()
    };
    for (slot, storey) in settings.storeys.iter_mut().zip(atlas.storeys(playback.site(), &stacking)) {
        *slot = storey;
        settings.storey_count += 1;
    }
    let haze = Brush::Haze { is_inside: sight.is_some(), has_many_storeys: settings.storey_count > FEW_STOREYS };
    let sight_texture = sight.as_ref().map_or_else(Handle::default, |sight| images.add(sight.texture()));
    canvas.add(Drawing::new(haze, &[0u32]).with_settings(&settings).with_textures(&[
        &atlas.texture,
        &sight_texture,
        grain,
    ]));

    let scenery = cards::Scenery { lens, time_s, site: playback.site(), stacking: &stacking, sight: sight.as_ref() };
    let (brush, brightness) = match (*overlay, *quality) {
        // Only what is brighter than white blooms.
        (Overlay::None, Quality::High) => (Brush::Flame, 1.8),
        (Overlay::None, _) => (Brush::Flame, 1.0),
        _ => (Brush::FlameOverOverlay, 1.0),
    };
    canvas.add(Drawing::new(brush, &scenery.cards(flames, *quality, brightness)).with_textures(&[grain]));
}
