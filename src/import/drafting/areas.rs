//! The primitives of one role as areas, with open outlines closed.

use bevy::math::DVec2;

use super::chains::{chains, is_closed};
use crate::geometry::Region;
use crate::import::ImportReport;
use crate::import::datum::{Datum, corners, point_of, shape_of};
use crate::import::drawing::{Geometry, Primitive};
use crate::scene::Shape;

/// Less than this is a slip of the mouse.
const LEAST_AREA_M2: f64 = 1e-4;
const LEAST_RADIUS_M: f64 = 0.01;
const SHORTEST_LINE_M: f64 = 0.3;

pub(super) struct NamedArea {
    /// Empty if it has none.
    pub name: String,
    pub shape: Shape,
    pub region: Region,
}

#[derive(Default)]
pub(super) struct Areas {
    pub areas: Vec<NamedArea>,
    /// Lines that enclose nothing. Beside proper areas they are strays, and are left out.
    pub lines: Vec<Vec<DVec2>>,
}

impl Areas {
    pub fn of(primitives: &[&Primitive], datum: Datum, report: &mut ImportReport) -> Self {
        let Some(role) = primitives.first().map(|primitive| primitive.role.word()) else { return Self::default() };
        let area = |name: &str, shape: Option<Shape>| {
            let region = datum.region(shape.as_ref()?);
            (region.area_m2() >= LEAST_AREA_M2).then_some(NamedArea { name: name.to_owned(), shape: shape?, region })
        };
        let (mut areas, mut open, mut empty) = (Vec::new(), Vec::new(), 0);
        for primitive in primitives {
            let shape = match &primitive.geometry {
                Geometry::Line(points) if !is_closed(points) => {
                    open.push(points.clone());
                    continue;
                }
                Geometry::Line(ring) | Geometry::Outline(ring) => shape_of(std::slice::from_ref(ring)),
                Geometry::Area(rings) => shape_of(rings),
                &Geometry::Circle(centre, radius_m) => (radius_m >= LEAST_RADIUS_M)
                    .then(|| Shape::Circle(point_of(centre), point_of(DVec2::splat(radius_m)).x)),
            };
            match area(&primitive.name, shape) {
                Some(area) => areas.push(area),
                None => empty += 1,
            }
        }
        let mut lines = Vec::new();
        for chain in chains(open) {
            match area("", shape_of(std::slice::from_ref(&chain))) {
                Some(area) => {
                    report.repair("outlines that were not closed", usize::from(!is_closed(&chain)));
                    areas.push(area);
                }
                None => lines.push(chain),
            }
        }
        let count = lines.len();
        let is_long = |line: &Vec<DVec2>| {
            corners(line.iter().copied()).is_some_and(|[min, max]| min.distance(max) >= SHORTEST_LINE_M)
        };
        lines.retain(|line| areas.is_empty() && is_long(line));
        report.skip(format!("{role} figures that enclose no area"), empty + count - lines.len());
        Self { areas, lines }
    }

    /// With a band of this width along each line.
    pub fn with_bands(mut self, width_m: f32, datum: Datum) -> Vec<NamedArea> {
        for line in &self.lines {
            let ends = crate::geometry::Segment::new(datum.local(line[0]), datum.local(line[line.len() - 1]));
            let region = Region::strip(ends, width_m);
            self.areas.extend(datum.shape(&region).map(|shape| NamedArea { name: String::new(), shape, region }));
        }
        self.areas
    }
}
