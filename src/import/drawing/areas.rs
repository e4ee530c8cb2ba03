//! The primitives of one role as areas, with lines whose ends meet joined and open outlines closed.

use std::collections::{HashMap, HashSet};

use bevy::math::{DVec2, I64Vec2};

use super::{Geometry, Primitive};
use crate::geometry::Region;
use crate::import::ImportReport;
use crate::import::datum::{Datum, corners, shape_of};
use crate::scene::Shape;

/// Less than this is a slip of the mouse.
const LEAST_AREA_M2: f64 = 1e-4;
const LEAST_RADIUS_M: f64 = 0.01;
const SHORTEST_LINE_M: f64 = 0.3;
/// Ends that meet exactly are joined first, and then those that a hand left a little apart.
const REACHES_M: [f64; 2] = [0.0002, 0.03];
/// Of the ends in one cell, so many are looked at.
const MOST_CANDIDATES: usize = 8;

pub(in crate::import) struct NamedArea {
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
                &Geometry::Circle(_, radius_m) if radius_m < LEAST_RADIUS_M => None,
                closed => closed.shape(),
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
                    report.mend("outlines that were not closed", usize::from(!is_closed(&chain)));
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

/// A chain that closes ends with its first point. Lines that were drawn twice count once.
pub(super) fn chains(lines: impl IntoIterator<Item = Vec<DVec2>>) -> Vec<Vec<DVec2>> {
    let mut seen = HashSet::new();
    let is_new = |line: &Vec<DVec2>| {
        let key: Vec<[i64; 2]> = line.iter().map(|&point| cell(point, REACHES_M[0]).to_array()).collect();
        let reversed: Vec<[i64; 2]> = key.iter().rev().copied().collect();
        line.len() >= 2 && seen.insert(key.min(reversed))
    };
    REACHES_M.into_iter().fold(lines.into_iter().filter(is_new).collect(), join)
}

pub(super) fn is_closed(line: &[DVec2]) -> bool {
    line.len() > 3 && line.first() == line.last()
}

fn join(lines: Vec<Vec<DVec2>>, reach_m: f64) -> Vec<Vec<DVec2>> {
    let mut ends: HashMap<I64Vec2, Vec<End>> = HashMap::new();
    for (line, points) in lines.iter().enumerate().rev().filter(|(_, points)| !is_closed(points)) {
        for (at, is_last) in [(points[0], false), (points[points.len() - 1], true)] {
            ends.entry(cell(at, reach_m)).or_default().push(End { at, line, is_last });
        }
    }
    let mut loose = LooseLines { lines, ends, reach_m };
    let mut joined = Vec::new();
    for index in 0..loose.lines.len() {
        let mut chain = std::mem::take(&mut loose.lines[index]);
        if !chain.is_empty() {
            for _ in ["forward", "backward"] {
                loose.extend(&mut chain);
                chain.reverse();
            }
            joined.push(chain);
        }
    }
    joined
}

#[derive(Clone, Copy)]
struct End {
    at: DVec2,
    line: usize,
    is_last: bool,
}

struct LooseLines {
    /// Empty once it is part of a chain.
    lines: Vec<Vec<DVec2>>,
    ends: HashMap<I64Vec2, Vec<End>>,
    reach_m: f64,
}

impl LooseLines {
    fn extend(&mut self, chain: &mut Vec<DVec2>) {
        loop {
            let last = chain.len() - 1;
            if last >= 3 && chain[last].distance(chain[0]) <= self.reach_m {
                chain[last] = chain[0];
                return;
            }
            let Some(end) = self.nearest(chain[last]) else { return };
            let mut next = std::mem::take(&mut self.lines[end.line]);
            if end.is_last {
                next.reverse();
            }
            chain.extend(&next[1..]);
        }
    }

    fn nearest(&mut self, to: DVec2) -> Option<End> {
        let mut candidates: Vec<End> = Vec::new();
        for offset in (0..9).map(|index| I64Vec2::new(index % 3 - 1, index / 3 - 1)) {
            let Some(ends) = self.ends.get_mut(&(cell(to, self.reach_m) + offset)) else { continue };
            let before = candidates.len();
            while candidates.len() < before + MOST_CANDIDATES
                && let Some(end) = ends.pop()
            {
                candidates.extend((!self.lines[end.line].is_empty()).then_some(end));
            }
            ends.extend(candidates[before..].iter().rev());
        }
        let nearest = candidates.into_iter().min_by(|a, b| a.at.distance(to).total_cmp(&b.at.distance(to)));
        nearest.filter(|end| end.at.distance(to) <= self.reach_m)
    }
}

fn cell(point: DVec2, side_m: f64) -> I64Vec2 {
    (point / side_m).round().as_i64vec2()
}
