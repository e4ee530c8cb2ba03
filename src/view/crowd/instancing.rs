//! Draws the parts of all figures. Their places and colours go to the GPU in one texture. A shape's mesh holds a few
//! copies of it, and is instanced as often as needed, so there is one draw a shape for any number of people.

use bevy::asset::RenderAssetUsages;
use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::Affine3A;
use bevy::mesh::{MeshTag, MeshVertexBufferLayoutRef};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::{
    AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError, TextureDimension,
};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use bevy::render::{ExtractSchedule, MainWorld, Render, RenderApp, RenderSystems};
use bevy::shader::ShaderRef;
use bytemuck::{Pod, Zeroable};

use super::part_mesh::{FIRST, PartMesh};
use super::{body, head};
use crate::view::palette::SUN;
use crate::view::person::{BodyPart, Rgba8};
use crate::view::playback::Playback;
use crate::view::scene_camera::Quality;
use crate::view::schedule::{SiteEntity, SpawnSite};
use crate::view::{item_texture, shaders};

/// A mesh has about this many vertices. Each instance costs a software renderer as much as dozens of vertices do.
const VERTICES_PER_MESH: usize = 400;
/// No shape has so few vertices that its mesh has more copies than this.
const MOST_COPIES: usize = 100;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<CrowdMaterial>::default())
        .init_resource::<PartInstances>()
        .add_systems(SpawnSite, create_instance_buffer);
    app.sub_app_mut(RenderApp)
        .init_resource::<PackedParts>()
        .add_systems(ExtractSchedule, extract_parts)
        .add_systems(Render, upload.in_set(RenderSystems::PrepareResources));
}

/// One part of one figure, as the shader reads it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct PartInstance {
    /// The rows of the matrix from the part to the world.
    rows: [[f32; 4]; 3],
    colours: [Rgba8; 3],
    /// As a share of [`Self::BRIGHTEST`].
    light: Rgba8,
}

impl PartInstance {
    pub const BRIGHTEST: f32 = 2.0;

    pub fn new(place: Affine3A, colours: [Rgba8; 3], light: Rgba8) -> Self {
        Self { rows: [0, 1, 2].map(|row| Mat4::from(place).row(row).to_array()), colours, light }
    }
}

/// The parts in this picture, by [`PartShape::index`].
#[derive(Resource)]
pub(super) struct PartInstances([Option<(PartShape, Vec<PartInstance>)>; PartShape::COUNT]);

impl Default for PartInstances {
    fn default() -> Self {
        Self(std::array::from_fn(|_| None))
    }
}

impl PartInstances {
    pub fn add(&mut self, shape: PartShape, part: PartInstance) {
        self.0[shape.index()].get_or_insert_with(|| (shape, Vec::new())).1.push(part);
    }

    pub fn by_shape(&self) -> impl Iterator<Item = &(PartShape, Vec<PartInstance>)> {
        self.0.iter().flatten()
    }
}

#[derive(Resource)]
pub(super) struct InstanceBuffer {
    material: Handle<CrowdMaterial>,
    texture: Handle<Image>,
    /// In parts.
    capacity: usize,
    /// What goes into the texture.
    packed: Vec<u8>,
    /// By [`PartShape::index`].
    batches: [Option<ShapeBatch>; PartShape::COUNT],
}

/// The mesh of one shape, and the entities that show it.
struct ShapeBatch {
    mesh: Handle<Mesh>,
    copies: usize,
    instances: Vec<Entity>,
}

fn create_instance_buffer(
    (playback, quality, device): (Res<Playback>, Res<Quality>, Res<RenderDevice>),
    (mut materials, mut images): (ResMut<Assets<CrowdMaterial>>, ResMut<Assets<Image>>),
    mut commands: Commands,
) {
    let parts = most_parts(playback.site().ids() as usize, *quality) + MOST_COPIES * PartShape::COUNT;
    let size = item_texture::size_for(parts * size_of::<PartInstance>(), &device);
    let texture = images.add(Image::new_uninit(
        size,
        TextureDimension::D2,
        item_texture::FORMAT,
        RenderAssetUsages::RENDER_WORLD,
    ));
    let capacity = item_texture::capacity_bytes(size) / size_of::<PartInstance>();
    let material = materials.add(CrowdMaterial { parts: texture.clone(), sun: SUN.extend(0.0), quality: *quality });
    let batches = std::array::from_fn(|_| None);
    commands.insert_resource(InstanceBuffer { material, texture, capacity, packed: Vec::new(), batches });
}

