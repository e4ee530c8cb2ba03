//! Furniture. Each kind is built about the origin, to the size that the scene gives, with its front towards -y.

mod fittings;
mod fixtures;
mod household;
mod ornaments;
mod spec;

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::layout::{LIMESTONE, OAK, StoreyPlan, WALNUT, WHITE};
use super::mesh::{MeshLayer, MeshSet, upright};
use super::textures::random_at;
use crate::scene::{FurnitureKind, FurnitureLayout, Theme};
use spec::FurnitureSpec;

/// The height of an obstacle that is of no kind.
const BLOCK_M: f32 = 0.85;

pub(super) fn add(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { storey, style, furnishings, .. } = plan;
    for piece in &furnishings.furniture {
        let at = piece.placement.translation;

        let layer = if storey.slab.contains(at) { plan.layer_at(at) } else { MeshLayer::Grounds };
        let ceiling = (layer == MeshLayer::Furniture).then_some(storey.ceiling_m);
        let raised_m = plan.relief().height_at(at);
        let build = |mesh: &mut MeshSet| {
            add_piece(mesh, piece, ceiling.map(|ceiling_m| ceiling_m - raised_m));
            if raised_m > 0.0 && !piece.footprint.is_empty() {
                // The ground falls away under its front.
                let ground = style.ground(storey.finish_at(at), ceiling.is_some());
                mesh.cuboid(Vec2::ZERO, piece.size_m.xy(), -0.5 * piece.size_m.y.max(0.6)..0.0, ground.dimmed(0.8));
            }
        };
        let placement = Affine3A::from_translation(Vec3::Z * raised_m) * upright(piece.placement);
        mesh.on(layer).placed(placement, |mesh| if ceiling.is_some() { build(mesh) } else { mesh.in_daylight(build) });
    }
    if style.theme == Theme::Plain {
        fittings::add(mesh, plan);
    }
    let (sides, top) = match style.theme {
        Theme::Plain => (OAK, WHITE.dimmed(0.9)),
        Theme::Ship => (WALNUT.dimmed(1.4), OAK),
        Theme::Museum => (LIMESTONE, LIMESTONE),
    };
    for block in furnishings.blocks.iter().map(|block| block.within(&storey.clear_area)) {
        let top_m = plan.relief().height_at(block.centre()) + BLOCK_M;
        mesh.on(plan.layer_at(block.centre())).sides(&block, 0.0..top_m - 0.06, sides);
        mesh.block(&block.grown(0.02), top_m - 0.06..top_m, top, top);
    }
}

fn add_piece(mesh: &mut MeshSet, piece: &FurnitureLayout, ceiling: Option<f32>) {
    let random = random_at(piece.placement.translation);
    let is_solid = !piece.footprint.is_empty();
    let spec = FurnitureSpec {
        size: piece.size_m.xy(),
        height: piece.size_m.z,
        colour: piece.colour,
        random,
        ceiling,
        is_solid,
        places: piece.places(),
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
        FurnitureKind::Statue => ornaments::statue,
        FurnitureKind::Showcase => fixtures::showcase,
        FurnitureKind::Fountain => fixtures::fountain,
        FurnitureKind::Pyramid => fixtures::pyramid,
        FurnitureKind::Lounger => fixtures::lounger,
        FurnitureKind::Pool => fixtures::pool,
        FurnitureKind::Parasol => fixtures::parasol,
        FurnitureKind::Funnel => fixtures::funnel,
        FurnitureKind::Mast => fixtures::mast,
        // It is placed with the user's other things.
        FurnitureKind::Model => return,
    };
    build(mesh, spec);
}
