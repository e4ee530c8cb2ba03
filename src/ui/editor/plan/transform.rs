//! Moves, turns and mirrors an item of any kind, and gives it another shape by its handles.

use bevy::math::{DAffine2, DMat2, DVec2};

use super::geometry::{edges, polygon, rectangle};
use super::{WallOpening, point, rounded};
use crate::scene::{Crowd, Item, ItemGeometry, Part, Point, Shape, StairKind};

/// Nothing can be pulled smaller than this.
const LEAST_M: f64 = 0.1;
const TURN_STEP_DEGREES: f64 = 15.0;
/// From the back of a piece of furniture to the grip that turns it.
const TURNING_ARM_M: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    /// Of an upright rectangle: for each axis, -1 for its lower side, 1 for its upper one and 0 for neither.
    Frame(DVec2),
    Corner {
        ring: usize,
        index: usize,
    },
    /// In the middle of the side after that corner. Pulling it makes a new corner.
    Bend {
        ring: usize,
        index: usize,
    },
    Radius,
    Size,
    Turn,
    /// Of an opening, with its other post.
    Post(DVec2),
}

impl WallOpening {
    pub fn handles(&self) -> Vec<(Handle, DVec2)> {
        let posts = self.posts();
        vec![(Handle::Post(posts.to), posts.from), (Handle::Post(posts.from), posts.to)]
    }

    /// With one post where it was, and the other as near to `to` as the wall allows.
    pub fn pulled(self, fixed: DVec2, to: DVec2) -> Self {
        const NARROWEST_M: f64 = 0.5;
        let along = (self.at - fixed).normalize_or_zero();
        let width_m = rounded((to - fixed).dot(along).max(NARROWEST_M));
        Self { at: fixed + along * width_m / 2.0, width_m, ..self }
    }
}

impl ItemGeometry<'_> {
    /// Its lists of corners, and whether they are outlines.
    fn corner_lists(&mut self) -> (&mut [Vec<Point>], bool) {
        match self {
            Self::Area(Shape::Polygon(corners)) => (std::slice::from_mut(corners), true),
            Self::Area(Shape::Outlines(outlines)) => (outlines, true),
            Self::Path(corners) | Self::Points(corners) => (std::slice::from_mut(*corners), false),
            _ => (&mut [], false),
        }
    }

    fn handles(mut self) -> Vec<(Handle, DVec2)> {
        let corner = |index, at: Point| (Handle::Corner { ring: 0, index }, at.into());
        match self {
            Self::Area(&mut Shape::Rect(x0, y0, x1, y1)) => {
                let (a, b) = (DVec2::new(x0, y0), DVec2::new(x1, y1));
                let sides = [[-1, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0]];
                let grip = |side: DVec2| (Handle::Frame(side), a.midpoint(b) + side * (b - a).abs() / 2.0);
                sides.map(|side| grip(side.map(f64::from).into())).to_vec()
            }
            Self::Area(&mut Shape::Circle(centre, radius_m)) => {
                vec![(Handle::Radius, DVec2::from(centre) + DVec2::X * radius_m)]
            }
            Self::Span(from, to) => vec![corner(0, *from), corner(1, *to)],
            _ => {
                let has_sides = !matches!(self, Self::Points(_));
                let (lists, is_closed) = self.corner_lists();
                let mut all = Vec::new();
                for (ring, corners) in lists.iter().enumerate() {
                    let corners: Vec<DVec2> = corners.iter().copied().map(DVec2::from).collect();
                    all.extend(corners.iter().enumerate().map(|(index, &at)| (Handle::Corner { ring, index }, at)));
                    let sides = edges(&corners, is_closed).enumerate().filter(|_| has_sides);
                    all.extend(sides.map(|(index, side)| (Handle::Bend { ring, index }, side.middle())));
                }
                all
            }
        }
    }

    fn pull(self, handle: Handle, to: DVec2) {
        match (self, handle) {
            (Self::Area(shape), Handle::Frame(side)) => {
                let corners = shape.rings().remove(0);
                let (min, max) = (corners[0], corners[2]);
                *shape = rectangle(
                    DVec2::select(side.cmplt(DVec2::ZERO), to.min(max - LEAST_M), min),
                    DVec2::select(side.cmpgt(DVec2::ZERO), to.max(min + LEAST_M), max),
                );
            }
            (Self::Area(Shape::Circle(centre, radius_m)), _) => {
                *radius_m = rounded(to.distance((*centre).into()).max(LEAST_M));
            }
            (Self::Span(end, _), Handle::Corner { index: 0, .. }) | (Self::Span(_, end), _) => *end = point(to),
            (mut geometry, Handle::Corner { ring, index }) => geometry.corner_lists().0[ring][index] = point(to),
            (mut geometry, Handle::Bend { ring, index }) => {
                geometry.corner_lists().0[ring].insert(index + 1, point(to))
            }
            _ => {}
        }
    }
}

