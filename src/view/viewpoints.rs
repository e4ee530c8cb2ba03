//! Finds what is worth seeing in any scene, and where to see it from.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::location::{CAMERA_MARGIN_M, GroundPose, Location};
use super::playback::Playback;
use crate::analysis::Square;
use crate::sim::{Activity, FloorId, PersonFrame, PersonId};

const WAYS: usize = 16;
/// So many places or people are tried, however many there are.
const CANDIDATES: usize = 48;
/// A longer view is no better.
const LONG_VIEW_M: f32 = 20.0;
const SHORT_VIEW_M: f32 = 6.0;
/// Someone this near fills the picture.
const IN_THE_WAY_M: f32 = 2.0;
const PERSONAL_SPACE_M: f32 = 0.9;

pub(super) fn way(index: usize) -> Vec2 {
    Vec2::from_angle(TAU * index as f32 / WAYS as f32)
}

pub(super) fn best<T>(scored: impl Iterator<Item = (f32, T)>) -> Option<T> {
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, thing)| thing)
}

fn is_on_foot(person: &PersonFrame) -> bool {
    !matches!(person.activity, Activity::InStairwell | Activity::InLift | Activity::Injured)
}

/// An even sample, which differs from turn to turn.
fn sample<T>(all: Vec<T>, turn: usize) -> impl Iterator<Item = T> {
    let stride = all.len() / CANDIDATES + 1;
    all.into_iter().skip(turn % stride).step_by(stride)
}

fn way_to_go_m(playback: &Playback, person: PersonId) -> f32 {
    playback.simulation().route_of(person).windows(2).map(|leg| leg[0].distance(leg[1])).sum()
}

/// From a spot to each person within some distance.
fn people_around(playback: &Playback, location: Location, within_m: f32) -> Vec<Vec2> {
    let floor = location.floor(playback.site());
    let here = playback.people().filter(|person| person.floor == floor && is_on_foot(person));
    here.map(|person| person.position - location.position).filter(|offset| offset.length() < within_m).collect()
}

/// The best direction from a spot, and how good it is: far, wide and with people in it, but none in the way.
fn best_way(playback: &Playback, location: Location) -> (f32, Vec2) {
    let reaches_m: [f32; WAYS] =
        std::array::from_fn(|index| location.reach_m(playback.simulation(), way(index), LONG_VIEW_M));
    let people = people_around(playback, location, LONG_VIEW_M);
    let score = |index: usize| {
        let [left_m, right_m] = [1, WAYS - 1].map(|turn| reaches_m[(index + turn) % WAYS]);
        let distances_m = |least_cosine: f32| {
            let ahead = people.iter().filter(move |offset| offset.dot(way(index)) > least_cosine * offset.length());
            ahead.map(|offset| offset.length())
        };
        let seen = distances_m(0.9).filter(|&away_m| away_m < reaches_m[index]).count().min(15);
        let in_the_way = distances_m(0.7).filter(|&away_m| away_m < IN_THE_WAY_M).count().min(2);
        let faces_a_wall = (1.0 - reaches_m[index] / SHORT_VIEW_M).max(0.0);
        reaches_m[index] + left_m.min(right_m) + 0.7 * seen as f32 - 7.0 * in_the_way as f32 - 30.0 * faces_a_wall
    };
    best((0..WAYS).map(|index| (score(index), way(index))).map(|found| (found.0, found))).unwrap_or((0.0, Vec2::X))
}

/// The best view from a given spot.
pub(crate) fn best_pose_at(playback: &Playback, location: Location) -> GroundPose {
    let location = location.clear_of_walls(playback.simulation(), 2.0 * CAMERA_MARGIN_M);
    GroundPose::along(location, best_way(playback, location).1)
}

/// A good view from among the people, with a way to go to the exits. Where there are no people, any good view.
pub(crate) fn best_pose(playback: &Playback, on_floor: Option<FloorId>, turn: usize) -> GroundPose {
    let (site, simulation) = (playback.site(), playback.simulation());
    let is_wanted = |floor: FloorId| on_floor.is_none_or(|wanted| wanted == floor);
    let people = playback.people().filter(|person| is_wanted(person.floor) && is_on_foot(person)).collect();
    let mut places: Vec<(Location, f32)> = Vec::new();
    // Some places are among the people, and some outside a crowd that leaves no room.
    for (person, aside_m) in sample(people, turn).zip([1.0, 5.0].into_iter().cycle()) {
        let location = Location::under(&person, site).clear_of_walls(simulation, 1.5 * CAMERA_MARGIN_M);
        let aside = best((0..WAYS).step_by(2).map(|index| {
            let aside =
                location.advanced(simulation, way(index), aside_m).clear_of_walls(simulation, 1.5 * CAMERA_MARGIN_M);
            // Where there is room all round, people differ in the side that they offer.
            let bias = ((index + person.id.index()) % WAYS) as f32 * 0.01;
            (aside.clearance_m(simulation, 1.0) + bias, aside)
        }));
        places.extend(aside.map(|aside| (aside, 0.4 * way_to_go_m(playback, person.id).min(30.0))));
    }
    if places.is_empty() {
        let floors = site.floors().iter().filter(|floor| is_wanted(floor.id));
        let middles = floors.flat_map(|floor| {
            floor.walkable.triangles().map(|[a, b, c]| (Location::on_floor(site, floor.id, (a + b + c) / 3.0), 0.0))
        });
        places.extend(sample(middles.collect(), turn));
    }
    let scored = places.into_iter().map(|(location, bonus)| {
        let (score, way) = best_way(playback, location);
        let crowding = people_around(playback, location, PERSONAL_SPACE_M).len() as f32;
        let score = score + bonus + 4.0 * location.clearance_m(simulation, 1.5) - 15.0 * crowding;
        (score, GroundPose::along(location, way))
    });
    let anywhere = || Location::on_floor(site, on_floor.unwrap_or_default(), site.bounds().centre());
    best(scored).unwrap_or_else(|| GroundPose::along(anywhere(), Vec2::X))
}

