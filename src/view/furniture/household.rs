//! Things to sit at, sit on and lie in.

use bevy::prelude::*;

use super::spec::{FurnitureSpec, legs};
use crate::geometry::Segment;
use crate::view::layout::{BRASS, IRON, LAMP, OAK, STEEL, WALNUT, WHITE};
use crate::view::mesh::{MeshLayer, MeshSet, Paint, circle, rectangle, spokes, standing};
use crate::view::textures::{Pattern, random_at};

const LINEN: Paint = Paint::hex(0xFBF8F0).glossy(0.0);
const SEAT_M: f32 = 0.45;

pub(super) fn table(mesh: &mut MeshSet, spec: FurnitureSpec) {
    let (reach, top) = (spec.half().min_element(), spec.height);
    let radius = (reach - 0.33).max(0.55 * reach);
    mesh.lathe(Vec2::ZERO, &[[radius + 0.02, top - 0.32], [radius, top]], 10, LINEN.dimmed(0.9));
    mesh.face(&circle(Vec2::ZERO, radius, top, 10), LINEN);
    mesh.detail(|mesh| {
        mesh.lathe(Vec2::ZERO, &[[0.25, 0.0], [0.05, 0.08], [0.05, top - 0.1]], 5, WALNUT);
        mesh.lathe(Vec2::ZERO, &[[0.04, top], [0.01, top + 0.16]], 4, BRASS);
        mesh.lathe(Vec2::ZERO, &[[0.07, top + 0.15], [0.035, top + 0.26]], 5, LAMP);
    });
    for spoke in spokes(spec.places) {
        mesh.at((spoke * (reach - 0.27)).extend(0.0), -spoke.perp(), |mesh| chair(mesh, spec.cloth(0x9E2F35)));
        let plate = circle(spoke * (radius - 0.17), 0.115, top + 0.01, 8);
        mesh.detail(|mesh| mesh.face(&plate, Paint::hex(0xB7C9D8).glossy(0.8)));
    }
}

fn chair(mesh: &mut MeshSet, cloth: Paint) {
    mesh.face(&rectangle(Vec2::ZERO, Vec2::splat(0.4), SEAT_M - 0.02), cloth);
    mesh.two_sided(&standing(Segment::new(vec2(-0.2, 0.2), vec2(0.2, 0.2)), SEAT_M..0.88), cloth);
    mesh.detail(|mesh| {
        mesh.cuboid(Vec2::ZERO, Vec2::splat(0.42), SEAT_M - 0.08..SEAT_M, cloth);
        mesh.cuboid(vec2(0.0, 0.2), vec2(0.42, 0.06), SEAT_M..0.9, cloth);
    });
    legs(mesh, Vec2::splat(0.18), SEAT_M - 0.05, WALNUT);
}

pub(super) fn desk(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    mesh.face(&rectangle(Vec2::ZERO, size, height - 0.02), OAK.tinted(spec.colour));
    mesh.detail(|mesh| {
        mesh.cuboid(Vec2::ZERO, size, height - 0.05..height, OAK.tinted(spec.colour));
        mesh.cuboid(vec2(-0.3 * size.x, 0.0), size * vec2(0.36, 0.9), 0.0..height - 0.05, OAK.dimmed(0.8));
        mesh.cuboid(vec2(0.48 * size.x, 0.0), size * vec2(0.03, 0.9), 0.0..height - 0.05, OAK.dimmed(0.8));
        let lamp = spec.half() * vec2(-0.65, 0.3);
        mesh.lathe(lamp, &[[0.06, height], [0.012, height + 0.22]], 4, BRASS);
        mesh.lathe(lamp, &[[0.12, height + 0.2], [0.07, height + 0.38]], 6, LAMP);
    });
}

pub(super) fn counter(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let body = rectangle(Vec2::ZERO, size - 0.12, 0.0).map(|corner| corner.xy());
    for side in (0..4).map(|side| Segment::new(body[side], body[(side + 1) % 4])) {
        let panels = vec2((side.span().length() / 0.8).round().max(1.0), 1.0);
        let wood = Paint::hex(0x8A5532).with(Pattern::Panelling).tinted(spec.colour);
        mesh.panel(standing(side, 0.0..height - 0.06), panels, wood);
    }
    mesh.cuboid(Vec2::ZERO, size, height - 0.06..height, Paint::hex(0xEFEAE0).with(Pattern::Veins).glossy(0.9));
    mesh.detail(|mesh| {
        let count = (size.x / 0.9).min(30.0).floor();
        for place in (0..count as u32).map(|place| vec2(size.x * ((place as f32 + 0.5) / count - 0.5), 0.1 * size.y)) {
            let bottle = [[0.04, 0.0], [0.04, 0.17], [0.013, 0.23], [0.013, 0.3]].map(|[r, z]| [r, height + z]);
            match (3.0 * random_at(place + spec.random)) as u32 {
                0 => mesh.lathe(place, &bottle, 5, Paint::hex(0x2F6B3C).glossy(0.9)),
                1 => mesh.lathe(place, &[[0.17, height], [0.12, height + 0.1], [0.0, height + 0.15]], 7, STEEL),
                _ => mesh.drum(place, 0.12, height..height + 0.08, 7, WHITE),
            }
        }
    });
}

