//! How each kind of thing looks on the plan.

use std::f64::consts::FRAC_PI_2;

use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, Rect, vec2};

use super::icons;
use super::ink::{FLOOR, Ink, WALL, colour_of, veil, wash};
use super::plan::{Board, Edge, Figure, Kind, Sketch, Thing, way_up};
use crate::scene::{FurnitureKind, Stair, StairKind};

const BODY_M: f64 = 0.19;
const TREAD_M: f64 = 0.3;
const LABEL_SIZE: f32 = 14.0;

/// Each floor covers the others' outlines, so only the outline of them all is left, as it is in a run.
pub(super) fn paint_the_ground(ink: &Ink, figures: &[Figure]) {
    let ground = || ink.visible(figures.iter().filter(|figure| figure.kind().is_walked_on()));
    ground().filter(|figure| figure.kind() != Kind::Room).for_each(|figure| ink.outline(figure, 5.0, WALL));
    ground().for_each(|figure| ink.fill(figure, FLOOR));
}

/// Its walls faintly, and the stairs that arrive from it or from lower down.
pub(super) fn paint_the_floor_below(ink: &Ink, board: &Board) {
    let Some(below) = board.sketches[..board.floor].last() else { return };
    for figure in ink.visible(below.ground().chain(below.of_kind(Kind::Wall))) {
        ink.outline(figure, 2.0, WALL.gamma_multiply(0.4));
    }
    let name = board.draft.scene.floor_name(board.floor);
    for (floor, sketch) in board.sketches[..board.floor].iter().enumerate() {
        let arrives = |figure: &&Figure| {
            let Thing::Stair(stair) = &figure.thing else { return false };
            stair.up_to.as_ref().map_or(floor + 1 == board.floor, |up_to| *up_to == name)
        };
        paint(&ink.faded(0.55), sketch.of_kind(Kind::Stair).iter().filter(arrives));
    }
}

pub(super) fn paint<'a>(ink: &Ink, figures: impl IntoIterator<Item = &'a Figure>) {
    let mut figures: Vec<&Figure> = ink.visible(figures).collect();
    // A room's wall lies over what fills the room.
    figures.sort_by_key(|figure| if figure.kind().is_walled() { Kind::Wall } else { figure.kind() });
    for figure in figures {
        let colour = colour_of(figure.kind());
        let patch = |share: f32, colour: Color32| {
            ink.fill(figure, wash(colour, share));
            ink.outline(figure, 1.2, colour);
        };
        let middle = ink.paper.on_screen(figure.extent.centre());
        match &figure.thing {
            Thing::Ground(_) | Thing::Loop(_) | Thing::Part(_) => {}
            Thing::Room(_) | Thing::Wall(_) => ink.outline(figure, wall_width(ink, figure), WALL),
            Thing::Door(_) => figure.edges().for_each(|posts| paint_a_door(ink, figure, posts)),
            Thing::Crowd(_) => {
                ink.fill(figure, wash(colour, 0.14));
                let radius = ink.paper.points(BODY_M).max(1.0);
                for &at in &figure.dots {
                    ink.painter.circle_filled(ink.paper.on_screen(at), radius, wash(colour, 0.6));
                }
            }
            Thing::Furniture(piece) if piece.kind == FurnitureKind::Column => patch(0.85, WALL),
            Thing::Furniture(piece) if !piece.is_solid() => ink.outline(figure, 1.0, colour.gamma_multiply(0.4)),
            Thing::Stair(stair) => {
                ink.fill(figure, FLOOR);
                patch(0.12, colour);
                paint_the_steps(ink, stair);
            }
            Thing::Line(_) => {
                ink.outline(figure, 3.0, colour);
                figure.corners().for_each(|end| _ = ink.painter.circle_filled(ink.paper.on_screen(end), 4.0, colour));
            }
            Thing::Sign(_) | Thing::Fire(_) => {
                let side = ink.paper.points(0.9).clamp(10.0, 24.0);
                icons::paint(&ink.painter, figure.kind(), Rect::from_center_size(middle, vec2(side, side)), colour);
            }
            Thing::Picture(_) => _ = ink.painter.circle_filled(middle, 2.5, colour),
            Thing::Zone(_) => ink.outline(figure, 1.0, colour.gamma_multiply(0.35)),
            Thing::Place(_) | Thing::Area(_) => patch(0.1, colour),
            Thing::Exit(_) | Thing::Obstacle(_) => patch(0.6, colour),
            Thing::Furniture(_) | Thing::Smoke(_) | Thing::Hazard(_) | Thing::Stairwell(_) => patch(0.3, colour),
        }
    }
}

