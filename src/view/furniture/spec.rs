//! What there is to know of the piece being built, and parts that many pieces have.

use bevy::prelude::*;

use crate::scene::Colour;
use crate::view::mesh::{MeshSet, Paint};

#[derive(Clone, Copy)]
pub(super) struct FurnitureSpec {
    /// Width and depth.
    pub size: Vec2,
    pub height: f32,
    pub colour: Option<Colour>,
    /// From 0 to 1, to tell one copy from the next.
    pub random: f32,
    /// If it stands indoors.
    pub ceiling: Option<f32>,
    pub is_solid: bool,
    /// How many it seats.
    pub places: u32,
}

impl FurnitureSpec {
    pub fn cloth(&self, usual: u32) -> Paint {
        Paint::hex(usual).glossy(0.0).tinted(self.colour)
    }

    pub fn half(&self) -> Vec2 {
        self.size / 2.0
    }

    /// Builds a round thing of radius 1, stretched over the piece's ground.
    pub fn round(&self, mesh: &mut MeshSet, build: impl FnOnce(&mut MeshSet)) {
        mesh.placed(bevy::math::Affine3A::from_scale(self.half().extend(1.0)), build);
    }
}

/// The four corners of a rectangle about the origin.
pub(super) fn corners(half: Vec2) -> [Vec2; 4] {
    [-half, half * Vec2::new(1.0, -1.0), half, half * Vec2::new(-1.0, 1.0)]
}

pub(super) fn legs(mesh: &mut MeshSet, half: Vec2, height_m: f32, paint: Paint) {
    mesh.detail(|mesh| {
        for corner in corners(half) {
            mesh.limb([corner.extend(0.0), corner.extend(height_m)], [0.018, 0.03], 3, paint);
        }
    });
}
