//! The one mesh that every person is drawn with, and the tag that makes each look different.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, MeshTag, PrimitiveTopology};
use bevy::prelude::*;

/// The body radius that the mesh is made for. It faces along x.
pub(super) const RADIUS_M: f32 = 0.22;
pub(super) const HIP_M: f32 = 0.86;
const SHOULDER_M: f32 = 1.42;

/// What a part is made of. The shader knows these numbers.
#[derive(Clone, Copy)]
enum Stuff {
    Shirt = 0,
    Trousers = 1,
    Skin = 2,
    Hair = 3,
}

/// A level cut through a part of the body.
#[derive(Clone, Copy)]
struct Cut {
    height_m: f32,
    /// Half the depth and half the width.
    half_size_m: Vec2,
    /// How far it swings forward at full stride.
    swing_m: f32,
}

const fn cut(height_m: f32, half_depth_m: f32, half_width_m: f32, swing_m: f32) -> Cut {
    Cut { height_m, half_size_m: Vec2::new(half_depth_m, half_width_m), swing_m }
}

/// `stride` runs from -1 to 1 and back as the legs swing. `looks` picks the skin and the hair.
pub(super) fn tag(shirt: Srgba, stride: f32, looks: u32) -> MeshTag {
    // The shader squares these, which is near enough to undoing sRGB.
    let [red, green, blue] =
        LinearRgba::from(shirt).to_f32_array_no_alpha().map(|linear| (linear.sqrt() * 63.0).round() as u32);
    let stride = ((stride + 1.0) * 127.5).round() as u32;
    MeshTag(red | green << 6 | blue << 12 | stride << 18 | looks << 26)
}

pub(super) fn mesh() -> Mesh {
    let mut body = Body::default();
    body.add_part(
        Stuff::Shirt,
        6,
        0.0,
        &[cut(HIP_M - 0.04, 0.13, 0.18, 0.0), cut(SHOULDER_M, 0.14, 0.23, 0.0), cut(1.5, 0.0, 0.0, 0.0)],
    );
    body.add_part(Stuff::Skin, 5, 0.0, &[cut(1.46, 0.06, 0.06, 0.0), cut(1.63, 0.115, 0.105, 0.0)]);
    body.add_part(
        Stuff::Hair,
        5,
        0.0,
        &[cut(1.63, 0.115, 0.105, 0.0), cut(1.71, 0.085, 0.08, 0.0), cut(1.74, 0.0, 0.0, 0.0)],
    );
    for side in [-1.0, 1.0] {
        body.add_part(
            Stuff::Trousers,
            4,
            side * 0.085,
            &[cut(0.0, 0.07, 0.06, side * 0.34), cut(HIP_M, 0.11, 0.095, 0.0)],
        );
        body.add_part(
            Stuff::Shirt,
            3,
            side * 0.225,
            &[cut(0.84, 0.04, 0.04, side * -0.22), cut(SHOULDER_M, 0.07, 0.06, 0.0)],
        );
    }
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, body.positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, body.normals)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, body.swing_and_stuff)
        .with_inserted_indices(Indices::U16(body.indices))
}

#[derive(Default)]
struct Body {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    swing_and_stuff: Vec<Vec2>,
    indices: Vec<u16>,
}

impl Body {
    /// A tube through the cuts, from the lowest upward. A cut of no size closes it.
    fn add_part(&mut self, stuff: Stuff, sides: u16, to_the_right_m: f32, cuts: &[Cut]) {
        for (level, cut) in cuts.iter().enumerate() {
            let first = self.positions.len() as u16;
            let is_closed = cut.half_size_m == Vec2::ZERO;
            for side in 0..if is_closed { 1 } else { sides } {
                let around = Vec2::from_angle(std::f32::consts::TAU * (f32::from(side) + 0.5) / f32::from(sides));
                self.positions.push(super::to_world(around * cut.half_size_m, cut.height_m) + Vec3::Z * to_the_right_m);
                self.normals.push(if is_closed {
                    Vec3::Y
                } else {
                    super::to_world(around, level as f32 * 0.7).normalize()
                });
                self.swing_and_stuff.push(Vec2::new(cut.swing_m, stuff as u8 as f32));
            }
            for side in (0..sides).filter(|_| level > 0) {
                let (below, next) = (first - sides, (side + 1) % sides);
                if is_closed {
                    self.indices.extend([below + side, below + next, first]);
                } else {
                    self.indices.extend([
                        below + side,
                        below + next,
                        first + next,
                        below + side,
                        first + next,
                        first + side,
                    ]);
                }
            }
        }
    }
}
