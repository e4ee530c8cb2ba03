//! The geometry of each kind of entity, with curves as straight pieces.

use std::f64::consts::TAU;

use bevy::math::{DAffine3, DVec2, DVec3, DVec4};

use super::blocks::{EntityInstance, object_axes};
use super::clipping::clip;
use super::records::{GroupValue, GroupValues, runs, unformatted};
use crate::import::drawing::{Annotation, CURVE_TOLERANCE_M, Geometry, MOST_VERTICES, Primitive, too_many_vertices};
use crate::import::names::PlanRole;
use crate::scene::{InputError, unit_vector};

const CLOSED: u32 = 1;
const POLYLINE_IN_SPACE: u32 = 8;
const POLYLINE_MESH: u32 = 16 | 64;
const VERTEX_OF_FRAME: u32 = 16;
const BOUNDARY_IS_POLYLINE: u32 = 2;
const MOST_PIECES_PER_TURN: f64 = 1024.0;
const MOST_PIECES_PER_SPAN: f64 = 64.0;
const HIGHEST_DEGREE: usize = 11;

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

    /// What shows of an entity that [`Self::is_drawn`], as a figure of this role.
    pub fn primitives(&self, role: PlanRole, unit_m: f64) -> Result<Vec<Primitive>, InputError> {
        let (numbers, to_metres) = (&self.record.numbers, self.to_metres(unit_m));
        let usual = numbers
            .number(43)
            .filter(|&width| width > 0.0)
            .or(numbers.number(40).filter(|_| self.record.kind == "POLYLINE"));
        let width_m = |corner: &&[GroupValue]| {
            let own = corner.number(40).map(|start| start.midpoint(corner.number(41).unwrap_or(start)));
            own.or(usual).map(|width| width * stretch(to_metres))
        };
        let (whole, mut corners) = (self.geometry(unit_m)?, self.corners());
        if matches!(whole, Geometry::Outline(_)) {
            corners.extend(corners.first().copied());
        }
        let widths_m: Vec<Option<f64>> = corners[..corners.len().saturating_sub(1)].iter().map(width_m).collect();
        let mut pieces = vec![(whole, widths_m.first().copied().flatten())];
        if role == PlanRole::Wall && widths_m.iter().any(|&width_m| width_m != widths_m[0]) {
            pieces.clear();
            for (ends, width_m) in corners.windows(2).zip(widths_m) {
                let mut path = FlatPath { points: Vec::new(), tolerance: CURVE_TOLERANCE_M / stretch(to_metres) };
                path.polyline(ends, false)?;
                pieces.push((
                    Geometry::Line(path.points.iter().map(|&at| to_metres.transform_point3(at).truncate()).collect()),
                    width_m,
                ));
            }
        }
        for outline in &self.clips {
            let outline: Vec<DVec2> = outline.iter().map(|at| at.truncate() * unit_m).collect();
            let clipped = |(geometry, width_m)| clip(geometry, &outline).into_iter().map(move |piece| (piece, width_m));
            pieces = pieces.into_iter().flat_map(clipped).collect();
        }
        Ok(pieces
            .into_iter()
            .map(|(geometry, width_m)| Primitive { width_m, ..Primitive::new(role, geometry) })
            .collect())
    }

    /// Empty unless it is a polyline.
    fn corners(&self) -> Vec<&[GroupValue]> {
        match self.record.kind.as_str() {
            "LWPOLYLINE" => runs(&self.record.numbers, 10).collect(),
            _ => {
                let corners = self.record.vertices.iter().map(|vertex| vertex.numbers.as_slice());
                corners.filter(|corner| corner.flags(70) & VERTEX_OF_FRAME == 0).collect()
            }
        }
    }

    fn geometry(&self, unit_m: f64) -> Result<Geometry, InputError> {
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
        let mut path = FlatPath { points: Vec::new(), tolerance: CURVE_TOLERANCE_M / stretch(to_metres) };
        let (centre, number) = (numbers.point(10), |code: u16| numbers.number(code).unwrap_or(0.0));
        let round = [DVec3::X, DVec3::Y].map(|axis| axis * number(40));
        let is_closed =
            (record.kind.ends_with("POLYLINE") || record.kind == "SPLINE") && numbers.flags(70) & CLOSED != 0;
        match record.kind.as_str() {
            "LINE" => path.points = vec![centre, numbers.point(11)],
            "LWPOLYLINE" | "POLYLINE" => path.polyline(&self.corners(), is_closed)?,
            "CIRCLE" if keeps_circles(to_metres) => {
                return Ok(Geometry::Circle(flat(&[centre])[0], number(40).abs() * stretch(to_metres)));
            }
            "CIRCLE" => path.arc(centre, round, 0.0, TAU)?,
            "ARC" if number(50) == number(51) => {}
            "ARC" => {
                let [start, end] = [50, 51].map(|code| number(code).to_radians());
                path.arc(centre, round, start, sweep(start, end))?;
            }
            "ELLIPSE" => {
                let (major, normal) = (numbers.point(11), numbers.point(210).normalize_or(DVec3::Z));
                let [start, end] = [41, 42].map(number);
                path.arc(centre, [major, normal.cross(major) * number(40)], start, sweep(start, end))?;
            }
            "SPLINE" => path.spline(numbers, numbers.flags(71) as usize, 41, is_closed)?,
            "HATCH" => {
                return Ok(Geometry::Area(boundaries(numbers, &mut path)?.iter().map(|ring| flat(ring)).collect()));
            }
            _ => {
                // The corners of a SOLID or a TRACE come in a zigzag.
                let corners = [10, 11, 13, 12].into_iter().filter(|&code| numbers.number(code).is_some());
                return Ok(Geometry::Area(vec![flat(&corners.map(|code| numbers.point(code)).collect::<Vec<_>>())]));
            }
        }
        Ok(if is_closed { Geometry::Outline(flat(&path.points)) } else { Geometry::Line(flat(&path.points)) })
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
fn boundaries(numbers: &[GroupValue], path: &mut FlatPath) -> Result<Vec<Vec<DVec3>>, InputError> {
    let paths = numbers.split(|number| matches!(number.0, 75 | 98)).next().unwrap_or_default();
    let (mut rings, mut vertices) = (Vec::new(), 0);
    for boundary in runs(paths, 92) {
        if boundary.flags(92) & BOUNDARY_IS_POLYLINE != 0 {
            path.polyline(&runs(boundary, 10).collect::<Vec<_>>(), true)?;
        } else {
            runs(boundary, 72).try_for_each(|edge| draw_edge(edge, path))?;
        }
        vertices += path.points.len();
        if vertices > MOST_VERTICES {
            return Err(too_many_vertices());
        }
        rings.push(std::mem::take(&mut path.points));
    }
    Ok(rings)
}

fn draw_edge(edge: &[GroupValue], path: &mut FlatPath) -> Result<(), InputError> {
    let number = |code: u16| edge.number(code).unwrap_or(0.0);
    let [start, end] = [50, 51].map(|code| number(code).to_radians());
    // The angles of a clockwise edge are measured clockwise too.
    let side = if edge.number(73) == Some(0.0) { -1.0 } else { 1.0 };
    let (centre, size) = (edge.point(10), number(40));
    match edge.flags(72) {
        1 => path.points.extend([edge.point(10), edge.point(11)]),
        2 => path.arc(centre, [DVec3::X * size, DVec3::Y * size * side], start, sweep(start, end))?,
        3 => {
            let parameter = |angle: f64| libm::atan2(unit_vector(angle).y, unit_vector(angle).x * size);
            let (major, [start, end]) = (edge.point(11), [start, end].map(parameter));
            path.arc(centre, [major, DVec3::Z.cross(major) * size * side], start, sweep(start, end))?;
        }
        4 => path.spline(edge, edge.flags(94) as usize, 42, false)?,
        kind => return Err(InputError::plain(format!("its boundary has an edge of the unknown type {kind}"))),
    }
    Ok(())
}

/// Draws in an entity's own coordinates.
pub(super) struct FlatPath {
    pub points: Vec<DVec3>,
    /// In those coordinates.
    pub tolerance: f64,
}

impl FlatPath {
    fn extend(&mut self, points: impl IntoIterator<Item = DVec3>) -> Result<(), InputError> {
        self.points.extend(points);
        if self.points.len() > MOST_VERTICES { Err(too_many_vertices()) } else { Ok(()) }
    }

    /// Along an ellipse with these half axes, from one parameter through a signed angle.
    pub fn arc(&mut self, centre: DVec3, axes: [DVec3; 2], start: f64, sweep: f64) -> Result<(), InputError> {
        let radius = axes[0].length().max(axes[1].length());
        let per_turn = (TAU / (8.0 * self.tolerance / radius).sqrt()).clamp(12.0, MOST_PIECES_PER_TURN);
        let pieces = ((per_turn * sweep.abs() / TAU).ceil() as u32).max(1);
        self.extend((0..=pieces).map(|piece| {
            let along = unit_vector(start + sweep * f64::from(piece) / f64::from(pieces));
            centre + axes[0] * along.x + axes[1] * along.y
        }))
    }

    /// Through corners that each give the bulge of the side after them: the tangent of a quarter of its arc.
    pub fn polyline(&mut self, corners: &[&[GroupValue]], is_closed: bool) -> Result<(), InputError> {
        for (index, corner) in corners.iter().enumerate() {
            let (from, bulge) = (corner.point(10), corner.number(42).unwrap_or(0.0));
            self.extend([from])?;
            let Some(to) = corners.get(index + 1).or(corners.first().filter(|_| is_closed)) else { break };
            let chord: DVec2 = (to.point(10) - from).truncate();
            if (bulge * chord.length() / 2.0).abs() > self.tolerance / 5.0 {
                let to_centre = chord / 2.0 + chord.perp() * (1.0 / bulge - bulge) / 4.0;
                let axes = [-to_centre.extend(0.0), -to_centre.perp().extend(0.0)];
                self.points.pop();
                self.arc(from + to_centre.extend(0.0), axes, 0.0, 4.0 * libm::atan(bulge))?;
                self.points.pop();
            }
        }
        Ok(())
    }

    /// A rational B-spline. One that gives only points to pass through gets a smooth curve through them.
    pub fn spline(
        &mut self,
        numbers: &[GroupValue],
        degree: usize,
        weight_code: u16,
        is_closed: bool,
    ) -> Result<(), InputError> {
        let all = |code: u16| numbers.iter().filter(move |number| number.0 == code).map(|number| number.1);
        let (knots, mut weights): (Vec<f64>, _) = (all(40).collect(), all(weight_code));
        let weighted = |run: &[GroupValue]| run.point(10).extend(1.0) * weights.next().unwrap_or(1.0);
        let controls: Vec<DVec4> = runs(numbers, 10).map(weighted).collect();
        if controls.is_empty() {
            let ends = [12, 13].map(|code| numbers.point(code).try_normalize());
            return self.through(runs(numbers, 11).map(|run| run.point(11)).collect(), ends, is_closed);
        }
        if !(1..=HIGHEST_DEGREE).contains(&degree) {
            return Err(InputError::plain(format!("its degree is {degree}; the limits are 1 to {HIGHEST_DEGREE}")));
        }
        if knots.len() != controls.len() + degree + 1 || !knots.is_sorted() {
            return Err(InputError::plain("its knots do not fit its control points"));
        }
        for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
            let hull: Vec<DVec3> = controls[span - degree..=span].iter().map(|at| at.truncate() / at.w).collect();
            let pieces = self.pieces_for(&hull);
            let first = u32::from(!self.points.is_empty());
            self.extend((first..=pieces).map(|piece| {
                let along = knots[span] + (knots[span + 1] - knots[span]) * f64::from(piece) / f64::from(pieces);
                de_boor(&controls[span - degree..=span], &knots[span - degree..=span + degree], along)
            }))?;
        }
        Ok(())
    }

    /// The cubic spline that drawing programs fit: its parameter is the length of the chords, and free ends do not bend.
    fn through(&mut self, mut points: Vec<DVec3>, ends: [Option<DVec3>; 2], is_closed: bool) -> Result<(), InputError> {
        /// Each round at least halves the error.
        const ROUNDS: usize = 40;
        points.extend(points.first().copied().filter(|_| is_closed));
        points.dedup();
        let (chords, last): (Vec<DVec3>, _) =
            (points.windows(2).map(|pair| pair[1] - pair[0]).collect(), points.len().saturating_sub(1));
        let mut slopes = vec![DVec3::ZERO; points.len()];
        for index in (0..ROUNDS).flat_map(|_| 0..=last).filter(|_| last > 0) {
            let before = index.checked_sub(1).or(is_closed.then_some(last - 1)).map(|it| (chords[it], slopes[it]));
            let after =
                (index < last).then_some(index).or(is_closed.then_some(0)).map(|it| (chords[it], slopes[it + 1]));
            let pulls = before
                .into_iter()
                .chain(after)
                .map(|(chord, slope)| (3.0 * chord.normalize() - slope).extend(2.0) / chord.length());
            let (sum, given) = (pulls.sum::<DVec4>(), [0, last].iter().position(|&end| end == index && !is_closed));
            slopes[index] = given.and_then(|end| ends[end]).unwrap_or(sum.truncate() / sum.w);
        }
        self.extend(points.first().copied())?;
        for index in 1..points.len() {
            let (from, to) = (points[index - 1], points[index]);
            let third = from.distance(to) / 3.0;
            let hull = [from, from + slopes[index - 1] * third, to - slopes[index] * third, to];
            let (pieces, knots) = (self.pieces_for(&hull), [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
            let at = |piece: u32| de_boor(&hull.map(|at| at.extend(1.0)), &knots, f64::from(piece) / f64::from(pieces));
            self.extend((1..=pieces).map(at))?;
        }
        Ok(())
    }

    /// A curve bends no more than its control points do.
    fn pieces_for(&self, hull: &[DVec3]) -> u32 {
        let bend = hull.windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).length()).fold(0.0, f64::max);
        let degree = hull.len() as f64 - 1.0;
        ((degree * degree * bend / (8.0 * self.tolerance)).sqrt().ceil().min(MOST_PIECES_PER_SPAN) as u32).max(1)
    }
}

/// The turn anticlockwise from one angle to the other. Equal angles make a whole one.
fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-6 { TAU } else { sweep }
}

fn de_boor(controls: &[DVec4], knots: &[f64], along: f64) -> DVec3 {
    let (mut points, degree) = (controls.to_vec(), controls.len() - 1);
    for round in 1..=degree {
        for index in (round..=degree).rev() {
            let (low, high) = (knots[index], knots[index + degree + 1 - round]);
            points[index] = points[index - 1].lerp(points[index], (along - low) / (high - low));
        }
    }
    points[degree].truncate() / points[degree].w
}
