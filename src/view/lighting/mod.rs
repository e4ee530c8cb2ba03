//! The light on each floor: baked once, and mixed anew when the alarm sounds or the roof comes off.

mod baking;
mod field;
mod physical;

use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::math::vec3;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use rayon::prelude::*;

use super::building::{Plan, Storeys};
use super::palette::SUN;
use super::stacking::Showing;
use super::surface::{Lamps, Stock, Surface};
use super::{Playback, Quality, Stacking, Staging};
use crate::sim::FloorId;
pub(super) use baking::Luminaires;
use baking::{LightMap, Skyline};

pub(super) fn plugin(app: &mut App) {
    let (site, storeys) = (app.world().resource::<Playback>().site(), app.world().resource::<Storeys>());
    let (plans, skyline) = (storeys.plans(site).collect::<Vec<Plan>>(), Skyline::of(&storeys.0));
    let maps: Vec<LightMap> = plans.into_par_iter().map(|plan| LightMap::bake(plan, &skyline)).collect();
    let floors = maps.into_iter().map(|map| FloorLight {
        image: app.world_mut().add_asset(image_of(&map)),
        map,
        lamps: default(),
    });
    let lighting = Lighting(floors.collect());
    app.insert_resource(lighting).add_plugins(physical::plugin).add_systems(PostUpdate, mix_light.in_set(Staging));
}

/// By floor id.
#[derive(Resource)]
pub(crate) struct Lighting(Vec<FloorLight>);

struct FloorLight {
    map: LightMap,
    image: Handle<Image>,
    lamps: Lamps,
}

impl Lighting {
    /// The light on something that stands there now. It is about 1 in a well-lit room.
    pub fn light_at(&self, floor: FloorId, at: Vec2) -> LinearRgba {
        let FloorLight { map, lamps, .. } = &self.0[floor.index()];
        let [lamp, day, emergency, _] = map.texels[map.grid.index_at(at)].map(|level| f32::from(level) / 255.0);
        LinearRgba::from_vec3((lamps.ambient + lamps.lamp * lamp + lamps.day * day + lamps.emergency * emergency).xyz())
    }

    pub(super) fn luminaires(&self, floor: FloorId) -> &Luminaires {
        &self.0[floor.index()].map.luminaires
    }

    pub(super) fn of(&self, floor: FloorId) -> (Lamps, Handle<Image>) {
        (self.0[floor.index()].lamps, self.0[floor.index()].image.clone())
    }
}

pub(super) fn is_alarm(playback: &Playback) -> bool {
    playback.shown_s() > playback.site().scene().alarm
}

fn image_of(LightMap { grid, texels, .. }: &LightMap) -> Image {
    let size = Extent3d { width: grid.columns as u32, height: grid.rows as u32, depth_or_array_layers: 1 };
    let image = Image::new(
        size,
        TextureDimension::D2,
        texels.concat(),
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::RENDER_WORLD,
    );
    Image { sampler: ImageSampler::linear(), ..image }
}

fn lamps(map: &LightMap, showing: Showing, height_m: f32, is_alarm: bool, quality: Quality) -> Lamps {
    let [ambient, lamp, day, emergency] = match (showing, is_alarm) {
        // From above, an even light keeps the crowd and the overlays readable.
        (Showing::Cut | Showing::Hidden, _) => {
            [vec3(0.66, 0.68, 0.73), vec3(0.42, 0.36, 0.26), vec3(0.4, 0.37, 0.28), Vec3::ZERO]
        }
        (Showing::Whole, false) => [vec3(0.24, 0.24, 0.28), vec3(1.05, 0.93, 0.73), vec3(0.82, 0.82, 0.78), Vec3::ZERO],
        (Showing::Whole, true) => {
            [vec3(0.2, 0.21, 0.25), vec3(0.9, 0.79, 0.61), vec3(0.86, 0.85, 0.8), vec3(0.5, 0.1, 0.0)]
        }
    };
    // Bevy's sun and lamps give the rest.
    let shares = match (quality, showing) {
        (Quality::High, Showing::Whole) => [1.0, 0.8, 0.5],
        (Quality::High, _) => [0.7, 0.5, 0.3],
        _ => [1.0; 3],
    };
    let per_m = 1.0 / (Vec2::new(map.grid.columns as f32, map.grid.rows as f32) * map.grid.cell_m);
    Lamps {
        to_map: Vec4::from((per_m, -map.grid.origin * per_m)),
        sun: SUN.extend(height_m),
        ambient: ambient.extend(0.0) * shares[0],
        lamp: lamp.extend(0.0) * shares[1],
        day: day.extend(0.0) * shares[2],
        emergency: emergency.extend(0.0),
    }
}

fn mix_light(
    (playback, stacking, quality): (Res<Playback>, Res<Stacking>, Res<Quality>),
    stock: Res<Stock>,
    mut lighting: ResMut<Lighting>,
    mut surfaces: ResMut<Assets<Surface>>,
) {
    for (light, floor) in lighting.0.iter_mut().zip(playback.site().floors()) {
        light.lamps = lamps(&light.map, stacking.showing(floor.id), stacking.floor_height_m(floor.id), is_alarm(&playback), *quality);
    }
    for ((floor, ..), handle) in &stock.surfaces {
        let lamps = lighting.0[floor.index()].lamps;
        if let Some(mut surface) = surfaces.get_mut(handle).filter(|surface| surface.lamps != lamps) {
            surface.lamps = lamps;
        }
    }
}