/// Shows as many instances of each shape as its parts need, and tells each where its parts begin.
pub(super) fn show_parts(
    mut parts: ResMut<PartInstances>,
    mut instance_buffer: ResMut<InstanceBuffer>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut instances: Query<(&mut MeshTag, &mut Visibility)>,
    mut commands: Commands,
) {
    let InstanceBuffer { material, capacity, packed, batches, .. } = &mut *instance_buffer;
    packed.clear();
    for (shape, parts) in parts.by_shape() {
        let batch = batches[shape.index()].get_or_insert_with(|| {
            let part_mesh = shape.part_mesh();
            let copies = (VERTICES_PER_MESH / part_mesh.vertices()).clamp(1, MOST_COPIES);
            ShapeBatch { mesh: meshes.add(part_mesh.mesh(copies)), copies, instances: Vec::new() }
        });
        let first = packed.len() / size_of::<PartInstance>();
        let needed = parts.len().div_ceil(batch.copies).min((*capacity - first) / batch.copies);
        packed.extend_from_slice(bytemuck::cast_slice(parts));
        // The spare copies shrink to a point.
        packed.resize((first + needed * batch.copies) * size_of::<PartInstance>(), 0);

        let tag = |instance: usize| MeshTag((first + instance * batch.copies) as u32);
        for (instance, &entity) in batch.instances.iter().enumerate() {
            let Ok((mut its_tag, mut visibility)) = instances.get_mut(entity) else { continue };
            visibility.set_if_neq(if instance < needed { Visibility::Visible } else { Visibility::Hidden });
            if instance < needed {
                its_tag.set_if_neq(tag(instance));
            }
        }
        for instance in batch.instances.len()..needed {
            let bundle =
                (Mesh3d(batch.mesh.clone()), MeshMaterial3d(material.clone()), tag(instance), NoFrustumCulling);
            batch.instances.push(commands.spawn((bundle, SiteEntity)).id());
        }
    }
    parts.0.iter_mut().flatten().for_each(|(_, parts)| parts.clear());
}

/// Those of the picture that is being drawn.
#[derive(Resource, Default)]
struct PackedParts {
    texture: AssetId<Image>,
    bytes: Vec<u8>,
}

fn extract_parts(mut main_world: ResMut<MainWorld>, mut parts: ResMut<PackedParts>) {
    if let Some(mut instances) = main_world.get_resource_mut::<InstanceBuffer>() {
        parts.bytes.clear();
        parts.texture = instances.texture.id();
        std::mem::swap(&mut parts.bytes, &mut instances.packed);
    }
}

fn upload(mut parts: ResMut<PackedParts>, images: Res<RenderAssets<GpuImage>>, queue: Res<RenderQueue>) {
    if let Some(image) = images.get(parts.texture).filter(|_| !parts.bytes.is_empty()) {
        item_texture::write(&queue, &image.texture, &mut parts.bytes);
    }
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Quality)]
struct CrowdMaterial {
    #[texture(0, sample_type = "u_int", visibility(vertex))]
    parts: Handle<Image>,
    #[uniform(1)]
    sun: Vec4,
    quality: Quality,
}

impl From<&CrowdMaterial> for Quality {
    fn from(material: &CrowdMaterial) -> Self {
        material.quality
    }
}

impl Material for CrowdMaterial {
    fn vertex_shader() -> ShaderRef {
        shaders::FIGURE.into()
    }

    fn fragment_shader() -> ShaderRef {
        shaders::FIGURE.into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        shaders::FIGURE.into()
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        if key.bind_group_data != Quality::Light {
            descriptor.vertex.shader_defs.push("LIT_PER_PIXEL".into());
            descriptor.fragment.iter_mut().for_each(|fragment| fragment.shader_defs.push("LIT_PER_PIXEL".into()));
        }
        Ok(())
    }
}

