//! The checks that need walls and routes: is there room to start, and a way out?

use bevy::math::{DVec2, Vec2};

use super::{CrowdSite, ExitSite, FloorSite, StartPlaces};
use crate::scene::{FieldPath, Problem, RADIUS_M};
use crate::sim::exit_set::ExitSet;
use crate::sim::navigation::Routes;

/// A person who starts at a point must be this far from the nearest wall.
const LEAST_CLEARANCE_M: f32 = 0.02;

pub(super) fn check_starts(crowds: &[CrowdSite], floors: &[FloorSite]) -> Result<(), Vec<Problem>> {
    let mut problems: Vec<Problem> =
        crowds.iter().filter_map(|crowd| start_problem(crowd, &floors[crowd.floor.index()])).collect();
    problems.dedup();
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

fn start_problem(crowd: &CrowdSite, floor: &FloorSite) -> Option<Problem> {
    let has_room = |point: Vec2, room_m: f32| floor.walls.clearance(point, room_m) >= room_m;
    match &crowd.start {
        StartPlaces::Points(points) => {
            let index =
                points.iter().position(|&at| !floor.walkable.contains(at) || !has_room(at, LEAST_CLEARANCE_M))?;
            Some(Problem::error(crowd.path.field("at").index(index), "this point is in a wall or off the floor"))
        }
        StartPlaces::Area(_) => {
            let radius_m = *RADIUS_M.cut(crowd.radius).end();
            let probes = crowd.probes();
            let message = if probes.is_empty() {
                "the start area is not on the walkable floor".to_owned()
            } else {
                format!("the start area has no room for a body of radius {radius_m} m")
            };
            (!probes.into_iter().any(|at| has_room(at, radius_m)))
                .then(|| Problem::error(crowd.path.field("area"), message))
        }
    }
}

/// Notes which exits each crowd can reach, and warns of people who will not get out.
pub(super) fn survey_routes(
    crowds: &mut [CrowdSite],
    exits: &[ExitSite],
    routes: &Routes,
    origin: DVec2,
) -> Vec<Problem> {
    let whole = || FieldPath::of("floors");
    if crowds.is_empty() {
        return vec![Problem::warning(whole(), "the scene has no people")];
    }
    if exits.is_empty() {
        return vec![Problem::warning(whole(), "the scene has no exit, so everyone is stranded")];
    }
    let mut warnings: Vec<Problem> =
        crowds.iter_mut().filter_map(|crowd| survey_crowd(crowd, exits, routes, origin)).collect();
    warnings.dedup_by(|a, b| a.path == b.path);

    let people: u64 = crowds.iter().map(|crowd| u64::from(crowd.count)).sum();
    let seats: Option<u64> = exits.iter().map(|exit| exit.capacity.map(u64::from)).sum();
    if let Some(seats) = seats.filter(|&seats| seats < people) {
        warnings
            .push(Problem::warning(FieldPath::default(), format!("the exits have {seats} seats for {people} people")));
    }
    let in_use = crowds.iter().fold(ExitSet::default(), |all, crowd| all.union(crowd.reachable));
    for exit in exits.iter().filter(|exit| !in_use.contains(exit.id)) {
        warnings.push(Problem::warning(exit.path.clone(), format!("nobody can reach the exit `{}`", exit.name)));
    }
    warnings
}

fn survey_crowd(crowd: &mut CrowdSite, exits: &[ExitSite], routes: &Routes, origin: DVec2) -> Option<Problem> {
    let radii_m = RADIUS_M.cut(crowd.radius);
    let [smallest, largest] = [radii_m.start(), radii_m.end()].map(|&radius_m| routes.size_class(radius_m));
    let (mut places, mut cut_off) = (0, Vec::new());
    for at in crowd.probes() {
        crowd.reachable = crowd.reachable.union(routes.exits_from(crowd.floor, at, smallest));
        if matches!(crowd.start, StartPlaces::Points(_)) || routes.has_room(crowd.floor, at, *radii_m.end()) {
            places += 1;
            if routes.exits_from(crowd.floor, at, largest).is_empty() {
                cut_off.push(origin + at.as_dvec2());
            }
        }
    }
    if let Some(DVec2 { x, y }) = cut_off.first() {
        let who = match crowd.start {
            StartPlaces::Points(_) => format!("{} of the {places} start points", cut_off.len()),
            StartPlaces::Area(_) => {
                format!("about {:.0} % of the start area", (100.0 * cut_off.len() as f32 / places as f32).ceil())
            }
        };
        let message =
            format!("no way out from {who}, such as at ({x:.1}, {y:.1}), for a body {:.2} m wide", 2.0 * radii_m.end());
        return Some(
            Problem::warning(crowd.path.clone(), message).with_help("people who start there count as stranded"),
        );
    }
    let assigned = crowd.exit.filter(|&exit| !crowd.reachable.contains(exit))?;
    let message = format!("the crowd cannot reach its exit `{}` and will use others", exits[assigned.index()].name);
    Some(Problem::warning(crowd.path.field("exit"), message))
}
