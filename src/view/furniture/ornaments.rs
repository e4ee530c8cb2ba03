//! What decorates a hall: a stage, a piano, lights, columns, plants and statues.

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::spec::FurnitureSpec;
use crate::geometry::{Region, Segment};
use crate::view::layout::{BRASS, LAMP, LIMESTONE, OAK, WALNUT, WHITE};
use crate::view::mesh::{Light, MeshLayer, MeshSet, Paint, circle, rectangle, spokes, standing};
use crate::view::textures::{Pattern, random_at};

const FOLIAGE: Paint = Paint::hex(0x5C9A45).with(Pattern::Leaves);

pub(super) fn stage(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let (half, velvet) = (spec.half(), spec.cloth(0xB51F2C).with(Pattern::Folds));
    mesh.cuboid(Vec2::ZERO, size - 0.1, 0.0..height - 0.06, WALNUT.dimmed(0.6));
    mesh.cuboid(Vec2::ZERO, size, height - 0.06..height, OAK.with(Pattern::Planks));
    let top = spec.ceiling.unwrap_or(height + 3.0);
    let drape = |mesh: &mut MeshSet, [from, to]: [f32; 2], y: f32, foot: f32, paint: Paint| {
        mesh.two_sided(&standing(Segment::new(vec2(from, y), vec2(to, y)), foot..top), paint);
    };
    drape(mesh, [-half.x, half.x], half.y - 0.1, height, Paint::hex(0x3A55B5).with(Pattern::Folds).dimmed(1.3));
    if spec.ceiling.is_some() {
        mesh.on(MeshLayer::Interior);
    }
    let front = 0.5 - half.y;
    for side in [-1.0, 1.0] {
        drape(mesh, [0.68 * side * half.x, side * half.x], front, height, velvet);
        let wing = Segment::new(vec2(side * half.x, front), vec2(side * half.x, half.y));
        mesh.two_sided(&standing(wing, height..top), velvet);
        mesh.cuboid(vec2(side * half.x, front), Vec2::splat(0.25), height..top, BRASS);
    }
    drape(mesh, [-half.x, half.x], front - 0.05, top - 0.45, velvet);
    mesh.front(Rect::new(-half.x, top - 0.52, half.x, top - 0.45), front - 0.06, BRASS);
    for light in 0..9 {
        mesh.ball(vec3(size.x * (light as f32 - 4.0) / 9.0, 0.12 - half.y, height), Vec3::splat(0.07), 5, LAMP);
    }
}

pub(super) fn piano(mesh: &mut MeshSet, spec @ FurnitureSpec { height, .. }: FurnitureSpec) {
    let lacquer = Paint::hex(0x1B1B20).glossy(1.0).tinted(spec.colour);
    let outline =
        [[-1.0, -0.75], [1.0, -0.75], [1.0, -0.2], [0.45, 0.15], [0.2, 0.75], [-0.2, 1.0], [-0.75, 0.95], [-1.0, 0.6]]
            .map(|corner| Vec2::from(corner) * spec.half());
    let half = spec.half();
    mesh.block(&Region::polygon(&outline), 0.62 * height..height, lacquer, BRASS.dimmed(0.6));
    mesh.two_sided(&outline.map(|at| at.extend(height + 0.02 + 0.45 * (at.x + half.x))), lacquer);
    mesh.cuboid(vec2(0.0, -0.87 * half.y), vec2(1.9 * half.x, 0.25 * half.y), 0.62 * height..0.74 * height, WHITE);
    for corner in [outline[0], outline[1], outline[5]] {
        mesh.limb([(0.85 * corner).extend(0.0), (0.85 * corner).extend(0.62 * height)], [0.035, 0.07], 4, lacquer);
    }
}

pub(super) fn rug(mesh: &mut MeshSet, spec: FurnitureSpec) {
    let wool = spec.cloth(0xB5483F).with(Pattern::Rug).lit(Light::Ground);
    mesh.panel(rectangle(Vec2::ZERO, spec.size, 0.012), Vec2::ONE, wool);
}

pub(super) fn chandelier(mesh: &mut MeshSet, spec: FurnitureSpec) {
    let (top, radius) = (spec.ceiling.unwrap_or(3.5), spec.half().min_element());
    let foot = (top - spec.height).max(2.1).min(top - 0.2);
    let stem = [[0.0, foot], [0.1, foot + 0.1], [0.025, foot + 0.25], [0.025, top]];
    mesh.on(MeshLayer::Interior).lathe(Vec2::ZERO, &stem, 6, BRASS);
    for (share, count, rise) in [(1.0, 10, 0.3), (0.55, 6, 0.6)] {
        for tip in spokes(count).map(|spoke| (spoke * radius * share).extend(foot.lerp(top, rise))) {
            let elbow = (0.7 * tip.xy()).extend(tip.z - 0.18);
            mesh.limb([Vec3::Z * (tip.z - 0.08), elbow], [0.014; 2], 3, BRASS);
            mesh.limb([elbow, tip], [0.014; 2], 3, BRASS);
            mesh.ball(tip + Vec3::Z * 0.05, vec3(0.055, 0.055, 0.08), 5, LAMP);
        }
    }
}

