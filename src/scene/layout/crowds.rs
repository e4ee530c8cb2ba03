//! Crowds with their starts laid out and their names resolved.

use bevy::math::Vec2;

use super::builder::LayoutBuilder;
use super::floors::FloorLayout;
use super::marks::Marks;
use super::seats::{Seat, SeatKind};
use crate::geometry::{Bounds, BoxTree, Region};
use crate::scene::profile_mix::{DEEPEST_MIX, MOST_KINDS, ProfileFault};
use crate::scene::{Crowd, FieldPath, Placed, PlacedItems, Problem, ResolvedProfile, Role, Scene, suggestion};

pub(crate) struct CrowdLayout {
    pub path: FieldPath,
    pub floor: usize,
    pub crowd: Crowd,
    pub start: CrowdStart,
    /// Among the seats of its floor: those of its area, or one for each point.
    pub seats: Vec<usize>,
    pub count: u32,
    pub kinds: Vec<ResolvedProfile>,
    /// Indices of exits.
    pub exit: Option<usize>,
    pub knows: Option<Vec<usize>>,
    /// The index of the place of each stop.
    pub stops: Vec<usize>,
    pub direction: Option<Vec2>,
}

pub(crate) enum CrowdStart {
    Points(Vec<Vec2>),
    /// The part of the start area that is on the floor.
    Area(Region),
}

pub(super) fn lay_out(
    scene: &Scene,
    placed_items: &[PlacedItems],
    floors: &[FloorLayout],
    marks: &Marks,
    builder: &mut LayoutBuilder,
) -> Vec<CrowdLayout> {
    let mut crowds = Vec::new();
    for (floor, items) in placed_items.iter().enumerate() {
        let drawn = |placed: &Placed<Crowd>| placed.item.area.as_ref().map(|area| builder.region(placed, area));
        let drawn: Vec<Region> = items.crowds.iter().map(drawn).map(Option::unwrap_or_default).collect();
        let all_seats = &floors[floor].seating.seats;
        let tree = BoxTree::new(all_seats.iter().map(|seat| Bounds::around([seat.at])));
        for ((placed, on_floor), drawn) in items.crowds.iter().zip(floors[floor].walkable.parts_in(&drawn)).zip(&drawn)
        {
            let Placed { item: crowd, path, .. } = placed;
            let mut start = match &crowd.area {
                Some(_) => CrowdStart::Area(on_floor),
                None => CrowdStart::Points(crowd.at.iter().map(|&at| builder.point(placed, at)).collect()),
            };
            let seats =
                builder.or_report(seats_of(crowd, &mut start, drawn, (all_seats, &tree), path)).unwrap_or_default();
            if crowd.direction.is_some() && scene.duration.is_none() {
                let message = "these people never leave, so the scene needs a `duration`";
                builder.report(Problem::error(path.field("direction"), message));
            }
            let known = |names: &Vec<String>| {
                path.items("knows", names).filter_map(|(path, name)| marks.find_exit(name, path, builder)).collect()
            };
            crowds.push(CrowdLayout {
                knows: crowd.knows.as_ref().map(known),
                exit: crowd.exit.as_ref().and_then(|name| marks.find_exit(name, path.field("exit"), builder)),
                stops: (path.items("itinerary", &crowd.itinerary))
                    .filter_map(|(path, stop)| marks.find_place(&stop.place, path.field("place"), builder))
                    .collect(),
                kinds: builder.or_report(kinds(scene, crowd, path)).unwrap_or_default(),
                direction: crowd.direction.map(|direction| placed.direction(direction).as_vec2()),
                count: crowd.count.unwrap_or(crowd.at.len() as u32),
                // The start is laid out above; a copy of its shape for each repeat would only take up room.
                crowd: Crowd { at: Vec::new(), area: None, ..(*crowd).clone() },
                path: path.clone(),
                floor,
                start,
                seats,
            });
        }
    }
    builder.problems.extend(share_people(scene.people, &mut crowds).err());
    crowds
}

/// Someone who is to sit at a point takes the nearest seat within this distance.
const SEAT_SNAP_M: f32 = 1.0;

/// Points move to where people stand after getting up.
fn seats_of(
    crowd: &Crowd,
    start: &mut CrowdStart,
    area: &Region,
    (seats, tree): (&[Seat], &BoxTree),
    path: &FieldPath,
) -> Result<Vec<usize>, Problem> {
    let is_there_from_the_start = crowd.enter_at == 0.0 && crowd.enter_rate.is_none();
    let takes_rows = is_there_from_the_start && crowd.role == Role::Occupant && crowd.direction.is_none();
    let help =
        "people sit on `Seats`, a `Sofa` or a `Bench`, at a `Table`, or lie in a `Bed`, if there is room to get up";
    let CrowdStart::Points(points) = start else {
        let mut own = tree.overlapping(area.bounds());
        own.retain(|&seat| {
            crowd.seated.unwrap_or(takes_rows && seats[seat].kind == SeatKind::InARow) && area.contains(seats[seat].at)
        });
        let problem = Problem::error(path.field("seated"), "there is no seat in the start area").with_help(help);
        return if own.is_empty() && crowd.seated == Some(true) { Err(problem) } else { Ok(own) };
    };
    let mut own = Vec::new();
    for (index, point) in points.iter_mut().enumerate().filter(|_| crowd.seated == Some(true)) {
        let near = tree
            .overlapping(Bounds::around([*point]).grown(SEAT_SNAP_M))
            .into_iter()
            .filter(|seat| !own.contains(seat));
        let message = format!("there is no free seat within {SEAT_SNAP_M} m of this point");
        let seat = (near.min_by_key(|&seat| seats[seat].at.distance(*point).to_bits()))
            .ok_or_else(|| Problem::error(path.field("at").index(index), message).with_help(help))?;
        *point = seats[seat].standing;
        own.push(seat);
    }
    Ok(own)
}

fn kinds(scene: &Scene, crowd: &Crowd, path: &FieldPath) -> Result<Vec<ResolvedProfile>, Problem> {
    scene.kinds_in(crowd).map_err(|fault| match fault {
        ProfileFault::Unknown(name) => {
            Problem::error(path.field("profile"), format!("there is no profile called `{name}`"))
                .with_help(suggestion(&name, scene.all_profiles().map(|profile| profile.name.as_str())))
        }
        ProfileFault::Endless => {
            let limit = format!("{DEEPEST_MIX} mixes within each other or {MOST_KINDS} kinds");
            Problem::error(path.field("profile"), format!("this profile mixes itself, or is past the limit of {limit}"))
        }
    })
}

/// Scales the start areas' counts so that the scene holds exactly `wanted` people.
fn share_people(wanted: Option<u32>, crowds: &mut [CrowdLayout]) -> Result<(), Problem> {
    let count = |crowd: &CrowdLayout| u64::from(crowd.count);
    let is_scaled =
        |crowd: &CrowdLayout| crowd.crowd.role != Role::Responder && matches!(crowd.start, CrowdStart::Area(_));
    let Some(wanted) = wanted.map(u64::from) else { return Ok(()) };
    let total: u64 = crowds.iter().filter(|crowd| crowd.crowd.role != Role::Responder).map(count).sum();
    let mut areas: Vec<_> = crowds.iter_mut().filter(|crowd| is_scaled(crowd)).collect();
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
