//! What stands on a ship's open decks, and a museum's glass and water.

use bevy::prelude::*;

use super::spec::{FurnitureSpec, corners, legs};
use crate::geometry::Region;
use crate::view::layout::{BRASS, IRON, LIMESTONE, OAK, STEEL, WALNUT, WHITE};
use crate::view::mesh::{MeshLayer, MeshSet, Paint, circle, rectangle, spokes};
use crate::view::textures::{Pattern, random_at};

pub(super) fn lounger(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let (half, cloth, seat) = (spec.half(), spec.cloth(0x2E6FB0), 0.45 * height);
    let hinge = 0.3 * half.y;
    mesh.cuboid(vec2(0.0, (hinge - half.y) / 2.0), vec2(size.x, half.y + hinge), seat - 0.09..seat, cloth);
    let back = [(-half.x, hinge, seat), (half.x, hinge, seat), (half.x, half.y, height), (-half.x, half.y, height)];
    mesh.two_sided(&back.map(Vec3::from), cloth.dimmed(1.2));
    mesh.detail(|mesh| mesh.ball(vec3(0.0, 0.8 * half.y, 0.92 * height), vec3(0.35 * size.x, 0.11, 0.06), 5, WHITE));
    legs(mesh, 0.9 * half, seat + 0.02, OAK);
}

pub(super) fn pool(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let inner = (spec.half() - 0.45).max(0.5 * spec.half());
    let coping = Region::polygon(&corners(spec.half())).without(&Region::polygon(&corners(inner)));
    mesh.block(&coping, 0.0..height, Paint::hex(0x9FD3E4).with(Pattern::Slates), WHITE);
    mesh.face(&rectangle(Vec2::ZERO, size - 0.1, 0.6 * height), WATER.tinted(spec.colour));
    mesh.detail(|mesh| {
        for y in [-0.25, 0.25] {
            let rail =
                [[0.35, 0.0], [0.3, 0.7], [-0.1, 0.7], [-0.2, -0.2]].map(|[x, z]| vec3(inner.x + x, y, height + z));
            rail.windows(2).for_each(|ends| mesh.rod(ends[0], ends[1], 0.022, STEEL));
        }
    });
}

pub(super) fn parasol(mesh: &mut MeshSet, spec @ FurnitureSpec { height, .. }: FurnitureSpec) {
    mesh.lathe(Vec2::ZERO, &[[spec.half().min_element(), 0.0], [0.03, 0.15], [0.03, height]], 4, WHITE);
    let hem = circle(Vec2::ZERO, 0.55 * height, 0.85 * height, 8);
    for gore in 0..hem.len() {
        let cloth = if gore % 2 == 0 { spec.cloth(0xF2B632) } else { WHITE };
        mesh.two_sided(&[hem[gore], hem[(gore + 1) % hem.len()], Vec3::Z * height], cloth);
    }
}

/// It leans towards -x, the stern of a ship whose bow points along x.
pub(super) fn funnel(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let middle = |share: f32| vec2(-0.2 * size.x * share, 0.0);
    let ring = |share: f32, girth: f32| -> Vec<Vec3> {
        let place = |spoke: Vec2| middle(share) + spoke * spec.half() * (1.0 - 0.3 * share) * girth;
        spokes(20).map(|spoke| place(spoke).extend(height * share * (1.0 + 0.06 * spoke.x))).collect()
    };
    let livery = spec.cloth(0xD23B2E).glossy(0.5);
    for (from, to, paint) in
        [(0.0, 0.28, WHITE), (0.28, 0.6, livery), (0.6, 0.68, WHITE), (0.68, 0.84, livery), (0.84, 0.94, IRON)]
    {
        mesh.loft(&[ring(from, 1.0), ring(to, 1.0)], paint);
    }
    mesh.face(&ring(0.94, 1.0), IRON.dimmed(0.6));
    for pipe in [-1.0, 0.0, 1.0] {
        let at = middle(1.0) + Vec2::X * 0.16 * size.x * pipe;
        mesh.drum(at, 0.08 * size.y, 0.88 * height..1.02 * height, 8, IRON.dimmed(1.8));
    }
}

pub(super) fn mast(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    mesh.cuboid(Vec2::ZERO, size, 0.0..0.12 * height, WHITE);
    let at = |share: f32| vec3(-0.1 * height * share, 0.0, height * share);
    mesh.limb([at(0.1), at(1.0)], [0.3 * size.min_element(), 0.05], 6, WHITE);
    for (share, reach) in [(0.5, 0.3), (0.75, 0.18)] {
        let yard = Vec3::Y * reach * height;
        mesh.rod(at(share) - yard, at(share) + yard, 0.08, WHITE);
        for side in [-0.8, 0.8].into_iter().filter(|_| share < 0.6) {
            mesh.ball(at(share + 0.07) + side * yard, Vec3::splat(0.075 * height), 8, WHITE.tinted(spec.colour));
        }
    }
    mesh.cuboid(at(0.62).xy() + Vec2::X * 0.5, vec2(0.2, 0.25 * height), 0.62 * height..0.64 * height, IRON);
}

const WATER: Paint = Paint::hex(0x54C2DE).with(Pattern::Water).glossy(1.0);
const GLASS: Paint = Paint::hex(0xBFE0EE).glossy(0.16);
const PANE_M: f32 = 2.0;
/// Half its width, and its height.
const PORCH_M: Vec2 = Vec2::new(2.4, 3.2);