pub(super) fn column(mesh: &mut MeshSet, spec: FurnitureSpec) {
    let (stone, top) =
        (LIMESTONE.with(Pattern::Veins).glossy(0.6).tinted(spec.colour), spec.ceiling.unwrap_or(spec.height));
    let trim = Paint::hex(0xF4ECDB);
    spec.round(mesh, |mesh| {
        if spec.ceiling.is_some() {
            mesh.on(MeshLayer::Cut).drum(Vec2::ZERO, 0.9, 0.0..1.4, 8, stone);
            mesh.on(MeshLayer::Interior);
        }
        mesh.lathe(Vec2::ZERO, &[[1.0, 0.0], [1.0, 0.16], [0.8, 0.26]], 10, trim);
        mesh.lathe(Vec2::ZERO, &[[0.8, 0.26], [0.7, top - 0.36]], 10, stone);
        mesh.lathe(Vec2::ZERO, &[[0.76, top - 0.38], [0.8, top - 0.24], [1.1, top - 0.12]], 10, BRASS);
        mesh.cuboid(Vec2::ZERO, Vec2::splat(2.25), top - 0.12..top, trim);
    });
}

/// A palm in a pot.
pub(super) fn plant(mesh: &mut MeshSet, spec @ FurnitureSpec { height, .. }: FurnitureSpec) {
    let (rim, reach) = (0.3 * height, 1.5 * spec.half().min_element());
    spec.round(mesh, |mesh| {
        mesh.lathe(Vec2::ZERO, &[[0.6, 0.0], [0.9, rim]], 7, Paint::hex(0xE8E2D6).glossy(0.6).tinted(spec.colour));
        mesh.face(&circle(Vec2::ZERO, 0.9, rim, 7), Paint::hex(0x3B2A1E));
    });
    let frond = |mesh: &mut MeshSet, number: u32| {
        let random = random_at(vec2(number as f32, 16.0 * spec.random));
        let (out, lean) = (Vec2::from_angle(2.4 * number as f32), 0.35 + 0.65 * random);
        let middle = (out * reach * 0.5 * lean).extend(height * (1.0 - 0.35 * lean));
        let (tip, aside) =
            ((out * reach * 1.2 * lean).extend(height * (1.15 - 0.6 * lean)), out.perp().extend(0.0) * 0.08 * height);
        let green = Paint::hex(0x4E9444).dimmed(1.25 - 0.7 * random).glossy(0.4);
        mesh.two_sided(&[Vec3::Z * rim, middle + aside, middle - aside], green.dimmed(0.75));
        mesh.two_sided(&[middle - aside, middle + aside, tip], green);
    };
    (0..6).for_each(|number| frond(mesh, number));
    mesh.detail(|mesh| (6..16).for_each(|number| frond(mesh, number)));
}

/// In a tub.
pub(super) fn tree(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    mesh.cuboid(Vec2::ZERO, size, 0.0..0.16 * height, Paint::hex(0x7FA08C).tinted(spec.colour));
    mesh.limb([Vec3::ZERO, Vec3::Z * 0.6 * height], [0.03 * height, 0.018 * height], 5, WALNUT);
    mesh.ball(Vec3::Z * 0.76 * height, Vec3::splat(0.24 * height), 8, FOLIAGE.dimmed(0.8 + 0.4 * spec.random));
}

const PLINTH: Paint = Paint::hex(0xA39A8C).with(Pattern::Veins).glossy(0.5);
/// Figures are drawn at this height, and then scaled.
const FIGURE_M: f32 = 1.9;

/// The elbow and hand of a right arm.
const ARMS: [[Vec3; 2]; 4] = [
    [vec3(0.36, -0.05, 1.66), vec3(0.34, -0.12, 1.96)],
    [vec3(0.29, 0.02, 1.18), vec3(0.05, -0.17, 1.26)],
    [vec3(0.32, -0.12, 1.24), vec3(0.42, -0.4, 1.32)],
    [vec3(0.38, 0.05, 1.2), vec3(0.2, -0.05, 1.0)],
];

