//! Gathers faces and solids into meshes.

use std::collections::BTreeMap;
use std::f32::consts::{PI, TAU};
use std::ops::Range;

use bevy::asset::RenderAssetUsages;
use bevy::math::{Affine2, Affine3A};
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::paint::{Light, MeshLayer, Paint};
use crate::geometry::{Bounds, Region, Segment};
use crate::view::math::{to_plan, to_world};

/// The side of the squares into which a layer is cut, so that what is out of sight can be left out.
const CHUNK_M: f32 = 12.0;
const RAKING_LIGHT: Vec3 = Vec3::new(-0.75, -0.15, 0.64);

#[derive(Default)]
pub(in crate::view) struct MeshSet {
    chunks: BTreeMap<(MeshLayer, [i32; 2]), MeshChunk>,
    /// Where faces go from now on.
    layer: MeshLayer,
    frame: Affine3A,
    is_in_daylight: bool,
}

/// One corner of a face.
#[derive(Clone, Copy)]
pub(in crate::view) struct Vertex {
    pub at: Vec3,
    pub normal: Vec3,
    /// In widths of the pattern.
    pub uv: Vec2,
    pub paint: Paint,
}

/// The faces that are shown or hidden together.
#[derive(Default)]
pub(in crate::view) struct MeshChunk {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
    patterns_and_lights: Vec<Vec2>,
    colours: Vec<[f32; 4]>,
    indices: Vec<u32>,
}

impl MeshSet {
    pub fn on(&mut self, layer: MeshLayer) -> &mut Self {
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
            MeshLayer::Outdoors => MeshLayer::OutdoorDetail,
            MeshLayer::Furniture => MeshLayer::Detail,
            other => other,
        };
        self.placed(Affine3A::IDENTITY, |mesh| build(mesh.on(layer)));
    }

    /// Anticlockwise triangles between the corners.
    pub fn add(&mut self, corners: &[Vertex], triangles: impl IntoIterator<Item = [u32; 3]>) {
        let Some(first) = corners.first() else { return };
        let middle = self.frame.transform_point3(first.at.midpoint(corners[corners.len() / 2].at));
        let chunk = if self.layer.is_chunked() { (middle.xy() / CHUNK_M).floor().as_ivec2() } else { IVec2::ZERO };
        let chunk = self.chunks.entry((self.layer, chunk.to_array())).or_default();
        let (start, is_mirrored) = (chunk.positions.len() as u32, self.frame.matrix3.determinant() < 0.0);
        let turn_normal = self.frame.matrix3.inverse().transpose();
        for Vertex { at, normal, uv, paint } in corners {
            let (at, normal) = (self.frame.transform_point3(*at), (turn_normal * *normal).normalize_or(Vec3::Z));
            let light = if self.is_in_daylight && paint.light == Light::Room { Light::Day } else { paint.light };
            chunk.positions.push(to_world(at.xy(), at.z));
            chunk.normals.push(to_world(normal.xy(), normal.z));
            chunk.uvs.push(*uv);
            chunk.patterns_and_lights.push(Vec2::new(paint.pattern.index() as f32, f32::from(light as u8)));
            let colour = LinearRgba::from(paint.colour)
                * paint.brightness
                * (1.0 - paint.relief * (0.5 - 0.5 * normal.dot(RAKING_LIGHT)));
            chunk.colours.push(colour.with_alpha(paint.gloss).to_f32_array());
        }
        let wound = |[a, b, c]: [u32; 3]| if is_mirrored { [a, c, b] } else { [a, b, c] };
        chunk.indices.extend(triangles.into_iter().flat_map(wound).map(|index| start + index));
    }

    pub fn into_chunks(self) -> impl Iterator<Item = (MeshLayer, MeshChunk)> {
        self.chunks.into_iter().map(|((layer, _), chunk)| (layer, chunk)).filter(|(_, chunk)| !chunk.indices.is_empty())
    }
}

