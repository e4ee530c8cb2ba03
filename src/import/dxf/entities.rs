//! The geometry of each kind of entity.

use std::f64::consts::TAU;

use bevy::math::{DAffine3, DVec2, DVec3};

use super::blocks::{EntityInstance, object_axes};
use super::curves::{Flattener, sweep};
use super::records::{GroupValue, GroupValues, runs};
use super::words::unformatted;
use crate::import::drawing::{Annotation, CURVE_TOLERANCE_M, Geometry, MOST_VERTICES, too_many_vertices};
use crate::scene::{InputError, unit_vector};

const CLOSED: u32 = 1;
const POLYLINE_IN_SPACE: u32 = 8;
const POLYLINE_MESH: u32 = 16 | 64;
const VERTEX_OF_FRAME: u32 = 16;
const BOUNDARY_IS_POLYLINE: u32 = 2;

impl EntityInstance<'_> {
    /// Whether it is of a kind that has a geometry.
    pub fn is_drawn(&self) -> bool {
        match self.record.kind.as_str() {
            "POLYLINE" => self.record.numbers.flags(70) & POLYLINE_MESH == 0,
            "LINE" | "LWPOLYLINE" | "CIRCLE" | "ARC" | "ELLIPSE" | "SPLINE" | "HATCH" | "SOLID" | "TRACE" => true,
            _ => false,
        }
    }

    pub fn label(&self, unit_m: f64) -> Option<Annotation> {
        let at = || self.to_metres(unit_m).transform_point3(self.record.numbers.point(10)).truncate();
        matches!(self.record.kind.as_str(), "TEXT" | "MTEXT")
            .then(|| Annotation { at: at(), text: unformatted(&self.record.text) })
    }

    /// Of a polyline that is drawn with a broad pen.
    pub fn width_m(&self, unit_m: f64) -> Option<f64> {
        let numbers = &self.record.numbers;
        let width = numbers.number(43).filter(|&width| width > 0.0).or(numbers.number(40));
        width.filter(|_| self.record.kind.ends_with("POLYLINE")).map(|width| width * stretch(self.to_metres(unit_m)))
    }

    /// For an entity that [`Self::is_drawn`].
    pub fn geometry(&self, unit_m: f64) -> Result<Geometry, InputError> {
        let (record, numbers) = (self.record, self.record.numbers.as_slice());
        let values = record.vertices.iter().flat_map(|vertex| &vertex.numbers).chain(numbers);
        if let Some((code, value)) = values.copied().find(|(_, value)| !value.is_finite()) {
            return Err(InputError::plain(format!(
                "the value {value} of its group code {code} is not a finite number"
            )));
        }
        let to_metres = self.to_metres(unit_m);
        let flat =
            |points: &[DVec3]| points.iter().map(|&at| to_metres.transform_point3(at).truncate()).collect::<Vec<_>>();
        let mut flattener = Flattener { points: Vec::new(), tolerance: CURVE_TOLERANCE_M / stretch(to_metres) };
        let (centre, number) = (numbers.point(10), |code: u16| numbers.number(code).unwrap_or(0.0));
        let round = [DVec3::X, DVec3::Y].map(|axis| axis * number(40));
        let is_closed = record.kind.ends_with("POLYLINE") && numbers.flags(70) & CLOSED != 0;
        match record.kind.as_str() {
            "LINE" => flattener.points = vec![centre, numbers.point(11)],
            "LWPOLYLINE" => flattener.polyline(&runs(numbers, 10).collect::<Vec<_>>(), is_closed)?,
            "POLYLINE" => {
                let corners = record.vertices.iter().map(|vertex| vertex.numbers.as_slice());
                flattener.polyline(
                    &corners.filter(|corner| corner.flags(70) & VERTEX_OF_FRAME == 0).collect::<Vec<_>>(),
                    is_closed,
                )?;
            }
            "CIRCLE" if keeps_circles(to_metres) => {
                return Ok(Geometry::Circle(flat(&[centre])[0], number(40).abs() * stretch(to_metres)));
            }
            "CIRCLE" => flattener.arc(centre, round, 0.0, TAU)?,
            "ARC" => {
                let [start, end] = [50, 51].map(|code| number(code).to_radians());
                flattener.arc(centre, round, start, sweep(start, end))?;
            }
            "ELLIPSE" => {
                let (major, normal) = (numbers.point(11), numbers.point(210).normalize_or(DVec3::Z));
                flattener.arc(
                    centre,
                    [major, normal.cross(major) * number(40)],
                    number(41),
                    sweep(number(41), number(42)),
                )?;
            }
            "SPLINE" => flattener.spline(numbers, numbers.flags(71) as usize, 41)?,
            "HATCH" => {
                return Ok(Geometry::Area(boundaries(numbers, &mut flattener)?.iter().map(|ring| flat(ring)).collect()));
            }
            _ => {
                // The corners of a SOLID or a TRACE come in a zigzag.
                let corners = [10, 11, 13, 12].into_iter().filter(|&code| numbers.number(code).is_some());
                return Ok(Geometry::Area(vec![flat(&corners.map(|code| numbers.point(code)).collect::<Vec<_>>())]));
            }
        }
        Ok(if is_closed { Geometry::Outline(flat(&flattener.points)) } else { Geometry::Line(flat(&flattener.points)) })
    }

    fn to_metres(&self, unit_m: f64) -> DAffine3 {
        let is_in_space = match self.record.kind.as_str() {
            "POLYLINE" => self.record.numbers.flags(70) & POLYLINE_IN_SPACE != 0,
            kind => matches!(kind, "LINE" | "ELLIPSE" | "SPLINE" | "MTEXT"),
        };
        let own = if is_in_space { DAffine3::IDENTITY } else { object_axes(&self.record.numbers) };
        DAffine3::from_scale(DVec3::splat(unit_m)) * self.placement * own
    }
}

