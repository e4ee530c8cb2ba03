//! Things to sit at, sit on and lie in.

use bevy::math::{vec2, vec3};
use bevy::prelude::*;

use super::order::{Order, legs};
use crate::geometry::Segment;
use crate::view::layout::{BRASS, IRON, LAMP, OAK, STEEL, WALNUT, WHITE};
use crate::view::model::{Layer, Model, Paint, circle, rectangle, spokes, standing};
use crate::view::patterns::{Pattern, chance};

const LINEN: Paint = Paint::hex(0xFBF8F0).glossy(0.0);
const SEAT_M: f32 = 0.45;

pub(super) fn table(model: &mut Model, order: Order) {
    let (reach, top) = (order.half().min_element(), order.height);
    let radius = (reach - 0.33).max(0.55 * reach);
    model.lathe(Vec2::ZERO, &[[radius + 0.02, top - 0.32], [radius, top]], 10, LINEN.dimmed(0.9));
    model.face(&circle(Vec2::ZERO, radius, top, 10), LINEN);
    model.detail(|model| {
        model.lathe(Vec2::ZERO, &[[0.25, 0.0], [0.05, 0.08], [0.05, top - 0.1]], 5, WALNUT);
        model.lathe(Vec2::ZERO, &[[0.04, top], [0.01, top + 0.16]], 4, BRASS);
        model.lathe(Vec2::ZERO, &[[0.07, top + 0.15], [0.035, top + 0.26]], 5, LAMP);
    });
    for spoke in spokes((reach * 4.4).clamp(2.0, 10.0) as u32) {
        model.at((spoke * (reach - 0.27)).extend(0.0), -spoke.perp(), |model| chair(model, order.cloth(0x9E2F35)));
        let plate = circle(spoke * (radius - 0.17), 0.115, top + 0.01, 8);
        model.detail(|model| model.face(&plate, Paint::hex(0xB7C9D8).glossy(0.8)));
    }
}

fn chair(model: &mut Model, cloth: Paint) {
    model.face(&rectangle(Vec2::ZERO, Vec2::splat(0.4), SEAT_M - 0.02), cloth);
    model.sheet(&standing(Segment::new(vec2(-0.2, 0.2), vec2(0.2, 0.2)), SEAT_M..0.88), cloth);
    model.detail(|model| {
        model.cuboid(Vec2::ZERO, Vec2::splat(0.42), SEAT_M - 0.08..SEAT_M, cloth);
        model.cuboid(vec2(0.0, 0.2), vec2(0.42, 0.06), SEAT_M..0.9, cloth);
    });
    legs(model, Vec2::splat(0.18), SEAT_M - 0.05, WALNUT);
}

pub(super) fn desk(model: &mut Model, order @ Order { size, height, .. }: Order) {
    model.face(&rectangle(Vec2::ZERO, size, height - 0.02), OAK.tinted(order.colour));
    model.detail(|model| {
        model.cuboid(Vec2::ZERO, size, height - 0.05..height, OAK.tinted(order.colour));
        model.cuboid(vec2(-0.3 * size.x, 0.0), size * vec2(0.36, 0.9), 0.0..height - 0.05, OAK.dimmed(0.8));
        model.cuboid(vec2(0.48 * size.x, 0.0), size * vec2(0.03, 0.9), 0.0..height - 0.05, OAK.dimmed(0.8));
        let lamp = order.half() * vec2(-0.65, 0.3);
        model.lathe(lamp, &[[0.06, height], [0.012, height + 0.22]], 4, BRASS);
        model.lathe(lamp, &[[0.12, height + 0.2], [0.07, height + 0.38]], 6, LAMP);
    });
}

pub(super) fn counter(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let body = rectangle(Vec2::ZERO, size - 0.12, 0.0).map(|corner| corner.xy());
    for side in (0..4).map(|side| Segment::new(body[side], body[(side + 1) % 4])) {
        let panels = vec2((side.span().length() / 0.8).round().max(1.0), 1.0);
        model.panel(
            standing(side, 0.0..height - 0.06),
            panels,
            Paint::hex(0x8A5532).with(Pattern::Panelling).tinted(order.colour),
        );
    }
    model.cuboid(Vec2::ZERO, size, height - 0.06..height, Paint::hex(0xEFEAE0).with(Pattern::Veins).glossy(0.9));
    model.detail(|model| {
        let count = (size.x / 0.9).min(30.0).floor();
        for place in (0..count as u32).map(|place| vec2(size.x * ((place as f32 + 0.5) / count - 0.5), 0.1 * size.y)) {
            let bottle = [[0.04, 0.0], [0.04, 0.17], [0.013, 0.23], [0.013, 0.3]].map(|[r, z]| [r, height + z]);
            match (3.0 * chance(place + order.lot)) as u32 {
                0 => model.lathe(place, &bottle, 5, Paint::hex(0x2F6B3C).glossy(0.9)),
                1 => model.lathe(place, &[[0.17, height], [0.12, height + 0.1], [0.0, height + 0.15]], 7, STEEL),
                _ => model.drum(place, 0.12, height..height + 0.08, 7, WHITE),
            }
        }
    });
}

