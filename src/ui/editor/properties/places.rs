//! The fields that say exactly where a thing is, and how large.

use bevy::math::{DAffine2, DVec2};

use super::sheet::{DEGREES, METRES, Sheet, unit};
use crate::scene::{Point, Shape};
use crate::ui::editor::plan::{Form, Thing, point, tidy};

/// A longer list of corners is of no use to type in.
const MOST_CORNERS: usize = 16;

pub(super) fn show(sheet: &mut Sheet, thing: &mut Thing) {
    match thing.form() {
        Form::Area(Shape::Rect(x0, y0, x1, y1)) => {
            let before = (Point { x: x0.min(*x1), y: y0.min(*y1) }, DVec2::new(*x1 - *x0, *y1 - *y0).abs());
            let (mut corner, mut size) = before;
            sheet.pair("Size", [&mut size.x, &mut size.y], METRES);
            sheet.point("Corner x, y", &mut corner);
            if (corner, size) != before {
                [*x0, *y0, *x1, *y1] = [corner.x, corner.y, corner.x + size.x, corner.y + size.y].map(tidy);
            }
        }
        Form::Area(Shape::Circle(centre, radius_m)) => {
            sheet.number("Radius", radius_m, METRES);
            sheet.point("Centre x, y", centre);
        }
        Form::Area(Shape::Polygon(points)) | Form::Path(points) | Form::Spots(points)
            if points.len() <= MOST_CORNERS =>
        {
            points.iter_mut().zip(1..).for_each(|(at, number)| sheet.point(&format!("Point {number}"), at));
        }
        Form::Span(from, to) => {
            let span = DVec2::from(*to) - DVec2::from(*from);
            let mut length_m = span.length();
            sheet.number("Length", &mut length_m, METRES);
            if length_m != span.length() {
                *to = point(DVec2::from(*from) + span.normalize_or(DVec2::X) * length_m);
            }
            sheet.point("From x, y", from);
            sheet.point("To x, y", to);
        }
        Form::Spot(at) => sheet.point("At x, y", at),
        Form::Piece(piece) => {
            let mut size = piece.size_m().truncate();
            sheet.pair("Size", [&mut size.x, &mut size.y], METRES.from(0.1));
            if size != piece.size_m().truncate() {
                piece.size = Some(size.into());
            }
            sheet.number("Turn", &mut piece.turn, DEGREES);
            sheet.point("At x, y", &mut piece.at);
        }
        Form::Part(part) => {
            sheet.number("Copies", &mut part.repeat, unit("", 1.0, 10_000.0, 0.05));
            sheet.point("Step x, y", &mut part.step);
            sheet.number("Turn", &mut part.turn, DEGREES);
            let (before, mut at) = (part.at, part.at);
            sheet.point("At x, y", &mut at);
            if at != before {
                *thing = thing.clone().moved(DAffine2::from_translation(DVec2::from(at) - DVec2::from(before)));
            }
        }
        _ => {}
    }
}
