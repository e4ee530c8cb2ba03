//! Finds where a stair begins, turns and ends, from the faces that one would walk on.

use std::collections::BTreeMap;

use bevy::math::{Vec2, Vec3};

use super::model::{Element, Kind, Model};
use super::solid::plan_area_m2;
use super::storeys::Storey;
use crate::geometry::Region;
use crate::import::ImportReport;
use crate::import::building::{FoundStair, SHORTEST_FLIGHT_M, WayUp};
use crate::import::datum::Datum;
use crate::import::rectangle::Rectangle;
use crate::scene::{STAIR_WALL_M, StairKind};

/// Level faces within this of each other are the top and the underside of one tread.
const TREAD_THICKNESS_M: f32 = 0.09;
const LEAST_TREAD_M2: f64 = 0.08;
/// The cosine of the angle within which two flights are parallel.
const PARALLEL: f32 = 0.95;
/// A stair's lowest and highest faces lie within a step, or a railing's height, of its floors.
const FURTHEST_FROM_A_FLOOR_M: f32 = 1.3;

/// Those between two floors; and the ground of those that stay on one, with that floor.
pub(super) fn find(
    model: &Model,
    storeys: &[Storey],
    report: &mut ImportReport,
) -> (Vec<FoundStair>, Vec<(usize, Region)>) {
    let (mut found, mut level) = (Vec::new(), Vec::new());
    for parts in wholes(model, storeys) {
        let triangles: Vec<[Vec3; 3]> = parts.iter().flat_map(|part| &part.solid.triangles).copied().collect();
        let treads = if parts[0].kind == Kind::Ramp { slices(&triangles) } else { treads(&triangles) };
        let floor_at = |height_m: f32| {
            let miss_m = |floor: &usize| (storeys[*floor].level_m - height_m).abs();
            (0..storeys.len())
                .min_by(|a, b| miss_m(a).total_cmp(&miss_m(b)))
                .filter(|it| miss_m(it) < FURTHEST_FROM_A_FLOOR_M)
        };
        let ends =
            treads.first().zip(treads.last()).map(|(low, high)| [low, high].map(|tread| floor_at(tread.height_m)));
        let plan = Region::union_of(treads.iter().map(|tread| &tread.area)).closed(0.05);
        match ends {
            Some([Some(lower), Some(upper)]) if lower < upper => {
                // One stair may go on through several storeys.
                for floor in lower..upper {
                    let is_between = |tread: &&Tread| {
                        (storeys[floor].level_m + 0.08..storeys[floor + 1].level_m + 0.08).contains(&tread.height_m)
                    };
                    let own: Vec<&Tread> = treads.iter().filter(is_between).collect();
                    let ways = way_up(&own, parts[0].kind).into_iter().collect();
                    let area = model.datum.shape(&Region::union_of(own.iter().map(|tread| &tread.area)).hull());
                    found.extend(area.map(|area| FoundStair {
                        floors: [floor, floor + 1],
                        area,
                        ways,
                        datum: model.datum,
                    }));
                }
            }
            Some([Some(floor), Some(_)]) => {
                report.mend("steps and ramps within a storey, by making them level", 1);
                level.push((floor, plan));
            }
            _ => report.skip("stairs and ramps that join no two storeys with rooms", 1),
        }
    }
    (found, level)
}

/// The parts of each stair. A flight that ends between two floors goes with what goes on from it.
fn wholes<'a>(model: &'a Model, storeys: &[Storey]) -> Vec<Vec<&'a Element>> {
    let mut by_whole: BTreeMap<u32, Vec<&Element>> = BTreeMap::new();
    for part in model.of_kinds(&[Kind::Stair, Kind::Ramp]) {
        by_whole.entry(part.host.unwrap_or(part.id)).or_default().push(part);
    }
    let top_m = |parts: &[&Element]| parts.iter().map(|part| part.solid.heights_m.end).fold(f32::MIN, f32::max);
    let foot_m = |parts: &[&Element]| parts.iter().map(|part| part.solid.heights_m.start).fold(f32::MAX, f32::min);
    let bounds =
        |parts: &[&Element]| crate::geometry::Bounds::around(parts.iter().flat_map(|part| part.solid.corners()));
    let mut sorted: Vec<Vec<&Element>> = by_whole.into_values().collect();
    sorted.sort_by(|a, b| foot_m(a).total_cmp(&foot_m(b)));
    let mut wholes: Vec<Vec<&Element>> = Vec::new();
    for parts in sorted {
        let leads_to_it = |below: &&mut Vec<&Element>| {
            let is_between = storeys.iter().all(|storey| (storey.level_m - top_m(below)).abs() > 0.5);
            is_between
                && (top_m(below) - foot_m(&parts)).abs() < 0.6
                && bounds(below).grown(1.5).overlaps(bounds(&parts))
        };
        match wholes.iter_mut().find(leads_to_it) {
            Some(below) => below.extend(parts),
            None => wholes.push(parts),
        }
    }
    wholes
}

/// Or a landing, or a short stretch of a ramp.
struct Tread {
    height_m: f32,
    area: Region,
}

