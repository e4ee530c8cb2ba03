//! What graces a hall.

use bevy::math::{vec2, vec3};
use bevy::prelude::*;

use super::order::Order;
use crate::geometry::{Region, Segment};
use crate::view::layout::{BRASS, LAMP, LIMESTONE, OAK, WALNUT, WHITE};
use crate::view::model::{Layer, Light, Model, Paint, circle, rectangle, spokes, standing};
use crate::view::patterns::{Pattern, chance};

const FOLIAGE: Paint = Paint::hex(0x5C9A45).with(Pattern::Leaves);

pub(super) fn stage(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let (half, velvet) = (order.half(), order.cloth(0xB51F2C).with(Pattern::Folds));
    model.cuboid(Vec2::ZERO, size - 0.1, 0.0..height - 0.06, WALNUT.dimmed(0.6));
    model.cuboid(Vec2::ZERO, size, height - 0.06..height, OAK.with(Pattern::Planks));
    let top = order.ceiling.unwrap_or(height + 3.0);
    let drape = |model: &mut Model, [from, to]: [f32; 2], y: f32, foot: f32, paint: Paint| {
        model.sheet(&standing(Segment::new(vec2(from, y), vec2(to, y)), foot..top), paint);
    };
    drape(model, [-half.x, half.x], half.y - 0.1, height, Paint::hex(0x3A55B5).with(Pattern::Folds).dimmed(1.3));
    if order.ceiling.is_some() {
        model.on(Layer::Interior);
    }
    let front = 0.5 - half.y;
    for side in [-1.0, 1.0] {
        drape(model, [0.68 * side * half.x, side * half.x], front, height, velvet);
        model.sheet(
            &standing(Segment::new(vec2(side * half.x, front), vec2(side * half.x, half.y)), height..top),
            velvet,
        );
        model.cuboid(vec2(side * half.x, front), Vec2::splat(0.25), height..top, BRASS);
    }
    drape(model, [-half.x, half.x], front - 0.05, top - 0.45, velvet);
    model.front(Rect::new(-half.x, top - 0.52, half.x, top - 0.45), front - 0.06, BRASS);
    for light in 0..9 {
        model.ball(vec3(size.x * (light as f32 - 4.0) / 9.0, 0.12 - half.y, height), Vec3::splat(0.07), 5, LAMP);
    }
}

pub(super) fn piano(model: &mut Model, order @ Order { height, .. }: Order) {
    let lacquer = Paint::hex(0x1B1B20).glossy(1.0).tinted(order.colour);
    let outline =
        [[-1.0, -0.75], [1.0, -0.75], [1.0, -0.2], [0.45, 0.15], [0.2, 0.75], [-0.2, 1.0], [-0.75, 0.95], [-1.0, 0.6]]
            .map(|corner| Vec2::from(corner) * order.half());
    let half = order.half();
    model.block(&Region::polygon(&outline), 0.62 * height..height, lacquer, BRASS.dimmed(0.6));
    model.sheet(&outline.map(|at| at.extend(height + 0.02 + 0.45 * (at.x + half.x))), lacquer);
    model.cuboid(vec2(0.0, -0.87 * half.y), vec2(1.9 * half.x, 0.25 * half.y), 0.62 * height..0.74 * height, WHITE);
    for corner in [outline[0], outline[1], outline[5]] {
        model.limb([(0.85 * corner).extend(0.0), (0.85 * corner).extend(0.62 * height)], [0.035, 0.07], 4, lacquer);
    }
}

pub(super) fn rug(model: &mut Model, order: Order) {
    let wool = order.cloth(0xB5483F).with(Pattern::Rug).lit(Light::Ground);
    model.panel(rectangle(Vec2::ZERO, order.size, 0.012), Vec2::ONE, wool);
}

