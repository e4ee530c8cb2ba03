//! Fits straight lines to traced outlines. Lengths are in pixels.
//!
//! A line through the middle of many pixels finds a wall's face to a fraction of one, and keeps a thin wall's two
//! faces apart, which joining some of the outline's corners would not.

use std::f64::consts::FRAC_PI_2;

use bevy::math::{DVec2, DVec3};

use crate::geometry::simplified_indices;
use crate::import::raster::trace::signed_area;
use crate::scene::unit_vector;

/// The most points of an outline that are searched for bends together.
const PIECE: usize = 2048;

/// A part of an outline that is nearly straight.
#[derive(Clone, Copy)]
struct OutlineRun {
    from: DVec2,
    to: DVec2,
    length: f64,
    /// The integrals of x and y along it.
    sum: DVec2,
    /// And of xx, xy and yy.
    squares: DVec3,
}

#[derive(Clone, Copy)]
struct FittedLine {
    through: DVec2,
    direction: DVec2,
}

impl OutlineRun {
    fn between(from: DVec2, to: DVec2) -> Self {
        let products = |of: DVec2| DVec3::new(of.x * of.x, of.x * of.y, of.y * of.y);
        let (middle, length) = (from.midpoint(to), from.distance(to));
        let squares = (products(middle) + products(to - from) / 12.0) * length;
        Self { from, to, length, sum: middle * length, squares }
    }

    fn then(self, next: Self) -> Self {
        let (length, sum, squares) = (self.length + next.length, self.sum + next.sum, self.squares + next.squares);
        Self { from: self.from, to: next.to, length, sum, squares }
    }

    fn span(&self) -> f64 {
        self.from.distance(self.to)
    }

    /// The line of least squares, and the outline's root-mean-square distance from it.
    fn fit(&self) -> (FittedLine, f64) {
        let (middle, squares) = (self.sum / self.length, self.squares / self.length);
        let [xx, xy, yy] = (squares - DVec3::new(middle.x * middle.x, middle.x * middle.y, middle.y * middle.y)).into();
        let direction = unit_vector(libm::atan2(2.0 * xy, xx - yy) / 2.0);
        let across = (xx + yy - DVec2::new(2.0 * xy, xx - yy).length()) / 2.0;
        let direction = direction * direction.dot(self.to - self.from).signum();
        (FittedLine { through: middle, direction }, across.max(0.0).sqrt())
    }

    /// The fitted line, made level or upright if that moves its ends by little.
    fn line(&self, tolerance: f64) -> FittedLine {
        let (line, _) = self.fit();
        let DVec2 { x, y } = line.direction;
        let axis = if x.abs() > y.abs() { DVec2::X * x.signum() } else { DVec2::Y * y.signum() };
        let slant = axis.perp_dot(line.direction).abs();
        if slant < 0.4 && slant * self.span() <= 1.5 * tolerance {
            FittedLine { direction: axis, ..line }
        } else {
            line
        }
    }
}

impl FittedLine {
    fn nearest(self, point: DVec2) -> DVec2 {
        self.through + self.direction * self.direction.dot(point - self.through)
    }

    fn meets(self, other: Self, near: DVec2, within: f64) -> Option<DVec2> {
        let along = (other.through - self.through).perp_dot(other.direction) / self.direction.perp_dot(other.direction);
        Some(self.through + self.direction * along).filter(|corner| corner.distance(near) <= within)
    }
}

