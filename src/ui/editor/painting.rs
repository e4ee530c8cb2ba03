//! How each kind of item looks on the plan, and its icon.

use std::f64::consts::FRAC_PI_2;

use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};

use super::canvas::{FLOOR, PlanCanvas, WALL, colour_of, tint, translucent};
use super::plan::{Edge, EditablePlan, FloorFootprints, Footprint, way_up};
use crate::scene::{FurnitureKind, Item, ItemKind, Stair, StairKind};

const BODY_M: f64 = 0.19;
const TREAD_M: f64 = 0.3;
const LABEL_SIZE: f32 = 14.0;

/// Each floor covers the others' outlines, so only the outline of them all is left, as it is in a run.
pub(super) fn paint_ground(canvas: &PlanCanvas, footprints: &[Footprint]) {
    let ground = || canvas.visible(footprints.iter().filter(|footprint| footprint.kind().is_walked_on()));
    canvas.outline_all(ground().filter(|footprint| footprint.kind() != ItemKind::Room), 5.0, WALL);
    ground().for_each(|footprint| canvas.fill(footprint, FLOOR));
}

/// Its walls faintly, and the stairs and lifts that arrive from it or from lower down.
pub(super) fn paint_floor_below(canvas: &PlanCanvas, plan: &EditablePlan) {
    let Some(below) = plan.drawn_floors[..plan.floor].last() else { return };
    canvas.outline_all(below.ground().chain(below.of_kind(ItemKind::Wall)), 2.0, WALL.gamma_multiply(0.4));
    let name = plan.draft.scene.floor_name(plan.floor);
    for (floor, drawn) in plan.drawn_floors[..plan.floor].iter().enumerate() {
        let arrives = |footprint: &&Footprint| {
            let Item::Stair(stair) = &footprint.item else { return false };
            stair.up_to.as_ref().map_or(floor + 1 == plan.floor, |up_to| *up_to == name)
        };
        paint(&canvas.faded(0.55), drawn.of_kind(ItemKind::Stair).iter().filter(arrives));
        paint(&canvas.faded(0.55), drawn.of_kind(ItemKind::Lift));
    }
}

pub(super) fn paint<'a>(canvas: &PlanCanvas, footprints: impl IntoIterator<Item = &'a Footprint>) {
    let mut footprints: Vec<&Footprint> = canvas.visible(footprints).collect();
    // A room's wall lies over what fills the room.
    footprints.sort_by_key(|footprint| if footprint.kind().is_walled() { ItemKind::Wall } else { footprint.kind() });
    for footprint in footprints {
        let colour = colour_of(footprint.kind());
        let patch = |share: f32, colour: Color32| {
            canvas.fill(footprint, tint(colour, share));
            canvas.outline(footprint, 1.2, colour);
        };
        let middle = canvas.viewport.on_screen(footprint.extent.centre());
        match &footprint.item {
            Item::Ground(_) | Item::Loop(_) | Item::Part(_) => {}
            Item::Room(_) | Item::Wall(_) => canvas.outline(footprint, wall_width(canvas, footprint), WALL),
            Item::Door(_) => footprint.edges().for_each(|posts| paint_door(canvas, footprint, posts)),
            Item::Crowd(_) => {
                canvas.fill(footprint, tint(colour, 0.14));
                let radius = canvas.viewport.points(BODY_M).max(1.0);
                canvas.dots(footprint.dots.iter().copied(), radius, tint(colour, 0.6));
            }
            Item::Furniture(piece) if piece.kind == FurnitureKind::Column => patch(0.85, WALL),
            Item::Furniture(piece) if !piece.is_solid() => canvas.outline(footprint, 1.0, colour.gamma_multiply(0.4)),
            Item::Stair(stair) => {
                canvas.fill(footprint, FLOOR);
                patch(0.12, colour);
                paint_steps(canvas, stair);
            }
            Item::Lift(lift) => {
                canvas.fill(footprint, FLOOR);
                patch(0.25, colour);
                let (door, back) = (DVec2::from(lift.from), DVec2::from(lift.to));
                canvas.arrow(&[back.lerp(door, 0.25), back.lerp(door, 1.3)], WALL);
            }
            Item::Rake(rake) => {
                patch(0.08, colour);
                canvas.arrow(&[rake.from.into(), rake.to.into()], colour);
            }
            Item::Line(_) => {
                canvas.outline(footprint, 3.0, colour);
                canvas.dots(footprint.corners(), 4.0, colour);
            }
            Item::Sign(_) | Item::Fire(_) | Item::Detector(_) => {
                let side = canvas.viewport.points(0.9).clamp(10.0, 24.0);
                paint_icon(&canvas.painter, footprint.kind(), Rect::from_center_size(middle, vec2(side, side)), colour);
            }
            Item::Picture(_) => _ = canvas.painter.circle_filled(middle, 2.5, colour),
            Item::Zone(_) => canvas.outline(footprint, 1.0, colour.gamma_multiply(0.35)),
            Item::Sprinklers(_) => patch(0.04, colour),
            Item::Place(_) | Item::Area(_) | Item::Vent(_) => patch(0.1, colour),
            Item::Exit(_) | Item::Obstacle(_) => patch(0.6, colour),
            _ => patch(0.3, colour),
        }
    }
}

