//! Builds meshes out of regions of the plan, with the light baked in.

use std::ops::Range;

use bevy::asset::RenderAssetUsages;
use bevy::ecs::system::SystemParam;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

use super::materials::Baked;
use super::palette::{AMBIENT, SUN};
use super::to_world;
use crate::geometry::Region;

/// Less light reaches the foot of an upright face.
const FOOT_LIGHT: f32 = 0.72;

#[derive(Default)]
pub(super) struct Model {
    positions: Vec<Vec3>,
    colours: Vec<[f32; 4]>,
}

/// A surface's colour, and how strongly one-metre tiles show on it.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    pub colour: LinearRgba,
    pub tile_contrast: f32,
}

impl From<Srgba> for Paint {
    fn from(colour: Srgba) -> Self {
        Self { colour: colour.into(), tile_contrast: 0.0 }
    }
}

impl Paint {
    #[must_use]
    pub fn dimmed(self, light: f32) -> Self {
        Self { colour: self.colour * light, ..self }
    }
}

impl Model {
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// A level surface, seen from above.
    pub fn add_flat(&mut self, region: &Region, height_m: f32, paint: impl Into<Paint>) {
        let paint = paint.into();
        for corner in region.triangles().flatten() {
            self.add_vertex(to_world(corner, height_m), paint);
        }
    }

    /// The upright faces around a region.
    pub fn add_sides(&mut self, region: &Region, heights_m: Range<f32>, paint: impl Into<Paint>) {
        let paint = paint.into();
        for edge in region.edges() {
            let at = |height_m: f32| [edge.start, edge.end].map(|corner| to_world(corner, height_m));
            self.add_face(at(heights_m.start), at(heights_m.end), paint);
        }
    }

    /// A region raised to a block.
    pub fn add_block(&mut self, region: &Region, heights_m: Range<f32>, sides: Srgba, top: Srgba) {
        self.add_flat(region, heights_m.end, top);
        self.add_sides(region, heights_m, sides);
    }

    /// A four-cornered face. Seen from its front, both edges run from left to right.
    pub fn add_face(&mut self, foot: [Vec3; 2], head: [Vec3; 2], paint: Paint) {
        let normal = (foot[1] - head[0]).cross(head[1] - foot[0]).normalize_or_zero();
        let lit = paint.dimmed(AMBIENT + (1.0 - AMBIENT) * (normal.dot(SUN) / SUN.y).clamp(-0.2, 1.0));
        let low = lit.dimmed(FOOT_LIGHT);
        for (corner, paint) in
            [(foot[0], low), (foot[1], low), (head[1], lit), (foot[0], low), (head[1], lit), (head[0], lit)]
        {
            self.add_vertex(corner, paint);
        }
    }

    /// Each three make an anticlockwise triangle.
    pub fn add_vertex(&mut self, position: Vec3, paint: Paint) {
        self.positions.push(position);
        self.colours.push(paint.colour.with_alpha(paint.tile_contrast).to_f32_array());
    }
}

/// Puts models into the world.
#[derive(SystemParam)]
pub(super) struct Workshop<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    materials: ResMut<'w, Assets<Baked>>,
}

impl Workshop<'_, '_> {
    pub fn despawn(&mut self, model: Entity) {
        self.commands.entity(model).despawn();
    }

    pub fn spawn(&mut self, model: Model) -> EntityCommands<'_> {
        let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, model.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, model.colours);
        self.commands.spawn((Mesh3d(self.meshes.add(mesh)), MeshMaterial3d(self.materials.add(Baked::default()))))
    }
}