/// A view of something from up to some distance, with nothing in between. `None` if there is no room to step back.
pub(super) fn pose_facing(playback: &Playback, target: Location, distance_m: f32) -> Option<GroundPose> {
    const LEAST_M: f32 = 2.5;
    let simulation = playback.simulation();
    let target = target.clear_of_walls(simulation, 2.0 * CAMERA_MARGIN_M);
    let floor = target.floor(playback.site());
    best((0..2 * WAYS).filter_map(|index| {
        let back = Vec2::from_angle(TAU * index as f32 / (2 * WAYS) as f32);
        let back_m = (target.reach_m(simulation, back, distance_m + 0.4) - 0.4).max(0.0);
        let location = target.advanced(simulation, back, back_m);
        // Looking through a doorway from a small room shows little but the door.
        let reaches_m = [-0.4, 0.4].map(|turn| location.reach_m(simulation, Vec2::from_angle(turn).rotate(-back), 6.0));
        let width_m: f32 = reaches_m.iter().sum();
        let crowding = people_around(playback, location, IN_THE_WAY_M).len().min(6) as f32;
        let score = back_m + 0.5 * width_m - 0.7 * crowding;
        (back_m >= LEAST_M && location.floor(playback.site()) == floor)
            .then_some((score, GroundPose::along(location, -back)))
    }))
}

/// Someone who is, or will soon be, on a long walk in company.
pub(super) fn person_to_follow(playback: &Playback, except: Option<PersonId>, turn: usize) -> Option<PersonId> {
    let people = playback.people().filter(|person| is_on_foot(person) && Some(person.id) != except).collect();
    best(sample(people, turn).map(|person| {
        let location = Location::under(&person, playback.site());
        let entry = playback.record().people[person.id.index()];
        let waits_s = entry.map_or(0.0, |entry| (entry.sets_off_s - playback.shown_s()).clamp(0.0, 20.0) as f32);
        let score = 15.0 * person.velocity.length().min(1.0) - waits_s
            + 0.7 * way_to_go_m(playback, person.id).min(35.0)
            + 4.0 * location.clearance_m(playback.simulation(), 1.2)
            + 0.6 * people_around(playback, location, 7.0).len().min(14) as f32
            - 1.5 * people_around(playback, location, IN_THE_WAY_M).len().saturating_sub(4) as f32;
        (score, person.id)
    }))
}

/// Where people stand densest.
pub(super) struct Hotspot {
    pub square: Square,
    pub people_per_m2: f32,
}

pub(super) fn people_per_m2(playback: &Playback, square: Square) -> f32 {
    playback.people().filter(|person| is_on_foot(person) && Square::under(person) == square).count() as f32
        / Square::AREA_M2
}

pub(super) fn hotspot(playback: &Playback) -> Option<Hotspot> {
    densest(playback.people().filter(|person| person.stair.is_none()))
}

/// The densest group of those who want to leave and hardly move, if it is dense enough to be a jam.
pub(super) fn jam(playback: &Playback) -> Option<Hotspot> {
    const HELD_UP_M_S: f32 = 0.5;
    const LEAST_PER_M2: f32 = 1.25;
    let leaving = playback
        .people()
        .filter(|person| !matches!(person.activity, Activity::Delayed | Activity::Visiting | Activity::Stranded));
    densest(leaving.filter(|person| person.velocity.length() < HELD_UP_M_S))
        .filter(|jam| jam.people_per_m2 >= LEAST_PER_M2)
}

fn densest(people: impl Iterator<Item = PersonFrame>) -> Option<Hotspot> {
    let (square, count) = Square::count(people.filter(is_on_foot)).into_iter().max_by_key(|&(_, count)| count)?;
    Some(Hotspot { square, people_per_m2: count as f32 / Square::AREA_M2 })
}