fn wall_width(canvas: &PlanCanvas, footprint: &Footprint) -> f32 {
    canvas.viewport.points(footprint.thickness_m).max(if canvas.viewport.points(1.0) < 12.0 { 1.5 } else { 3.0 })
}

/// A gap in the wall. One that can be shut has a leaf.
fn paint_door(canvas: &PlanCanvas, door: &Footprint, posts: Edge) {
    let (colour, width) = (colour_of(ItemKind::Door), wall_width(canvas, door));
    canvas.line(&[posts.from, posts.to], width + 1.5, FLOOR);
    canvas.line(&[posts.from, posts.to], 1.0, colour);
    let jamb = posts.span().perp().normalize_or_zero() * f64::from(width / 2.0 + 2.0) * canvas.viewport.point_m();
    [posts.from, posts.to].into_iter().for_each(|post| canvas.line(&[post - jamb, post + jamb], 2.0, colour));
    if matches!(&door.item, Item::Door(door) if door.can_be_locked()) {
        let swing =
            (0..=8).map(|step| posts.from + DVec2::from_angle(FRAC_PI_2 * f64::from(step) / 8.0).rotate(posts.span()));
        canvas.line(&swing.chain([posts.from]).collect::<Vec<_>>(), 1.2, colour);
    }
}

fn paint_steps(canvas: &PlanCanvas, stair: &Stair) {
    let (mut way, colour) = (way_up(stair), colour_of(ItemKind::Stair));
    let flight = DVec2::from(stair.to) - DVec2::from(stair.from);
    let (treads, aside) =
        ((flight.length() / TREAD_M).min(200.0) as u32, flight.perp().normalize_or_zero() * stair.width / 2.0);
    let feet = if way.len() > 2 { vec![way[0], way[3]] } else { vec![way[0]] };
    for foot in feet.into_iter().filter(|_| stair.kind != StairKind::Ramp && canvas.viewport.points(TREAD_M) > 2.5) {
        for middle in (1..=treads).map(|tread| foot + flight * f64::from(tread) / f64::from(treads)) {
            canvas.line(&[middle - aside, middle + aside], 1.0, colour.gamma_multiply(0.6));
        }
    }
    if stair.kind == StairKind::EscalatorDown {
        way.reverse();
    }
    canvas.arrow(&way, WALL);
}

/// Writes what items are called, as far as there is room. Exits come first.
pub(super) fn name(canvas: &PlanCanvas, drawn: &FloorFootprints) {
    use ItemKind::*;
    let mut taken: Vec<Rect> = Vec::new();
    let kinds = [Exit, Room, Crowd, Line, Area, Place, Stairwell];
    for footprint in canvas.visible(kinds.into_iter().flat_map(|kind| drawn.of_kind(kind))) {
        let (text, room) = (label(footprint), canvas.viewport.rect_of(footprint.extent));
        let must_fit = !matches!(footprint.kind(), Exit | Line);
        if text.is_empty() || (must_fit && room.size().min_elem() < 24.0) {
            continue;
        }
        let size = canvas.size_of(&text, LABEL_SIZE) + vec2(10.0, 4.0);
        let fits = size.x <= room.width() && size.y <= room.height();
        let (at, pivot) = match footprint.kind() {
            _ if must_fit && !fits => continue,
            Room | Area | Place => (room.center_top() + vec2(0.0, 5.0), Align2::CENTER_TOP),
            _ if fits => (room.center(), Align2::CENTER_CENTER),
            _ => (room.center_top() - vec2(0.0, 7.0), Align2::CENTER_BOTTOM),
        };
        if !taken.iter().any(|other| other.intersects(pivot.anchor_size(at, size))) {
            let colours = [colour_of(footprint.kind()), translucent(FLOOR, 0.92)];
            taken.push(canvas.tag(at, pivot, &text, LABEL_SIZE, colours));
        }
    }
}

fn label(footprint: &Footprint) -> String {
    match &footprint.item {
        Item::Crowd(crowd) => {
            crowd.count.filter(|&count| count > 1).map(|count| format!("{count} people")).unwrap_or_default()
        }
        item => item.name().to_owned(),
    }
}

/// Icons are drawn on a square of 10 by 10, with y down.
type IconPoints<'a> = &'a [[u8; 2]];

const SQUARE: IconPoints = &[[1, 1], [9, 1], [9, 9], [1, 9]];

struct IconPainter<'a> {
    painter: &'a Painter,
    rect: Rect,
    colour: Color32,
}