/// A placement in the plan that leaves heights alone.
pub(in crate::view) fn upright(Affine2 { matrix2, translation }: Affine2) -> Affine3A {
    let level = |vector: Vec2| vector.extend(0.0).into();
    Affine3A::from_cols(level(matrix2.x_axis), level(matrix2.y_axis), Vec3A::Z, level(translation))
}

impl MeshChunk {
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

/// Less light reaches the foot of a solid.
const FOOT_LIGHT: f32 = 0.74;
const QUAD: [[u32; 3]; 2] = [[0, 1, 2], [0, 2, 3]];

impl Vertex {
    /// With the pattern at its natural size, lying level or standing upright.
    fn projected(at: Vec3, normal: Vec3, paint: Paint) -> Self {
        let is_level = normal.z.abs() > 0.8;
        let on_face_m =
            if is_level { at.xy() } else { vec2(normal.xy().normalize_or(Vec2::X).perp_dot(at.xy()), at.z) };
        Self { at, normal, uv: on_face_m / paint.pattern.size_m(), paint }
    }
}

/// Faces and solids. Whatever stands on the ground has no bottom.
impl MeshSet {
    /// A flat convex face, anticlockwise from its front.
    pub fn face(&mut self, corners: &[Vec3], paint: Paint) {
        let normal = normal_of(corners);
        let corners: Vec<Vertex> = corners.iter().map(|&at| Vertex::projected(at, normal, paint)).collect();
        self.add(&corners, (2..corners.len() as u32).map(|last| [0, last - 1, last]));
    }

    /// A face that shows from both sides.
    pub fn two_sided(&mut self, corners: &[Vec3], paint: Paint) {
        self.face(corners, paint);
        self.face(&corners.iter().rev().copied().collect::<Vec<_>>(), paint);
    }

    /// Four corners from the bottom left, with so much of the light at the bottom and at the top.
    pub fn shaded(&mut self, corners: [Vec3; 4], [low, high]: [f32; 2], paint: Paint) {
        let (normal, shares) = (normal_of(&corners), [low, low, high, high]);
        self.add(&[0, 1, 2, 3].map(|i| Vertex::projected(corners[i], normal, paint.dimmed(shares[i]))), QUAD);
    }