pub(super) fn chandelier(model: &mut Model, order: Order) {
    let (top, radius) = (order.ceiling.unwrap_or(3.5), order.half().min_element());
    let foot = (top - order.height).max(2.1).min(top - 0.2);
    model.on(Layer::Interior).lathe(
        Vec2::ZERO,
        &[[0.0, foot], [0.1, foot + 0.1], [0.025, foot + 0.25], [0.025, top]],
        6,
        BRASS,
    );
    for (share, count, rise) in [(1.0, 10, 0.3), (0.55, 6, 0.6)] {
        for tip in spokes(count).map(|spoke| (spoke * radius * share).extend(foot.lerp(top, rise))) {
            let elbow = (0.7 * tip.xy()).extend(tip.z - 0.18);
            model.limb([Vec3::Z * (tip.z - 0.08), elbow], [0.014; 2], 3, BRASS);
            model.limb([elbow, tip], [0.014; 2], 3, BRASS);
            model.ball(tip + Vec3::Z * 0.05, vec3(0.055, 0.055, 0.08), 5, LAMP);
        }
    }
}

pub(super) fn column(model: &mut Model, order: Order) {
    let (stone, top) =
        (LIMESTONE.with(Pattern::Veins).glossy(0.6).tinted(order.colour), order.ceiling.unwrap_or(order.height));
    let trim = Paint::hex(0xF4ECDB);
    order.round(model, |model| {
        if order.ceiling.is_some() {
            model.on(Layer::Cut).drum(Vec2::ZERO, 0.9, 0.0..1.4, 8, stone);
            model.on(Layer::Interior);
        }
        model.lathe(Vec2::ZERO, &[[1.0, 0.0], [1.0, 0.16], [0.8, 0.26]], 10, trim);
        model.lathe(Vec2::ZERO, &[[0.8, 0.26], [0.7, top - 0.36]], 10, stone);
        model.lathe(Vec2::ZERO, &[[0.76, top - 0.38], [0.8, top - 0.24], [1.1, top - 0.12]], 10, BRASS);
        model.cuboid(Vec2::ZERO, Vec2::splat(2.25), top - 0.12..top, trim);
    });
}

/// A palm in a pot.
pub(super) fn plant(model: &mut Model, order @ Order { height, .. }: Order) {
    let (rim, reach) = (0.3 * height, 1.5 * order.half().min_element());
    order.round(model, |model| {
        model.lathe(Vec2::ZERO, &[[0.6, 0.0], [0.9, rim]], 7, Paint::hex(0xE8E2D6).glossy(0.6).tinted(order.colour));
        model.face(&circle(Vec2::ZERO, 0.9, rim, 7), Paint::hex(0x3B2A1E));
    });
    let frond = |model: &mut Model, number: u32| {
        let lot = chance(vec2(number as f32, 16.0 * order.lot));
        let (out, lean) = (Vec2::from_angle(2.4 * number as f32), 0.35 + 0.65 * lot);
        let middle = (out * reach * 0.5 * lean).extend(height * (1.0 - 0.35 * lean));
        let (tip, aside) =
            ((out * reach * 1.2 * lean).extend(height * (1.15 - 0.6 * lean)), out.perp().extend(0.0) * 0.08 * height);
        let green = Paint::hex(0x4E9444).dimmed(1.25 - 0.7 * lot).glossy(0.4);
        model.sheet(&[Vec3::Z * rim, middle + aside, middle - aside], green.dimmed(0.75));
        model.sheet(&[middle - aside, middle + aside, tip], green);
    };
    (0..6).for_each(|number| frond(model, number));
    model.detail(|model| (6..16).for_each(|number| frond(model, number)));
}

/// In a tub.
pub(super) fn tree(model: &mut Model, order @ Order { size, height, .. }: Order) {
    model.cuboid(Vec2::ZERO, size, 0.0..0.16 * height, Paint::hex(0x7FA08C).tinted(order.colour));
    model.limb([Vec3::ZERO, Vec3::Z * 0.6 * height], [0.03 * height, 0.018 * height], 5, WALNUT);
    model.ball(Vec3::Z * 0.76 * height, Vec3::splat(0.24 * height), 8, FOLIAGE.dimmed(0.8 + 0.4 * order.lot));
}
