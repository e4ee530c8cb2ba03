//! What is painted over the plan and is no part of it: the grid, the selection, dimensions and hints.

use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, Rect, Stroke, StrokeKind, Vec2, vec2};

use super::ink::{CHOSEN, FLOOR, Ink, WALL, veil};
use super::painting;
use super::plan::{Board, Catch, Edge, Extent, Figure, Gesture, Grid, Handle, Kind, Tool};
use crate::ui::paint::captions::{TextSpan, card};
use crate::ui::paint::style::{ACCENT, GAP, QUIET_TEXT, TEXT};

const ON_BLUE: [Color32; 2] = [Color32::WHITE, CHOSEN];

/// To the centimetre, without zeros at the end.
pub(super) fn metres(length_m: f64) -> String {
    format!("{} m", (length_m * 100.0).round() / 100.0)
}

pub(super) fn paint_the_grid(ink: &Ink, grid: Grid) {
    let (point_m, Extent { min, max }) = (ink.paper.point_m(), ink.paper.visible());
    let fine_m = Some(grid.step_m(point_m)).filter(|step_m| step_m / point_m >= 6.0 && grid != Grid::Off);
    for (step_m, share) in
        [(fine_m.unwrap_or(Grid::visible_step_m(point_m)), 0.1), (Grid::visible_step_m(6.0 * point_m), 0.2)]
    {
        let lines =
            |from: f64, to: f64| ((from / step_m).ceil() as i64..=(to / step_m) as i64).map(|n| n as f64 * step_m);
        let (stroke, rect) = (Stroke::new(1.0, WALL.gamma_multiply(share)), ink.paper.rect);
        lines(min.x, max.x)
            .for_each(|x| _ = ink.painter.vline(ink.paper.on_screen(min.with_x(x)).x, rect.y_range(), stroke));
        lines(min.y, max.y)
            .for_each(|y| _ = ink.painter.hline(rect.x_range(), ink.paper.on_screen(min.with_y(y)).y, stroke));
    }
}

pub(super) fn paint_the_scale(ink: &Ink) {
    let length_m = Grid::visible_step_m(3.0 * ink.paper.point_m());
    let start = ink.paper.rect.left_top() + vec2(GAP, 2.0 * GAP);
    let (end, tick) = (start + vec2(ink.paper.points(length_m), 0.0), vec2(0.0, -6.0));
    ink.painter.line(vec![start + tick, start, end, end + tick], Stroke::new(2.0, WALL));
    ink.tag(end + vec2(3.0, -3.0), Align2::LEFT_CENTER, &metres(length_m), 14.0, [WALL, Color32::TRANSPARENT]);
}

pub(super) fn paint_the_selection(ink: &Ink, board: &Board) {
    let (sketch, ids) = (board.sketch(), board.sketch().whole(board.selection.iter().copied()));
    ink.visible(sketch.of(&ids)).for_each(|figure| ink.outline(figure, 2.0, CHOSEN));
    if let [id] = board.selection[..] {
        match sketch.opening(id) {
            Some(opening) => dimension(ink, opening.posts(), opening.at + opening.outward),
            None => sketch.of(&[id]).filter(|_| id.kind != Kind::Part).for_each(|figure| measure(ink, figure)),
        }
    }
    let handles = board.handles();
    let is_crowded = ink.paper.rect_of(board.selected_extent()).size().length() < 4.0 * handles.len() as f32;
    for (handle, at) in handles.into_iter().filter(|_| !is_crowded) {
        let (at, rim) = (ink.paper.on_screen(at), Stroke::new(1.5, CHOSEN));
        match handle {
            Handle::Bend { .. } => ink.painter.circle_filled(at, 3.5, CHOSEN),
            Handle::Turn => ink.painter.circle(at, 5.5, Color32::WHITE, rim),
            _ => ink.painter.rect(
                Rect::from_center_size(at, Vec2::splat(9.0)),
                1.0,
                Color32::WHITE,
                rim,
                StrokeKind::Middle,
            ),
        };
    }
}

fn measure(ink: &Ink, figure: &Figure) {
    for edge in figure.dimensions() {
        let beside = edge.middle() + edge.span().perp().normalize_or_zero() * 0.01;
        dimension(ink, edge, if figure.covers(beside) { beside } else { 2.0 * edge.middle() - beside });
    }
}

