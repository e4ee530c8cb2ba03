//! A scene's plan, worked out: parts unfolded, shapes combined, names resolved.
//!
//! Plan coordinates are scene coordinates less an origin at the plan's corner. That keeps single precision exact
//! enough for a plan drawn in map coordinates.

mod drafting;
mod expand;

use bevy::math::{DVec2, Vec2};

use super::validate::MOST_PEOPLE;
use super::{Crowd, Exit, FieldPath, MOST_EXITS, Problem, Scene, suggestion};
use crate::geometry::Region;
use drafting::Drafter;
use expand::{Expanded, Placed};

const LARGEST_EXTENT_M: f64 = 2000.0;
/// An exit drawn against the outside of a wall counts if it comes this near to the floor.
const EXIT_SNAP_M: f64 = 0.02;

pub(crate) struct Layout {
    pub origin: DVec2,
    pub floors: Vec<FloorLayout>,
    pub exits: Vec<ExitLayout>,
    pub crowds: Vec<CrowdLayout>,
    pub warnings: Vec<Problem>,
}

pub(crate) struct FloorLayout {
    pub name: String,
    pub elevation_m: f32,
    pub walkable: Region,
    /// The walkable region as it would be without obstacles.
    pub unfurnished: Region,
    pub obstacles: Vec<Region>,
}

pub(crate) struct ExitLayout {
    pub path: FieldPath,
    pub floor: usize,
    /// As written, but with the name of this copy.
    pub exit: Exit,
    /// The part of its area that is on the floor.
    pub area: Region,
}

pub(crate) struct CrowdLayout {
    pub path: FieldPath,
    pub floor: usize,
    pub crowd: Crowd,
    pub start: Start,
    pub count: u32,
    /// The index of the exit that the crowd is assigned to.
    pub exit: Option<usize>,
}

pub(crate) enum Start {
    Points(Vec<Vec2>),
    /// The part of the start area that is on the floor.
    Area(Region),
}

impl Layout {
    /// The layout, or the errors that prevent one.
    pub fn of(scene: &Scene) -> Result<Self, Vec<Problem>> {
        let problems = unless_errors(scene.problems())?;
        let expanded: Vec<Expanded> = (FieldPath::default().items("floors", &scene.floors))
            .map(|(path, floor)| Expanded::from_floor(floor, &path))
            .collect::<Result<_, _>>()
            .map_err(|problem| vec![problem])?;
        let mut drafter = Drafter { origin: origin(&expanded).map_err(|problem| vec![problem])?, problems };

        let floors: Vec<FloorLayout> = (scene.floors.iter().zip(&expanded).enumerate())
            .map(|(index, (floor, items))| drafter.floor(floor, index, items))
            .collect();
        drafter.problems = unless_errors(drafter.problems)?;
        let exits = lay_out_exits(&expanded, &floors, &mut drafter);
        let mut crowds = Vec::new();
        for (floor, items) in expanded.iter().enumerate() {
            for crowd in &items.crowds {
                crowds.push(lay_out_crowd(crowd, floor, &floors[floor], &exits, &mut drafter));
            }
        }
        drafter.problems.extend(share_people(scene.people, &mut crowds).err());
        Ok(Self { origin: drafter.origin, floors, exits, crowds, warnings: unless_errors(drafter.problems)? })
    }
}

fn unless_errors(mut problems: Vec<Problem>) -> Result<Vec<Problem>, Vec<Problem>> {
    if problems.iter().any(Problem::is_error) {
        problems.retain(Problem::is_error);
        return Err(problems);
    }
    Ok(problems)
}

fn origin(floors: &[Expanded]) -> Result<DVec2, Problem> {
    let corners = || floors.iter().flat_map(Expanded::floor_corners);
    let origin = corners().reduce(DVec2::min).unwrap_or_default();
    let extent_m = corners().map(|corner| (corner - origin).max_element()).fold(0.0, f64::max);
    if extent_m > LARGEST_EXTENT_M {
        let message = format!("the plan is {extent_m:.0} m across, past the limit of {LARGEST_EXTENT_M} m");
        return Err(Problem::error(FieldPath::of("floors"), message).with_help("coordinates are in metres"));
    }
    Ok(origin)
}

