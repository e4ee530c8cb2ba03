//! Draws the pieces of all figures. Their places and colours go to the GPU in one buffer. A shape's mesh holds a few
//! copies of it, and is instanced as often as needed, so there is one draw a shape for any number of people.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::math::Affine3A;
use bevy::mesh::{MeshTag, MeshVertexBufferLayoutRef};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, Buffer, BufferDescriptor, BufferUsages, RenderPipelineDescriptor, SpecializedMeshPipelineError,
};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::{Extract, ExtractSchedule, RenderApp};
use bevy::shader::ShaderRef;
use bytemuck::{Pod, Zeroable};

use super::detail::most_pieces;
use super::shape::Shape;
use crate::view::palette::SUN;
use crate::view::person::Dye;
use crate::view::playback::Playback;
use crate::view::quality::Quality;
use crate::view::schedule::{Construction, OnSite};
use crate::view::shaders;

/// A mesh has about this many vertices. Each instance costs a software renderer as much as dozens of vertices do.
const VERTICES_PER_MESH: usize = 400;
/// No shape has so few vertices that its mesh has more copies than this.
const MOST_COPIES: usize = 100;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<Cloth>::default())
        .init_resource::<Pieces>()
        .add_systems(Construction, open_wardrobe);
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, upload);
}

/// One part of one figure, as the shader reads it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Piece {
    /// The rows of the matrix from the part to the world.
    rows: [[f32; 4]; 3],
    dyes: [Dye; 3],
    /// As a share of [`Self::BRIGHTEST`].
    light: Dye,
}

impl Piece {
    pub const BRIGHTEST: f32 = 2.0;

    pub fn new(place: Affine3A, dyes: [Dye; 3], light: Dye) -> Self {
        Self { rows: [0, 1, 2].map(|row| Mat4::from(place).row(row).to_array()), dyes, light }
    }
}

/// The pieces in this picture, by [`Shape::index`].
#[derive(Resource)]
pub(super) struct Pieces([Option<(Shape, Vec<Piece>)>; Shape::COUNT]);

impl Default for Pieces {
    fn default() -> Self {
        Self(std::array::from_fn(|_| None))
    }
}

impl Pieces {
    pub fn add(&mut self, shape: Shape, piece: Piece) {
        self.0[shape.index()].get_or_insert_with(|| (shape, Vec::new())).1.push(piece);
    }

    pub fn by_shape(&self) -> impl Iterator<Item = &(Shape, Vec<Piece>)> {
        self.0.iter().flatten()
    }

    fn clear(&mut self) {
        self.0.iter_mut().flatten().for_each(|(_, pieces)| pieces.clear());
    }
}

#[derive(Resource)]
pub(super) struct Wardrobe {
    material: Handle<Cloth>,
    buffer: Buffer,
    /// What goes into the buffer.
    packed: Vec<Piece>,
    /// By [`Shape::index`].
    racks: [Option<Rack>; Shape::COUNT],
}

/// The mesh of one shape, and the entities that show it.
struct Rack {
    mesh: Handle<Mesh>,
    copies: usize,
    instances: Vec<Entity>,
}

fn open_wardrobe(
    (playback, quality, device): (Res<Playback>, Res<Quality>, Res<RenderDevice>),
    mut materials: ResMut<Assets<Cloth>>,
    mut commands: Commands,
) {
    let pieces = most_pieces(playback.site().ids() as usize, *quality) + MOST_COPIES * Shape::COUNT;
    let buffer = device.create_buffer(&BufferDescriptor {
        label: Some("pieces of figures"),
        size: ((pieces * size_of::<Piece>()) as u64).min(device.limits().max_storage_buffer_binding_size),
        usage: BufferUsages::STORAGE | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let material = materials.add(Cloth { pieces: buffer.clone(), sun: SUN.extend(0.0), quality: *quality });
    commands.insert_resource(Wardrobe { material, buffer, packed: Vec::new(), racks: std::array::from_fn(|_| None) });
}

/// Shows as many instances of each shape as its pieces need, and tells each where its pieces begin.
pub(super) fn show_pieces(
    mut pieces: ResMut<Pieces>,
    mut wardrobe: ResMut<Wardrobe>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut instances: Query<(&mut MeshTag, &mut Visibility)>,
    mut commands: Commands,
) {
    let Wardrobe { material, buffer, packed, racks } = &mut *wardrobe;
    packed.clear();
    for (shape, pieces) in pieces.by_shape() {
        let rack = racks[shape.index()].get_or_insert_with(|| {
            let sculpture = shape.sculpture();
            let copies = (VERTICES_PER_MESH / sculpture.vertices()).clamp(1, MOST_COPIES);
            Rack { mesh: meshes.add(sculpture.mesh(copies)), copies, instances: Vec::new() }
        });
        let room = (buffer.size() as usize / size_of::<Piece>() - packed.len()) / rack.copies;
        let (first, needed) = (packed.len(), pieces.len().div_ceil(rack.copies).min(room));
        packed.extend(pieces);
        // The spare copies shrink to a point.
        packed.resize(first + needed * rack.copies, Piece::zeroed());

        let tag = |instance: usize| MeshTag((first + instance * rack.copies) as u32);
        for (instance, &entity) in rack.instances.iter().enumerate() {
            let Ok((mut its_tag, mut visibility)) = instances.get_mut(entity) else { continue };
            visibility.set_if_neq(if instance < needed { Visibility::Visible } else { Visibility::Hidden });
            if instance < needed {
                its_tag.set_if_neq(tag(instance));
            }
        }
        for instance in rack.instances.len()..needed {
            let parts = (Mesh3d(rack.mesh.clone()), MeshMaterial3d(material.clone()), tag(instance), NoFrustumCulling);
            rack.instances.push(commands.spawn((parts, OnSite)).id());
        }
    }
    pieces.clear();
}

/// Written any earlier, the buffer would change under the picture that is still being drawn.
fn upload(wardrobe: Extract<Option<Res<Wardrobe>>>, queue: Res<RenderQueue>) {
    if let Some(wardrobe) = wardrobe.as_ref().filter(|wardrobe| !wardrobe.packed.is_empty()) {
        queue.write_buffer(&wardrobe.buffer, 0, bytemuck::cast_slice(&wardrobe.packed));
    }
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(ClothKey)]
struct Cloth {
    #[storage(0, read_only, buffer, visibility(vertex))]
    pieces: Buffer,
    #[uniform(1)]
    sun: Vec4,
    quality: Quality,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ClothKey {
    is_lit_per_pixel: bool,
}

impl From<&Cloth> for ClothKey {
    fn from(cloth: &Cloth) -> Self {
        Self { is_lit_per_pixel: cloth.quality != Quality::Light }
    }
}

impl Material for Cloth {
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
        if key.bind_group_data.is_lit_per_pixel {
            descriptor.vertex.shader_defs.push("LIT_PER_PIXEL".into());
            descriptor.fragment.iter_mut().for_each(|fragment| fragment.shader_defs.push("LIT_PER_PIXEL".into()));
        }
        Ok(())
    }
}