/// Writes a length beside its edge, on the side away from a point.
fn dimension(ink: &Ink, edge: Edge, away_from: DVec2) {
    if ink.paper.points(edge.span().length()) >= 14.0 {
        let across = edge.span().perp().normalize();
        let across = across * across.dot(edge.middle() - away_from).signum();
        let (text, outward) = (metres(edge.span().length()), vec2(across.x as f32, -across.y as f32));
        let clearance = (ink.size_of(&text, 15.0) / 2.0 + vec2(5.0, 2.0)).dot(outward.abs()) + 9.0;
        ink.tag(ink.paper.on_screen(edge.middle()) + outward * clearance, Align2::CENTER_CENTER, &text, 15.0, ON_BLUE);
    }
}

pub(super) fn paint_the_gesture(ink: &Ink, board: &Board) {
    match (&board.gesture, board.tool) {
        (&Gesture::Boxing { from }, _) => {
            let rect = ink.paper.rect_of(Extent::around([from, board.pointer.at]));
            ink.painter.rect(rect, 0.0, veil(CHOSEN, 0.12), Stroke::new(1.0, CHOSEN), StrokeKind::Middle);
        }
        (Gesture::Idle, Tool::Select) => {
            let ids = board.sketch().whole(board.thing_at_the_pointer());
            ink.visible(board.sketch().of(&ids)).for_each(|figure| ink.outline(figure, 2.0, veil(CHOSEN, 0.7)));
        }
        (Gesture::Scaling(span), _) => {
            ink.line(&[span.from, span.to], 3.0, CHOSEN);
            [span.from, span.to]
                .into_iter()
                .for_each(|end| _ = ink.painter.circle_filled(ink.paper.on_screen(end), 5.0, CHOSEN));
        }
        (_, Tool::Select | Tool::MovePicture) => {}
        _ => paint_the_pen(ink, board),
    }
}

/// What a click would make, and where it would land.
fn paint_the_pen(ink: &Ink, board: &Board) {
    let (aim, corners, preview) = (board.aim(), board.gesture.corners(), board.preview());
    for ground in preview.iter().filter(|figure| figure.kind().is_walked_on()) {
        ink.fill(ground, veil(FLOOR, 0.5));
        ink.outline(ground, 2.0, WALL);
    }
    painting::paint(ink, &preview);
    match (&preview[..], corners) {
        (_, []) => {}
        ([], &[.., last]) => {
            ink.line(&[corners, &[aim.at]].concat(), 3.0, CHOSEN);
            if board.tool != Tool::ScalePicture {
                dimension(ink, Edge { from: last, to: aim.at }, corners[0]);
            }
        }
        ([only], _) => measure(ink, only),
        _ => {}
    }
    let at = ink.paper.on_screen(aim.at);
    match aim.catch {
        Catch::Corner => ink.painter.rect_stroke(
            Rect::from_center_size(at, Vec2::splat(13.0)),
            0.0,
            (2.0, CHOSEN),
            StrokeKind::Middle,
        ),
        Catch::Wall => ink.painter.circle_stroke(at, 5.5, (2.0, CHOSEN)),
        Catch::Grid => ink.painter.circle_filled(at, 3.5, CHOSEN),
    };
    if !board.typed.is_empty() {
        ink.tag(at + vec2(16.0, 16.0), Align2::LEFT_TOP, &format!("{}| m", board.typed), 20.0, [Color32::WHITE, WALL]);
    }
}

/// Leads a newcomer from an empty page to a run, and anyone through scaling a picture.
pub(super) fn paint_the_next_step(ink: &Ink, board: &Board) {
    let has = |kind| board.sketches.iter().any(|sketch| !sketch.of_kind(kind).is_empty());
    let distance = format!("How far apart are they?   {}| m", board.typed);
    let (step, how) = match board.tool {
        _ if matches!(board.gesture, Gesture::Scaling(_)) => (distance.as_str(), "Type the distance and press Enter."),
        Tool::ScalePicture => ("Scale the picture", "Click two points whose distance you know."),
        _ if !(has(Kind::Room) || has(Kind::Ground) || has(Kind::Loop)) => {
            ("1. Draw a room", "Choose Room (R), and drag from one corner to the opposite one.")
        }
        _ if has(Kind::Loop) => return,
        _ if !has(Kind::Exit) => ("2. Add a way out", "Choose Door (D), and click on an outer wall."),
        _ if !has(Kind::Crowd) => {
            ("3. Add people", "Choose Crowd (C), and click in the room. Then press F5 to run it.")
        }
        _ => return,
    };
    let spans = [TextSpan(step, 19.0, ACCENT), TextSpan("\n", 19.0, TEXT), TextSpan(how, 15.0, QUIET_TEXT)];
    card(&ink.painter, ink.paper.rect.center_bottom() - vec2(0.0, GAP), Align2::CENTER_BOTTOM, vec2(16.0, 8.0), &spans);
}
