//! The light on each floor: baked once, and mixed anew when the alarm sounds or the roof comes off. Above the light
//! quality, Bevy's own lights add the sun and the lamps nearest to a camera that is indoors.

mod baking;

use bevy::image::ImageAddressMode;
use bevy::light::{CascadeShadowConfig, CascadeShadowConfigBuilder, DirectionalLightShadowMap};
use bevy::prelude::*;
use bevy::render::render_resource::{ShaderType, TextureFormat};
use rayon::prelude::*;

use super::culling::{shown_if, update_visible_set};
use super::layout::{StoreyPlan, Storeys};
use super::math::{to_plan, to_world};
use super::palette::SUN;
use super::playback::Playback;
use super::raster::texture;
use super::scene_camera::{CameraFloor, Quality, SceneCamera};
use super::schedule::SceneSystems;
use super::stacking::{FloorDisplay, Stacking};
use crate::sim::{FloorId, Site};
pub(super) use baking::Luminaires;
use baking::{LightMap, RoofHeights};

pub(super) fn plugin(app: &mut App) {
    let systems = (mix_light.before(update_visible_set), fit_shadow_cascades, light_nearest_lamps);
    app.add_systems(Startup, spawn_lights).add_systems(PostUpdate, systems.in_set(SceneSystems));
}

/// By floor id.
#[derive(Resource)]
pub(super) struct Lighting(Vec<FloorLight>);

struct FloorLight {
    map: LightMap,
    mix: LightMix,
    /// The map in that mix. Mixing it for each pixel would take a fifth of a software renderer's time.
    image: Handle<Image>,
    /// At which the floor is drawn.
    height_m: f32,
}

/// Where a floor and its light map lie; see `surface.wgsl`.
#[derive(ShaderType, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct FloorUniform {
    pub to_map: Vec4,
    /// Towards the sun, and in w the height at which the floor is drawn.
    pub sun: Vec4,
}

/// The colour of each kind of light at its strongest.
#[derive(Clone, Copy, Default, PartialEq)]
struct LightMix {
    ambient: Vec3,
    lamp: Vec3,
    day: Vec3,
    emergency: Vec3,
}

impl Lighting {
    pub(super) fn bake(site: &Site, storeys: &Storeys) -> Self {
        let (plans, roofs) = (storeys.plans(site).collect::<Vec<StoreyPlan>>(), RoofHeights::of(&storeys.0));
        let maps = plans.into_par_iter().map(|plan| LightMap::bake(plan, &roofs));
        Self(maps.map(|map| FloorLight { map, image: default(), mix: default(), height_m: 0.0 }).collect())
    }

    /// The light on something that stands there now. It is about 1 in a well-lit room.
    pub fn light_at(&self, floor: FloorId, at: Vec2) -> LinearRgba {
        let FloorLight { map, mix, .. } = &self.0[floor.index()];
        LinearRgba::from_vec3(mix.light(map.texels[map.grid.index_at(at)]))
    }

    pub(super) fn luminaires(&self, floor: FloorId) -> &Luminaires {
        &self.0[floor.index()].map.luminaires
    }

    pub(super) fn of(&self, floor: FloorId) -> (FloorUniform, Handle<Image>) {
        let FloorLight { map: LightMap { grid, .. }, image, height_m, .. } = &self.0[floor.index()];
        let per_m = 1.0 / (Vec2::new(grid.columns as f32, grid.rows as f32) * grid.cell_m);
        (FloorUniform { to_map: Vec4::from((per_m, -grid.origin * per_m)), sun: SUN.extend(*height_m) }, image.clone())
    }
}

impl LightMix {
    /// From above, an even light keeps the crowd and the overlays readable.
    const OPEN: Self = Self {
        ambient: vec3(0.66, 0.68, 0.73),
        lamp: vec3(0.42, 0.36, 0.26),
        day: vec3(0.4, 0.37, 0.28),
        emergency: Vec3::ZERO,
    };
    const USUAL: Self = Self {
        ambient: vec3(0.24, 0.24, 0.28),
        lamp: vec3(1.12, 0.99, 0.77),
        day: vec3(0.82, 0.82, 0.78),
        emergency: Vec3::ZERO,
    };
    const ALARM: Self = Self {
        ambient: vec3(0.2, 0.21, 0.25),
        lamp: vec3(0.92, 0.8, 0.6),
        day: vec3(0.86, 0.85, 0.8),
        emergency: vec3(0.5, 0.1, 0.0),
    };

