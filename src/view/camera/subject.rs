//! What a shot is of, and the words that go with it. They are worked out for each picture, and so are true of it.

use bevy::prelude::*;

use crate::analysis::{Limit, Square, Summary, ZoneKind};
use crate::language::{Language, say};
use crate::sim::{
    Activity, Closure, ExitId, ExitStatus, FireFrame, FireId, FloorId, Headcount, PersonFrame, PersonId, PlaceSite,
    Site,
};
use crate::view::playback::Playback;
use crate::view::viewpoints;

/// For so long after the alarm, an evacuation is at its beginning.
pub(super) const BEGINNING_S: f64 = 12.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Subject {
    /// From outside, under its name.
    Site,
    /// The same, for a film whose title has the name.
    Start,
    /// What people do round a spot.
    Place(Spot),
    Alarm(Spot),
    Floor(FloorId),
    Person(PersonId, Leg),
    Fire(FireId),
    Crowd(Square),
    Exit(ExitId, Spot),
    Outcome(Outcome),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spot {
    pub floor: FloorId,
    pub at: Vec2,
}

/// A part of one person's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leg {
    First,
    Middle,
    Last,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Outcome {
    headcount: Headcount,
    time_s: f64,
    /// The first room or floor that became so.
    pub untenable: Option<UntenablePlace>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct UntenablePlace {
    pub floor: FloorId,
    name: String,
    time_s: f64,
    because: Limit,
}

pub(crate) struct ShotCaption {
    pub title: String,
    pub line: String,
}

impl Outcome {
    /// Of a run that is over.
    pub fn of(playback: &Playback) -> Self {
        let (site, summary) = (playback.site(), Summary::so_far(playback.simulation(), playback.record()));
        let zones = summary.tenability.iter().filter(|zone| matches!(zone.kind, ZoneKind::Room | ZoneKind::Floor));
        let untenable = zones.filter(|zone| !is_only_numbered(&zone.name)).filter_map(|zone| {
            let floor = site.floors().iter().find(|floor| floor.name == zone.floor)?.id;
            let is_named = zone.kind == ZoneKind::Room || site.floors().len() > 1;
            let name = if is_named { zone.name.clone() } else { String::new() };
            Some(UntenablePlace { floor, name, time_s: zone.untenable_s?, because: zone.because? })
        });
        let untenable = untenable.min_by(|a, b| a.time_s.total_cmp(&b.time_s));
        Self { headcount: summary.headcount, time_s: summary.time_s, untenable }
    }

    fn caption(&self, language: Language) -> ShotCaption {
        let (Headcount { people, evacuated, casualties, .. }, time) = (self.headcount, minutes(self.time_s));
        let title = match people - evacuated {
            0 => say!(language, "outcome-all-out", people = people, time = time),
            _ => say!(language, "outcome-some-out", out = evacuated, people = people, time = time),
        };
        let left = people - evacuated - casualties;
        let rest =
            [(casualties, "outcome-casualties"), (left, "outcome-left")].into_iter().filter(|(count, _)| *count > 0);
        let untenable = self.untenable.iter().map(|UntenablePlace { name, time_s, because, .. }| {
            let place = if name.is_empty() { say!(language, "inside") } else { language.name(name) };
            let id = if *because == Limit::Heat { "untenable-heat" } else { "untenable-smoke" };
            say!(language, id, place = place, time = minutes(*time_s))
        });
        let lines: Vec<String> = rest.map(|(count, id)| say!(language, id, count = count)).chain(untenable).collect();
        ShotCaption { title, line: lines.join(" ") }
    }
}

impl Subject {
    /// Where it is now. `None` for what fills the picture, and for someone who has gone.
    pub fn spot(&self, playback: &Playback) -> Option<Spot> {
        match *self {
            Self::Site | Self::Start | Self::Floor(_) | Self::Outcome(_) => None,
            Self::Place(spot) | Self::Alarm(spot) | Self::Exit(_, spot) => Some(spot),
            Self::Person(id, _) => playback.person(id).filter(is_seen).map(|person| Spot::under(&person)),
            Self::Fire(id) => fire(playback, id).map(|fire| Spot { floor: fire.floor, at: fire.position }),
            Self::Crowd(square) => Some(Spot { floor: square.floor, at: square.middle() }),
        }
    }

    pub fn caption(&self, playback: &Playback, language: Language) -> ShotCaption {
        let site = playback.site();
        let place = self.spot(playback).and_then(|spot| place_name(site, spot.floor, spot.at));
        let place = place.map(|name| language.name(name));
        let at_place = |title: String| place.iter().fold(title, |title, place| format!("{title} · {place}"));
        let (title, line) = match self {
            Self::Site => (site_title(site, language), facts(site, language)),
            Self::Start if playback.shown_s() > site.alarm_s() + BEGINNING_S => {
                (say!(language, "floors-outside"), progress(playback, language))
            }
            Self::Start if playback.is_alarm() || site.alarm_s() == 0.0 => {
                (say!(language, "shot-begins"), facts(site, language))
            }
            Self::Start => (say!(language, "shot-before"), facts(site, language)),
            Self::Place(_) => (place.unwrap_or_else(|| say!(language, "shot-among")), progress(playback, language)),
            Self::Alarm(_) => (at_place(say!(language, "shot-alarm")), progress(playback, language)),
            Self::Floor(floor) if site.floors().len() > 1 => {
                let line = say!(language, "on-this-floor", count = people_on(playback, *floor));
                (language.name(&site.floor(*floor).name), line)
            }
            Self::Floor(_) => (say!(language, "shot-above"), progress(playback, language)),
            Self::Person(id, leg) => {
                let title = match leg {
                    Leg::First => "shot-one-person",
                    Leg::Middle => "shot-same-person",
                    Leg::Last => "shot-last-steps",
                };
                let doing = playback.person(*id).map(|person| describe_activity(playback, &person, language));
                (at_place(say!(language, title)), doing.unwrap_or_else(|| say!(language, "is-out")))
            }
            Self::Fire(id) => {
                let line = fire(playback, *id).map(|fire| {
                    let (time, kw) =
                        (minutes(playback.shown_s() - fire.started_s), (fire.heat_output_kw / 10.0).round());
                    say!(language, "fire-so-far", time = time, kw = 10.0 * kw)
                });
                (at_place(say!(language, "shot-fire")), line.unwrap_or_default())
            }
            Self::Crowd(square) => {
                let density = language.decimal(viewpoints::people_per_m2(playback, *square).into(), 1);
                (at_place(say!(language, "shot-crowd")), say!(language, "crowd-density", density = density))
            }
            Self::Exit(id, _) => (language.name(&site.exit(*id).name), describe_exit(playback, *id, language)),
            Self::Outcome(outcome) => return outcome.caption(language),
        };
        ShotCaption { title, line }
    }
}

impl Spot {
    pub fn under(person: &PersonFrame) -> Self {
        Self { floor: person.floor, at: person.position }
    }
}

pub(super) fn is_seen(person: &PersonFrame) -> bool {
    !person.activity.is_in_a_shaft()
}

pub(super) fn fire(playback: &Playback, id: FireId) -> Option<FireFrame> {
    playback.simulation().fires().into_iter().find(|fire| fire.id == id)
}

pub(super) fn people_on(playback: &Playback, floor: FloorId) -> usize {
    playback.people().filter(|person| person.floor == floor).count()
}

/// Minutes and seconds.
pub(crate) fn minutes(time_s: f64) -> String {
    let seconds = time_s.round() as u64;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

/// A scene without a name of its own has that of its file, which is no title.
pub(crate) fn site_title(site: &Site, language: Language) -> String {
    let name = &site.scene().name;
    let is_of_a_file = name.contains('_') || !name.contains(' ') && name.contains(|sign: char| "-.".contains(sign));
    if name.is_empty() || is_of_a_file || name.starts_with(|letter: char| letter.is_ascii_lowercase()) {
        say!(language, "untitled", people = say!(language, "people", count = site.people()))
    } else {
        language.name(name)
    }
}

fn facts(site: &Site, language: Language) -> String {
    let people = say!(language, "people", count = site.people());
    say!(language, "site-facts", people = people, floors = site.floors().len(), exits = site.exits().len())
}

fn progress(playback: &Playback, language: Language) -> String {
    let waiting = playback.people().filter(|person| person.activity == Activity::Delayed).count();
    let Headcount { evacuated, people, .. } = Headcount::of(playback.frame(), playback.site().people());
    if playback.site().alarm_s() > playback.shown_s() {
        say!(language, "no-alarm-yet")
    } else if waiting > people as usize / 10 {
        say!(language, "yet-to-set-off", count = waiting, people = people)
    } else {
        say!(language, "so-many-out", count = evacuated, people = people)
    }
}

fn describe_exit(playback: &Playback, id: ExitId, language: Language) -> String {
    let now = playback.frame().exits[id.index()];
    match (now.status, playback.site().exit(id).capacity) {
        (ExitStatus::Closed(Closure::Full), _) => say!(language, "exit-has-filled"),
        (ExitStatus::Closed(_), _) => say!(language, "exit-has-closed"),
        (_, Some(seats)) => say!(language, "seats-taken", count = now.count, seats = seats),
        (_, None) => say!(language, "out-this-way", count = now.count),
    }
}

fn is_only_numbered(name: &str) -> bool {
    name.strip_prefix("Room ").is_some_and(|rest| rest.parse::<u32>().is_ok())
}

/// The room that a point is in, or else its floor if there are several.
pub(crate) fn place_name(site: &Site, floor: FloorId, point: Vec2) -> Option<&str> {
    let rooms = site.rooms().iter().filter(|room| room.floor == floor && !is_only_numbered(&room.name));
    let room =
        rooms.filter(|room| room.area.contains(point)).min_by(|a, b| a.area.area_m2().total_cmp(&b.area.area_m2()));
    room.map(|room| room.name.as_str()).or((site.floors().len() > 1).then(|| site.floor(floor).name.as_str()))
}

/// What someone is doing, as a sentence.
pub(crate) fn describe_activity(playback: &Playback, person: &PersonFrame, language: Language) -> String {
    let heading_for = |name: &str| say!(language, "heading-for", goal = language.name(name));
    match (person.activity, person.exit) {
        (Activity::Delayed, _) => say!(language, "not-set-off"),
        (Activity::Visiting, _) => match destination(playback, person) {
            Some(place) if place.floor == person.floor && place.area.contains(person.position) => {
                say!(language, "is-at", place = language.name(&place.name))
            }
            Some(place) => heading_for(&place.name),
            None => say!(language, "not-leaving-yet"),
        },
        (Activity::InStairwell, _) => say!(language, "in-stairwell"),
        (Activity::InLift, _) => say!(language, "in-lift"),
        (Activity::Stranded, _) if person.refuge.is_some() => say!(language, "at-refuge"),
        (Activity::Stranded, _) => say!(language, "has-no-way"),
        (Activity::Injured, _) if person.is_overcome() => say!(language, "is-overcome"),
        (Activity::Injured, _) => say!(language, "has-fallen"),
        (_, Some(exit)) => heading_for(&playback.site().exit(exit).name),
        (_, None) => say!(language, "searching"),
    }
}

/// The place at which someone's route ends.
fn destination<'a>(playback: &'a Playback, person: &PersonFrame) -> Option<&'a PlaceSite> {
    /// A route stops about at the edge of its goal.
    const NEAR_M: f32 = 1.0;
    let site = playback.site();
    let end = playback.simulation().route_of(person.id).pop().unwrap_or(person.position.extend(person.elevation_m));
    site.places().iter().find(|place| {
        place.area.closest_point(end.xy()).extend(site.floor(place.floor).elevation_m).distance(end) < NEAR_M
    })
}