/// From the lowest up.
fn treads(triangles: &[[Vec3; 3]]) -> Vec<Tread> {
    let is_level = |[a, b, c]: &&[Vec3; 3]| (a.z - b.z).abs().max((a.z - c.z).abs()) < 0.005;
    let mut level: Vec<&[Vec3; 3]> = triangles.iter().filter(is_level).filter(|it| plan_area_m2(it) > 1e-4).collect();
    level.sort_by(|a, b| b[0].z.total_cmp(&a[0].z));
    let mut treads: Vec<Tread> = Vec::new();
    while let Some(top) = level.first() {
        let (height_m, count) = (top[0].z, level.partition_point(|it| it[0].z > top[0].z - TREAD_THICKNESS_M));
        let faces: Vec<Region> = level.drain(..count).map(|it| Region::polygon(&it.map(Vec3::truncate))).collect();
        // Strings and rails are too narrow to stand on, and an underside lies beneath what came just before.
        let just_above = treads.iter().filter(|tread| tread.height_m < height_m + 0.6).map(|tread| &tread.area);
        let area = Region::union_across(&faces, 0.002).without(&Region::union_of(just_above)).closed(-0.04);
        treads.extend((area.area_m2() > LEAST_TREAD_M2).then_some(Tread { height_m, area }));
    }
    treads.reverse();
    treads
}

/// A ramp has no treads, so its surface is cut into some.
fn slices(triangles: &[[Vec3; 3]]) -> Vec<Tread> {
    const RISE_M: f32 = 0.1;
    let is_gentle = |triangle: &&[Vec3; 3]| {
        (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]).normalize_or_zero().z.abs() > 0.9
    };
    let corners: Vec<_> = triangles.iter().filter(is_gentle).flatten().map(|at| at.as_dvec3()).collect();
    let surface = super::solid::Solid::new(&corners, Datum { origin: Default::default() });
    let count = (((surface.heights_m.end - surface.heights_m.start) / RISE_M).ceil() as usize).min(1000);
    let heights = (0..count).map(|slice| surface.heights_m.start + RISE_M * slice as f32);
    let slice = |from_m: f32| Tread {
        height_m: from_m + RISE_M,
        area: surface.above(from_m).without(&surface.above(from_m + RISE_M)),
    };
    heights.map(slice).filter(|tread| tread.area.area_m2() > LEAST_TREAD_M2).collect()
}

/// `None` unless it is straight, or comes back beside itself.
fn way_up(treads: &[&Tread], kind: Kind) -> Option<WayUp> {
    let middles: Vec<Vec2> = treads.iter().map(|tread| tread.area.centre()).collect();
    let steps: Vec<Vec2> = middles.windows(2).map(|pair| (pair[1] - pair[0]).normalize_or_zero()).collect();
    // The very first and last may be wider than the rest, or be landings.
    let [first, last] = [*steps.get(1)?, steps[steps.len().checked_sub(2)?]];
    let flight = |direction: Vec2| {
        let own = (0..steps.len()).filter(|&step| steps[step].dot(direction) > PARALLEL);
        let own: Vec<usize> = own.flat_map(|step| [step, step + 1]).collect();
        let along = (middles[*own.last()?] - middles[own[0]]).try_normalize()?;
        let each = own.iter().filter_map(|&tread| Rectangle::around(treads[tread].area.rings().flatten(), along));
        let narrowest = each.min_by(|a, b| a.breadth_m.total_cmp(&b.breadth_m))?;
        let whole = Rectangle::around(own.iter().flat_map(|&tread| treads[tread].area.rings().flatten()), along)?;
        let centre = narrowest.centre + along * (whole.centre - narrowest.centre).dot(along);
        Some((Rectangle { centre, breadth_m: narrowest.breadth_m, ..whole }, own.len() / 2))
    };
    let ((up, steps_up), (on, steps_on)) = (flight(first)?, flight(last)?);
    let is_most_of_it = |count: usize| 4 * count >= 3 * steps.len().saturating_sub(2);
    if first.dot(last) > PARALLEL && is_most_of_it(steps_up) {
        let kind = if kind == Kind::Ramp { StairKind::Ramp } else { StairKind::Straight };
        return Some(WayUp { first_flight: up, kind });
    }
    if first.dot(last) > -PARALLEL || !is_most_of_it(steps_up + steps_on) {
        return None;
    }
    // A scene's two flights are equally long and touch, so they go in the middle of the real ones.
    let (aside_m, along) = (up.along.perp_dot(on.centre - up.centre), up.along);
    let width_m = up.breadth_m.min(on.breadth_m).min(aside_m.abs() - STAIR_WALL_M + 0.1);
    let middle = up.centre + along.perp() * (aside_m - aside_m.signum() * (width_m + STAIR_WALL_M)) / 2.0;
    let reach_m = |at: Vec2| (at - middle).dot(along);
    let foot_m = reach_m(up.centre_line().start).max(reach_m(on.centre_line().end));
    let turn_m = reach_m(up.centre_line().end).max(reach_m(on.centre_line().start));
    let kind = if aside_m > 0.0 { StairKind::SwitchbackLeft } else { StairKind::SwitchbackRight };
    let length_m = (turn_m - foot_m).max(SHORTEST_FLIGHT_M);
    let centre = middle + along * (foot_m + length_m / 2.0);
    Some(WayUp { first_flight: Rectangle { centre, along, length_m, breadth_m: width_m }, kind })
}