    fn of(display: FloorDisplay, is_alarm: bool, quality: Quality) -> Self {
        let (full, [ambient, lamp, day]) = match display {
            FloorDisplay::Cut | FloorDisplay::Hidden => (Self::OPEN, [0.75, 0.5, 0.3]),
            FloorDisplay::Whole => (if is_alarm { Self::ALARM } else { Self::USUAL }, [1.15, 0.95, 0.55]),
        };
        // Bevy's sun and lamps give the rest.
        let part = Self { ambient: full.ambient * ambient, lamp: full.lamp * lamp, day: full.day * day, ..full };
        if quality == Quality::High { part } else { full }
    }

    fn light(&self, texel: [u8; 4]) -> Vec3 {
        let [lamp, day, emergency, _] = texel.map(|level| f32::from(level) / 255.0);
        self.ambient + self.lamp * lamp + self.day * day + self.emergency * emergency
    }

    /// As `surface.wgsl` reads it.
    fn image(&self, LightMap { grid, texels, .. }: &LightMap) -> Image {
        const BRIGHTEST: f32 = 1.6;
        let mixed = |texel: &[u8; 4]| {
            let [red, green, blue] =
                (self.light(*texel) / BRIGHTEST).to_array().map(|share| (255.0 * share.sqrt()) as u8);
            [red, green, blue, texel[3]]
        };
        let size = UVec2::new(grid.columns as u32, grid.rows as u32);
        let texels: Vec<[u8; 4]> = texels.iter().map(mixed).collect();
        texture(size, TextureFormat::Rgba8Unorm, &texels, ImageAddressMode::ClampToEdge)
    }
}

pub(super) fn mix_light(
    (playback, stacking, quality): (Res<Playback>, Res<Stacking>, Res<Quality>),
    mut lighting: ResMut<Lighting>,
    mut images: ResMut<Assets<Image>>,
) {
    for (light, floor) in lighting.0.iter_mut().zip(playback.site().floors()) {
        let mix = LightMix::of(stacking.display(floor.id), playback.is_alarm_on(floor.id), *quality);
        if light.mix != mix {
            (light.mix, light.image) = (mix, images.add(mix.image(&light.map)));
        }
        light.height_m = stacking.floor_height_m(floor.id);
    }
}

const SUN_LUX: f32 = 2300.0;
const AMBIENT_CD_M2: f32 = 600.0;
const LIT_LAMPS: usize = 6;
/// For a lamp one metre above the floor.
const LAMP_LUMENS: f32 = 13_000.0;

/// Tells these lights from those of a host app.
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
fn fit_shadow_cascades(
    (playback, camera_floor): (Res<Playback>, Res<CameraFloor>),
    camera: Single<&Transform, With<SceneCamera>>,
    mut cascades: Single<&mut CascadeShadowConfig, With<OwnLight>>,
) {
    let bounds = playback.site().bounds();
    let (radius_m, middle) =
        (bounds.size().length() / 2.0 + 20.0, to_world(bounds.centre(), playback.site().floors()[0].elevation_m));
    let away_m = camera.translation.distance(middle);
    let minimum_distance = (away_m - 1.3 * radius_m).max(0.1);
    let first_cascade_far_bound =
        if camera_floor.inside.is_some() { minimum_distance + 12.0 } else { minimum_distance + 0.6 * radius_m };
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

fn light_nearest_lamps(
    (lighting, storeys, camera_floor): (Res<Lighting>, Res<Storeys>, Res<CameraFloor>),
    camera: Single<&Transform, (With<SceneCamera>, Without<SpotLight>)>,
    mut lights: Query<(&mut SpotLight, &mut Transform, &mut Visibility), With<OwnLight>>,
) {
    let Some(storey) = camera_floor.inside.filter(|_| !lights.is_empty()).map(|floor| &storeys.0[floor.index()]) else {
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
