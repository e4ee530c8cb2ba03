//! What every kind of item tells of itself, so that checks, limits, includes and the editor need not know the kinds.

use std::path::PathBuf;

use bevy::math::{DAffine2, DVec2};

use crate::scene::validator::Validator;
use crate::scene::{FieldPath, Point, Shape};

/// The fields that say where an item is.
pub(crate) enum ItemGeometry<'a> {
    Area(&'a mut Shape),
    Path(&'a mut Vec<Point>),
    Span(&'a mut Point, &'a mut Point),
    Point(&'a mut Point),
    Points(&'a mut Vec<Point>),
}

impl ItemGeometry<'_> {
    pub fn shift(self, by: DVec2) {
        let shift = |at: &mut Point| (at.x, at.y) = (at.x + by.x, at.y + by.y);
        match self {
            Self::Area(Shape::Rect(x0, y0, x1, y1)) => {
                (*x0, *y0, *x1, *y1) = (*x0 + by.x, *y0 + by.y, *x1 + by.x, *y1 + by.y)
            }
            Self::Area(Shape::Circle(at, _)) | Self::Point(at) => shift(at),
            Self::Area(Shape::Polygon(points)) | Self::Path(points) | Self::Points(points) => {
                points.iter_mut().for_each(shift)
            }
            Self::Area(Shape::Outlines(outlines)) => outlines.iter_mut().flatten().for_each(shift),
            Self::Span(from, to) => [from, to].into_iter().for_each(shift),
        }
    }
}

/// What a name in an item's field stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Referent {
    Exit,
    Place,
    Floor,
}

/// Something that a floor lists. `usual_fields!` writes the methods that only hand out a field.
pub(crate) trait FloorItem {
    fn geometry(&mut self) -> ItemGeometry<'_>;

    /// Checks an `area` or an `at` that `usual_fields!` was given.
    fn check_position(&self, _path: &FieldPath, _check: &mut Validator) {}

    /// Checks the other fields, apart from the name.
    fn check(&self, _path: &FieldPath, _check: &mut Validator) {}

    fn name(&self) -> Option<&str> {
        None
    }

    fn name_mut(&mut self) -> Option<&mut String> {
        None
    }

    fn shape(&self) -> Option<&Shape> {
        None
    }

    /// What it adds to the plan's outlines.
    fn vertices(&self) -> usize {
        self.shape().map_or(0, Shape::vertices)
    }

    /// The file that it is drawn from.
    fn file_mut(&mut self) -> Option<&mut PathBuf> {
        None
    }

    /// Visits the names by which it refers to something else.
    fn references(&mut self, _visit: &mut dyn FnMut(Referent, &mut String)) {}
}

/// Takes `name` if the item has one, and one of `area`, `at` and `from_to`.
macro_rules! usual_fields {
    (name $(, $position:ident)?) => {
        fn name(&self) -> Option<&str> {
            Some(&self.name)
        }
        fn name_mut(&mut self) -> Option<&mut String> {
            Some(&mut self.name)
        }
        $(usual_fields!($position);)?
    };
    (area) => {
        fn geometry(&mut self) -> $crate::scene::ItemGeometry<'_> {
            $crate::scene::ItemGeometry::Area(&mut self.area)
        }
        fn check_position(&self, path: &FieldPath, check: &mut Validator) {
            check.shape(&path.field("area"), &self.area);
        }
        fn shape(&self) -> Option<&Shape> {
            Some(&self.area)
        }
    };
    (at) => {
        fn geometry(&mut self) -> $crate::scene::ItemGeometry<'_> {
            $crate::scene::ItemGeometry::Point(&mut self.at)
        }
        fn check_position(&self, path: &FieldPath, check: &mut Validator) {
            check.points(&path.field("at"), &[self.at]);
        }
    };
    (from_to) => {
        fn geometry(&mut self) -> $crate::scene::ItemGeometry<'_> {
            $crate::scene::ItemGeometry::Span(&mut self.from, &mut self.to)
        }
    };
}

pub(super) use usual_fields;

/// One copy of an item of the scene file.
pub(crate) struct Placed<'a, T> {
    pub item: &'a T,
    pub path: FieldPath,
    pub(super) to_scene: DAffine2,
}

impl<T> Placed<'_, T> {
    /// Where one of the item's directions ends up pointing.
    pub fn direction(&self, direction: Point) -> DVec2 {
        self.to_scene.transform_vector2(direction.into()).normalize_or_zero()
    }

    pub fn is_mirrored(&self) -> bool {
        self.to_scene.matrix2.determinant() < 0.0
    }

    /// The name, numbered if the item has several copies among `all`, of which this is one.
    pub fn numbered(&self, name: &str, all: &[Self]) -> String {
        let copies: Vec<&Self> = all.iter().filter(|other| other.path == self.path).collect();
        match copies.iter().position(|&copy| std::ptr::eq(copy, self)) {
            Some(index) if copies.len() > 1 => format!("{name} {}", index + 1),
            _ => name.to_owned(),
        }
    }

    /// Where one of the item's points ends up, in scene coordinates.
    pub fn point(&self, point: impl Into<DVec2>) -> DVec2 {
        self.to_scene.transform_point2(point.into())
    }

    pub fn points(&self, points: &[Point]) -> Vec<DVec2> {
        points.iter().map(|&point| self.point(point)).collect()
    }

    pub fn rings(&self, shape: &Shape) -> Vec<Vec<DVec2>> {
        let place_ring = |ring: Vec<DVec2>| ring.into_iter().map(|corner| self.point(corner)).collect();
        shape.rings().into_iter().map(place_ring).collect()
    }
}