pub(super) fn sofa(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let (cloth, half) = (order.cloth(0x2F6F78), order.half());
    model.cushion(vec2(0.0, half.y - 0.11), vec2(size.x, 0.22), 0.05..height, cloth);
    for x in [0.09 - half.x, half.x - 0.09] {
        model.cushion(vec2(x, -0.02), vec2(0.18, size.y - 0.04), 0.05..0.75 * height, cloth);
    }
    model.cushion(vec2(0.0, -0.08), size - vec2(0.36, 0.2).min(0.5 * size), 0.05..0.55 * height, cloth.dimmed(1.25));
    let scatter = vec3(0.38 - half.x, half.y - 0.3, 0.7 * height);
    model.detail(|model| model.ball(scatter, vec3(0.2, 0.09, 0.17), 6, Paint::hex(0xE3B657)));
}

pub(super) fn bench(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let seat = if order.ceiling.is_some() { order.cloth(0x7A2B2B).glossy(0.4) } else { OAK.tinted(order.colour) };
    model.cushion(Vec2::ZERO, size, height - 0.13..height, seat);
    for x in [-0.38 * size.x, 0.38 * size.x] {
        model.cuboid(vec2(x, 0.0), vec2(0.09, 0.85 * size.y), 0.0..height - 0.13, IRON);
    }
}

pub(super) fn seats(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let (velvet, half, count) = (order.cloth(0xB0232F), order.half(), (size.x / 0.55).round().max(1.0));
    model.cuboid(vec2(0.0, -0.04), size - vec2(0.0, 0.12), 0.15..SEAT_M, velvet);
    model.cuboid(vec2(0.0, half.y - 0.07), vec2(size.x, 0.08), 0.0..height - 0.12, velvet.dimmed(0.55));
    model.detail(|model| {
        let width = size.x / count;
        for left in (0..=count as u32).map(|seat| seat as f32 * width - half.x) {
            model.cuboid(vec2(left, 0.0), vec2(0.06, size.y - 0.1), 0.0..0.62, WALNUT);
            if left + width / 2.0 < half.x {
                model.cushion(vec2(left + width / 2.0, half.y - 0.08), vec2(width - 0.08, 0.15), 0.35..height, velvet);
            }
        }
    });
}

pub(super) fn bed(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let half = order.half();
    let (middle, spread, cover) =
        (vec2(0.0, -0.19 * size.y), vec2(size.x + 0.03, 0.62 * size.y), order.cloth(0x2F5E8E));
    model.face(&rectangle(middle, spread, height + 0.02), cover);
    model.cuboid(Vec2::ZERO, size - 0.03, 0.0..height, LINEN);
    model.detail(|model| {
        model.cuboid(middle, spread, 0.2..height + 0.03, cover);
        model.cuboid(vec2(0.0, half.y - 0.04), vec2(size.x, 0.07), 0.0..height + 0.5, WALNUT);
        let pillows = if size.x > 1.2 { [-0.5, 0.5].as_slice() } else { &[0.0] };
        for x in pillows {
            model.cushion(vec2(x * half.x, half.y - 0.32), vec2(0.58, 0.36), height..height + 0.13, LINEN);
        }
    });
}

pub(super) fn wardrobe(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let wood = OAK.tinted(order.colour);
    let tall = |model: &mut Model| {
        let front = Segment::new(-order.half() - Vec2::Y * 0.005, vec2(size.x / 2.0, -size.y / 2.0 - 0.005));
        model.panel(
            standing(front, 0.08..height),
            vec2((size.x / 0.55).round().max(1.0), 1.0),
            wood.with(Pattern::Door),
        );
        model.cuboid(Vec2::ZERO, size, 0.0..height, wood);
    };
    if order.ceiling.is_some() {
        tall(model.on(Layer::Interior));
        model.on(Layer::Cut).cuboid(Vec2::ZERO, size, 0.0..height.min(1.1), wood);
    } else {
        tall(model);
    }
}