/// On a plinth: a draped figure in one of several poses, some with wings, or now and then an urn.
pub(super) fn statue(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, random, .. }: FurnitureSpec) {
    let (plinth, marble) =
        (0.32 * height, Paint { relief: 0.85, ..Paint::hex(0xF4F1EA).glossy(0.5).tinted(spec.colour) });
    mesh.cuboid(Vec2::ZERO, 0.84 * size, 0.0..plinth, PLINTH);
    mesh.detail(|mesh| {
        mesh.cuboid(Vec2::ZERO, size, 0.0..0.14 * plinth, PLINTH.dimmed(0.8));
        mesh.cuboid(Vec2::ZERO, 0.94 * size, 0.92 * plinth..plinth + 0.01, PLINTH.dimmed(1.2));
    });
    let scale = Vec3::splat((height - plinth) / FIGURE_M);
    let turn = Quat::from_rotation_z(0.8 * (random - 0.5));
    mesh.placed(Affine3A::from_scale_rotation_translation(scale, turn, Vec3::Z * plinth), |mesh| {
        // A monument is always a winged figure.
        let (pose, is_a_monument) = ((random * 997.0) as usize, size.min_element() > 1.5);
        if pose % 6 == 5 && !is_a_monument {
            let urn = [[0.24, 0.0], [0.08, 0.16], [0.33, 0.5], [0.38, 0.85], [0.17, 1.1], [0.26, 1.3], [0.0, 1.2]];
            mesh.lathe(Vec2::ZERO, &urn, 9, marble);
        } else {
            figure(mesh, pose, marble);
            if is_a_monument || pose.is_multiple_of(6) {
                wings(mesh, marble);
            }
        }
    });
}

fn figure(mesh: &mut MeshSet, pose: usize, marble: Paint) {
    // Height, half width, half depth, sway of the hips, and depth of the folds.
    let body = [
        [0.0, 0.29, 0.24, 0.0, 0.16],
        [0.5, 0.2, 0.18, -0.02, 0.14],
        [0.95, 0.21, 0.15, 0.05, 0.07],
        [1.15, 0.14, 0.11, 0.03, 0.03],
        [1.36, 0.18, 0.14, 0.0, 0.0],
        [1.49, 0.21, 0.08, -0.01, 0.0],
        [1.55, 0.05, 0.05, -0.01, 0.0],
        [1.66, 0.045, 0.05, -0.01, 0.0],
    ];
    let rings = |sides: u32, scale: f32| {
        body.map(|[height, width, depth, sway, folds]| {
            let fold = |corner: usize| if corner.is_multiple_of(2) { 1.0 + folds } else { 1.0 - folds };
            let twist = Vec2::from_angle(2.0 * folds);
            let corner =
                |(corner, spoke): (usize, Vec2)| twist.rotate(spoke) * vec2(width, depth) * fold(corner) * scale;
            spokes(sides).enumerate().map(|spoke| (corner(spoke) + Vec2::X * sway).extend(height)).collect::<Vec<_>>()
        })
    };
    let coarse: Vec<_> = [0, 3, 5, 6].map(|ring| rings(4, 0.8)[ring].clone()).to_vec();
    mesh.loft(&coarse, marble);
    mesh.ball(vec3(-0.01, -0.01, 1.73), Vec3::splat(0.085), 4, marble);
    mesh.detail(|mesh| {
        let fine = rings(14, 1.0);
        mesh.band(&fine[0], &fine[1], 0.7, marble);
        mesh.band(&fine[1], &fine[2], 1.0, marble);
        mesh.loft(&fine[2..], marble);
        mesh.ball(vec3(-0.01, -0.01, 1.73), vec3(0.088, 0.1, 0.118), 8, marble);
        mesh.ball(vec3(-0.01, 0.04, 1.77), vec3(0.1, 0.1, 0.095), 6, marble.dimmed(0.8));
        mesh.limb([vec3(-0.01, -0.1, 1.7), vec3(-0.01, -0.1, 1.76)], [0.025, 0.004], 3, marble);
        for (side, arm) in [(1.0, pose % 4), (-1.0, 1 + pose / 4 % 3)] {
            let [shoulder, elbow, hand] =
                [vec3(0.19, 0.0, 1.46), ARMS[arm][0], ARMS[arm][1]].map(|at| at * vec3(side, 1.0, 1.0));
            mesh.limb([shoulder, elbow], [0.06, 0.046], 5, marble);
            mesh.limb([elbow, hand], [0.046, 0.03], 5, marble);
            for (joint, radius) in [(shoulder, 0.062), (elbow, 0.047), (hand, 0.045)] {
                mesh.ball(joint, Vec3::splat(radius), 5, marble);
            }
        }
    });
}

fn wings(mesh: &mut MeshSet, marble: Paint) {
    for side in [-1.0, 1.0] {
        let (root, wrist) = (vec3(0.08 * side, 0.1, 1.3), vec3(0.3 * side, 0.25, 1.72));
        for feather in (0..6).map(|feather| feather as f32 / 5.0) {
            let fan =
                |turn: f32| vec3(side * 0.75 * turn.cos(), 0.5 * turn.cos(), turn.sin()) * (0.75 - 0.25 * feather);
            let (base, turn) = (wrist.lerp(root, feather), 0.55 - 1.5 * feather);
            let corners =
                [base - Vec3::Z * 0.1, base + 0.75 * fan(turn - 0.25), base + fan(turn), base + Vec3::Z * 0.04];
            mesh.two_sided(&corners, marble.dimmed(1.0 - 0.2 * feather));
        }
        mesh.limb([root, wrist], [0.06, 0.035], 4, marble);
    }
}
