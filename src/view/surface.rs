//! The material of everything built, and the spawning of meshes in it. On a software renderer, Bevy's standard material
//! costs many times as much.

use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;
use image::RgbaImage;

use super::culling::CulledMesh;
use super::lighting::{FloorUniform, Lighting, mix_light};
use super::mesh::{MeshChunk, MeshLayer, MeshSet, Pass};
use super::scene_camera::Quality;
use super::schedule::{SceneSystems, SiteEntity};
use super::shaders;
use super::textures::{Noise, Pattern, paint, painted_once, texture};
use crate::sim::FloorId;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<SurfaceMaterial>::default())
        .add_systems(Startup, create_surface_assets)
        .add_systems(PostUpdate, update_light_maps.after(mix_light).in_set(SceneSystems));
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(SurfaceKey)]
pub(super) struct SurfaceMaterial {
    #[uniform(0)]
    floor_uniform: FloorUniform,
    #[texture(1, dimension = "2d_array")]
    #[sampler(2)]
    patterns: Handle<Image>,
    #[texture(3)]
    #[sampler(4)]
    light_map: Handle<Image>,
    key: SurfaceKey,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SurfaceKey {
    pass: Pass,
    /// Whether Bevy's lights and shadows are added to the baked light.
    is_physical: bool,
    /// Whether it has a transform of its own. Without a GPU, fetching one is most of the work for a vertex.
    is_movable: bool,
}

impl From<&SurfaceMaterial> for SurfaceKey {
    fn from(surface: &SurfaceMaterial) -> Self {
        surface.key
    }
}

impl Material for SurfaceMaterial {
    fn vertex_shader() -> ShaderRef {
        shaders::SURFACE.into()
    }

    fn fragment_shader() -> ShaderRef {
        shaders::SURFACE.into()
    }

    /// Bevy orders its phases by alpha mode. Only glass is in fact blended, and nothing is masked.
    fn alpha_mode(&self) -> AlphaMode {
        match self.key.pass {
            Pass::Glass => AlphaMode::Blend,
            _ if self.key.is_physical => AlphaMode::Opaque,
            Pass::First => AlphaMode::Opaque,
            Pass::Late => AlphaMode::Mask(0.0),
            Pass::Outer | Pass::Backdrop => AlphaMode::Blend,
        }
    }

    /// These come before all that is truly transparent.
    fn depth_bias(&self) -> f32 {
        match self.key.pass {
            Pass::Outer => -2e6,
            Pass::Backdrop => -1e6,
            _ => 0.0,
        }
    }

    fn enable_prepass() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let SurfaceKey { pass, is_physical, is_movable } = key.bind_group_data;
        let is_outdoors = matches!(pass, Pass::Outer | Pass::Backdrop);
        let Some(fragment) = &mut descriptor.fragment else { return Ok(()) };
        let switches = [("PHYSICAL", is_physical), ("MOVABLE", is_movable), ("OUTDOORS", is_outdoors)];
        for (name, _) in switches.into_iter().chain([("GLASS", pass == Pass::Glass)]).filter(|(_, is_on)| *is_on) {
            descriptor.vertex.shader_defs.push(name.into());
            fragment.shader_defs.push(name.into());
        }
        if is_outdoors {
            fragment.targets.iter_mut().flatten().for_each(|target| target.blend = None);
            descriptor.depth_stencil.iter_mut().for_each(|depth| depth.depth_write_enabled = Some(true));
        }
        Ok(())
    }
}

/// The built-in patterns, and the materials made so far.
#[derive(Resource)]
pub(super) struct SurfaceAssets {
    patterns: Handle<Image>,
    /// By the floor whose light they get, their key and their texture.
    pub surfaces: HashMap<(FloorId, SurfaceKey, AssetId<Image>), Handle<SurfaceMaterial>>,
    standard: Handle<StandardMaterial>,
    standard_glass: Handle<StandardMaterial>,
}

fn create_surface_assets(world: &mut World) {
    let (quality, patterns, noise) = (*world.resource::<Quality>(), Pattern::all(), Noise::new());
    let size = UVec2::splat(if quality == Quality::High { 512 } else { 256 });
    let layers = || patterns.iter().map(|pattern| paint(size, |uv| pattern.colour(uv, &noise))).collect();
    let assets = SurfaceAssets {
        patterns: world.add_asset(painted_once("patterns", quality, layers)),
        surfaces: HashMap::new(),
        standard: world.add_asset(StandardMaterial::default()),
        standard_glass: world.add_asset(StandardMaterial { alpha_mode: AlphaMode::Blend, ..default() }),
    };
    world.insert_resource(assets);
}

