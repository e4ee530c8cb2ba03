//! The shots of the tour and of the director, and what is said about them.

use bevy::prelude::*;

use super::ride::{FollowCamera, FollowMode};
use super::shot::{Motion, Shot};
use super::words::{describe_activity, place_name};
use crate::analysis::Summary;
use crate::scene::{Arrangement, Model};
use crate::sim::{Activity, Closure, ExitId, ExitStatus, FireId, FloorId, Headcount, PersonFrame, Site};
use crate::view::axes::to_world;
use crate::view::playback::Playback;
use crate::view::scout;
use crate::view::spot::Location;

/// An exit's recent flow is counted over this time.
const LATELY_S: f64 = 10.0;
/// A fire is worth showing when it has had this long to grow.
const KINDLING_S: f64 = 10.0;

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Interior,
    Floors,
    Rider(FollowMode),
    Fire,
    Throng,
    Exit,
}

impl Subject {
    /// Shots from inside and outside take turns.
    pub const ROUND: [Self; 8] = [
        Self::Interior,
        Self::Floors,
        Self::Rider(FollowMode::Shoulder),
        Self::Fire,
        Self::Throng,
        Self::Exit,
        Self::Rider(FollowMode::Eyes),
        Self::Fire,
    ];

    /// `None` if the run has no such thing to show now.
    pub fn shot(self, playback: &Playback, turn: usize) -> Option<Shot> {
        match self {
            Self::Interior => Some(interior(playback, turn)),
            Self::Floors => Some(floors(playback, turn)),
            Self::Rider(mode) => rider(playback, mode, turn),
            Self::Fire => fire(playback, turn),
            Self::Throng => throng(playback),
            Self::Exit => busiest_exit(playback),
        }
    }
}

fn shot(motion: Motion, title: impl Into<String>, line: impl Fn(&Playback) -> String + Send + Sync + 'static) -> Shot {
    Shot { motion, title: title.into(), line: Box::new(line) }
}

pub(super) fn is_seen(person: &PersonFrame) -> bool {
    person.activity != Activity::InStairwell
}

pub(super) fn opening(playback: &Playback) -> Shot {
    let site = playback.site();
    let floors = if site.floors().len() > 1 { format!(" on {} floors", site.floors().len()) } else { String::new() };
    let ways_out = match site.exits().len() {
        1 => "one way out".to_owned(),
        exits => format!("{exits} ways out"),
    };
    let line = format!("{}{floors}, and {ways_out}.", people(site.people() as usize));
    shot(from_outside(playback.site()), &site.scene().name, move |_| line.clone())
}

pub(super) fn closing(playback: &Playback) -> Shot {
    let verdict = Summary::so_far(playback.simulation(), playback.record()).verdict();
    shot(from_outside(playback.site()), "The result", move |_| verdict.clone())
}

fn people_on(playback: &Playback, floor: FloorId) -> usize {
    playback.people().filter(|person| person.floor == floor).count()
}

/// The floors that hold a fair part of the crowd take turns, round by round, the fullest first.
fn floor_in_turn(playback: &Playback, turn: usize) -> FloorId {
    let floors = playback.site().floors().iter();
    let mut counts: Vec<(usize, FloorId)> = floors.map(|floor| (people_on(playback, floor.id), floor.id)).collect();
    counts.sort_by(|a, b| b.cmp(a));
    let peopled = counts.iter().filter(|(count, _)| 4 * count >= counts[0].0).count();
    counts[turn / Subject::ROUND.len() % peopled].1
}

pub(super) fn interior(playback: &Playback, turn: usize) -> Shot {
    let site = playback.site();
    let outlook = scout::best_pose(playback, Some(floor_in_turn(playback, turn)), turn);
    let title = place_name(site, outlook.location.floor(site), outlook.location.position);
    shot(Motion::Dolly(outlook), title, progress)
}

pub(super) fn floors(playback: &Playback, turn: usize) -> Shot {
    let (site, floor) = (playback.site(), floor_in_turn(playback, turn));
    let motion = Motion::Circle(Arrangement::CutAway, floor);
    if site.floors().len() > 1 {
        shot(motion, &site.floor(floor).name, move |playback| {
            format!("{} on this floor.", people(people_on(playback, floor)))
        })
    } else {
        shot(motion, "From above", progress)
    }
}

fn rider(playback: &Playback, mode: FollowMode, turn: usize) -> Option<Shot> {
    let person = playback.person(scout::companion(playback, None, turn)?)?;
    let mut ride = FollowCamera::only_with(person.id, mode);
    ride.observe(playback);
    let title = if mode == FollowMode::Eyes { "Through one person's eyes" } else { "Following one person" };
    Some(shot(Motion::Follow(ride), title, move |playback| {
        describe_activity(playback, &playback.person(person.id).unwrap_or(person))
    }))
}

fn fire(playback: &Playback, turn: usize) -> Option<Shot> {
    let mut fires = playback.simulation().fires();
    fires.retain(|fire| playback.shown_s() > fire.started_s + KINDLING_S && fire.heat_output_kw > 0.0);
    at_fire(playback, fires.get(turn % fires.len().max(1))?.id)
}

