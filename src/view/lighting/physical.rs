//! Bevy's own lights: the sun, and the lamps nearest to a camera that is indoors.

use bevy::light::{CascadeShadowConfig, CascadeShadowConfigBuilder, DirectionalLightShadowMap};
use bevy::prelude::*;

use super::mixing::Lighting;
use crate::view::axes::{to_plan, to_world};
use crate::view::layout::Storeys;
use crate::view::palette::SUN;
use crate::view::playback::Playback;
use crate::view::quality::Quality;
use crate::view::scene_camera::{CameraFloor, SceneCamera};
use crate::view::schedule::Staging;
use crate::view::sight::shown_if;

const SUN_LUX: f32 = 2300.0;
const AMBIENT_CD_M2: f32 = 600.0;
const LIT_LAMPS: usize = 6;
/// For a lamp one metre above the floor.
const LAMP_LUMENS: f32 = 13_000.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_lights)
        .add_systems(PostUpdate, (reach_of_shadows, follow_the_camera).in_set(Staging));
}

/// Tells these lights from those of an app that the picture is a guest in.
#[derive(Component)]
struct OwnLight;

fn spawn_lights(quality: Res<Quality>, mut commands: Commands) {
    if *quality == Quality::Light {
        return;
    }
    let is_high = *quality == Quality::High;
    commands.insert_resource(GlobalAmbientLight { brightness: AMBIENT_CD_M2, ..default() });
    commands.insert_resource(DirectionalLightShadowMap { size: 2048 });
    commands.spawn((
        DirectionalLight {
            illuminance: SUN_LUX,
            color: Color::srgb(1.0, 0.95, 0.86),
            shadow_maps_enabled: is_high,
            ..default()
        },
        Transform::default().looking_to(-SUN, Vec3::Y),
        OwnLight,
    ));
    for _ in 0..if is_high { LIT_LAMPS } else { 0 } {
        let color = Color::srgb(1.0, 0.93, 0.82);
        let lamp = SpotLight {
            color,
            shadow_maps_enabled: true,
            inner_angle: 0.3,
            outer_angle: 1.15,
            radius: 0.15,
            ..default()
        };
        commands.spawn((lamp, Visibility::Hidden, OwnLight));
    }
}

/// Shadow maps are spent on the stretch of the view in which the site lies.
fn reach_of_shadows(
    (playback, vantage): (Res<Playback>, Res<CameraFloor>),
    camera: Single<&Transform, With<SceneCamera>>,
    mut cascades: Single<&mut CascadeShadowConfig, With<OwnLight>>,
) {
    let bounds = playback.site().bounds();
    let (radius_m, middle) =
        (bounds.size().length() / 2.0 + 20.0, to_world(bounds.centre(), playback.site().floors()[0].elevation_m));
    let away_m = camera.translation.distance(middle);
    let minimum_distance = (away_m - 1.3 * radius_m).max(0.1);
    let first_cascade_far_bound =
        if vantage.inside.is_some() { minimum_distance + 12.0 } else { minimum_distance + 0.6 * radius_m };
    let maximum_distance = (away_m + radius_m).max(first_cascade_far_bound + 1.0);
    **cascades = CascadeShadowConfigBuilder {
        num_cascades: 3,
        minimum_distance,
        first_cascade_far_bound,
        maximum_distance,
        ..default()
    }
    .build();
}

fn follow_the_camera(
    (lighting, storeys, vantage): (Res<Lighting>, Res<Storeys>, Res<CameraFloor>),
    camera: Single<&Transform, (With<SceneCamera>, Without<SpotLight>)>,
    mut lights: Query<(&mut SpotLight, &mut Transform, &mut Visibility), With<OwnLight>>,
) {
    let Some(storey) = vantage.inside.filter(|_| !lights.is_empty()).map(|floor| &storeys.0[floor.index()]) else {
        lights.iter_mut().for_each(|(_, _, mut visibility)| _ = visibility.set_if_neq(Visibility::Hidden));
        return;
    };
    let focus = to_plan(camera.translation + *camera.forward() * storey.ceiling_m);
    let mut lamps = lighting.luminaires(storey.floor).lamps.clone();
    lamps.sort_by(|a, b| a.distance_squared(focus).total_cmp(&b.distance_squared(focus)));
    // A lamp has faded out by the time that another takes its place.
    let horizon_m = lamps.get(LIT_LAMPS).map_or(f32::MAX, |next| next.distance(focus));
    let height_m = 0.85 * storey.ceiling_m - 0.1;
    for (number, (mut light, mut transform, mut visibility)) in lights.iter_mut().enumerate() {
        *visibility = shown_if(number < lamps.len());
        let Some(&at) = lamps.get(number) else { continue };
        light.intensity =
            LAMP_LUMENS * height_m.powi(2) * (3.0 * (1.0 - at.distance(focus) / horizon_m)).clamp(0.0, 1.0);
        light.range = 3.0 * height_m;
        *transform =
            Transform::from_translation(to_world(at, storey.elevation_m + height_m)).looking_to(Vec3::NEG_Y, Vec3::X);
    }
}