pub(super) fn showcase(mesh: &mut MeshSet, spec @ FurnitureSpec { size, height, .. }: FurnitureSpec) {
    let shelf = 0.5 * height;
    mesh.cuboid(Vec2::ZERO, size, 0.0..shelf, WALNUT.dimmed(0.7));
    mesh.face(&rectangle(Vec2::ZERO, size - 0.08, shelf + 0.01), spec.cloth(0x2C4763));
    mesh.detail(|mesh| {
        let count = (size.x / 0.5).clamp(1.0, 12.0).floor();
        for at in (0..count as u32).map(|place| vec2(size.x * ((place as f32 + 0.5) / count - 0.5), 0.0)) {
            let random = random_at(at + 16.0 * spec.random);
            let vase = [[0.07, 0.0], [0.04, 0.08], [0.11 + 0.06 * random, 0.55], [0.05, 0.85], [0.08, 1.0]];
            let glaze = [Paint::hex(0xC0622F), BRASS, Paint::hex(0x3E8FA0)][(random * 30.0) as usize % 3].glossy(0.8);
            let profile = vase.map(|[radius, share]| [radius, shelf + share * shelf * (0.7 - 0.35 * random)]);
            mesh.lathe(at, &profile, 7, Paint { relief: 0.7, ..glaze.dimmed(1.3) });
        }
        let posts = corners(spec.half() - 0.015);
        for (post, next) in posts.into_iter().zip(posts.into_iter().cycle().skip(1)) {
            mesh.limb([post.extend(shelf), post.extend(height)], [0.012; 2], 3, BRASS);
            mesh.limb([post.extend(height), next.extend(height)], [0.012; 2], 3, BRASS);
        }
    });
    mesh.on(MeshLayer::Glass).cuboid(Vec2::ZERO, size - 0.03, shelf.min(0.89)..height, GLASS);
}

pub(super) fn fountain(mesh: &mut MeshSet, spec @ FurnitureSpec { height, .. }: FurnitureSpec) {
    let stone = LIMESTONE.tinted(spec.colour);
    spec.round(mesh, |mesh| {
        mesh.lathe(Vec2::ZERO, &[[1.0, 0.0], [1.0, 0.45]], 16, stone.dimmed(0.85));
        mesh.lathe(Vec2::ZERO, &[[1.0, 0.45], [0.9, 0.46], [0.88, 0.3]], 16, stone);
        let stem = [[0.14, 0.1], [0.06, 0.5], [0.36, 0.66], [0.38, 0.7], [0.0, 0.68]];
        mesh.lathe(Vec2::ZERO, &stem.map(|[radius, share]| [radius, share * height]), 10, stone);
        mesh.lathe(Vec2::ZERO, &[[0.07, 0.68 * height], [0.0, height]], 6, Paint::hex(0xE4F5FB));
    });
    let water: Vec<Vec3> =
        circle(Vec2::ZERO, 0.9, 0.34, 16).into_iter().map(|at| at * spec.half().extend(1.0)).collect();
    mesh.face(&water, WATER);
}

/// Diamonds of glass in a net of steel. One that people can walk into has a porch at its front.
pub(super) fn pyramid(mesh: &mut MeshSet, spec @ FurnitureSpec { height, .. }: FurnitureSpec) {
    let (feet, apex) = (corners(spec.half()).map(|corner| corner.extend(0.0)), Vec3::Z * height);
    let (steel, glass) = (STEEL.dimmed(0.3), Paint::hex(0x9CCBE8).glossy(0.36).tinted(spec.colour));
    let porch = PORCH_M.min(vec2(spec.half().x, height) / 3.0) * f32::from(!spec.is_solid);
    for (side, (left, right)) in feet.into_iter().zip(feet.into_iter().cycle().skip(1)).enumerate() {
        let is_in_the_porch = |at: &Vec3| side == 0 && at.x.abs() < porch.x && at.z < porch.y;
        let panes = (left.distance(right) / PANE_M).round().clamp(2.0, 24.0);
        mesh.on(MeshLayer::Landmark).rod(left, apex, 0.11, steel);
        for share in (1..panes as u32).map(|pane| pane as f32 / panes) {
            for (foot, head) in
                [(left, right), (right, left)].map(|(near, far)| (near.lerp(far, share), near.lerp(apex, share)))
            {
                let points: Vec<Vec3> = (0..=60).map(|step| foot.lerp(head, step as f32 / 60.0)).collect();
                for bar in points.split(is_in_the_porch).filter(|bar| bar.len() > 1) {
                    mesh.limb([bar[0], bar[bar.len() - 1]], [0.045; 2], 3, steel);
                }
            }
        }
        mesh.on(MeshLayer::Glass);
        if side > 0 || spec.is_solid {
            mesh.two_sided(&[left, right, apex], glass);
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
            mesh.two_sided(&pane, glass);
        }
        let sides = [near, far].into_iter().flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]);
        for (from, to) in sides.chain([(near[1], far[1]), (near[2], far[2])]) {
            mesh.on(MeshLayer::Landmark).rod(from, to, 0.1, steel);
        }
    }
}
