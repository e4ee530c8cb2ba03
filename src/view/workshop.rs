//! Puts models into the world, in the materials of the chosen quality.

use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use image::RgbaImage;

use super::lighting::{Lighting, mix_light};
use super::model::{Batch, Layer, Model, Pass};
use super::patterns::{Grain, Pattern, paint, texture};
use super::quality::Quality;
use super::schedule::{OnSite, Staging};
use super::sight::Part;
use super::surface::{Surface, Variant};
use crate::sim::FloorId;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, stock_up).add_systems(PostUpdate, relight.after(mix_light).in_set(Staging));
}

/// The built-in patterns, and the materials made so far.
#[derive(Resource)]
pub(super) struct Stock {
    patterns: Handle<Image>,
    /// By the floor whose light they get, their variant and their texture.
    pub surfaces: HashMap<(FloorId, Variant, AssetId<Image>), Handle<Surface>>,
    standard: Handle<StandardMaterial>,
    standard_glass: Handle<StandardMaterial>,
}

fn stock_up(world: &mut World) {
    let (quality, patterns, grain) = (*world.resource::<Quality>(), Pattern::all(), Grain::new());
    let size = UVec2::splat(if quality == Quality::High { 512 } else { 256 });
    let layers = patterns.iter().map(|pattern| paint(size, |uv| pattern.colour(uv, &grain))).collect();
    let stock = Stock {
        patterns: world.add_asset(texture(layers, quality)),
        surfaces: HashMap::new(),
        standard: world.add_asset(StandardMaterial::default()),
        standard_glass: world.add_asset(StandardMaterial { alpha_mode: AlphaMode::Blend, ..default() }),
    };
    world.insert_resource(stock);
}

fn relight(lighting: Res<Lighting>, stock: Res<Stock>, mut surfaces: ResMut<Assets<Surface>>) {
    for ((floor, ..), handle) in &stock.surfaces {
        let (bearings, image) = lighting.of(*floor);
        if let Some(mut surface) =
            surfaces.get_mut(handle).filter(|old| old.bearings != bearings || old.light_map != image)
        {
            (surface.bearings, surface.light_map) = (bearings, image);
        }
    }
}

#[derive(SystemParam)]
pub(super) struct Workshop<'w, 's> {
    pub commands: Commands<'w, 's>,
    pub quality: Res<'w, Quality>,
    lighting: Res<'w, Lighting>,
    stock: ResMut<'w, Stock>,
    meshes: ResMut<'w, Assets<Mesh>>,
    images: ResMut<'w, Assets<Image>>,
    surfaces: ResMut<'w, Assets<Surface>>,
}

impl Workshop<'_, '_> {
    /// A texture to use in place of the built-in patterns.
    pub fn texture(&mut self, picture: RgbaImage) -> Handle<Image> {
        self.images.add(texture(vec![picture], *self.quality))
    }

    /// Spawns a model that stands on a floor, and is shown as its layers say.
    pub fn build(&mut self, floor: FloorId, model: Model, texture: Option<&Handle<Image>>) -> Vec<Entity> {
        let spawn = |(layer, batch): (Layer, Batch)| {
            let part = Part { floor, layer, bounds: batch.bounds() };
            let mut entity = self.spawn(batch, floor, self.variant(layer.pass(), false), texture);
            if matches!(layer, Layer::Glass | Layer::Alarm | Layer::Beacon) {
                entity.insert(NotShadowCaster);
            }
            entity.insert(part).id()
        };
        model.into_batches().map(spawn).collect()
    }

    /// Spawns a model under one entity, which the caller places and hides.
    pub fn build_loose(
        &mut self,
        lit_as: FloorId,
        model: Model,
        pass: Pass,
        texture: Option<&Handle<Image>>,
    ) -> Entity {
        let parent = self.commands.spawn((Transform::default(), Visibility::default(), OnSite)).id();
        for (_, batch) in model.into_batches() {
            let mut entity = self.spawn(batch, lit_as, self.variant(pass, true), texture);
            entity.insert(ChildOf(parent));
            if pass == Pass::Backdrop {
                entity.insert(NotShadowCaster);
            }
        }
        parent
    }

    fn variant(&self, pass: Pass, is_loose: bool) -> Variant {
        Variant { pass, is_loose, is_physical: *self.quality == Quality::High }
    }

    fn spawn(
        &mut self,
        batch: Batch,
        floor: FloorId,
        variant: Variant,
        texture: Option<&Handle<Image>>,
    ) -> EntityCommands<'_> {
        let mut entity = self.commands.spawn((Mesh3d(self.meshes.add(batch.into_mesh())), OnSite));
        let stock = &mut *self.stock;
        if *self.quality == Quality::Plain {
            let material = if variant.pass == Pass::Glass { &stock.standard_glass } else { &stock.standard };
            entity.insert(MeshMaterial3d(material.clone()));
        } else {
            let patterns = texture.unwrap_or(&stock.patterns);
            let material = stock.surfaces.entry((floor, variant, patterns.id())).or_insert_with(|| {
                let (bearings, light_map) = self.lighting.of(floor);

                self.surfaces.add(Surface { bearings, patterns: patterns.clone(), light_map, variant })
            });
            entity.insert(MeshMaterial3d(material.clone()));
        }
        entity
    }
}
