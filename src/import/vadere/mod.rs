//! Vadere's `.scenario` files.

mod levels;
mod people;
mod schema;
mod unused;

use std::path::Path;

use bevy::math::DVec2;

use super::datum::{Datum, point_of, shape_of};
use super::drawing::FURTHEST_M;
use super::{ImportReport, Imported};
use crate::geometry::{Region, Segment};
use crate::scene::{
    Crowd, Distribution, Exit, Floor, InputError, LARGEST_EXTENT_M, MeasuredArea, Profile, Scene, Shape,
};
use levels::StairRun;
use people::Destinations;
use schema::{ScenarioFile, Topography, VadereShape, Xy};

const USUAL_BORDER_M: f64 = 0.5;
const LONGEST_RUN_S: f64 = 86_400.0;
/// A person who is placed singly must be this far from any wall.
const CLEARANCE_M: f64 = 0.03;

pub(super) fn read(path: &Path) -> Result<Imported, InputError> {
    let mut report = ImportReport::default();
    let ScenarioFile { description, scenario } = ScenarioFile::read(path, &mut report)?;
    let (topography, finish_s) = (&scenario.topography, scenario.simulation.finish_s);
    let (mut floor, datum) = plan(topography, &mut report)?;
    let destinations = Destinations::of(topography, &mut floor, &mut report)?;
    for source in &topography.sources {
        if let Some(area) = shape(&source.shape, "a source", &mut report)? {
            let going = destinations.crowd(&source.targets, &mut report);
            floor.crowds.extend(source.crowd(area, going, finish_s, &mut report)?);
        }
    }
    let ground = std::cell::LazyCell::new({
        let (walkable, obstacles) = (floor.walkable.clone(), floor.obstacles.clone());
        move || datum.union(&walkable).without(&datum.union(&obstacles))
    });
    if !topography.people.is_empty() {
        floor.crowds.extend(singles(topography, &destinations, &ground, datum, &mut report));
    }
    if !destinations.absorbers.is_empty() {
        leave_at_absorbers(&mut floor, &destinations.absorbers, &ground, datum, &mut report);
    }
    report.skip("target changers", topography.target_changers.len());
    report.skip("teleporters", topography.teleporter.iter().count());

    let mut flights = Vec::new();
    for stairs in &topography.stairs {
        let area = shape(&stairs.shape, "a stair", &mut report)?.map(|area| datum.region(&area).within(&ground));
        flights.extend(
            area.zip(stairs.upward).and_then(|(area, upward)| StairRun::new(area, upward.into(), stairs.treads)),
        );
    }
    let mut scene = Scene::new(match topography.stairs.len() {
        0 => vec![floor],
        drawn => levels::split(floor, &ground, flights, drawn, datum, &mut report),
    });
    scene.description = description.unwrap_or_default().replace(char::is_control, " ");
    scene.seed = scenario.simulation.seed.map_or(scene.seed, |seed| u64::from(seed as u32));
    // Vadere stops then, whoever is still inside.
    scene.target_time = finish_s.filter(|finish_s| (0.0..=LONGEST_RUN_S).contains(finish_s));
    if let Some(body) = topography.body {
        let (speed, radius) = (body.speed(&mut report), body.radius.map(Distribution::Fixed));
        scene.profiles.push(Profile { name: "adults".to_owned(), speed, radius, ..Profile::default() });
    }
    Ok(Imported::of(scene, report))
}

fn plan(topography: &Topography, report: &mut ImportReport) -> Result<(Floor, Datum), InputError> {
    let attributes = &topography.attributes;
    let border_m = if attributes.bounded == Some(false) { 0.0 } else { attributes.border.unwrap_or(USUAL_BORDER_M) };
    let inside = match shape(&attributes.bounds, "`bounds`", report)? {
        Some(Shape::Rect(x0, y0, x1, y1)) if (0.0..(x1 - x0).min(y1 - y0) / 2.0).contains(&border_m) => {
            [DVec2::new(x0, y0) + border_m, DVec2::new(x1, y1) - border_m]
        }
        _ => return Err(InputError::plain("`bounds`, less `boundingBoxWidth`, leave no floor")),
    };
    let (datum, [min, max]) = (Datum::around(inside)?, inside.map(point_of));
    let mut floor = Floor { walkable: vec![Shape::Rect(min.x, min.y, max.x, max.y)], ..Floor::default() };
    for obstacle in &topography.obstacles {
        floor.obstacles.extend(shape(&obstacle.shape, &format!("obstacle {}", obstacle.id), report)?);
    }
    let before = floor.obstacles.len();
    let is_near = |corner: DVec2| (corner - datum.origin).abs().max_element() <= 2.0 * LARGEST_EXTENT_M;
    floor.obstacles.retain(|obstacle| obstacle.rings().into_iter().flatten().any(is_near));
    report.skip("obstacles that lie off the plan", before - floor.obstacles.len());
    for measured in &topography.measurement_areas {
        let name = format!("Area {}", measured.id);
        floor.areas.extend(shape(&measured.shape, &name, report)?.map(|area| MeasuredArea { name, area, after: 0.0 }));
    }
    Ok((floor, datum))
}