    /// Four corners from the bottom left, over which the pattern is stretched so many times.
    pub fn panel(&mut self, corners: [Vec3; 4], repeats: Vec2, paint: Paint) {
        let (normal, uvs) = (normal_of(&corners), [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
        self.add(&[0, 1, 2, 3].map(|i| Vertex { at: corners[i], normal, uv: uvs[i] * repeats, paint }), QUAD);
    }

    /// A panel that stands at `y` and faces down the page. The rectangle gives x and z.
    pub fn front(&mut self, Rect { min, max }: Rect, y: f32, paint: Paint) {
        self.panel(standing(Segment::new(vec2(min.x, y), vec2(max.x, y)), min.y..max.y), Vec2::ONE, paint);
    }

    /// An upright face that looks to the right of its line.
    pub fn wall(&mut self, line: Segment, heights_m: Range<f32>, light: [f32; 2], paint: Paint) {
        self.shaded(standing(line, heights_m), light, paint);
    }

    /// A level surface, seen from above.
    pub fn flat(&mut self, region: &Region, height_m: f32, paint: Paint) {
        for triangle in region.triangles() {
            self.add(&triangle.map(|at| Vertex::projected(at.extend(height_m), Vec3::Z, paint)), [[0, 1, 2]]);
        }
    }

    /// A level surface, seen from below.
    pub fn underside(&mut self, region: &Region, height_m: f32, paint: Paint) {
        for triangle in region.triangles() {
            self.add(&triangle.map(|at| Vertex::projected(at.extend(height_m), Vec3::NEG_Z, paint)), [[0, 2, 1]]);
        }
    }

    /// The faces around a region.
    pub fn sides(&mut self, region: &Region, heights_m: Range<f32>, paint: Paint) {
        region.edges().for_each(|edge| self.wall(edge, heights_m.clone(), [FOOT_LIGHT, 1.0], paint));
    }

    /// The faces around a hole.
    pub fn lining(&mut self, hole: &Region, heights_m: Range<f32>, paint: Paint) {
        hole.edges().for_each(|edge| self.wall(Segment::new(edge.end, edge.start), heights_m.clone(), [1.0; 2], paint));
    }

    pub fn block(&mut self, region: &Region, heights_m: Range<f32>, sides: Paint, top: Paint) {
        self.flat(region, heights_m.end, top);
        self.sides(region, heights_m, sides);
    }

    /// A box around a point of the plan. It has a bottom if it is high enough to be seen from below.
    pub fn cuboid(&mut self, centre: Vec2, size_m: Vec2, heights_m: Range<f32>, paint: Paint) {
        let (foot, head) = (rectangle(centre, size_m, heights_m.start), rectangle(centre, size_m, heights_m.end));
        self.band(&foot, &head, FOOT_LIGHT, paint);
        self.face(&head, paint);
        if heights_m.start > 0.9 {
            self.face(&[foot[3], foot[2], foot[1], foot[0]], paint);
        }
    }

    /// A box with a bevelled top.
    pub fn cushion(&mut self, centre: Vec2, size_m: Vec2, heights_m: Range<f32>, paint: Paint) {
        let bevel_m = (0.2 * size_m.min_element()).min(0.4 * (heights_m.end - heights_m.start)).min(0.06);
        let shoulder = rectangle(centre, size_m, heights_m.end - bevel_m);
        let top = rectangle(centre, size_m - 2.0 * bevel_m, heights_m.end);
        self.band(&rectangle(centre, size_m, heights_m.start), &shoulder, FOOT_LIGHT, paint);
        self.band(&shoulder, &top, 1.0, paint);
        self.face(&top, paint);
    }

    /// Flat faces between two anticlockwise rings of as many corners.
    pub fn band(&mut self, lower: &[Vec3], upper: &[Vec3], foot_light: f32, paint: Paint) {
        for (from, to) in (0..lower.len()).map(|from| (from, (from + 1) % lower.len())) {
            self.shaded([lower[from], lower[to], upper[to], upper[from]], [foot_light, 1.0], paint);
        }
    }

    /// A smooth skin over anticlockwise rings of as many corners, from the bottom up.
    pub fn loft(&mut self, rings: &[Vec<Vec3>], paint: Paint) {
        let (around, last) = (rings[0].len(), rings.len() - 1);
        let girth_m: f32 = (0..around).map(|i| rings[last / 2][i].distance(rings[last / 2][(i + 1) % around])).sum();
        let repeats = (girth_m / paint.pattern.size_m()).round().max(1.0);
        let corner = |ring: usize, place: usize| {
            let at = |ring: usize, place: usize| rings[ring][place % around];
            let rising = at((ring + 1).min(last), place) - at(ring.saturating_sub(1), place);
            // A ring that has shrunk to a point has no direction of its own.
            let along = |ring: usize| at(ring, place + 1) - at(ring, place + around - 1);
            let tangent = along(ring) + 0.01 * (along((ring + 1).min(last)) + along(ring.saturating_sub(1)));
            let uv = vec2(repeats * place as f32 / around as f32, at(ring, place).z / paint.pattern.size_m());
            Vertex { at: at(ring, place), normal: tangent.cross(rising), uv, paint }
        };
        let corners: Vec<Vertex> =
            (0..=last).flat_map(|ring| (0..=around).map(move |place| corner(ring, place))).collect();
        let stride = around as u32 + 1;
        let quads = (0..last as u32).flat_map(|ring| (0..around as u32).map(move |place| ring * stride + place));
        let has_area = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| corners[index as usize].at);
            (b - a).cross(c - a).length_squared() > 1e-14
        };
        let triangles = quads.flat_map(|i| [[i, i + 1, i + stride + 1], [i, i + stride + 1, i + stride]]);
        self.add(&corners, triangles.filter(has_area));
    }

