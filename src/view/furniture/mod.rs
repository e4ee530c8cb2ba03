//! Furniture. Each kind is built about the origin, to the size that the scene gives, with its front towards -y.

mod deck;
mod exhibits;
mod household;
mod order;
mod ornaments;
mod statues;

use bevy::prelude::*;

use super::layout::{LIMESTONE, OAK, Plan, WALNUT, WHITE};
use super::model::{Layer, Model, upright};
use super::patterns::chance;
use crate::scene::{FurnitureKind, FurnitureLayout, Theme};
use order::Order;

/// The height of an obstacle that is of no kind.
const BLOCK_M: f32 = 0.85;

pub(super) fn add(model: &mut Model, plan: Plan) {
    let Plan { storey, style, furnishings, .. } = plan;
    for piece in &furnishings.furniture {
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
    for block in furnishings.blocks.iter().map(|block| block.within(&storey.air)) {
        model.on(plan.layer_at(block.centre())).sides(&block, 0.0..BLOCK_M - 0.06, sides);
        model.block(&block.grown(0.02), BLOCK_M - 0.06..BLOCK_M, top, top);
    }
}

fn add_piece(model: &mut Model, piece: &FurnitureLayout, ceiling: Option<f32>) {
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