impl Item {
    /// The motion must keep lengths. For a part, it must be a shift and quarter turns.
    #[must_use]
    pub fn moved(mut self, motion: DAffine2) -> Self {
        let shift = |at: &mut Point| *at = point(motion.transform_point2((*at).into()));
        match self.geometry() {
            ItemGeometry::Area(shape @ Shape::Rect(..)) => {
                *shape = polygon(&shape.rings()[0].iter().map(|&at| motion.transform_point2(at)).collect::<Vec<_>>());
            }
            ItemGeometry::Area(Shape::Circle(at, _)) | ItemGeometry::Point(at) => shift(at),
            ItemGeometry::Area(Shape::Polygon(points)) | ItemGeometry::Path(points) | ItemGeometry::Points(points) => {
                points.iter_mut().for_each(shift);
            }
            ItemGeometry::Area(Shape::Outlines(outlines)) => outlines.iter_mut().flatten().for_each(shift),
            ItemGeometry::Span(from, to) => [from, to].into_iter().for_each(shift),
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
            Self::Furniture(piece) => piece.turn = turned(piece.turn, motion.matrix2),
            Self::Part(part) => turn_part(part, motion),
            _ => {}
        }
        self
    }

    pub fn handles(mut self) -> Vec<(Handle, DVec2)> {
        let Self::Furniture(piece) = &self else { return self.geometry().handles() };
        let (across, half) = (DVec2::from_angle(piece.turn.to_radians()), piece.size_m().truncate() / 2.0);
        let place = |offset| DVec2::from(piece.at) + across.rotate(offset);
        vec![(Handle::Size, place(half)), (Handle::Turn, place(DVec2::Y * (half.y + TURNING_ARM_M)))]
    }

    #[must_use]
    pub fn pulled(mut self, handle: Handle, to: DVec2) -> Self {
        match (&mut self, handle) {
            (Self::Furniture(piece), Handle::Turn) => {
                let degrees = (DVec2::from(piece.at) - to).perp().to_angle().to_degrees();
                piece.turn = rounded((degrees / TURN_STEP_DEGREES).round() * TURN_STEP_DEGREES);
            }
            (Self::Furniture(piece), _) => {
                let half = DVec2::from_angle(-piece.turn.to_radians()).rotate(to - DVec2::from(piece.at));
                let size = point(((2.0 * half / LEAST_M).round() * LEAST_M).max(DVec2::splat(LEAST_M)));
                piece.size = Some((size.x, size.y));
            }
            (other, _) => other.geometry().pull(handle, to),
        }
        self
    }

    /// Unless too few would be left.
    pub fn without_corner(mut self, handle: Handle) -> Option<Self> {
        let Handle::Corner { ring, index } = handle else { return None };
        let mut geometry = self.geometry();
        let fewest = if matches!(geometry, ItemGeometry::Points(_)) { 1 } else { 2 };
        let (lists, is_closed) = geometry.corner_lists();
        lists.get_mut(ring).filter(|corners| corners.len() > fewest + usize::from(is_closed))?.remove(index);
        if let Self::Crowd(crowd) = &mut self {
            crowd.count = crowd.count.filter(|_| crowd.area.is_some());
        }
        Some(self)
    }
}

/// It follows the piece's back, so that a mirror image faces the right way.
fn turned(degrees: f64, by: DMat2) -> f64 {
    if by == DMat2::IDENTITY {
        return degrees;
    }
    let back = by * DVec2::from_angle(degrees.to_radians()).perp();
    rounded((-back.perp()).to_angle().to_degrees())
}

/// All but its origin.
fn turn_part(part: &mut Part, motion: DAffine2) {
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