impl IconPainter<'_> {
    fn points(&self, corners: IconPoints) -> Vec<Pos2> {
        corners.iter().map(|&[x, y]| self.rect.lerp_inside(vec2(x.into(), y.into()) / 10.0)).collect()
    }

    fn lines(&self, lines: &[IconPoints]) {
        lines.iter().for_each(|line| _ = self.painter.line(self.points(line), Stroke::new(1.8, self.colour)));
    }

    fn outline(&self, corners: IconPoints) {
        self.painter.add(Shape::closed_line(self.points(corners), Stroke::new(1.8, self.colour)));
    }

    fn fill(&self, corners: IconPoints) {
        self.painter.add(Shape::convex_polygon(self.points(corners), self.colour, Stroke::NONE));
    }

    fn dots(&self, centres: IconPoints, radius: f32) {
        let radius = radius * self.rect.width() / 10.0;
        self.points(centres).into_iter().for_each(|at| _ = self.painter.circle_filled(at, radius, self.colour));
    }
}

pub(super) fn paint_pointer(painter: &Painter, rect: Rect, colour: Color32) {
    let icon = IconPainter { painter, rect, colour };
    icon.fill(&[[2, 0], [9, 6], [2, 9]]);
    icon.lines(&[&[[5, 6], [7, 10]]]);
}

pub(super) fn paint_column(painter: &Painter, rect: Rect, colour: Color32) {
    IconPainter { painter, rect, colour }.dots(&[[5, 5]], 3.2);
}

pub(super) fn paint_icon(painter: &Painter, kind: ItemKind, rect: Rect, colour: Color32) {
    let icon = IconPainter { painter, rect, colour };
    match kind {
        ItemKind::Wall => icon.lines(&[&[[1, 9], [1, 4], [9, 4], [9, 1]]]),
        ItemKind::Door => icon.lines(&[&[[0, 9], [2, 9], [2, 2], [5, 3], [7, 5], [8, 9], [10, 9]]]),
        ItemKind::Exit => {
            icon.lines(&[&[[5, 1], [1, 1], [1, 9], [5, 9]], &[[4, 5], [10, 5]], &[[7, 2], [10, 5], [7, 8]]])
        }
        ItemKind::Crowd => icon.dots(&[[2, 2], [7, 2], [5, 5], [2, 8], [8, 8]], 1.5),
        ItemKind::Furniture => icon.lines(&[&[[0, 3], [10, 3]], &[[2, 3], [2, 9]], &[[8, 3], [8, 9]]]),
        ItemKind::Obstacle => icon.fill(&[[1, 3], [7, 1], [9, 7], [3, 9]]),
        ItemKind::Ground => IconPainter { colour: colour.gamma_multiply(0.5), ..icon }.fill(SQUARE),
        ItemKind::Stair => icon.lines(&[&[[0, 9], [3, 9], [3, 6], [6, 6], [6, 3], [9, 3], [9, 0]]]),
        ItemKind::Lift => {
            icon.outline(&[[1, 0], [9, 0], [9, 10], [1, 10]]);
            icon.fill(&[[5, 1], [7, 4], [3, 4]]);
            icon.fill(&[[3, 6], [7, 6], [5, 9]]);
        }
        ItemKind::Rake => icon.outline(&[[0, 9], [10, 9], [10, 3]]),
        ItemKind::Sign => {
            icon.fill(&[[0, 2], [10, 2], [10, 8], [0, 8]]);
            let in_contrast = if colour.intensity() > 0.6 { Color32::BLACK } else { Color32::WHITE };
            IconPainter { colour: in_contrast, ..icon }.fill(&[[3, 3], [8, 5], [3, 7]]);
        }
        ItemKind::Fire => {
            icon.fill(&[[6, 0], [9, 6], [8, 9], [5, 10], [2, 9], [2, 6]]);
            icon.fill(&[[2, 2], [5, 6], [2, 9], [1, 6]]);
        }
        ItemKind::Detector => {
            icon.lines(&[&[[0, 2], [10, 2]]]);
            icon.fill(&[[2, 2], [8, 2], [7, 6], [3, 6]]);
        }
        ItemKind::Sprinklers => icon.lines(&[&[[0, 1], [10, 1]], &[[5, 1], [5, 9]], &[[1, 8], [5, 3], [9, 8]]]),
        ItemKind::Vent => {
            icon.lines(&[&[[0, 6], [2, 6]], &[[8, 6], [10, 6]], &[[5, 10], [5, 1]], &[[3, 3], [5, 1], [7, 3]]])
        }
        ItemKind::Line => {
            icon.lines(&[&[[2, 8], [8, 2]]]);
            icon.dots(&[[2, 8], [8, 2]], 1.5);
        }
        ItemKind::Area => {
            icon.outline(SQUARE);
            icon.lines(&[&[[1, 6], [6, 1]], &[[4, 9], [9, 4]]]);
        }
        _ => icon.outline(SQUARE),
    }
}