fn lay_out_exits(expanded: &[Expanded], floors: &[FloorLayout], drafter: &mut Drafter) -> Vec<ExitLayout> {
    let mut exits: Vec<ExitLayout> = Vec::new();
    let total: usize = expanded.iter().map(|items| items.exits.len()).sum();
    if total > MOST_EXITS {
        drafter.report(Problem::error(
            FieldPath::of("floors"),
            format!("{total} exits are past the limit of {MOST_EXITS}"),
        ));
        return exits;
    }
    for (floor, items) in expanded.iter().enumerate() {
        for (index, placed) in items.exits.iter().enumerate() {
            let copies_in = |list: &[Placed<Exit>]| list.iter().filter(|other| other.path == placed.path).count();
            let mut exit = placed.item.clone();
            if copies_in(&items.exits) > 1 {
                exit.name = format!("{} {}", exit.name, copies_in(&items.exits[..=index]));
            }
            if exits.iter().any(|earlier| earlier.exit.name == exit.name) {
                drafter
                    .report(Problem::error(placed.path.field("name"), format!("two exits are called `{}`", exit.name)));
            }
            let drawn = drafter.region(placed, &exit.area);
            let walkable = &floors[floor].walkable;
            let mut area = drawn.within(walkable);
            if area.area_m2() < 1e-4 && !drawn.is_empty() {
                area = drawn.grown(EXIT_SNAP_M).within(walkable);
                if area.is_empty() {
                    let message = format!("the exit `{}` does not touch the walkable floor", exit.name);
                    drafter.report(Problem::error(placed.path.field("area"), message));
                }
            }
            exits.push(ExitLayout { path: placed.path.clone(), floor, exit, area });
        }
    }
    exits
}

fn lay_out_crowd(
    placed: &Placed<Crowd>,
    floor: usize,
    FloorLayout { walkable, .. }: &FloorLayout,
    exits: &[ExitLayout],
    drafter: &mut Drafter,
) -> CrowdLayout {
    let Placed { item: crowd, path, .. } = placed;
    let start = match &crowd.area {
        Some(area) => Start::Area(drafter.region(placed, area).within(walkable)),
        None => Start::Points(placed.points(&crowd.at).into_iter().map(|at| drafter.to_plan(at).as_vec2()).collect()),
    };
    let exit = crowd.exit.as_ref().and_then(|name| {
        let index = exits.iter().position(|exit| exit.exit.name == *name);
        if index.is_none() {
            let problem = Problem::error(path.field("exit"), format!("there is no exit called `{name}`"));
            drafter.report(problem.with_help(suggestion(name, exits.iter().map(|exit| exit.exit.name.as_str()))));
        }
        index
    });
    let count = crowd.count.unwrap_or(crowd.at.len() as u32);
    // The start is laid out above; a copy of its shape for each repeat would only take up room.
    let crowd = Crowd { at: Vec::new(), area: None, ..(*crowd).clone() };
    CrowdLayout { path: path.clone(), floor, crowd, start, count, exit }
}

/// Scales the start areas' counts so that the scene holds exactly `wanted` people.
fn share_people(wanted: Option<u32>, crowds: &mut [CrowdLayout]) -> Result<(), Problem> {
    let total: u64 = crowds.iter().map(|crowd| u64::from(crowd.count)).sum();
    let Some(wanted) = wanted.map(u64::from) else {
        let message = format!("{total} people are past the limit of {MOST_PEOPLE}");
        return if total > MOST_PEOPLE.into() { Err(Problem::error(FieldPath::of("floors"), message)) } else { Ok(()) };
    };
    let mut areas: Vec<_> = crowds.iter_mut().filter(|crowd| matches!(crowd.start, Start::Area(_))).collect();
    let in_areas: u64 = areas.iter().map(|crowd| u64::from(crowd.count)).sum();
    let at_points = total - in_areas;
    if wanted < at_points || (areas.is_empty() && wanted > at_points) {
        let message = format!("cannot make the total {wanted}: the scene places {at_points} at fixed points");
        return Err(Problem::error(FieldPath::of("people"), message).with_help("only crowds with an `area` are scaled"));
    }
    let weight = |crowd: &CrowdLayout| if in_areas == 0 { 1 } else { u64::from(crowd.count) };
    let all_weight: u64 = areas.iter().map(|crowd| weight(crowd)).sum();
    // Rounding the running total makes the shares add up exactly.
    let (mut weight_so_far, mut given) = (0, 0);
    for crowd in &mut areas {
        weight_so_far += weight(crowd);
        let due = ((wanted - at_points) * weight_so_far + all_weight / 2) / all_weight;
        crowd.count = (due - given) as u32;
        given = due;
    }
    Ok(())
}
