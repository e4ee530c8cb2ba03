//! What is painted over the plan and is no part of it: the grid, the selection, dimensions and hints.

use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

use super::canvas::{FLOOR, PlanCanvas, SELECTED, WALL, translucent};
use super::painting;
use super::plan::{Edge, EditablePlan, EditorTool, Extent, Footprint, Gesture, Handle, SnapGrid, SnapTarget};
use crate::scene::ItemKind;
use crate::ui::paint::captions::{TextSpan, card};
use crate::ui::paint::style::{ACCENT, GAP, QUIET_TEXT, TEXT};

const ON_BLUE: [Color32; 2] = [Color32::WHITE, SELECTED];

/// To the centimetre, without zeros at the end.
pub(super) fn metres(length_m: f64) -> String {
    format!("{} m", (length_m * 100.0).round() / 100.0)
}

pub(super) fn paint_grid(canvas: &PlanCanvas, grid: SnapGrid) {
    let (point_m, Extent { min, max }) = (canvas.viewport.point_m(), canvas.viewport.visible());
    let fine_m = Some(grid.step_m(point_m)).filter(|step_m| step_m / point_m >= 6.0 && grid != SnapGrid::Off);
    let fine_m = fine_m.unwrap_or(SnapGrid::visible_step_m(point_m));
    for (step_m, share) in [(fine_m, 0.1), (SnapGrid::visible_step_m(6.0 * point_m), 0.2)] {
        let lines =
            |from: f64, to: f64| ((from / step_m).ceil() as i64..=(to / step_m) as i64).map(|n| n as f64 * step_m);
        let (stroke, rect) = (Stroke::new(1.0, WALL.gamma_multiply(share)), canvas.viewport.rect);
        lines(min.x, max.x)
            .for_each(|x| _ = canvas.painter.vline(canvas.viewport.on_screen(min.with_x(x)).x, rect.y_range(), stroke));
        lines(min.y, max.y)
            .for_each(|y| _ = canvas.painter.hline(rect.x_range(), canvas.viewport.on_screen(min.with_y(y)).y, stroke));
    }
}

pub(super) fn paint_scale(canvas: &PlanCanvas) {
    let length_m = SnapGrid::visible_step_m(3.0 * canvas.viewport.point_m());
    let start = canvas.viewport.rect.left_top() + vec2(GAP, 2.0 * GAP);
    let (end, tick) = (start + vec2(canvas.viewport.points(length_m), 0.0), vec2(0.0, -6.0));
    canvas.painter.line(vec![start + tick, start, end, end + tick], Stroke::new(2.0, WALL));
    canvas.tag(end + vec2(3.0, -3.0), Align2::LEFT_CENTER, &metres(length_m), 14.0, [WALL, Color32::TRANSPARENT]);
}

pub(super) fn paint_selection(canvas: &PlanCanvas, plan: &EditablePlan) {
    let (drawn, ids) = (plan.drawn(), plan.drawn().whole(plan.selection.iter().copied()));
    canvas.outline_all(drawn.of(&ids), 2.0, SELECTED);
    if let [id] = plan.selection[..] {
        match drawn.opening(id) {
            Some(opening) => dimension(canvas, opening.posts(), opening.at + opening.outward),
            None if id.kind == ItemKind::Part => {}
            None => drawn.of(&[id]).for_each(|footprint| measure(canvas, footprint)),
        }
    }
    let handles = plan.handles();
    let is_crowded = canvas.viewport.rect_of(plan.selected_extent()).size().length() < 4.0 * handles.len() as f32;
    for (handle, at) in handles.into_iter().filter(|_| !is_crowded) {
        let (at, rim) = (canvas.viewport.on_screen(at), Stroke::new(1.5, SELECTED));
        match handle {
            Handle::Bend { .. } => canvas.painter.circle_filled(at, 3.5, SELECTED),
            Handle::Turn => canvas.painter.circle(at, 5.5, Color32::WHITE, rim),
            _ => canvas.painter.rect(square(at, 9.0), 1.0, Color32::WHITE, rim, StrokeKind::Middle),
        };
    }
}

fn square(middle: Pos2, side: f32) -> Rect {
    Rect::from_center_size(middle, Vec2::splat(side))
}

fn measure(canvas: &PlanCanvas, footprint: &Footprint) {
    for edge in footprint.dimensions() {
        let beside = edge.middle() + edge.span().perp().normalize_or_zero() * 0.01;
        dimension(canvas, edge, if footprint.covers(beside) { beside } else { 2.0 * edge.middle() - beside });
    }
}

