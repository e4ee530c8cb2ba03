//! Lintels, frames, and the leaves of doors that stay open.

use bevy::prelude::*;

use super::leaves::WIDEST_LEAF_M;
use super::walls::{add_inner_face, add_outer_face};
use crate::geometry::Segment;
use crate::scene::Theme;
use crate::view::layout::{StoreyPlan, WHITE, beside};
use crate::view::mesh::{Light, MeshLayer, MeshSet, Paint, standing};

pub(super) fn add(mesh: &mut MeshSet, plan: StoreyPlan) {
    // A gap in a rail has no lintel.
    let is_in_a_rail = |line: Segment| plan.storey.rim.contains(line.end + 0.1 * line.span().normalize_or_zero());
    for doorway in plan.furnishings.doorways.iter().filter(|doorway| !is_in_a_rail(doorway.line)) {
        add_doorway(mesh, plan, doorway.line, doorway.depth_m);
        let can_be_shut =
            plan.site.doors().iter().any(|door| door.floor == plan.storey.floor && door.line == doorway.line);
        if doorway.line.span().length() <= WIDEST_LEAF_M && !can_be_shut {
            add_folded_leaf(mesh, plan, doorway.line, doorway.depth_m);
        }
    }
    for lift in plan.lifts() {
        let (door, depth_m) = lift.layout.doorway();
        add_doorway(mesh, plan, door, depth_m);
    }
    for threshold in
        plan.storey.thresholds.iter().filter(|threshold| plan.storey.envelope.contains(beside(threshold.line, -0.1)))
    {
        if let Some(depth_m) = threshold.depth_m {
            add_doorway(mesh, plan, threshold.shifted(depth_m / 2.0), depth_m);
            if plan.storey.is_underground {
                add_tunnel(mesh, plan, threshold.shifted(depth_m));
            }
        }
    }
}

/// Beyond an exit below ground, a passage leads towards daylight.
fn add_tunnel(mesh: &mut MeshSet, StoreyPlan { storey, style, .. }: StoreyPlan, mouth: Segment) {
    const LENGTH_M: f32 = 8.0;
    let (half_m, daylight) = (mouth.span().length() / 2.0 + 0.3, Paint::hex(0xFFF8E8).lit(Light::Unlit));
    mesh.on(MeshLayer::Interior).at(beside(mouth, 0.0).extend(0.0), mouth.span().normalize_or(Vec2::X), |mesh| {
        let section = |y: f32| standing(Segment::new(vec2(half_m, y), vec2(-half_m, y)), 0.0..storey.ceiling_m);
        mesh.band(&section(0.0), &section(-LENGTH_M), 0.45, style.wall.lit(Light::Unlit));
        mesh.face(&section(-LENGTH_M), daylight);
    });
}

/// The two faces of a wall of this thickness.
fn faces(line: Segment, depth_m: f32) -> [Segment; 2] {
    let aside = line.span().perp().normalize_or_zero() * depth_m / 2.0;
    [Segment::new(line.start - aside, line.end - aside), Segment::new(line.end + aside, line.start + aside)]
}

fn add_doorway(mesh: &mut MeshSet, plan: StoreyPlan, line: Segment, depth_m: f32) {
    let (StoreyPlan { storey, style, .. }, width_m) = (plan, line.span().length());
    let (height_m, faces) = (plan.door_m(line), faces(line, depth_m));
    let is_indoors = faces.map(|face| storey.envelope.contains(beside(face, 0.3)));
    let frame_m = if style.theme == Theme::Museum { 0.1 + 0.05 * width_m.min(4.0) } else { 0.08 };
    let add_frame = |mesh: &mut MeshSet, paint: Paint| {
        mesh.at(beside(line, 0.0).extend(0.0), line.span().normalize_or(Vec2::X), |mesh| {
            let deep_m = depth_m + 0.5 * frame_m;
            for x in [-1.0, 1.0].map(|side| side * (width_m + frame_m - 0.02) / 2.0) {
                mesh.cuboid(vec2(x, 0.0), vec2(frame_m, deep_m), 0.0..height_m, paint);
            }
            let lintel_m = vec2(width_m + 2.4 * frame_m, deep_m + 0.03);
            mesh.cuboid(Vec2::ZERO, lintel_m, height_m..height_m + 1.2 * frame_m, paint);
        });
    };
    if is_indoors == [true; 2] {
        add_frame(mesh.on(MeshLayer::Interior), style.trim);
    } else {
        add_frame(mesh.on(MeshLayer::Shell), if style.theme == Theme::Ship { WHITE } else { style.trim });
    }
    for (face, is_inner) in faces.into_iter().zip(is_indoors) {
        if is_inner {
            add_inner_face(mesh, plan, face, height_m);
        } else {
            add_outer_face(mesh, plan, face, height_m);
        }
    }
    if is_indoors[0] != is_indoors[1] {
        mesh.on(MeshLayer::Shutters).two_sided(&standing(line, 0.0..height_m), Paint::hex(0x4A3E34).lit(Light::Unlit));
    }
}

/// It opens into the smaller room, on whichever side has wall enough.
fn add_folded_leaf(mesh: &mut MeshSet, plan: StoreyPlan, line: Segment, depth_m: f32) {
    let StoreyPlan { storey, style, furnishings, .. } = plan;
    let room_size = |face: &Segment| {
        let mut rooms = furnishings.spaces.iter().filter(|space| space.is_room);
        rooms.position(|room| room.area.contains(beside(*face, 0.2))).unwrap_or(usize::MAX)
    };
    let Some(face) = faces(line, depth_m + 0.09).into_iter().min_by_key(room_size) else { return };
    let span = face.span();
    let places = [Segment::new(face.end, face.end + span), Segment::new(face.start - span, face.start)];
    let has_a_wall = |leaf: &Segment| {
        let behind = span.perp().normalize_or_zero() * (0.045 + depth_m / 2.0);
        let points = [0.1, 0.5, 0.98].map(|share| leaf.start.lerp(leaf.end, share));
        points.into_iter().all(|at| storey.clear_area.contains(at) && !storey.clear_area.contains(at + behind))
    };
    if let Some(leaf) = places.into_iter().find(has_a_wall) {
        let height_m = plan.door_m(line);
        mesh.on(MeshLayer::Interior).panel(standing(leaf, 0.01..height_m), Vec2::ONE, style.door);
    }
}