fn wall_width(ink: &Ink, figure: &Figure) -> f32 {
    ink.paper.points(figure.thickness_m).max(if ink.paper.points(1.0) < 12.0 { 1.5 } else { 3.0 })
}

/// A gap in the wall. One that can be shut has a leaf.
fn paint_a_door(ink: &Ink, door: &Figure, posts: Edge) {
    let (colour, width) = (colour_of(Kind::Door), wall_width(ink, door));
    ink.line(&[posts.from, posts.to], width + 1.5, FLOOR);
    ink.line(&[posts.from, posts.to], 1.0, colour);
    let jamb = posts.span().perp().normalize_or_zero() * f64::from(width / 2.0 + 2.0) * ink.paper.point_m();
    [posts.from, posts.to].into_iter().for_each(|post| ink.line(&[post - jamb, post + jamb], 2.0, colour));
    if matches!(&door.thing, Thing::Door(door) if !door.name.is_empty() || door.opens.or(door.closes).is_some()) {
        let swing =
            (0..=8).map(|step| posts.from + DVec2::from_angle(FRAC_PI_2 * f64::from(step) / 8.0).rotate(posts.span()));
        ink.line(&swing.chain([posts.from]).collect::<Vec<_>>(), 1.2, colour);
    }
}

fn paint_the_steps(ink: &Ink, stair: &Stair) {
    let (way, colour) = (way_up(stair), colour_of(Kind::Stair));
    let flight = DVec2::from(stair.to) - DVec2::from(stair.from);
    let (treads, aside) =
        ((flight.length() / TREAD_M).min(200.0) as u32, flight.perp().normalize_or_zero() * stair.width / 2.0);
    let feet = if way.len() > 2 { vec![way[0], way[3]] } else { vec![way[0]] };
    for foot in feet.into_iter().filter(|_| stair.kind != StairKind::Ramp && ink.paper.points(TREAD_M) > 2.5) {
        for middle in (1..=treads).map(|tread| foot + flight * f64::from(tread) / f64::from(treads)) {
            ink.line(&[middle - aside, middle + aside], 1.0, colour.gamma_multiply(0.6));
        }
    }
    ink.arrow(&way, WALL);
}

/// Writes what things are called, as far as there is room. Exits come first.
pub(super) fn name(ink: &Ink, sketch: &Sketch) {
    let mut taken: Vec<Rect> = Vec::new();
    let kinds = [Kind::Exit, Kind::Room, Kind::Crowd, Kind::Line, Kind::Area, Kind::Place, Kind::Stairwell];
    for figure in ink.visible(kinds.into_iter().flat_map(|kind| sketch.of_kind(kind))) {
        let (text, room) = (label(figure), ink.paper.rect_of(figure.extent));
        let must_fit = !matches!(figure.kind(), Kind::Exit | Kind::Line);
        if text.is_empty() || (must_fit && room.size().min_elem() < 24.0) {
            continue;
        }
        let size = ink.size_of(&text, LABEL_SIZE) + vec2(10.0, 4.0);
        let fits = size.x <= room.width() && size.y <= room.height();
        let (at, pivot) = match figure.kind() {
            _ if must_fit && !fits => continue,
            Kind::Room | Kind::Area | Kind::Place => (room.center_top() + vec2(0.0, 5.0), Align2::CENTER_TOP),
            _ if fits => (room.center(), Align2::CENTER_CENTER),
            _ => (room.center_top() - vec2(0.0, 7.0), Align2::CENTER_BOTTOM),
        };
        if !taken.iter().any(|other| other.intersects(pivot.anchor_size(at, size))) {
            taken.push(ink.tag(at, pivot, &text, LABEL_SIZE, [colour_of(figure.kind()), veil(FLOOR, 0.92)]));
        }
    }
}

fn label(figure: &Figure) -> String {
    match &figure.thing {
        Thing::Crowd(crowd) => {
            crowd.count.filter(|&count| count > 1).map(|count| format!("{count} people")).unwrap_or_default()
        }
        thing => thing.name().to_owned(),
    }
}