/// A part, with many sides or with few. Each shape that is in the picture is one draw, however often it occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PartShape {
    pub part: BodyPart,
    pub is_fine: bool,
}

impl PartShape {
    pub const COUNT: usize = 2 * (BodyPart::Speck as usize + 1);

    pub fn index(self) -> usize {
        2 * self.part as usize + usize::from(self.is_fine)
    }

    pub fn part_mesh(self) -> PartMesh {
        let build: fn(&mut PartMesh) = match self.part {
            BodyPart::Head => head::head,
            BodyPart::ShortHair => head::short_hair,
            BodyPart::Quiff => head::quiff,
            BodyPart::Curls => head::curls,
            BodyPart::Bob => head::bob,
            BodyPart::Bun => head::bun,
            BodyPart::Ponytail => head::ponytail,
            BodyPart::LongHair => head::long_hair,
            BodyPart::Beard => head::beard,
            BodyPart::Glasses => head::glasses,
            BodyPart::Cap => head::cap,
            BodyPart::SunHat => head::sun_hat,
            BodyPart::PeakedCap => head::peaked_cap,
            BodyPart::Helmet => head::helmet,
            BodyPart::Shirt => body::shirt,
            BodyPart::Blouse => body::blouse,
            BodyPart::Hips => body::hips,
            BodyPart::Skirt => body::skirt,
            BodyPart::UpperArm => body::upper_arm,
            BodyPart::Forearm => body::forearm,
            BodyPart::Thigh => body::thigh,
            BodyPart::Shin => body::shin,
            BodyPart::Shoe => body::shoe,
            BodyPart::LifeJacket => body::life_jacket,
            BodyPart::Vest => body::vest,
            BodyPart::BreathingSet => body::breathing_set,
            BodyPart::Rucksack => body::rucksack,
            BodyPart::Cane => body::cane,
            BodyPart::Wheelchair => body::wheelchair,
            BodyPart::Trunk => body::trunk,
            BodyPart::Leg => body::leg,
            // A unit cube that stands on the origin.
            BodyPart::Column => |mesh: &mut PartMesh| mesh.block(FIRST, Vec3::Y * 0.5, Vec3::splat(0.5)),
            BodyPart::Speck => body::speck,
        };
        let mut part_mesh = PartMesh::new(self.is_fine);
        build(&mut part_mesh);
        part_mesh
    }
}

struct LodBudget {
    lod: Lod,
    /// The least height in the picture.
    from_px: f32,
    most_figures: usize,
}

/// The detail of each figure, given their heights in the picture from the largest down.
pub(super) fn lods(heights_px: impl Iterator<Item = f32>, quality: Quality) -> impl Iterator<Item = Lod> {
    let allow = |lod, from_px, most_figures| LodBudget { lod, from_px, most_figures };
    let mut budgets = match quality {
        Quality::High => [allow(Lod::Near, 60.0, 300), allow(Lod::Middle, 16.0, 3000), allow(Lod::Far, 6.0, 30_000)],
        _ => [allow(Lod::Near, 100.0, 40), allow(Lod::Middle, 32.0, 160), allow(Lod::Far, 10.0, 1500)],
    };
    heights_px.map(move |height_px| {
        let budget = budgets.iter_mut().find(|left| left.most_figures > 0 && height_px >= left.from_px);
        budget.map_or(Lod::Speck, |budget| {
            budget.most_figures -= 1;
            budget.lod
        })
    })
}

/// The most parts that so many people are ever drawn with.
pub(super) fn most_parts(people: usize, quality: Quality) -> usize {
    let parts_of_one = |lod| match lod {
        Lod::Near | Lod::Middle => 19,
        Lod::Far => 4,
        Lod::Speck => 1,
    };
    lods(std::iter::repeat_n(f32::INFINITY, people), quality).map(parts_of_one).sum()
}

/// How finely a figure is drawn: by its size in the picture, and within a budget that the largest get first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lod {
    /// With a face and all its gear.
    Near,
    /// The same parts, with few sides.
    Middle,
    /// A trunk on two legs.
    Far,
    Speck,
}
