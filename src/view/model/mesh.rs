//! Gathers faces into meshes.

use std::collections::BTreeMap;

use bevy::asset::RenderAssetUsages;
use bevy::math::{Affine2, Affine3A};
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::layer::Layer;
use super::paint::{Light, Paint};
use crate::geometry::Bounds;
use crate::view::axes::{to_plan, to_world};

/// The side of the squares into which a layer is cut, so that what is out of sight can be left out.
const CHUNK_M: f32 = 12.0;
const RAKING_LIGHT: Vec3 = Vec3::new(-0.75, -0.15, 0.64);

#[derive(Default)]
pub(in crate::view) struct Model {
    batches: BTreeMap<(Layer, [i32; 2]), Batch>,
    /// Where faces go from now on.
    layer: Layer,
    frame: Affine3A,
    is_in_daylight: bool,
}

/// One corner of a face.
#[derive(Clone, Copy)]
pub(in crate::view) struct Corner {
    pub at: Vec3,
    pub normal: Vec3,
    /// In widths of the pattern.
    pub uv: Vec2,
    pub paint: Paint,
}

/// The faces that are shown or hidden together.
#[derive(Default)]
pub(in crate::view) struct Batch {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
    patterns_and_lights: Vec<Vec2>,
    colours: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

impl Model {
    pub fn on(&mut self, layer: Layer) -> &mut Self {
        self.layer = layer;
        self
    }

    /// Builds in another frame, and then goes back to the present frame and layer.
    pub fn placed(&mut self, placement: Affine3A, build: impl FnOnce(&mut Self)) {
        let before = (self.frame, self.layer);
        self.frame *= placement;
        build(self);
        (self.frame, self.layer) = before;
    }

    /// Builds with the origin at a point, and x along a unit vector.
    pub fn at(&mut self, origin: Vec3, x_axis: Vec2, build: impl FnOnce(&mut Self)) {
        let placement = Affine2::from_cols(x_axis, x_axis.perp(), origin.xy());
        self.placed(Affine3A::from_translation(Vec3::Z * origin.z) * upright(placement), build);
    }

    /// Builds what sun and sky light, in place of the floor's lamps.
    pub fn in_daylight(&mut self, build: impl FnOnce(&mut Self)) {
        let before = std::mem::replace(&mut self.is_in_daylight, true);
        self.placed(Affine3A::IDENTITY, build);
        self.is_in_daylight = before;
    }

    /// Builds what is only worth drawing from near by.
    pub fn detail(&mut self, build: impl FnOnce(&mut Self)) {
        let layer = match self.layer {
            Layer::Outdoors => Layer::OutdoorDetail,
            Layer::Furniture => Layer::Detail,
            other => other,
        };
        self.placed(Affine3A::IDENTITY, |model| build(model.on(layer)));
    }

    /// Anticlockwise triangles between the corners.
    pub fn add(&mut self, corners: &[Corner], triangles: impl IntoIterator<Item = [u32; 3]>) {
        let Some(first) = corners.first() else { return };
        let middle = self.frame.transform_point3(first.at.midpoint(corners[corners.len() / 2].at));
        let chunk = if self.layer.is_chunked() { (middle.xy() / CHUNK_M).floor().as_ivec2() } else { IVec2::ZERO };
        let batch = self.batches.entry((self.layer, chunk.to_array())).or_default();
        let (start, is_mirrored) = (batch.positions.len() as u32, self.frame.matrix3.determinant() < 0.0);
        let turn_normal = self.frame.matrix3.inverse().transpose();
        for Corner { at, normal, uv, paint } in corners {
            let (at, normal) = (self.frame.transform_point3(*at), (turn_normal * *normal).normalize_or(Vec3::Z));
            let light = if self.is_in_daylight && paint.light == Light::Room { Light::Day } else { paint.light };
            batch.positions.push(to_world(at.xy(), at.z));
            batch.normals.push(to_world(normal.xy(), normal.z));
            batch.uvs.push(*uv);
            batch.patterns_and_lights.push(Vec2::new(paint.pattern.index() as f32, f32::from(light as u8)));
            let colour = LinearRgba::from(paint.colour)
                * paint.brightness
                * (1.0 - paint.relief * (0.5 - 0.5 * normal.dot(RAKING_LIGHT)));
            batch.colours.push(colour.with_alpha(paint.gloss).to_f32_array());
        }
        let wound = |[a, b, c]: [u32; 3]| if is_mirrored { [a, c, b] } else { [a, b, c] };
        batch.indices.extend(triangles.into_iter().flat_map(wound).map(|index| start + index));
    }

    pub fn into_batches(self) -> impl Iterator<Item = (Layer, Batch)> {
        self.batches
            .into_iter()
            .map(|((layer, _), batch)| (layer, batch))
            .filter(|(_, batch)| !batch.indices.is_empty())
    }
}

/// A placement in the plan that leaves heights alone.
pub(in crate::view) fn upright(Affine2 { matrix2, translation }: Affine2) -> Affine3A {
    let level = |vector: Vec2| vector.extend(0.0).into();
    Affine3A::from_cols(level(matrix2.x_axis), level(matrix2.y_axis), Vec3A::Z, level(translation))
}

impl Batch {
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.positions.iter().copied().map(to_plan))
    }

    /// Each triangle's corners, in the world.
    #[cfg(test)]
    pub fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        self.indices.chunks(3).map(|corners| std::array::from_fn(|corner| self.positions[corners[corner] as usize]))
    }

    pub fn into_mesh(self) -> Mesh {
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_1, self.patterns_and_lights)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}
