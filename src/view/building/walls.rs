//! Walls from inside, with their windows, and walls cut off low for the view from above.

use bevy::math::{vec2, vec3};
use bevy::prelude::*;

use super::pictures;
use crate::geometry::Segment;
use crate::scene::Theme;
use crate::view::layout::{Plan, bays, beside};
use crate::view::model::{Layer, Light, Model, Paint, standing};

const SKIRTING_M: f32 = 0.12;
const GUIDING_LIGHT: Paint = Paint::hex(0x6BF59A).lit(Light::Glow);

pub(super) fn add(model: &mut Model, plan: Plan) {
    let Plan { storey, style, .. } = plan;
    for screen in &storey.screens {
        for bay in bays(screen.line, style.bay_m).filter(|&bay| plan.is_indoors(bay)) {
            decorate(model, plan, bay);
            add_inner_face(model, plan, bay, 0.0);
        }
        for piece in bays(screen.line, 3.0 * style.bay_m) {
            let paint = if plan.is_indoors(piece) { plan.wall_paint(piece) } else { style.facade };
            model.on(Layer::Cut).wall(piece, 0.0..style.cut_m, [0.72, 1.0], paint);
        }
    }
    model.on(Layer::Cut).flat(&storey.walls, style.cut_m, style.cut_top.lit(Light::Unlit));
}

/// From the floor, or from the top of a doorway, to the ceiling.
pub(super) fn add_inner_face(model: &mut Model, plan: Plan, face: Segment, from_m: f32) {
    let Plan { storey, style, .. } = plan;
    let (length_m, inward) = (face.span().length(), -face.span().perp().normalize_or_zero());
    let shifted = |distance_m: f32| Segment::new(face.start + inward * distance_m, face.end + inward * distance_m);
    let mut foot_m = from_m;
    model.on(Layer::Interior);
    if from_m == 0.0 && length_m > 0.25 {
        model.wall(face, 0.0..SKIRTING_M, [0.7, 1.0], style.skirting);
        foot_m = SKIRTING_M;
        if let Some((paint, top_m)) = style.dado {
            model.panel(standing(face, foot_m..top_m), vec2((length_m / 0.9).round().max(1.0), 1.0), paint.dimmed(0.9));
            foot_m = top_m;
        }
    }
    if length_m > 0.5 {
        let size_m = 0.035 * storey.ceiling_m * if style.theme == Theme::Museum { 1.8 } else { 1.0 };
        let [foot, head] = [(0.01, storey.ceiling_m - size_m), (0.8 * size_m, storey.ceiling_m)]
            .map(|(out_m, height_m)| [shifted(out_m).start.extend(height_m), shifted(out_m).end.extend(height_m)]);
        model.shaded([foot[0], foot[1], head[1], head[0]], [1.0, 0.75], style.trim);
    }
    // Lamps shine downward. In a stair's well the wall shows above the ceiling too.
    let light_at = |height_m: f32| 1.12 - 0.38 * height_m / storey.ceiling_m;
    model.wall(face, foot_m..storey.ceiling_m, [light_at(foot_m), light_at(storey.ceiling_m)], plan.wall_paint(face));
    if from_m == 0.0 && length_m > 0.6 {
        model.on(Layer::Alarm).wall(shifted(0.008), SKIRTING_M..SKIRTING_M + 0.025, [1.0; 2], GUIDING_LIGHT);
    }
}

fn decorate(model: &mut Model, plan: Plan, bay: Segment) {
    let Plan { storey, style, .. } = plan;
    model.on(Layer::Interior).at(beside(bay, 0.0).extend(0.0), bay.span().normalize_or(Vec2::X), |model| {
        match plan.window_in(bay) {
            Some(window) => add_window(model, plan, window),
            None => pictures::hang_in_bay(model, plan, bay),
        }
        if style.theme == Theme::Museum && bay.span().length() > 0.7 * style.bay_m && !plan.is_taken(bay) {
            // Half a pilaster at each end, so that two bays make a whole one.
            for end_m in [-1.0, 1.0].map(|side| side * (bay.span().length() / 2.0 - 0.11)) {
                model.cuboid(vec2(end_m, -0.02), vec2(0.22, 0.1), 0.0..storey.ceiling_m, style.trim);
            }
        }
    });
}

fn add_window(model: &mut Model, Plan { style, .. }: Plan, window: Rect) {
    let bar = |model: &mut Model, bar: Rect| model.front(bar, -0.03, style.trim.dimmed(0.8));
    let panes = if style.theme == Theme::Museum { UVec2::new(2, 4) } else { UVec2::new(2, 1) };
    for x in (1..panes.x).map(|pane| window.min.x + window.width() * pane as f32 / panes.x as f32) {
        bar(model, Rect::new(x - 0.025, window.min.y, x + 0.025, window.max.y));
    }
    for z in (1..panes.y).map(|pane| window.min.y + window.height() * pane as f32 / panes.y as f32) {
        bar(model, Rect::new(window.min.x, z - 0.018, window.max.x, z + 0.018));
    }
    model.front(window, -0.02, Paint::hex(0xFFFFFF).with(style.outlook).lit(Light::Window));
    pictures::add_moulding(model, window, 0.08, 0.07, style.trim);
    let sill = vec3(window.width() + 0.24, 0.2, window.min.y - 0.06);
    model.cuboid(vec2(0.0, -0.02), sill.xy(), sill.z - 0.05..sill.z, style.trim);
}
