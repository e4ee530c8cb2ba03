//! Puts models into the world, in the materials of the chosen quality.

use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use image::RgbaImage;

use super::material::Variant;
use super::{Grain, Pass, Pattern, Surface, paint_layers, texture};
use crate::sim::FloorId;
use crate::view::Quality;
use crate::view::lighting::Lighting;
use crate::view::model::{Batch, Model};
use crate::view::sight::{Layer, Part};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, stock_up.before(crate::view::Construction));
}

/// The built-in patterns, and the materials made so far.
#[derive(Resource)]
pub(in crate::view) struct Stock {
    patterns: Handle<Image>,
    /// By the floor whose light they get, their pass and their texture.
    pub surfaces: HashMap<(FloorId, Pass, AssetId<Image>), Handle<Surface>>,
    standard: Handle<StandardMaterial>,
    standard_glass: Handle<StandardMaterial>,
}

fn stock_up(world: &mut World) {
    let (quality, patterns, grain) = (*world.resource::<Quality>(), Pattern::all(), Grain::new());
    let size = UVec2::splat(if quality == Quality::High { 512 } else { 256 });
    let layers = paint_layers(size, patterns.len(), |layer, uv| patterns[layer].colour(uv, &grain));
    let stock = Stock {
        patterns: world.add_asset(texture(layers, quality)),
        surfaces: HashMap::new(),
        standard: world.add_asset(StandardMaterial::default()),
        standard_glass: world.add_asset(StandardMaterial { alpha_mode: AlphaMode::Blend, ..default() }),
    };
    world.insert_resource(stock);
}

#[derive(SystemParam)]
pub(in crate::view) struct Workshop<'w, 's> {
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
            let mut entity = self.spawn(batch, floor, layer.pass(), texture);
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
        let parent = self.commands.spawn((Transform::default(), Visibility::default())).id();
        for (_, batch) in model.into_batches() {
            let mut entity = self.spawn(batch, lit_as, pass, texture);
            entity.insert(ChildOf(parent));
            if pass == Pass::Backdrop {
                entity.insert(NotShadowCaster);
            }
        }
        parent
    }

    fn spawn(
        &mut self,
        batch: Batch,
        floor: FloorId,
        pass: Pass,
        texture: Option<&Handle<Image>>,
    ) -> EntityCommands<'_> {
        let mut entity = self.commands.spawn(Mesh3d(self.meshes.add(batch.into_mesh())));
        let stock = &mut *self.stock;
        if *self.quality == Quality::Plain {
            let material = if pass == Pass::Glass { &stock.standard_glass } else { &stock.standard };
            entity.insert(MeshMaterial3d(material.clone()));
        } else {
            let patterns = texture.unwrap_or(&stock.patterns);
            let material = stock.surfaces.entry((floor, pass, patterns.id())).or_insert_with(|| {
                let (lamps, light_map) = self.lighting.of(floor);
                let variant = Variant { pass, is_physical: *self.quality == Quality::High };
                self.surfaces.add(Surface { lamps, patterns: patterns.clone(), light_map, variant })
            });
            entity.insert(MeshMaterial3d(material.clone()));
        }
        entity
    }
}
