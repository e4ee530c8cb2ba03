//! Mixes each floor's baked light for the way in which the floor is shown.

use bevy::image::ImageAddressMode;
use bevy::math::vec3;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use rayon::prelude::*;

use super::baking::{LightMap, Luminaires, Skyline};
use crate::sim::{FloorId, Site};
use crate::view::layout::{Plan, Storeys};
use crate::view::palette::SUN;
use crate::view::playback::Playback;
use crate::view::quality::Quality;
use crate::view::raster::texture;
use crate::view::stacking::{Showing, Stacking};
use crate::view::surface::Bearings;

/// By floor id.
#[derive(Resource)]
pub(in crate::view) struct Lighting(Vec<FloorLight>);

struct FloorLight {
    map: LightMap,
    mix: Mix,
    /// The map in that mix. Mixing it for each pixel would take a fifth of a software renderer's time.
    image: Handle<Image>,
    /// At which the floor is drawn.
    height_m: f32,
}

/// The colour of each kind of light at its strongest.
#[derive(Clone, Copy, Default, PartialEq)]
struct Mix {
    ambient: Vec3,
    lamp: Vec3,
    day: Vec3,
    emergency: Vec3,
}

impl Lighting {
    pub(in crate::view) fn bake(site: &Site, storeys: &Storeys) -> Self {
        let (plans, skyline) = (storeys.plans(site).collect::<Vec<Plan>>(), Skyline::of(&storeys.0));
        let maps = plans.into_par_iter().map(|plan| LightMap::bake(plan, &skyline));
        Self(maps.map(|map| FloorLight { map, image: default(), mix: default(), height_m: 0.0 }).collect())
    }

    /// The light on something that stands there now. It is about 1 in a well-lit room.
    pub fn light_at(&self, floor: FloorId, at: Vec2) -> LinearRgba {
        let FloorLight { map, mix, .. } = &self.0[floor.index()];
        LinearRgba::from_vec3(mix.light(map.texels[map.grid.index_at(at)]))
    }

    pub(in crate::view) fn luminaires(&self, floor: FloorId) -> &Luminaires {
        &self.0[floor.index()].map.luminaires
    }

    pub(in crate::view) fn of(&self, floor: FloorId) -> (Bearings, Handle<Image>) {
        let FloorLight { map: LightMap { grid, .. }, image, height_m, .. } = &self.0[floor.index()];
        let per_m = 1.0 / (Vec2::new(grid.columns as f32, grid.rows as f32) * grid.cell_m);
        (Bearings { to_map: Vec4::from((per_m, -grid.origin * per_m)), sun: SUN.extend(*height_m) }, image.clone())
    }
}

impl Mix {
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

    fn of(showing: Showing, is_alarm: bool, quality: Quality) -> Self {
        let (full, [ambient, lamp, day]) = match showing {
            Showing::Cut | Showing::Hidden => (Self::OPEN, [0.75, 0.5, 0.3]),
            Showing::Whole => (if is_alarm { Self::ALARM } else { Self::USUAL }, [1.15, 0.95, 0.55]),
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

pub(in crate::view) fn mix_light(
    (playback, stacking, quality): (Res<Playback>, Res<Stacking>, Res<Quality>),
    mut lighting: ResMut<Lighting>,
    mut images: ResMut<Assets<Image>>,
) {
    for (light, floor) in lighting.0.iter_mut().zip(playback.site().floors()) {
        let mix = Mix::of(stacking.showing(floor.id), playback.is_alarm(), *quality);
        if light.mix != mix {
            (light.mix, light.image) = (mix, images.add(mix.image(&light.map)));
        }
        light.height_m = stacking.floor_height_m(floor.id);
    }
}
