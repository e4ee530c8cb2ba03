//! A museum's glass and water.

use bevy::math::{vec2, vec3};
use bevy::prelude::*;

use super::order::{Order, corners};
use crate::view::layout::{BRASS, LIMESTONE, STEEL, WALNUT};
use crate::view::model::{Layer, Model, Paint, circle, rectangle};
use crate::view::patterns::{Pattern, chance};

pub(super) const WATER: Paint = Paint::hex(0x54C2DE).with(Pattern::Water).glossy(1.0);
const GLASS: Paint = Paint::hex(0xBFE0EE).glossy(0.16);
const PANE_M: f32 = 2.0;
/// Half its width, and its height.
const PORCH_M: Vec2 = Vec2::new(2.4, 3.2);

pub(super) fn showcase(model: &mut Model, order @ Order { size, height, .. }: Order) {
    let shelf = 0.5 * height;
    model.cuboid(Vec2::ZERO, size, 0.0..shelf, WALNUT.dimmed(0.7));
    model.face(&rectangle(Vec2::ZERO, size - 0.08, shelf + 0.01), order.cloth(0x2C4763));
    model.detail(|model| {
        let count = (size.x / 0.5).clamp(1.0, 12.0).floor();
        for at in (0..count as u32).map(|place| vec2(size.x * ((place as f32 + 0.5) / count - 0.5), 0.0)) {
            let lot = chance(at + 16.0 * order.lot);
            let vase = [[0.07, 0.0], [0.04, 0.08], [0.11 + 0.06 * lot, 0.55], [0.05, 0.85], [0.08, 1.0]];
            let glaze = [Paint::hex(0xC0622F), BRASS, Paint::hex(0x3E8FA0)][(lot * 30.0) as usize % 3].glossy(0.8);
            model.lathe(
                at,
                &vase.map(|[radius, share]| [radius, shelf + share * shelf * (0.7 - 0.35 * lot)]),
                7,
                Paint { relief: 0.7, ..glaze.dimmed(1.3) },
            );
        }
        let posts = corners(order.half() - 0.015);
        for (post, next) in posts.into_iter().zip(posts.into_iter().cycle().skip(1)) {
            model.limb([post.extend(shelf), post.extend(height)], [0.012; 2], 3, BRASS);
            model.limb([post.extend(height), next.extend(height)], [0.012; 2], 3, BRASS);
        }
    });
    model.on(Layer::Glass).cuboid(Vec2::ZERO, size - 0.03, shelf.min(0.89)..height, GLASS);
}

pub(super) fn fountain(model: &mut Model, order @ Order { height, .. }: Order) {
    let stone = LIMESTONE.tinted(order.colour);
    order.round(model, |model| {
        model.lathe(Vec2::ZERO, &[[1.0, 0.0], [1.0, 0.45]], 16, stone.dimmed(0.85));
        model.lathe(Vec2::ZERO, &[[1.0, 0.45], [0.9, 0.46], [0.88, 0.3]], 16, stone);
        let stem = [[0.14, 0.1], [0.06, 0.5], [0.36, 0.66], [0.38, 0.7], [0.0, 0.68]];
        model.lathe(Vec2::ZERO, &stem.map(|[radius, share]| [radius, share * height]), 10, stone);
        model.lathe(Vec2::ZERO, &[[0.07, 0.68 * height], [0.0, height]], 6, Paint::hex(0xE4F5FB));
    });
    let water: Vec<Vec3> =
        circle(Vec2::ZERO, 0.9, 0.34, 16).into_iter().map(|at| at * order.half().extend(1.0)).collect();
    model.face(&water, WATER);
}

/// Diamonds of glass in a net of steel. One that people can walk into has a porch at its front.
pub(super) fn pyramid(model: &mut Model, order @ Order { height, .. }: Order) {
    let (feet, apex) = (corners(order.half()).map(|corner| corner.extend(0.0)), Vec3::Z * height);
    let (steel, glass) = (STEEL.dimmed(0.3), Paint::hex(0x9CCBE8).glossy(0.36).tinted(order.colour));
    let porch = PORCH_M.min(vec2(order.half().x, height) / 3.0) * f32::from(!order.is_solid);
    for (side, (left, right)) in feet.into_iter().zip(feet.into_iter().cycle().skip(1)).enumerate() {
        let is_in_the_porch = |at: &Vec3| side == 0 && at.x.abs() < porch.x && at.z < porch.y;
        let panes = (left.distance(right) / PANE_M).round().clamp(2.0, 24.0);
        model.on(Layer::Landmark).rod(left, apex, 0.11, steel);
        for share in (1..panes as u32).map(|pane| pane as f32 / panes) {
            for (foot, head) in
                [(left, right), (right, left)].map(|(near, far)| (near.lerp(far, share), near.lerp(apex, share)))
            {
                let points: Vec<Vec3> = (0..=60).map(|step| foot.lerp(head, step as f32 / 60.0)).collect();
                for bar in points.split(is_in_the_porch).filter(|bar| bar.len() > 1) {
                    model.limb([bar[0], bar[bar.len() - 1]], [0.045; 2], 3, steel);
                }
            }
        }
        model.on(Layer::Glass);
        if side > 0 || order.is_solid {
            model.sheet(&[left, right, apex], glass);
            continue;
        }
        let back_y = left.y * (1.0 - porch.y / height);
        let frame = |x: f32| [vec3(x, left.y, 0.0), vec3(x, left.y, porch.y), vec3(x, back_y, porch.y)];
        let (near, far) = (frame(-porch.x), frame(porch.x));
        for pane in [
            [left, near[0], near[2]],
            [left, near[2], apex],
            [near[2], far[2], apex],
            [far[2], right, apex],
            [far[0], right, far[2]],
        ] {
            model.sheet(&pane, glass);
        }
        for (from, to) in [near, far]
            .into_iter()
            .flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)])
            .chain([(near[1], far[1]), (near[2], far[2])])
        {
            model.on(Layer::Landmark).rod(from, to, 0.1, steel);
        }
    }
}