fn plan_axes(placement: DAffine3) -> [DVec2; 2] {
    [placement.matrix3.x_axis.truncate(), placement.matrix3.y_axis.truncate()]
}

fn stretch(placement: DAffine3) -> f64 {
    let [x, y] = plan_axes(placement);
    x.length().max(y.length())
}

fn keeps_circles(placement: DAffine3) -> bool {
    let [x, y] = plan_axes(placement);
    x.perp().distance(y).min(x.perp().distance(-y)) <= 1e-9 * x.length()
}

/// A hatch's outlines. The file's counts of paths and edges are not needed, and not trusted.
fn boundaries(numbers: &[GroupValue], flattener: &mut Flattener) -> Result<Vec<Vec<DVec3>>, InputError> {
    let paths = numbers.split(|number| matches!(number.0, 75 | 98)).next().unwrap_or_default();
    let (mut rings, mut vertices) = (Vec::new(), 0);
    for path in runs(paths, 92) {
        if path.flags(92) & BOUNDARY_IS_POLYLINE != 0 {
            flattener.polyline(&runs(path, 10).collect::<Vec<_>>(), true)?;
        } else {
            runs(path, 72).try_for_each(|edge| draw_edge(edge, flattener))?;
        }
        vertices += flattener.points.len();
        if vertices > MOST_VERTICES {
            return Err(too_many_vertices());
        }
        rings.push(std::mem::take(&mut flattener.points));
    }
    Ok(rings)
}

fn draw_edge(edge: &[GroupValue], flattener: &mut Flattener) -> Result<(), InputError> {
    let number = |code: u16| edge.number(code).unwrap_or(0.0);
    let [start, end] = [50, 51].map(|code| number(code).to_radians());
    // The angles of a clockwise edge are measured clockwise too.
    let side = if edge.number(73) == Some(0.0) { -1.0 } else { 1.0 };
    match edge.flags(72) {
        1 => flattener.points.extend([edge.point(10), edge.point(11)]),
        2 => flattener.arc(
            edge.point(10),
            [DVec3::X * number(40), DVec3::Y * number(40) * side],
            start,
            sweep(start, end),
        )?,
        3 => {
            let parameter = |angle: f64| libm::atan2(unit_vector(angle).y, unit_vector(angle).x * number(40));
            let (major, [start, end]) = (edge.point(11), [start, end].map(parameter));
            flattener.arc(
                edge.point(10),
                [major, DVec3::Z.cross(major) * number(40) * side],
                start,
                sweep(start, end),
            )?;
        }
        4 => flattener.spline(edge, edge.flags(94) as usize, 42)?,
        kind => return Err(InputError::plain(format!("its boundary has an edge of the unknown type {kind}"))),
    }
    Ok(())
}
