//! Exit signs: over each exit, and where the scene puts them.

use bevy::prelude::*;

use crate::geometry::Segment;
use crate::sim::Walk;
use crate::view::layout::{STEEL, StoreyPlan, WHITE, beside};
use crate::view::mesh::{Light, MeshLayer, MeshSet, Paint, standing};
use crate::view::textures::Pattern;

const SIZE_M: Vec2 = Vec2::new(0.64, 0.32);
const THICKNESS_M: f32 = 0.07;
/// A sign that is nearer than this to a wall is fixed to it.
const ON_A_WALL_M: f32 = 0.35;

pub(super) fn add(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { site, storey, .. } = plan;
    for threshold in &storey.thresholds {
        let door_m = plan.door_m(threshold.line);
        let (at, facing) = (beside(threshold.line, -0.2), -threshold.outward);
        let sign = SignBoard { at, facing, way: threshold.outward, foot_m: door_m + 0.12, is_lit: true };
        sign.add(mesh, plan, Some(threshold.line));
    }
    for sign in site.signs().iter().filter(|sign| sign.floor == storey.floor) {
        let straight = || (site.exit(sign.exit).centre - sign.at).normalize_or(Vec2::Y);
        let way = Walk::from_sign(site, sign).direction(site).unwrap_or_else(straight);
        let mut board = SignBoard {
            at: sign.at,
            facing: -way,
            way,
            foot_m: plan.relief().height_at(sign.at) + 2.25,
            is_lit: sign.is_lit,
        };
        let faces = storey.wall_faces.iter().map(|face| face.line);
        let nearest = faces.min_by(|a, b| a.distance_to(sign.at).total_cmp(&b.distance_to(sign.at)));
        match nearest.map(|wall| (wall, -wall.span().perp().normalize_or(Vec2::Y))) {
            Some((wall, out)) if wall.distance_to(sign.at) < ON_A_WALL_M => {
                (board.at, board.facing) = (wall.closest_point(sign.at) + out * THICKNESS_M, out);
            }
            // Square to the room.
            Some((_, out)) => {
                let axes = [out, out.perp(), -out, -out.perp()];
                board.facing = axes.into_iter().min_by(|a, b| a.dot(way).total_cmp(&b.dot(way))).unwrap_or(out);
            }
            None => {}
        }
        board.add(mesh, plan, None);
    }
}

struct SignBoard {
    at: Vec2,
    facing: Vec2,
    /// Where its arrow is to point.
    way: Vec2,
    foot_m: f32,
    is_lit: bool,
}

impl SignBoard {
    /// In the open it stands on a post, or on two at the ends of `gate`.
    fn add(&self, mesh: &mut MeshSet, plan: StoreyPlan, gate: Option<Segment>) {
        let ceiling_m = plan.storey.ceiling_m;
        let size_m = SIZE_M * (ceiling_m / 3.0).clamp(1.0, 1.5);
        let foot_m = self.foot_m.min(ceiling_m - size_m.y - 0.02);
        let heights_m = foot_m..foot_m + size_m.y;
        mesh.on(plan.layer_at(self.at));
        for facing in [self.facing, -self.facing] {
            let (middle, right) = (self.at + facing * (THICKNESS_M / 2.0 + 0.004), facing.perp());
            let (ahead, aside) = (-self.way.dot(facing), self.way.dot(right));
            let pattern = match ahead {
                0.75.. => Pattern::ExitAhead,
                ..-0.75 => Pattern::ExitBehind,
                _ => Pattern::ExitRight,
            };
            let paint = Paint::hex(0xFFFFFF).with(pattern).lit(if self.is_lit { Light::Glow } else { Light::Room });
            let face = Segment::new(middle - right * size_m.x / 2.0, middle + right * size_m.x / 2.0);
            let mirror = if pattern == Pattern::ExitRight && aside < 0.0 { -1.0 } else { 1.0 };
            mesh.panel(standing(face, heights_m.clone()), vec2(mirror, 1.0), paint);
        }
        mesh.at(self.at.extend(0.0), self.facing.perp(), |mesh| {
            mesh.cuboid(Vec2::ZERO, vec2(size_m.x + 0.04, THICKNESS_M), foot_m - 0.02..heights_m.end + 0.02, WHITE);
        });
        if plan.storey.envelope.contains(self.at) {
            mesh.on(MeshLayer::Interior).rod(self.at.extend(heights_m.end), self.at.extend(ceiling_m), 0.012, STEEL);
        } else if let Some(gate) = gate {
            let shift = self.at - beside(gate, 0.0);
            let [first, second] = [gate.start, gate.end].map(|post| (post + shift).extend(heights_m.end + 0.04));
            for (from, to) in [(first.with_z(0.0), first), (first, second), (second.with_z(0.0), second)] {
                mesh.rod(from, to, 0.04, WHITE);
            }
        } else {
            mesh.rod(self.at.extend(0.0), self.at.extend(foot_m), 0.03, STEEL);
        }
    }
}
