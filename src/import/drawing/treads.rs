//! Finds flights of stairs by their treads: lines of one length, side by side, a step apart.

use std::collections::HashSet;

use bevy::math::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{PlanRole, Primitive};
use crate::import::datum::shape_of;
use crate::scene::Shape;

const WIDTH_M: std::ops::Range<f64> = 0.6..8.0;
const GOING_M: std::ops::Range<f64> = 0.2..0.42;
/// Among walls, fewer lines than this may be the layers of one.
pub(in crate::import) const LEAST_TREADS: usize = 5;
const SLACK_M: f64 = 0.05;

#[derive(Clone, Copy)]
struct Tread {
    middle: DVec2,
    /// From its middle to an end.
    half: DVec2,
}

/// Takes the treads out of the walls, and returns the area of each flight.
pub(super) fn take_flights(primitives: &mut Vec<Primitive>) -> Vec<Shape> {
    let lines = primitives
        .iter()
        .filter(|it| matches!(it.role, PlanRole::Wall | PlanRole::Stair))
        .filter_map(|it| it.geometry.line());
    let tread = |ends: &[DVec2]| Tread { middle: ends[0].midpoint(ends[1]), half: (ends[1] - ends[0]) / 2.0 };
    let sides = lines.flat_map(|line| line.windows(2).map(tread).collect::<Vec<_>>());
    let treads: Vec<Tread> = sides.filter(|tread| WIDTH_M.contains(&(2.0 * tread.half.length()))).collect();
    let tree = RTree::bulk_load(
        treads.iter().zip(0..).map(|(it, index)| GeomWithData::new(it.middle.to_array(), index)).collect(),
    );
    let next = |from: Tread, way: DVec2| {
        let near = tree
            .locate_within_distance(from.middle.into(), GOING_M.end * GOING_M.end)
            .map(|it| treads[it.data])
            .take(64);
        let is_next = |other: &Tread| {
            let (step, unlike_m) =
                (other.middle - from.middle, other.half.distance(from.half).min(other.half.distance(-from.half)));
            GOING_M.contains(&step.dot(way)) && step.perp_dot(way).abs() < SLACK_M && unlike_m < SLACK_M
        };
        // The further one, where a nosing is drawn too.
        near.filter(is_next).max_by(|a, b| a.middle.dot(way).total_cmp(&b.middle.dot(way)))
    };
    let (mut flights, mut taken) = (Vec::new(), HashSet::new());
    let key = |tread: &Tread| (tread.middle / SLACK_M).round().as_i64vec2();
    for &first in &treads {
        let way = first.half.perp().normalize();
        let Some(way) = [way, -way].into_iter().find(|&way| next(first, -way).is_none() && next(first, way).is_some())
        else {
            continue;
        };
        let run: Vec<Tread> = std::iter::successors(Some(first), |&tread| next(tread, way)).take(100).collect();
        if run.len() >= LEAST_TREADS && run.iter().all(|tread| !taken.contains(&key(tread))) {
            taken.extend(run.iter().map(key));
            flights.push([first, run[run.len() - 1]]);
        }
    }
    if !flights.is_empty() {
        let ends = flights.iter().map(|[first, last]| GeomWithData::new(first.middle.to_array(), [*first, *last]));
        let by_foot = RTree::bulk_load(ends.collect());
        super::remove_sides(primitives, |from, to| {
            let side = tread(&[from, to]);
            by_foot.locate_within_distance(side.middle.into(), 15.0 * 15.0).any(|flight| lies_on(side, flight.data))
        });
    }
    let area = |[first, last]: &[Tread; 2]| {
        shape_of(&[vec![
            first.middle - first.half,
            first.middle + first.half,
            last.middle + first.half,
            last.middle - first.half,
        ]])
    };
    let mut areas: Vec<Shape> = flights.iter().filter_map(area).collect();
    if areas.is_empty() {
        let marked = primitives.iter().filter(|it| it.role == PlanRole::Stair).filter_map(|it| it.geometry.shape());
        areas.extend(marked);
    }
    areas
}

/// Whether a line is a tread of the flight, or an arrow or a break that is drawn on it. Its sides stay.
fn lies_on(line: Tread, [first, last]: [Tread; 2]) -> bool {
    let (run, across) = (last.middle - first.middle, first.half.normalize());
    let is_within = |at: DVec2, margin_m: f64| {
        let along_m = (at - first.middle).dot(run.normalize());
        (-SLACK_M..run.length() + SLACK_M).contains(&along_m)
            && (at - first.middle).dot(across).abs() < first.half.length() + margin_m
    };
    is_within(line.middle, -2.0 * SLACK_M)
        && is_within(line.middle + line.half, SLACK_M)
        && is_within(line.middle - line.half, SLACK_M)
}