    /// A turned shape, from radii and heights.
    pub fn lathe(&mut self, centre: Vec2, profile: &[[f32; 2]], sides: u32, paint: Paint) {
        let ring = |&[radius_m, height_m]: &[f32; 2]| circle(centre, radius_m, height_m, sides);
        self.loft(&profile.iter().map(ring).collect::<Vec<_>>(), paint);
    }

    /// A cylinder with a flat top.
    pub fn drum(&mut self, centre: Vec2, radius_m: f32, heights_m: Range<f32>, sides: u32, paint: Paint) {
        self.lathe(centre, &[[radius_m, heights_m.start], [radius_m, heights_m.end]], sides, paint);
        self.face(&circle(centre, radius_m, heights_m.end, sides), paint);
    }

    pub fn ball(&mut self, centre: Vec3, radii_m: Vec3, sides: u32, paint: Paint) {
        let rings = sides.div_ceil(2).max(2);
        let profile = (0..=rings).map(|ring| Vec2::from_angle(PI * (ring as f32 / rings as f32 - 0.5)).to_array());
        let placement = Affine3A::from_scale_rotation_translation(radii_m, Quat::IDENTITY, centre);
        self.placed(placement, |mesh| mesh.lathe(Vec2::ZERO, &profile.collect::<Vec<_>>(), sides, paint));
    }

    /// A round bar without ends, which may taper.
    pub fn limb(&mut self, [from, to]: [Vec3; 2], [first_m, last_m]: [f32; 2], sides: u32, paint: Paint) {
        let turn = Quat::from_rotation_arc(Vec3::Z, (to - from).normalize_or(Vec3::Z));
        self.placed(Affine3A::from_rotation_translation(turn, from), |mesh| {
            mesh.lathe(Vec2::ZERO, &[[first_m, 0.0], [last_m, from.distance(to)]], sides, paint);
        });
    }

    /// A thin bar.
    pub fn rod(&mut self, from: Vec3, to: Vec3, radius_m: f32, paint: Paint) {
        self.limb([from, to], [radius_m; 2], 4, paint);
    }
}

fn normal_of(corners: &[Vec3]) -> Vec3 {
    let spoke = |index: usize| corners[index] - corners[0];
    (2..corners.len()).map(|index| spoke(index - 1).cross(spoke(index))).sum::<Vec3>().normalize_or(Vec3::Z)
}

/// The corners of an upright face that looks to the right of its line.
pub(in crate::view) fn standing(Segment { start, end }: Segment, heights_m: Range<f32>) -> [Vec3; 4] {
    [start.extend(heights_m.start), end.extend(heights_m.start), end.extend(heights_m.end), start.extend(heights_m.end)]
}

pub(in crate::view) fn rectangle(centre: Vec2, size_m: Vec2, height_m: f32) -> [Vec3; 4] {
    let (min, max) = (centre - size_m / 2.0, centre + size_m / 2.0);
    [min.extend(height_m), vec3(max.x, min.y, height_m), max.extend(height_m), vec3(min.x, max.y, height_m)]
}

pub(in crate::view) fn circle(centre: Vec2, radius_m: f32, height_m: f32, sides: u32) -> Vec<Vec3> {
    spokes(sides).map(|spoke| (centre + spoke * radius_m).extend(height_m)).collect()
}

/// Unit vectors, evenly round the circle.
pub(in crate::view) fn spokes(count: u32) -> impl Iterator<Item = Vec2> {
    (0..count).map(move |spoke| Vec2::from_angle(TAU * (spoke as f32 + 0.5) / count as f32))
}