pub(super) fn at_fire(playback: &Playback, id: FireId) -> Option<Shot> {
    let (site, fire) = (playback.site(), playback.simulation().fires().into_iter().find(|fire| fire.id == id)?);
    let outlook = scout::outlook_on(playback, Location::on_floor(site, fire.floor, fire.position), 8.0);
    // From inside thick smoke there is nothing to see.
    let is_clear = |location: Location| playback.simulation().extinction_at(location.footing, location.position) < 0.4;
    let motion = outlook.filter(|outlook| is_clear(outlook.location)).map(Motion::Dolly);
    let line = move |playback: &Playback| {
        let fire = playback.simulation().fires().into_iter().find(|fire| fire.id == id);
        fire.map_or_else(String::new, |fire| {
            let burnt_s = playback.shown_s() - fire.started_s;
            format!("It has burnt for {burnt_s:.0} s, and gives off {:.0} kW.", fire.heat_output_kw)
        })
    };
    let title = format!("Fire: {}", place_name(site, fire.floor, fire.position));
    Some(shot(motion.unwrap_or_else(|| hover(site, fire.floor, fire.position)), title, line))
}

fn throng(playback: &Playback) -> Option<Shot> {
    let throng = scout::throng(playback).filter(|throng| throng.people_per_m2 >= 1.0)?;
    Some(over_throng(playback, "The thickest crowd", throng))
}

pub(super) fn over_throng(playback: &Playback, title: &str, throng: scout::Throng) -> Shot {
    let (site, floor, middle) = (playback.site(), throng.square.floor, throng.square.middle());
    let place = place_name(site, floor, middle);
    shot(hover(site, floor, middle), title, move |playback| {
        format!("{place}: {:.1} people to the square metre.", throng.people_per_m2_now(playback))
    })
}

/// In a time-lapse people flash past a camera at eye level, and a fluid crowd's columns swallow it.
pub(super) fn needs_distance(playback: &Playback) -> bool {
    playback.speed > 4.0 || playback.site().scene().model == Model::Flow
}

pub(super) fn left_lately(playback: &Playback, exit: ExitId) -> usize {
    let departures_s = playback.record().exits[exit.index()].departures_s.iter().rev();
    departures_s.take_while(|&&time_s| time_s > playback.shown_s() - LATELY_S).count()
}

pub(super) fn busiest_exit(playback: &Playback) -> Option<Shot> {
    let used = playback.site().exits().iter().filter(|exit| left_lately(playback, exit.id) > 0);
    used.max_by_key(|exit| left_lately(playback, exit.id)).map(|exit| at_exit(playback, exit.id))
}

pub(super) fn at_exit(playback: &Playback, id: ExitId) -> Shot {
    let (site, exit) = (playback.site(), playback.site().exit(id));
    // An exit may be wide, or in several pieces: what counts is where people come to it.
    let coming = playback.people().filter(|person| person.exit == Some(exit.id) && person.floor == exit.floor);
    let nearest = scout::best(coming.map(|person| {
        let at = exit.area.closest_point(person.position);
        (-at.distance(person.position), at)
    }));
    let at = nearest.unwrap_or(exit.centre);
    let outlook = scout::outlook_on(playback, Location::on_floor(site, exit.floor, at), 8.0);
    let motion =
        outlook.filter(|_| !needs_distance(playback)).map_or_else(|| hover(site, exit.floor, at), Motion::Dolly);
    shot(motion, &exit.name, move |playback| {
        let now = playback.frame().exits[id.index()];
        match (now.status, playback.site().exit(id).capacity) {
            (ExitStatus::Closed(Closure::Full), _) => {
                "It is full. Those who come now must find another way.".to_owned()
            }
            (ExitStatus::Closed(_), _) => "It has closed. Those who come now must find another way.".to_owned(),
            (_, Some(seats)) => format!("{} of its {seats} places are taken.", now.count),
            (_, None) => format!("The busiest way out: {} so far.", people(now.count as usize)),
        }
    })
}

fn from_outside(site: &Site) -> Motion {
    Motion::Circle(Arrangement::Stacked, site.exits().first().map_or(FloorId(0), |exit| exit.floor))
}

fn hover(site: &Site, floor: FloorId, position: Vec2) -> Motion {
    Motion::Hover { floor, over: to_world(position, site.floor(floor).elevation_m) }
}

fn people(count: usize) -> String {
    if count == 1 { "1 person".to_owned() } else { format!("{count} people") }
}

fn progress(playback: &Playback) -> String {
    let until_alarm_s = playback.site().scene().alarm - playback.shown_s();
    let waiting = playback.people().filter(|person| person.activity == Activity::Delayed).count();
    let Headcount { evacuated, people: all, .. } = Headcount::of(playback.frame(), playback.site().people());
    if until_alarm_s > 0.0 {
        "The alarm has not sounded yet.".to_owned()
    } else if waiting > all as usize / 10 {
        format!("The alarm has sounded. {waiting} of {all} have yet to set off.")
    } else {
        format!("{evacuated} of {all} are out.")
    }
}
