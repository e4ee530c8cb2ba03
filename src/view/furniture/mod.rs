//! Furniture. Each kind is built about the origin, to the size that the scene gives, with its front towards -y.

mod deck;
mod exhibits;
mod household;
mod ornaments;
mod statues;

use bevy::prelude::*;

use super::building::{LIMESTONE, OAK, Plan, WALNUT, WHITE};
use super::model::{Model, Paint, upright};
use super::sight::Layer;
use super::surface::chance;
use crate::scene::{Colour, FurnitureKind, Piece, Theme};

/// The height of an obstacle that is of no kind.
const BLOCK_M: f32 = 0.85;

/// What there is to know of the piece being built.
#[derive(Clone, Copy)]
struct Order {
    /// Width and depth.
    size: Vec2,
    height: f32,
    colour: Option<Colour>,
    /// From 0 to 1, to tell one copy from the next.
    lot: f32,
    /// If it stands indoors.
    ceiling: Option<f32>,
    is_solid: bool,
}

impl Order {
    fn cloth(&self, usual: u32) -> Paint {
        Paint::hex(usual).glossy(0.0).tinted(self.colour)
    }

    fn half(&self) -> Vec2 {
        self.size / 2.0
    }

    /// Builds a round thing of radius 1, stretched over the piece's ground.
    fn round(&self, model: &mut Model, build: impl FnOnce(&mut Model)) {
        model.placed(bevy::math::Affine3A::from_scale(self.half().extend(1.0)), build);
    }
}

pub(super) fn add(model: &mut Model, plan: Plan) {
    let Plan { storey, style, dressing, .. } = plan;
    for piece in &dressing.furniture {
        let at = piece.placement.translation;

        let layer = if storey.slab.contains(at) { plan.layer_at(at) } else { Layer::Grounds };
        let ceiling = (layer == Layer::Furniture).then_some(storey.ceiling_m);
        model.on(layer).placed(upright(piece.placement), |model| match ceiling {
            Some(_) => add_piece(model, piece, ceiling),
            None => model.in_daylight(|model| add_piece(model, piece, ceiling)),
        });
    }
    let (sides, top) = match style.theme {
        Theme::Plain => (OAK, WHITE.dimmed(0.9)),
        Theme::Ship => (WALNUT.dimmed(1.4), OAK),
        Theme::Museum => (LIMESTONE, LIMESTONE),
    };
    for block in dressing.blocks.iter().map(|block| block.within(&storey.air)) {
        model.on(plan.layer_at(block.centre())).sides(&block, 0.0..BLOCK_M - 0.06, sides);
        model.block(&block.grown(0.02), BLOCK_M - 0.06..BLOCK_M, top, top);
    }
}

fn add_piece(model: &mut Model, piece: &Piece, ceiling: Option<f32>) {
    let lot = chance(piece.placement.translation);
    let order = Order {
        size: piece.size_m.xy(),
        height: piece.size_m.z,
        colour: piece.colour,
        lot,
        ceiling,
        is_solid: !piece.footprint.is_empty(),
    };
    let build = match piece.kind {
        FurnitureKind::Table => household::table,
        FurnitureKind::Desk => household::desk,
        FurnitureKind::Counter => household::counter,
        FurnitureKind::Sofa => household::sofa,
        FurnitureKind::Bench => household::bench,
        FurnitureKind::Seats => household::seats,
        FurnitureKind::Bed => household::bed,
        FurnitureKind::Wardrobe => household::wardrobe,
        FurnitureKind::Stage => ornaments::stage,
        FurnitureKind::Piano => ornaments::piano,
        FurnitureKind::Rug => ornaments::rug,
        FurnitureKind::Chandelier => ornaments::chandelier,
        FurnitureKind::Column => ornaments::column,
        FurnitureKind::Plant => ornaments::plant,
        FurnitureKind::Tree => ornaments::tree,
        FurnitureKind::Statue => statues::statue,
        FurnitureKind::Showcase => exhibits::showcase,
        FurnitureKind::Fountain => exhibits::fountain,
        FurnitureKind::Pyramid => exhibits::pyramid,
        FurnitureKind::Lounger => deck::lounger,
        FurnitureKind::Pool => deck::pool,
        FurnitureKind::Parasol => deck::parasol,
        FurnitureKind::Funnel => deck::funnel,
        FurnitureKind::Mast => deck::mast,
        // It is placed with the user's other things.
        FurnitureKind::Model => return,
    };
    build(model, order);
}

/// The four corners of a rectangle about the origin.
fn corners(half: Vec2) -> [Vec2; 4] {
    [-half, half * Vec2::new(1.0, -1.0), half, half * Vec2::new(-1.0, 1.0)]
}

fn legs(model: &mut Model, half: Vec2, height_m: f32, paint: Paint) {
    model.detail(|model| {
        for corner in corners(half) {
            model.limb([corner.extend(0.0), corner.extend(height_m)], [0.018, 0.03], 3, paint);
        }
    });
}
