//! The fields that say where a thing is, whatever its kind, and how they follow a move, a turn or a mirroring.

use bevy::math::{DAffine2, DMat2, DVec2};

use super::Thing;
use super::shapes::{point, polygon, tidy};
use crate::scene::{Crowd, Furniture, Part, Point, Shape, StairKind};

pub enum Form<'a> {
    Area(&'a mut Shape),
    Path(&'a mut Vec<Point>),
    Span(&'a mut Point, &'a mut Point),
    Spot(&'a mut Point),
    Spots(&'a mut Vec<Point>),
    Piece(&'a mut Furniture),
    Part(&'a mut Part),
}

impl Thing {
    pub fn form(&mut self) -> Form<'_> {
        match self {
            Self::Ground(area) | Self::Obstacle(area) | Self::Crowd(Crowd { area: Some(area), .. }) => Form::Area(area),
            Self::Crowd(Crowd { at, .. }) => Form::Spots(at),
            Self::Room(room) => Form::Area(&mut room.area),
            Self::Zone(zone) => Form::Area(&mut zone.area),
            Self::Place(place) => Form::Area(&mut place.area),
            Self::Area(measured) => Form::Area(&mut measured.area),
            Self::Exit(exit) => Form::Area(&mut exit.area),
            Self::Smoke(smoke) => Form::Area(&mut smoke.area),
            Self::Hazard(hazard) => Form::Area(&mut hazard.area),
            Self::Stairwell(stairwell) => Form::Area(&mut stairwell.area),
            Self::Wall(wall) => Form::Path(&mut wall.along),
            Self::Loop(corridor) => Form::Span(&mut corridor.from, &mut corridor.to),
            Self::Stair(stair) => Form::Span(&mut stair.from, &mut stair.to),
            Self::Line(line) => Form::Span(&mut line.from, &mut line.to),
            Self::Door(door) => Form::Spot(&mut door.at),
            Self::Picture(picture) => Form::Spot(&mut picture.at),
            Self::Sign(sign) => Form::Spot(&mut sign.at),
            Self::Fire(fire) => Form::Spot(&mut fire.at),
            Self::Furniture(piece) => Form::Piece(piece),
            Self::Part(part) => Form::Part(part),
        }
    }

    /// The motion must keep lengths. For a part, it must be a shift and quarter turns.
    #[must_use]
    pub fn moved(mut self, motion: DAffine2) -> Self {
        let shift = |at: &mut Point| *at = point(motion.transform_point2((*at).into()));
        match self.form() {
            Form::Area(shape @ Shape::Rect(..)) => {
                *shape = polygon(&shape.rings()[0].iter().map(|&at| motion.transform_point2(at)).collect::<Vec<_>>());
            }
            Form::Area(Shape::Circle(at, _)) | Form::Spot(at) => shift(at),
            Form::Area(Shape::Polygon(points)) | Form::Path(points) | Form::Spots(points) => {
                points.iter_mut().for_each(shift);
            }
            Form::Area(Shape::Outlines(outlines)) => outlines.iter_mut().flatten().for_each(shift),
            Form::Span(from, to) => [from, to].into_iter().for_each(shift),
            Form::Piece(piece) => {
                shift(&mut piece.at);
                piece.turn = turned(piece.turn, motion.matrix2);
            }
            Form::Part(part) => move_part(part, motion),
        }
        match &mut self {
            Self::Stair(stair) if motion.matrix2.determinant() < 0.0 => {
                stair.kind = match stair.kind {
                    StairKind::SwitchbackLeft => StairKind::SwitchbackRight,
                    StairKind::SwitchbackRight => StairKind::SwitchbackLeft,
                    straight => straight,
                };
            }
            Self::Crowd(Crowd { direction: Some(way), .. }) => *way = point(motion.matrix2 * DVec2::from(*way)),
            _ => {}
        }
        self
    }
}

/// It follows the piece's back, so that a mirror image faces the right way.
fn turned(degrees: f64, by: DMat2) -> f64 {
    if by == DMat2::IDENTITY {
        return degrees;
    }
    let back = by * DVec2::from_angle(degrees.to_radians()).perp();
    tidy((-back.perp()).to_angle().to_degrees())
}

fn move_part(part: &mut Part, motion: DAffine2) {
    part.at = point(motion.transform_point2(part.at.into()));
    part.step = point(motion.matrix2 * DVec2::from(part.step));
    part.turn = turned(part.turn, motion.matrix2);
    for (line, axis) in [(part.mirror_x.take(), DVec2::X), (part.mirror_y.take(), DVec2::Y)] {
        let Some(on_the_line) = line.map(|line| point(motion.transform_point2(axis * line))) else { continue };
        if (motion.matrix2 * axis).x.abs() > 0.5 {
            part.mirror_x = Some(on_the_line.x);
        } else {
            part.mirror_y = Some(on_the_line.y);
        }
    }
}
