//! What stands on a ship's open decks.

use bevy::math::{vec2, vec3};
use bevy::prelude::*;

use super::exhibits::WATER;
use super::order::{Order, corners, legs};
use crate::geometry::Region;
use crate::view::layout::{IRON, OAK, STEEL, WHITE};
use crate::view::model::{Model, Paint, circle, rectangle, spokes};
use crate::view::patterns::Pattern;

pub(super) fn lounger(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let (half, cloth, seat) = (order.half(), order.cloth(0x2E6FB0), 0.45 * height);
    let hinge = 0.3 * half.y;
    model.cuboid(vec2(0.0, (hinge - half.y) / 2.0), vec2(size.x, half.y + hinge), seat - 0.09..seat, cloth);
    let back = [
        vec3(-half.x, hinge, seat),
        vec3(half.x, hinge, seat),
        vec3(half.x, half.y, height),
        vec3(-half.x, half.y, height),
    ];
    model.sheet(&back, cloth.dimmed(1.2));
    model.detail(|model| model.ball(vec3(0.0, 0.8 * half.y, 0.92 * height), vec3(0.35 * size.x, 0.11, 0.06), 5, WHITE));
    legs(model, 0.9 * half, seat + 0.02, OAK);
}

pub(super) fn pool(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let inner = (order.half() - 0.45).max(0.5 * order.half());
    let coping = Region::polygon(&corners(order.half())).without(&Region::polygon(&corners(inner)));
    model.block(&coping, 0.0..height, Paint::hex(0x9FD3E4).with(Pattern::Slates), WHITE);
    model.face(&rectangle(Vec2::ZERO, size - 0.1, 0.6 * height), WATER.tinted(order.colour));
    model.detail(|model| {
        for y in [-0.25, 0.25] {
            let rail =
                [[0.35, 0.0], [0.3, 0.7], [-0.1, 0.7], [-0.2, -0.2]].map(|[x, z]| vec3(inner.x + x, y, height + z));
            rail.windows(2).for_each(|ends| model.rod(ends[0], ends[1], 0.022, STEEL));
        }
    });
}

pub(super) fn parasol(model: &mut Model, order @ Order { height, .. }: Order) {
    model.lathe(Vec2::ZERO, &[[order.half().min_element(), 0.0], [0.03, 0.15], [0.03, height]], 4, WHITE);
    let hem = circle(Vec2::ZERO, 0.55 * height, 0.85 * height, 8);
    for gore in 0..hem.len() {
        let cloth = if gore % 2 == 0 { order.cloth(0xF2B632) } else { WHITE };
        model.sheet(&[hem[gore], hem[(gore + 1) % hem.len()], Vec3::Z * height], cloth);
    }
}

/// It leans towards -x, the stern of a ship whose bow points along x.
pub(super) fn funnel(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let middle = |share: f32| vec2(-0.2 * size.x * share, 0.0);
    let ring = |share: f32, girth: f32| -> Vec<Vec3> {
        let place = |spoke: Vec2| middle(share) + spoke * order.half() * (1.0 - 0.3 * share) * girth;
        spokes(20).map(|spoke| place(spoke).extend(height * share * (1.0 + 0.06 * spoke.x))).collect()
    };
    let livery = order.cloth(0xD23B2E).glossy(0.5);
    for (from, to, paint) in
        [(0.0, 0.28, WHITE), (0.28, 0.6, livery), (0.6, 0.68, WHITE), (0.68, 0.84, livery), (0.84, 0.94, IRON)]
    {
        model.loft(&[ring(from, 1.0), ring(to, 1.0)], paint);
    }
    model.face(&ring(0.94, 1.0), IRON.dimmed(0.6));
    for pipe in [-1.0, 0.0, 1.0] {
        model.drum(
            middle(1.0) + Vec2::X * 0.16 * size.x * pipe,
            0.08 * size.y,
            0.88 * height..1.02 * height,
            8,
            IRON.dimmed(1.8),
        );
    }
}

pub(super) fn mast(model: &mut Model, order @ Order { size, height, .. }: Order) {
    model.cuboid(Vec2::ZERO, size, 0.0..0.12 * height, WHITE);
    let at = |share: f32| vec3(-0.1 * height * share, 0.0, height * share);
    model.limb([at(0.1), at(1.0)], [0.3 * size.min_element(), 0.05], 6, WHITE);
    for (share, reach) in [(0.5, 0.3), (0.75, 0.18)] {
        let yard = Vec3::Y * reach * height;
        model.rod(at(share) - yard, at(share) + yard, 0.08, WHITE);
        for side in [-0.8, 0.8].into_iter().filter(|_| share < 0.6) {
            model.ball(at(share + 0.07) + side * yard, Vec3::splat(0.075 * height), 8, WHITE.tinted(order.colour));
        }
    }
    model.cuboid(at(0.62).xy() + Vec2::X * 0.5, vec2(0.2, 0.25 * height), 0.62 * height..0.64 * height, IRON);
}
