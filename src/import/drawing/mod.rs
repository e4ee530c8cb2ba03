//! A plan as lines and areas, each with a role. DXF, WKT, SVG and PDF files are all read into this.

mod areas;
mod builder;
mod doors;
mod markers;
mod swings;
mod treads;
mod walls;

use std::path::Path;

use bevy::math::DVec2;

use super::datum::{corners, point_of, shape_of};
use super::names::PlanRole;
pub(super) use crate::scene::MOST_VERTICES;
use crate::scene::{InputError, Shape};
pub(super) use doors::apron;
pub(super) use treads::LEAST_TREADS;

/// A curve becomes straight pieces that stray at most this far from it.
pub(super) const CURVE_TOLERANCE_M: f64 = 0.005;
pub(super) const FURTHEST_M: f64 = 1e8;
/// No plan is smaller. One that seems to be was drawn in another unit.
const LEAST_EXTENT_M: f64 = 1.5;
/// Above this many units, a building is as likely to be drawn in centimetres as in metres.
const MOST_UNITS_OF_METRES: f64 = 500.0;

/// In metres, with y up.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Geometry {
    /// Open. Where an area is wanted, lines that meet are joined and closed.
    Line(Vec<DVec2>),
    /// Closed but not filled: a wall runs along it, and for any other role it is what lies inside.
    Outline(Vec<DVec2>),
    /// Filled: what lies inside an odd number of the rings. They may cross and touch.
    Area(Vec<Vec<DVec2>>),
    /// Centre and radius. Like an outline.
    Circle(DVec2, f64),
}

impl Geometry {
    /// What a pen would follow, unless it is filled or round. An outline ends where it began.
    pub fn line(&self) -> Option<Vec<DVec2>> {
        match self {
            Self::Line(points) => Some(points.clone()),
            Self::Outline(ring) => Some(ring.iter().chain(ring.first()).copied().collect()),
            Self::Area(_) | Self::Circle(..) => None,
        }
    }

    /// `None` unless it is closed.
    pub fn shape(&self) -> Option<Shape> {
        match self {
            Self::Line(ring) if !areas::is_closed(ring) => None,
            Self::Line(ring) | Self::Outline(ring) => shape_of(std::slice::from_ref(ring)),
            Self::Area(rings) => shape_of(rings),
            &Self::Circle(centre, radius_m) => {
                Some(Shape::Circle(point_of(centre), point_of(DVec2::splat(radius_m)).x))
            }
        }
    }

    pub fn points(&self) -> impl Iterator<Item = DVec2> + '_ {
        let (rings, corners) = match self {
            Self::Line(points) | Self::Outline(points) => (std::slice::from_ref(points), None),
            Self::Area(rings) => (rings.as_slice(), None),
            &Self::Circle(centre, radius_m) => (&[][..], Some([centre - radius_m, centre + radius_m])),
        };
        rings.iter().flatten().copied().chain(corners.into_iter().flatten())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Primitive {
    pub role: PlanRole,
    pub geometry: Geometry,
    /// For an exit, a start area or a waypoint. Empty if it has none.
    pub name: String,
    /// Of the pen that drew a wall's line, if the file gives one.
    pub width_m: Option<f64>,
}

impl Primitive {
    pub fn new(role: PlanRole, geometry: Geometry) -> Self {
        Self { role, geometry, name: String::new(), width_m: None }
    }
}

/// Words written on the plan. In a start area, `number=20` gives the head count and `radius=0.2` the bodies' size.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Annotation {
    pub at: DVec2,
    pub text: String,
}

/// [`Drawing::to_scene`] makes the scene.
#[derive(Clone, Debug, Default)]
pub(super) struct Drawing {
    pub labels: Vec<Annotation>,
    primitives: Vec<Primitive>,
    vertices: usize,
}

impl Drawing {
    /// Refuses a primitive with absurd coordinates, or one that takes the drawing past its limit.
    pub fn add(&mut self, primitive: Primitive) -> Result<(), InputError> {
        for point in primitive.geometry.points() {
            if !point.is_finite() {
                return Err(InputError::plain("a coordinate is not a finite number"));
            }
            if point.abs().max_element() > FURTHEST_M {
                let value = point.abs().max_element();
                return Err(InputError::plain(format!("a coordinate of {value:e} m is past the limit of 1e8 m")));
            }
            self.vertices += 1;
        }
        if self.vertices > MOST_VERTICES {
            return Err(too_many_vertices());
        }
        self.primitives.push(primitive);
        Ok(())
    }

    pub fn primitives(&self) -> &[Primitive] {
        &self.primitives
    }
}

/// Takes some sides out of the walls' lines.
fn remove_sides(primitives: &mut Vec<Primitive>, is_removed: impl Fn(DVec2, DVec2) -> bool) {
    for primitive in std::mem::take(primitives) {
        let line = primitive.geometry.line().filter(|_| primitive.role == PlanRole::Wall);
        let Some(line) = line.filter(|line| line.windows(2).any(|ends| is_removed(ends[0], ends[1]))) else {
            primitives.push(primitive);
            continue;
        };
        let pieces = line.chunk_by(|&from, &to| !is_removed(from, to)).filter(|piece| piece.len() >= 2);
        primitives
            .extend(pieces.map(|piece| Primitive { geometry: Geometry::Line(piece.to_vec()), ..primitive.clone() }));
    }
}

pub(super) fn too_many_vertices() -> InputError {
    InputError::plain(format!("the plan has more vertices than the limit of {MOST_VERTICES}"))
}

impl Drawing {
    /// The longer side of its floor and walls.
    pub fn extent(&self) -> Option<f64> {
        let structure =
            self.primitives().iter().filter(|primitive| matches!(primitive.role, PlanRole::Walkable | PlanRole::Wall));
        corners(structure.flat_map(|primitive| primitive.geometry.points())).map(|[min, max]| (max - min).max_element())
    }

    /// Whether a drawing that was read with a unit of 1 m has the size of a building.
    pub fn could_be_in_metres(&self) -> bool {
        self.extent().is_some_and(|extent| (LEAST_EXTENT_M..=MOST_UNITS_OF_METRES).contains(&extent))
    }

    /// `reason` completes "as ...": "its header says".
    pub fn refuse_if_tiny(&self, unit_m: f64, reason: &str) -> Result<(), InputError> {
        match self.extent().filter(|&extent_m| extent_m > 0.0 && extent_m < LEAST_EXTENT_M) {
            Some(extent_m) => Err(InputError::refusal(
                format!("the plan is only {extent_m:.3} m across if its unit is {unit_m} m, as {reason}"),
                "give the true scale, as in `muster import FILE -o SCENE.ron --scale m`",
            )),
            None => Ok(()),
        }
    }
}

/// `extent` is in the file's own units.
pub(super) fn unknown_scale(file: &Path, extent: Option<f64>) -> InputError {
    let size = extent.map(|extent| format!("; it is {extent:.1} units across")).unwrap_or_default();
    let likely = match extent {
        Some(..=MOST_UNITS_OF_METRES) => "m",
        Some(..5000.0) => "cm",
        _ => "mm",
    };
    InputError::refusal(
        format!("the scale of {} is unknown: it names no unit{size}", file.display()),
        format!("give the length of one unit, as in `muster import FILE -o SCENE.ron --scale {likely}`"),
    )
}
