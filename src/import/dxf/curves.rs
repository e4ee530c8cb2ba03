//! Curves as straight pieces.

use std::f64::consts::TAU;

use bevy::math::{DVec2, DVec3, DVec4};

use super::records::{GroupValue, GroupValues, runs};
use crate::import::drawing::{MOST_VERTICES, too_many_vertices};
use crate::scene::{InputError, unit_vector};

const MOST_PIECES_PER_TURN: f64 = 1024.0;
const MOST_PIECES_PER_SPAN: f64 = 64.0;
const HIGHEST_DEGREE: usize = 11;

/// Draws in an entity's own coordinates.
pub(super) struct Flattener {
    pub points: Vec<DVec3>,
    /// In those coordinates.
    pub tolerance: f64,
}

impl Flattener {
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
    pub fn spline(&mut self, numbers: &[GroupValue], degree: usize, weight_code: u16) -> Result<(), InputError> {
        let all = |code: u16| numbers.iter().filter(move |number| number.0 == code).map(|number| number.1);
        let (knots, mut weights): (Vec<f64>, _) = (all(40).collect(), all(weight_code));
        let weighted = |run: &[GroupValue]| run.point(10).extend(1.0) * weights.next().unwrap_or(1.0);
        let controls: Vec<DVec4> = runs(numbers, 10).map(weighted).collect();
        if controls.is_empty() {
            return self.through(&runs(numbers, 11).map(|run| run.point(11)).collect::<Vec<_>>());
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

    fn through(&mut self, points: &[DVec3]) -> Result<(), InputError> {
        self.extend(points.first().copied())?;
        for index in 1..points.len() {
            let (from, to) = (points[index - 1], points[index]);
            let (before, after) = (points[index.saturating_sub(2)], points[(index + 1).min(points.len() - 1)]);
            let handle = |direction: DVec3| direction.normalize_or_zero() * from.distance(to) / 3.0;
            let hull = [from, from + handle(to - before), to - handle(after - from), to];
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
pub(super) fn sweep(start: f64, end: f64) -> f64 {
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
