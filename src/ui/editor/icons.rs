//! A small picture for each kind of thing.

use bevy_egui::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, vec2};

use super::plan::Kind;

/// Pictures are drawn on a square of 10 by 10, with y down.
type Corners<'a> = &'a [[u8; 2]];

const SQUARE: Corners = &[[1, 1], [9, 1], [9, 9], [1, 9]];

struct Pen<'a> {
    painter: &'a Painter,
    rect: Rect,
    colour: Color32,
}

impl Pen<'_> {
    fn points(&self, corners: Corners) -> Vec<Pos2> {
        corners.iter().map(|&[x, y]| self.rect.lerp_inside(vec2(x.into(), y.into()) / 10.0)).collect()
    }

    fn lines(&self, lines: &[Corners]) {
        lines.iter().for_each(|line| _ = self.painter.line(self.points(line), Stroke::new(1.8, self.colour)));
    }

    fn outline(&self, corners: Corners) {
        self.painter.add(Shape::closed_line(self.points(corners), Stroke::new(1.8, self.colour)));
    }

    fn fill(&self, corners: Corners) {
        self.painter.add(Shape::convex_polygon(self.points(corners), self.colour, Stroke::NONE));
    }

    fn dots(&self, centres: Corners, radius: f32) {
        let radius = radius * self.rect.width() / 10.0;
        self.points(centres).into_iter().for_each(|at| _ = self.painter.circle_filled(at, radius, self.colour));
    }
}

pub(super) fn paint_the_pointer(painter: &Painter, rect: Rect, colour: Color32) {
    let pen = Pen { painter, rect, colour };
    pen.fill(&[[2, 0], [9, 6], [2, 9]]);
    pen.lines(&[&[[5, 6], [7, 10]]]);
}

pub(super) fn paint_a_column(painter: &Painter, rect: Rect, colour: Color32) {
    Pen { painter, rect, colour }.dots(&[[5, 5]], 3.2);
}

pub(super) fn paint(painter: &Painter, kind: Kind, rect: Rect, colour: Color32) {
    let pen = Pen { painter, rect, colour };
    match kind {
        Kind::Wall => pen.lines(&[&[[1, 9], [1, 4], [9, 4], [9, 1]]]),
        Kind::Door => pen.lines(&[&[[0, 9], [2, 9], [2, 2], [5, 3], [7, 5], [8, 9], [10, 9]]]),
        Kind::Exit => pen.lines(&[&[[5, 1], [1, 1], [1, 9], [5, 9]], &[[4, 5], [10, 5]], &[[7, 2], [10, 5], [7, 8]]]),
        Kind::Crowd => pen.dots(&[[2, 2], [7, 2], [5, 5], [2, 8], [8, 8]], 1.5),
        Kind::Furniture => pen.lines(&[&[[0, 3], [10, 3]], &[[2, 3], [2, 9]], &[[8, 3], [8, 9]]]),
        Kind::Obstacle => pen.fill(&[[1, 3], [7, 1], [9, 7], [3, 9]]),
        Kind::Ground => Pen { colour: colour.gamma_multiply(0.5), ..pen }.fill(SQUARE),
        Kind::Stair => pen.lines(&[&[[0, 9], [3, 9], [3, 6], [6, 6], [6, 3], [9, 3], [9, 0]]]),
        Kind::Sign => {
            pen.fill(&[[0, 2], [10, 2], [10, 8], [0, 8]]);
            let in_contrast = if colour.intensity() > 0.6 { Color32::BLACK } else { Color32::WHITE };
            Pen { colour: in_contrast, ..pen }.fill(&[[3, 3], [8, 5], [3, 7]]);
        }
        Kind::Fire => {
            pen.fill(&[[6, 0], [9, 6], [8, 9], [5, 10], [2, 9], [2, 6]]);
            pen.fill(&[[2, 2], [5, 6], [2, 9], [1, 6]]);
        }
        Kind::Line => {
            pen.lines(&[&[[2, 8], [8, 2]]]);
            pen.dots(&[[2, 8], [8, 2]], 1.5);
        }
        Kind::Area => {
            pen.outline(SQUARE);
            pen.lines(&[&[[1, 6], [6, 1]], &[[4, 9], [9, 4]]]);
        }
        _ => pen.outline(SQUARE),
    }
}