fn update_light_maps(
    lighting: Res<Lighting>,
    assets: Res<SurfaceAssets>,
    mut surfaces: ResMut<Assets<SurfaceMaterial>>,
) {
    for ((floor, ..), handle) in &assets.surfaces {
        let (floor_uniform, image) = lighting.of(*floor);
        let is_stale = |old: &SurfaceMaterial| old.floor_uniform != floor_uniform || old.light_map != image;
        if let Some(mut surface) = surfaces.get_mut(handle).filter(|old| is_stale(old)) {
            (surface.floor_uniform, surface.light_map) = (floor_uniform, image);
        }
    }
}

/// `None` for the built-in patterns.
type Texture<'a> = Option<&'a Handle<Image>>;

#[derive(SystemParam)]
pub(super) struct MeshSpawner<'w, 's> {
    pub commands: Commands<'w, 's>,
    pub quality: Res<'w, Quality>,
    lighting: Res<'w, Lighting>,
    assets: ResMut<'w, SurfaceAssets>,
    meshes: ResMut<'w, Assets<Mesh>>,
    pub images: ResMut<'w, Assets<Image>>,
    surfaces: ResMut<'w, Assets<SurfaceMaterial>>,
}

impl MeshSpawner<'_, '_> {
    /// A texture to use in place of the built-in patterns.
    pub fn texture(&mut self, picture: RgbaImage) -> Handle<Image> {
        self.images.add(texture(vec![picture], *self.quality))
    }

    /// Spawns meshes that stand on a floor, and are shown as their layers say.
    pub fn spawn(&mut self, floor: FloorId, mesh: MeshSet, texture: Texture) -> Vec<Entity> {
        let spawn = |(layer, chunk): (MeshLayer, MeshChunk)| {
            let part = CulledMesh { floor, layer, bounds: chunk.bounds() };
            let mut entity = self.spawn_chunk(chunk, floor, self.key(layer.pass(), false), texture);
            if matches!(layer, MeshLayer::Glass | MeshLayer::Alarm | MeshLayer::Beacon) {
                entity.insert(NotShadowCaster);
            }
            entity.insert(part).id()
        };
        mesh.into_chunks().map(spawn).collect()
    }

    /// Spawns meshes under one entity, which the caller places and hides.
    pub fn spawn_movable(&mut self, lit_as: FloorId, mesh: MeshSet, pass: Pass, texture: Texture) -> Entity {
        let parent = self.commands.spawn((Transform::default(), Visibility::default(), SiteEntity)).id();
        for (_, chunk) in mesh.into_chunks() {
            let mut entity = self.spawn_chunk(chunk, lit_as, self.key(pass, true), texture);
            entity.insert(ChildOf(parent));
            if pass == Pass::Backdrop {
                entity.insert(NotShadowCaster);
            }
        }
        parent
    }

    fn key(&self, pass: Pass, is_movable: bool) -> SurfaceKey {
        SurfaceKey { pass, is_movable, is_physical: *self.quality == Quality::High }
    }

    fn spawn_chunk(
        &mut self,
        chunk: MeshChunk,
        floor: FloorId,
        key: SurfaceKey,
        texture: Texture,
    ) -> EntityCommands<'_> {
        let mut entity = self.commands.spawn((Mesh3d(self.meshes.add(chunk.into_mesh())), SiteEntity));
        let assets = &mut *self.assets;
        if *self.quality == Quality::Plain {
            let material = if key.pass == Pass::Glass { &assets.standard_glass } else { &assets.standard };
            entity.insert(MeshMaterial3d(material.clone()));
        } else {
            let patterns = texture.unwrap_or(&assets.patterns);
            let material = assets.surfaces.entry((floor, key, patterns.id())).or_insert_with(|| {
                let (floor_uniform, light_map) = self.lighting.of(floor);
                self.surfaces.add(SurfaceMaterial { floor_uniform, patterns: patterns.clone(), light_map, key })
            });
            entity.insert(MeshMaterial3d(material.clone()));
        }
        entity
    }
}
