//! Shapes the parts of a figure out of rings of points.

use std::f32::consts::{PI, TAU};

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

/// A surface's colour: so much of each of the part's three colours, and of white.
pub(super) type ColourMix = Vec4;
pub(super) const FIRST: ColourMix = Vec4::X;
pub(super) const SECOND: ColourMix = Vec4::Y;
pub(super) const THIRD: ColourMix = Vec4::Z;

pub(super) const fn grey(linear: f32) -> ColourMix {
    Vec4::new(0.0, 0.0, 0.0, linear)
}

/// A level section through a part, in metres: its height, half its depth, half its width, and how far forward it
/// lies. A section of no size closes the part.
pub(super) type Section = [f32; 4];

pub(super) struct PartMesh {
    /// If not, there are half as many sides, and every other section is left out.
    pub is_fine: bool,
    positions: Vec<Vec3>,
    mixes: Vec<ColourMix>,
    triangles: Vec<[u32; 3]>,
}

impl PartMesh {
    pub fn new(is_fine: bool) -> Self {
        Self { is_fine, positions: Vec::new(), mixes: Vec::new(), triangles: Vec::new() }
    }

    pub fn vertices(&self) -> usize {
        self.positions.len()
    }

    /// A round tube through the sections, from the lowest upward.
    pub fn tube(&mut self, mix: ColourMix, sides: u32, sections: &[Section]) {
        self.loft(mix, sides, sections, 1.0);
    }

    /// The same, but squarer.
    pub fn padded(&mut self, mix: ColourMix, sides: u32, sections: &[Section]) {
        self.loft(mix, sides, sections, 0.68);
    }

    pub fn ball(&mut self, mix: ColourMix, sides: u32, centre: Vec3, radii: Vec3) {
        let levels = 2 * (sides / 4).max(1);
        let section = |level: u32| {
            let (across, up) = (PI * level as f32 / levels as f32).sin_cos();
            let across = if level.is_multiple_of(levels) { 0.0 } else { across };
            [-up * radii.y, across * radii.x, across * radii.z, 0.0]
        };
        let sections: Vec<Section> = (0..=levels).map(section).collect();
        self.moved(Transform::from_translation(centre), |ball| ball.tube(mix, sides, &sections));
    }

    /// An open tube from one point to another.
    pub fn rod(&mut self, mix: ColourMix, from: Vec3, to: Vec3, radius_m: f32) {
        let (along, length_m) = (to - from).normalize_and_length();
        let place = Transform::from_translation(from).with_rotation(Quat::from_rotation_arc(Vec3::Y, along));
        let sections = [0.0, length_m].map(|height_m| [height_m, radius_m, radius_m, 0.0]);
        self.moved(place, |rod| rod.tube(mix, 5, &sections));
    }

    /// A flat face, whose corners go anticlockwise as seen from its front.
    pub fn patch(&mut self, mix: ColourMix, corners: &[Vec3]) {
        let first = self.add_points(mix, corners);
        self.triangles.extend((2..corners.len() as u32).map(|last| [first, first + last - 1, first + last]));
    }

    pub fn block(&mut self, mix: ColourMix, centre: Vec3, half_size: Vec3) {
        for axis in 0..3 {
            for sign in [-1.0, 1.0] {
                let [out, across, up] = [0, 1, 2].map(|next| Vec3::AXES[(axis + next) % 3] * half_size);
                let corner = |[right, high]: [f32; 2]| centre + sign * (out + right * across) + high * up;
                self.patch(mix, &[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(corner));
            }
        }
    }

    /// A skin over `levels` rings, from the lowest upward. `point` is given the level and a direction, whose x is
    /// forward and whose y is to the left.
    pub fn skin(&mut self, mix: ColourMix, sides: u32, levels: usize, point: impl Fn(usize, Vec2) -> Vec3) {
        let sides = if self.is_fine { sides } else { sides.div_ceil(2).max(3) };
        let is_fine = self.is_fine;
        let mut below: Option<Vec<u32>> = None;
        for level in (0..levels).filter(|level| is_fine || level % 2 == 0 || *level == levels - 1) {
            let around = (0..sides).map(|side| Vec2::from_angle(TAU * (side as f32 + 0.5) / sides as f32));
            let points: Vec<Vec3> = around.map(|direction| point(level, direction)).collect();
            let is_closed = points.iter().all(|point| point.distance(points[0]) < 1e-5);
            let first = self.add_points(mix, if is_closed { &points[..1] } else { &points });
            let ring: Vec<u32> = (0..=sides).map(|side| if is_closed { first } else { first + side % sides }).collect();
            for (low, high) in below.iter().flat_map(|below| below.windows(2).zip(ring.windows(2))) {
                let halves = [[low[0], low[1], high[1]], [low[0], high[1], high[0]]];
                self.triangles.extend(halves.into_iter().filter(|[a, b, c]| a != b && b != c));
            }
            below = Some(ring);
        }
    }

    /// Moves what `add` adds.
    pub fn moved(&mut self, place: Transform, add: impl FnOnce(&mut Self)) {
        let first = self.positions.len();
        add(self);
        self.positions[first..].iter_mut().for_each(|position| *position = place * *position);
    }

    /// A mesh of so many copies, each of which has its number as its first texture coordinate.
    pub fn mesh(&self, copies: usize) -> Mesh {
        let mut normals = vec![Vec3::ZERO; self.vertices()];
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|corner| self.positions[corner as usize]);
            triangle.iter().for_each(|&corner| normals[corner as usize] += (b - a).cross(c - a));
        }
        let normals: Vec<Vec3> = normals.into_iter().map(|normal| normal.normalize_or(Vec3::Y)).collect();
        let numbers: Vec<Vec2> = (0..copies).flat_map(|copy| vec![Vec2::X * copy as f32; self.vertices()]).collect();
        let indices = (0..copies).flat_map(|copy| {
            self.triangles.as_flattened().iter().map(move |&corner| (copy * self.vertices() + corner as usize) as u16)
        });
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions.repeat(copies))
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals.repeat(copies))
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, numbers)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.mixes.repeat(copies))
            .with_inserted_indices(Indices::U16(indices.collect()))
    }

    fn loft(&mut self, mix: ColourMix, sides: u32, sections: &[Section], roundness: f32) {
        // A ring of few sides lies well inside its ellipse.
        let fullness = if self.is_fine { 1.0 } else { 1.1 };
        self.skin(mix, sides, sections.len(), |level, direction| {
            let [height_m, half_depth_m, half_width_m, forward_m] = sections[level];
            let out = direction.abs().powf(roundness).copysign(direction) * fullness;
            Vec3::new(forward_m + out.x * half_depth_m, height_m, -out.y * half_width_m)
        });
    }

    fn add_points(&mut self, mix: ColourMix, points: &[Vec3]) -> u32 {
        let first = self.positions.len() as u32;
        self.positions.extend(points);
        self.mixes.resize(self.positions.len(), mix);
        first
    }
}