/// Whoever crosses an absorbing area is gone, wherever they were going.
fn leave_at_absorbers(floor: &mut Floor, absorbers: &[Exit], ground: &Region, datum: Datum, report: &mut ImportReport) {
    let Floor { crowds, exits, places, .. } = floor;
    let middle = |area: &Shape| ground.closest_point(datum.region(area).centre());
    for absorber in absorbers {
        let area = datum.region(&absorber.area);
        let parts: Vec<Region> = ground.without(&area).patches().collect();
        let part_at = |at| parts.iter().position(|part| part.closest_point(at).distance(at) < 0.01);
        let is_crossed = |way: Segment| {
            let is_straight =
                ground.parts_of(way).iter().map(|it| it.span().length()).sum::<f32>() > 0.999 * way.span().length();
            part_at(way.start) != part_at(way.end) || is_straight && !area.parts_of(way).is_empty()
        };
        for crowd in crowds.iter_mut() {
            let start = crowd.area.as_ref().map(middle).or(crowd.at.first().map(|&at| datum.local(at)));
            let stops = crowd
                .itinerary
                .iter()
                .filter_map(|stop| places.iter().find(|it| it.name == stop.place))
                .map(|it| &it.area);
            let goal = crowd.exit.as_ref().or(crowd.knows.iter().flatten().next());
            let end = exits.iter().find(|exit| Some(&exit.name) == goal).map(|exit| &exit.area);
            let way: Vec<_> = start.into_iter().chain(stops.chain(end).map(middle)).collect();
            if let Some(leg) = way.windows(2).position(|ends| is_crossed(Segment::new(ends[0], ends[1]))) {
                crowd.itinerary.truncate(leg);
                (crowd.exit, crowd.knows) = (Some(absorber.name.clone()), None);
            }
        }
    }
    report.guess("that people leave at an absorbing area if it cuts off their target, or lies straight before it");
}

fn singles(
    topography: &Topography,
    destinations: &Destinations,
    ground: &Region,
    datum: Datum,
    report: &mut ImportReport,
) -> Vec<Crowd> {
    let has_room = ground.grown(-CLEARANCE_M).locator();
    let mut crowds = Vec::new();
    for (person, number) in topography.people.iter().zip(1..) {
        if !has_room(datum.local(person.position)) {
            report.skip("people who stand in a wall or off the floor", 1);
            continue;
        }
        let radius = person.attributes.and_then(|body| body.radius);
        crowds.push(Crowd {
            name: format!("Person {number}"),
            at: vec![point_of(person.position.into())],
            speed: person.speed.filter(|&speed| speed != 0.0).map(Distribution::Fixed),
            radius: radius.filter(|_| radius != topography.body.and_then(|body| body.radius)).map(Distribution::Fixed),
            ..destinations.crowd(&person.targets, report)
        });
    }
    crowds
}

impl From<Xy> for DVec2 {
    fn from(Xy { x, y }: Xy) -> Self {
        Self::new(x, y)
    }
}

/// `None` if it covers nothing. `owner` names it in messages.
fn shape(outline: &VadereShape, owner: &str, report: &mut ImportReport) -> Result<Option<Shape>, InputError> {
    let points = outline.points.iter().flatten().chain(&outline.center).flat_map(|at| [at.x, at.y]);
    let sizes = [outline.x, outline.y, outline.width, outline.height, outline.radius].into_iter().flatten();
    if points.chain(sizes).any(|value| value.abs() > FURTHEST_M) {
        return Err(InputError::plain(format!("{owner} has a coordinate past the limit of {FURTHEST_M:e} m")));
    }
    let corner = outline.x.zip(outline.y).map(DVec2::from);
    let shape = match (outline, outline.center.map(DVec2::from).or(corner)) {
        (VadereShape { points: Some(points), .. }, _) => shape_of(&[points.iter().copied().map(DVec2::from).collect()]),
        (&VadereShape { radius: Some(radius), .. }, Some(centre)) => {
            (radius >= 0.01).then(|| Shape::Circle(point_of(centre), radius))
        }
        (&VadereShape { width: Some(width), height: Some(height), .. }, Some(corner)) => {
            shape_of(&[[(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)]
                .map(|side| corner + DVec2::from(side))
                .to_vec()])
        }
        _ => {
            return Err(InputError::plain(format!("the shape of {owner} is not a whole rectangle, polygon or circle")));
        }
    };
    let datum = Datum::around(shape.iter().flat_map(Shape::rings).flatten())?;
    let shape = shape.filter(|shape| datum.region(shape).area_m2() > 1e-6);
    report.skip("shapes that cover no area", usize::from(shape.is_none()));
    Ok(shape)
}
