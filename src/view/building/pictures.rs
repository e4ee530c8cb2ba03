//! Framed paintings: those that the scene places, and those that fill the free walls.

use bevy::prelude::*;

use crate::geometry::Segment;
use crate::scene::{PictureLayout, Theme};
use crate::view::layout::{BRASS, StoreyPlan, beside};
use crate::view::mesh::{MeshLayer, MeshSet, Paint};
use crate::view::textures::{Painting, Pattern, random_at};

const EYE_M: f32 = 1.6;
const LOWEST_EDGE_M: f32 = 1.2;
pub(in crate::view) const CANVAS_OUT_M: f32 = 0.025;

/// Those from files are hung with the user's other things.
pub(super) fn add(mesh: &mut MeshSet, plan: StoreyPlan) {
    for picture in plan.furnishings.pictures.iter().filter(|picture| picture.file.is_none()) {
        let is_upright = picture.height_m.map(|height_m| height_m > picture.width_m);
        let painting = Painting::pick(random_at(picture.at), is_upright);
        let canvas = hanging_place(picture, painting.aspect(), plan.storey.ceiling_m);
        mesh.on(MeshLayer::Interior)
            .at(picture.at.extend(0.0), picture.facing.perp(), |mesh| add_painting(mesh, canvas, painting));
    }
}

/// Along the wall from the picture's middle, and in height.
pub(in crate::view) fn hanging_place(picture: &PictureLayout, aspect: f32, ceiling_m: f32) -> Rect {
    at_eye_level(vec2(picture.width_m, picture.height_m.unwrap_or(picture.width_m / aspect)), ceiling_m)
}

fn at_eye_level(size_m: Vec2, ceiling_m: f32) -> Rect {
    let middle_m = EYE_M.max(LOWEST_EDGE_M + size_m.y / 2.0).min(ceiling_m - 0.3 - size_m.y / 2.0);
    Rect::from_center_size(vec2(0.0, middle_m.max(size_m.y / 2.0)), size_m)
}

/// The origin is at the foot of the bay's middle.
pub(super) fn hang_in_bay(mesh: &mut MeshSet, plan: StoreyPlan, bay: Segment) {
    let StoreyPlan { storey, style, site, .. } = plan;
    let (in_front, length_m) = (beside(bay, 0.3), bay.span().length());
    let is_wanted = || storey.finish_at(in_front).paintings.unwrap_or(style.theme == Theme::Museum);
    let is_by_a_stair = || storey.wells.iter().any(|well| well.bounds.contains(in_front));
    let is_by_a_sign = || site.signs().iter().any(|sign| sign.floor == storey.floor && bay.distance_to(sign.at) < 0.5);
    if length_m < 1.7 || !is_wanted() || plan.is_taken(bay) || is_by_a_stair() || is_by_a_sign() {
        return;
    }
    let random = |number: f32| random_at(in_front + number + storey.elevation_m);
    let room_m = vec2(0.66 * length_m, 0.6 * (storey.ceiling_m - LOWEST_EDGE_M));
    let is_a_pair = length_m > 3.6 && random(1.0) < 0.3;
    for (place, x) in if is_a_pair { [-0.21, 0.21].as_slice() } else { &[0.0] }.iter().enumerate() {
        let painting = Painting::pick(random(2.0 + place as f32), is_a_pair.then_some(true));
        let widest_m = if is_a_pair { 0.25 * length_m } else { room_m.x * (0.7 + 0.3 * random(4.0)) };
        let width_m = widest_m.min(room_m.y * painting.aspect());
        let canvas = at_eye_level(vec2(width_m, width_m / painting.aspect()), storey.ceiling_m);
        mesh.at(Vec3::X * x * length_m, Vec2::X, |mesh| add_painting(mesh, canvas, painting));
    }
}

fn add_painting(mesh: &mut MeshSet, canvas: Rect, painting: Painting) {
    mesh.front(canvas, -CANVAS_OUT_M, Paint::hex(0xFFFFFF).with(Pattern::Painting(painting)).dimmed(1.45));
    add_frame(mesh, canvas);
}

/// A gilt frame round a canvas on the wall y = 0, and a label under it.
pub(in crate::view) fn add_frame(mesh: &mut MeshSet, canvas: Rect) {
    let width_m = 0.04 + 0.05 * canvas.size().min_element().min(2.5);
    add_moulding(mesh, canvas, width_m, 0.05 + 0.4 * width_m, BRASS);
    if canvas.width() > 0.9 {
        let label = Rect::from_center_size(vec2(canvas.max.x + width_m + 0.16, 1.3), vec2(0.16, 0.11));
        mesh.front(label, -0.006, Paint::hex(0xF8F5EC));
    }
}

/// A frame on the wall y = 0, which slopes up from the opening to its outer edge.
pub(super) fn add_moulding(mesh: &mut MeshSet, opening: Rect, width_m: f32, depth_m: f32, paint: Paint) {
    let ring = |margin_m: f32, out_m: f32| {
        let Rect { min, max } = opening.inflate(margin_m);
        [min, vec2(max.x, min.y), max, vec2(min.x, max.y)].map(|corner| vec3(corner.x, -out_m, corner.y))
    };
    mesh.band(&ring(0.7 * width_m, depth_m), &ring(0.0, 0.015), 1.35, paint.dimmed(0.75));
    mesh.band(&ring(width_m, 0.0), &ring(0.7 * width_m, depth_m), 0.45, paint);
}