pub(super) fn sofa(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let (cloth, half) = (spec.cloth(0x2F6F78), spec.half());
    mesh.cushion(vec2(0.0, half.y - 0.11), vec2(size.x, 0.22), 0.05..height, cloth);
    for x in [0.09 - half.x, half.x - 0.09] {
        mesh.cushion(vec2(x, -0.02), vec2(0.18, size.y - 0.04), 0.05..0.75 * height, cloth);
    }
    mesh.cushion(vec2(0.0, -0.08), size - vec2(0.36, 0.2).min(0.5 * size), 0.05..0.55 * height, cloth.dimmed(1.25));
    let scatter = vec3(0.38 - half.x, half.y - 0.3, 0.7 * height);
    mesh.detail(|mesh| mesh.ball(scatter, vec3(0.2, 0.09, 0.17), 6, Paint::hex(0xE3B657)));
}

pub(super) fn bench(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let seat = if spec.ceiling.is_some() { spec.cloth(0x7A2B2B).glossy(0.4) } else { OAK.tinted(spec.colour) };
    mesh.cushion(Vec2::ZERO, size, height - 0.13..height, seat);
    for x in [-0.38 * size.x, 0.38 * size.x] {
        mesh.cuboid(vec2(x, 0.0), vec2(0.09, 0.85 * size.y), 0.0..height - 0.13, IRON);
    }
}

pub(super) fn seats(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let (velvet, half, count) = (spec.cloth(0xB0232F), spec.half(), spec.places as f32);
    mesh.cuboid(vec2(0.0, -0.04), size - vec2(0.0, 0.12), 0.15..SEAT_M, velvet);
    mesh.cuboid(vec2(0.0, half.y - 0.07), vec2(size.x, 0.08), 0.0..height - 0.12, velvet.dimmed(0.55));
    mesh.detail(|mesh| {
        let width = size.x / count;
        for left in (0..=count as u32).map(|seat| seat as f32 * width - half.x) {
            mesh.cuboid(vec2(left, 0.0), vec2(0.06, size.y - 0.1), 0.0..0.62, WALNUT);
            if left + width / 2.0 < half.x {
                mesh.cushion(vec2(left + width / 2.0, half.y - 0.08), vec2(width - 0.08, 0.15), 0.35..height, velvet);
            }
        }
    });
}

pub(super) fn bed(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let half = spec.half();
    let (middle, spread, cover) = (vec2(0.0, -0.19 * size.y), vec2(size.x + 0.03, 0.62 * size.y), spec.cloth(0x2F5E8E));
    mesh.face(&rectangle(middle, spread, height + 0.02), cover);
    mesh.cuboid(Vec2::ZERO, size - 0.03, 0.0..height, LINEN);
    mesh.detail(|mesh| {
        mesh.cuboid(middle, spread, 0.2..height + 0.03, cover);
        mesh.cuboid(vec2(0.0, half.y - 0.04), vec2(size.x, 0.07), 0.0..height + 0.5, WALNUT);
        let pillows = if size.x > 1.2 { [-0.5, 0.5].as_slice() } else { &[0.0] };
        for x in pillows {
            mesh.cushion(vec2(x * half.x, half.y - 0.32), vec2(0.58, 0.36), height..height + 0.13, LINEN);
        }
    });
}

pub(super) fn wardrobe(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let wood = OAK.tinted(spec.colour);
    let tall = |mesh: &mut MeshSet| {
        let front = Segment::new(-spec.half() - Vec2::Y * 0.005, vec2(size.x / 2.0, -size.y / 2.0 - 0.005));
        let doors = vec2((size.x / 0.55).round().max(1.0), 1.0);
        mesh.panel(standing(front, 0.08..height), doors, wood.with(Pattern::Door));
        mesh.cuboid(Vec2::ZERO, size, 0.0..height, wood);
    };
    if spec.ceiling.is_some() {
        tall(mesh.on(MeshLayer::Interior));
        mesh.on(MeshLayer::Cut).cuboid(Vec2::ZERO, size, 0.0..height.min(1.1), wood);
    } else {
        tall(mesh);
    }
}