fn stretches(ring: &[DVec2], tolerance: f64) -> Vec<OutlineRun> {
    // The point that lies furthest out in some odd direction is a true corner.
    let out = |index: &usize| ring[*index].dot(DVec2::new(0.8, 0.6));
    let start = (0..ring.len()).max_by(|a, b| out(a).total_cmp(&out(b))).unwrap_or(0);
    let closed = [&ring[start..], &ring[..=start]].concat();
    let is_straight = |first: OutlineRun, second: OutlineRun| {
        let (line, spread) = first.then(second).fit();
        (first.to - first.from).dot(second.to - second.from) > 0.0
            && spread <= tolerance / 2.5
            && [first.from, first.to, second.to].iter().all(|&at| line.nearest(at).distance(at) <= 1.25 * tolerance)
    };
    let mut all: Vec<OutlineRun> = Vec::new();
    for ends in simplified_indices(&closed, tolerance, PIECE).windows(2) {
        let pieces = closed[ends[0]..=ends[1]].windows(2).map(|pair| OutlineRun::between(pair[0], pair[1]));
        let Some(mut stretch) = pieces.reduce(OutlineRun::then).filter(|stretch| stretch.length > 0.0) else {
            continue;
        };
        while let Some(last) = all.pop_if(|last| is_straight(*last, stretch)) {
            stretch = last.then(stretch);
        }
        all.push(stretch);
    }
    all
}

/// The ring with few corners, each where two fitted lines meet.
pub(super) fn straightened(ring: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let all = stretches(ring, tolerance);
    let around = |index: usize| [all.len() - 1, 0, 1].map(|step| all[(index + step) % all.len()]);
    // Blur and filters knock the tip off a corner.
    let is_a_blunt_tip = |[before, tip, after]: [OutlineRun; 3]| {
        let (first, second) = (before.line(tolerance), after.line(tolerance));
        tip.span() <= 3.0 * tolerance
            && before.span().min(after.span()) > 3.0 * tolerance
            && first.meets(second, tip.from.midpoint(tip.to), 2.0 * tolerance).is_some()
    };
    let kept: Vec<OutlineRun> =
        (0..all.len()).filter(|&index| !is_a_blunt_tip(around(index))).map(|at| all[at]).collect();

    let mut corners = Vec::new();
    for (before, after) in kept.iter().zip(kept.iter().cycle().skip(1)) {
        let (first, second, joint) = (before.line(tolerance), after.line(tolerance), before.to.midpoint(after.from));
        match first.meets(second, joint, 2.0 * tolerance) {
            Some(corner) => corners.push(corner),
            None => corners.extend([first.nearest(joint), second.nearest(joint)]),
        }
    }
    // A column of a few pixels is too small to fit lines to.
    let growth = signed_area(&corners) / signed_area(ring);
    if (0.7..1.4).contains(&growth) { corners } else { ring.to_vec() }
}

/// The angle by which most walls are off level and upright, if they agree on a small one. Anticlockwise, in radians.
pub(super) fn skew(rings: impl Iterator<Item = Vec<DVec2>>, size: DVec2) -> Option<f64> {
    const SHORTEST: f64 = 30.0;
    let is_on_the_rim = |at: DVec2| at.min(size - at).min_element() < 1.0;
    let mut walls: Vec<(f64, f64)> = (rings.flat_map(|ring| stretches(&ring, 1.5)))
        .filter(|stretch| stretch.span() >= SHORTEST && !is_on_the_rim(stretch.from.midpoint(stretch.to)))
        .map(|stretch| {
            let DVec2 { x, y } = stretch.fit().0.direction;
            (libm::remainder(libm::atan2(y, x), FRAC_PI_2), stretch.span())
        })
        .collect();
    walls.sort_by(|a, b| a.0.total_cmp(&b.0));
    let total: f64 = walls.iter().map(|(_, length)| length).sum();
    let mut left = total / 2.0;
    let &(median, _) = walls.iter().find(|(_, length)| {
        left -= length;
        left <= 0.0
    })?;
    walls.retain(|(angle, _)| (angle - median).abs() <= 0.5f64.to_radians());
    let sum = |of: fn(f64, f64) -> f64| walls.iter().map(|&(angle, length)| of(angle, length)).sum::<f64>();
    let angle = sum(|angle, length| angle * length * length) / sum(|_, length| length * length);
    (sum(|_, length| length) >= 0.6 * total && (0.05..=10.0).contains(&angle.abs().to_degrees())).then_some(angle)
}