/// Writes a length beside its edge, on the side away from a point.
fn dimension(canvas: &PlanCanvas, edge: Edge, away_from: DVec2) {
    if canvas.viewport.points(edge.span().length()) >= 14.0 {
        let across = edge.span().perp().normalize();
        let across = across * across.dot(edge.middle() - away_from).signum();
        let (text, outward) = (metres(edge.span().length()), vec2(across.x as f32, -across.y as f32));
        let clearance = (canvas.size_of(&text, 15.0) / 2.0 + vec2(5.0, 2.0)).dot(outward.abs()) + 9.0;
        let at = canvas.viewport.on_screen(edge.middle()) + outward * clearance;
        canvas.tag(at, Align2::CENTER_CENTER, &text, 15.0, ON_BLUE);
    }
}

pub(super) fn paint_gesture(canvas: &PlanCanvas, plan: &EditablePlan) {
    match (&plan.gesture, plan.tool) {
        (&Gesture::Boxing { from }, _) => {
            let rect = canvas.viewport.rect_of(Extent::around([from, plan.pointer.at]));
            canvas.painter.rect(rect, 0.0, translucent(SELECTED, 0.12), Stroke::new(1.0, SELECTED), StrokeKind::Middle);
        }
        (Gesture::Idle, EditorTool::Select) => {
            let ids = plan.drawn().whole(plan.hovered_item());
            canvas.outline_all(plan.drawn().of(&ids), 2.0, translucent(SELECTED, 0.7));
        }
        (Gesture::Scaling(span), _) => {
            canvas.line(&[span.from, span.to], 3.0, SELECTED);
            canvas.dots([span.from, span.to], 5.0, SELECTED);
        }
        (_, EditorTool::Select | EditorTool::MovePicture) => {}
        _ => paint_preview(canvas, plan),
    }
}

/// What a click would make, and where it would land.
fn paint_preview(canvas: &PlanCanvas, plan: &EditablePlan) {
    let (snapped, corners, preview) = (plan.snapped_pointer(), plan.gesture.corners(), plan.preview());
    for ground in preview.iter().filter(|footprint| footprint.kind().is_walked_on()) {
        canvas.fill(ground, translucent(FLOOR, 0.5));
        canvas.outline(ground, 2.0, WALL);
    }
    painting::paint(canvas, &preview);
    match (&preview[..], corners) {
        (_, []) => {}
        ([], &[.., last]) => {
            canvas.line(&[corners, &[snapped.at]].concat(), 3.0, SELECTED);
            if plan.tool != EditorTool::ScalePicture {
                dimension(canvas, Edge { from: last, to: snapped.at }, corners[0]);
            }
        }
        ([only], _) => measure(canvas, only),
        _ => {}
    }
    let at = canvas.viewport.on_screen(snapped.at);
    match snapped.target {
        SnapTarget::Corner => canvas.painter.rect_stroke(square(at, 13.0), 0.0, (2.0, SELECTED), StrokeKind::Middle),
        SnapTarget::Wall => canvas.painter.circle_stroke(at, 5.5, (2.0, SELECTED)),
        SnapTarget::Grid => canvas.painter.circle_filled(at, 3.5, SELECTED),
    };
    if !plan.typed.is_empty() {
        let typed = format!("{}| m", plan.typed);
        canvas.tag(at + vec2(16.0, 16.0), Align2::LEFT_TOP, &typed, 20.0, [Color32::WHITE, WALL]);
    }
}

/// Leads a newcomer from an empty page to a run, and anyone through scaling a picture.
pub(super) fn paint_next_step(canvas: &PlanCanvas, plan: &EditablePlan) {
    let has = |kind| plan.drawn_floors.iter().any(|drawn| !drawn.of_kind(kind).is_empty());
    let distance = format!("How far apart are they?   {}| m", plan.typed);
    let (step, how) = match plan.tool {
        _ if matches!(plan.gesture, Gesture::Scaling(_)) => (distance.as_str(), "Type the distance and press Enter."),
        EditorTool::ScalePicture => ("Scale the picture", "Click two points whose distance you know."),
        _ if !(has(ItemKind::Room) || has(ItemKind::Ground) || has(ItemKind::Loop)) => {
            ("1. Draw a room", "Choose Room (R), and drag from one corner to the opposite one.")
        }
        _ if has(ItemKind::Loop) => return,
        _ if !has(ItemKind::Exit) => ("2. Add a way out", "Choose Door (D), and click on an outer wall."),
        _ if !has(ItemKind::Crowd) => {
            ("3. Add people", "Choose Crowd (C), and click in the room. Then press F5 to run it.")
        }
        _ => return,
    };
    let spans = [TextSpan(step, 19.0, ACCENT), TextSpan("\n", 19.0, TEXT), TextSpan(how, 15.0, QUIET_TEXT)];
    let at = canvas.viewport.rect.center_bottom() - vec2(0.0, GAP);
    card(&canvas.painter, at, Align2::CENTER_BOTTOM, vec2(16.0, 8.0), &spans);
}
