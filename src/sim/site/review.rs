//! The checks that need walls and routes: is there room to start, and a way out?

use bevy::math::{DVec2, Vec2};

use rayon::prelude::*;

use crate::scene::{FieldPath, PlaceKind, Problem};
use crate::sim::building::{Building, CrowdSite, Layer, StartPlaces};
use crate::sim::common::ExitSet;
use crate::sim::navigation::Routes;

/// A person who starts at a point must be this far from the nearest wall.
const LEAST_CLEARANCE_M: f32 = 0.02;

pub(super) fn check_starts(crowds: &[CrowdSite], layers: &[Layer]) -> Result<(), Vec<Problem>> {
    let mut problems: Vec<Problem> =
        crowds.iter().filter_map(|crowd| start_problem(crowd, &layers[crowd.floor.index()])).collect();
    problems.dedup();
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

fn start_problem(crowd: &CrowdSite, floor: &Layer) -> Option<Problem> {
    let has_room = |point: Vec2, room_m: f32| floor.walls.clearance(point, room_m) >= room_m;
    match &crowd.start {
        StartPlaces::Points(points) => {
            let index = points.iter().position(|&at| !floor.region.contains(at) || !has_room(at, LEAST_CLEARANCE_M))?;
            Some(Problem::error(crowd.path.field("at").index(index), "this point is in a wall or off the floor"))
        }
        StartPlaces::Area(_)
            if crowd.count as usize <= crowd.seats.len() && crowd.kinds.iter().all(|kind| kind.uses_stairs) =>
        {
            None
        }
        StartPlaces::Area(area) if area.is_empty() && !crowd.seats.is_empty() => {
            let message =
                format!("the start area has {} seats for its {} people, and no floor", crowd.seats.len(), crowd.count);
            Some(Problem::error(crowd.path.field("area"), message))
        }
        StartPlaces::Area(_) => {
            let radius_m = crowd.largest_radius_m();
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
pub(super) fn survey_routes(crowds: &mut [CrowdSite], building: &Building, routes: &Routes) -> Vec<Problem> {
    let whole = || FieldPath::of("floors");
    if crowds.is_empty() {
        // A fire is worth following by itself.
        let is_idle = building.incidents.fires.is_empty();
        return Vec::from_iter(is_idle.then(|| Problem::warning(whole(), "the scene has no people")));
    }
    let mut warnings: Vec<Problem> = crowds.iter().filter_map(|crowd| missed_stop(crowd, building, routes)).collect();
    let mut leavers: Vec<&mut CrowdSite> = crowds.iter_mut().filter(|crowd| crowd.leaves()).collect();
    if leavers.is_empty() {
        return warnings;
    }
    if building.exits.is_empty() {
        let problem = Problem::warning(whole(), "the scene has no exit, so everyone is stranded");
        return vec![problem.with_help("add one to a floor's `exits`, or give --exit to `muster import`")];
    }
    let cut_off: Vec<_> = leavers
        .par_iter_mut()
        .filter_map(|crowd| Some((crowd.floor, survey_crowd(crowd, building, routes)?)))
        .collect();
    for floor in &building.floors {
        let mut problems =
            cut_off.iter().filter(|(on, _)| *on == floor.id).map(|(_, problem)| problem.clone()).peekable();
        if problems.peek().is_some() && !routes.leads_out(floor.id.into()) {
            let problem =
                Problem::warning(whole().index(floor.id.index()), format!("the floor `{}` has no way out", floor.name));
            warnings.push(
                problem.with_help("give it an exit, or a stair to a floor that has one; its people count as stranded"),
            );
        } else {
            warnings.extend(problems);
        }
    }
    warnings.dedup_by(|a, b| a.path == b.path);

    let people: u64 = leavers.iter().map(|crowd| u64::from(crowd.count)).sum();
    let seats: Option<u64> = building.exits.iter().map(|exit| exit.capacity.map(u64::from)).sum();
    if let Some(seats) = seats.filter(|&seats| seats < people) {
        warnings
            .push(Problem::warning(FieldPath::default(), format!("the exits have {seats} seats for {people} people")));
    }
    let in_use = leavers.iter().fold(ExitSet::default(), |all, crowd| all.union(&crowd.reachable));
    for exit in building.exits.iter().filter(|exit| !in_use.contains(exit.id)) {
        warnings.push(Problem::warning(exit.path.clone(), format!("nobody can reach the exit `{}`", exit.name)));
    }
    warnings
}

fn missed_stop(crowd: &CrowdSite, building: &Building, routes: &Routes) -> Option<Problem> {
    let ability = routes.ability(crowd.largest_radius_m(), true);
    let probes = std::cell::LazyCell::new(|| crowd.probes());
    let is_missed =
        |&stop| !probes.iter().any(|&at| routes.sampler(crowd.floor.into(), at, ability).shortest_to(stop).is_some());
    let index = crowd.stops.iter().position(is_missed)?;
    let message = format!("the crowd cannot reach `{}` and will skip it", building.place(crowd.stops[index]).name);
    Some(Problem::warning(crowd.path.field("itinerary").index(index), message))
}

fn survey_crowd(crowd: &mut CrowdSite, building: &Building, routes: &Routes) -> Option<Problem> {
    let (layer, probes) = (crowd.floor.into(), crowd.probes());
    let smallest_m = crowd.radii_m().map(|radii_m| *radii_m.start()).fold(f32::MAX, f32::min);
    let exits_from = |&at: &Vec2| routes.sampler(layer, at, routes.ability(smallest_m, true)).exits();
    crowd.reachable = probes.iter().map(exits_from).fold(ExitSet::default(), |all, exits| all.union(&exits));

    // The largest of those who use stairs, and of those who do not.
    for uses_stairs in [true, false] {
        let kinds = crowd.kinds.iter().zip(crowd.radii_m()).filter(|(kind, _)| kind.uses_stairs == uses_stairs);
        let Some(radius_m) = kinds.map(|(_, radii_m)| *radii_m.end()).reduce(f32::max) else { continue };
        let is_start = |at: &&Vec2| {
            matches!(crowd.start, StartPlaces::Points(_))
                || building.layers[crowd.floor.index()].walls.clearance(**at, radius_m) >= radius_m
        };
        let is_cut_off = |at: &&Vec2| {
            let sampler = routes.sampler(layer, **at, routes.ability(radius_m, uses_stairs));
            sampler.exits().is_empty()
                && (uses_stairs
                    || !building.places_of(PlaceKind::Refuge).any(|refuge| sampler.shortest_to(refuge).is_some()))
        };
        let starts = probes.iter().filter(is_start).count();
        let cut_off: Vec<&Vec2> = probes.iter().filter(is_start).filter(is_cut_off).collect();
        let Some(DVec2 { x, y }) = cut_off.first().map(|at| building.origin + at.as_dvec2()) else { continue };
        let whence = match crowd.start {
            StartPlaces::Points(_) => format!("{} of the {starts} start points", cut_off.len()),
            StartPlaces::Area(_) => {
                format!("about {:.0} % of the start area", (100.0 * cut_off.len() as f32 / starts as f32).ceil())
            }
        };
        let (floor, way) = (
            &building.floors[crowd.floor.index()].name,
            if uses_stairs { "way out" } else { "step-free way out and no refuge" },
        );
        let message = format!(
            "no {way} from {whence} on `{floor}`, such as at ({x:.1}, {y:.1}), for a body {:.2} m wide",
            2.0 * radius_m
        );
        return Some(
            Problem::warning(crowd.path.clone(), message).with_help("people who start there count as stranded"),
        );
    }
    let assigned = crowd.exit.filter(|&exit| !crowd.reachable.contains(exit))?;
    let message =
        format!("the crowd cannot reach its exit `{}` and will use others", building.exits[assigned.index()].name);
    Some(Problem::warning(crowd.path.field("exit"), message))
}
