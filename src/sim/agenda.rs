//! What people do other than make for an exit: stroll before the alarm, walk an itinerary, or wait at a refuge.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;

use super::clock::Clock;
use super::exits::ExitSummary;
use super::groups::{Groups, Member};
use super::navigation::{Route, Routes};
use super::passages::InStairwell;
use super::person::{Position, Traits};
use super::random::{Stream, draw};
use super::site::{CrowdSite, GateKind};
use super::{GateId, LayerId, PersonId, Site};
use crate::geometry::Segment;
use crate::scene::{PlaceKind, Role, TIME_S};

/// How long people look at a sight.
const LOOKING_S: std::ops::Range<f64> = 8.0..30.0;
/// Someone who has not got to their spot in this time stands where they are.
const SETTLING_S: f64 = 20.0;
const TRIES_FOR_A_SPOT: usize = 20;

/// Only those who may have something on their agenda carry one.
#[derive(Component)]
pub(super) struct Agenda {
    stream: Stream,
    is_strolling: bool,
    /// The stops of the itinerary that are done.
    stops_done: usize,
    stay: Option<Stay>,
}

#[derive(Clone, Copy)]
struct Stay {
    since_s: f64,
    until_s: f64,
}

impl Agenda {
    pub fn for_person(
        crowd: &CrowdSite,
        traits: &Traits,
        site: &Site,
        stream: impl FnOnce() -> Stream,
    ) -> Option<Self> {
        let has_sights = site.scene().alarm > 0.0 && site.fabric().places_of(PlaceKind::Sight).next().is_some();
        let is_strolling = has_sights && traits.role == Role::Occupant;
        (is_strolling || !crowd.stops.is_empty() || !traits.ability.uses_stairs).then(|| Self {
            stream: stream(),
            is_strolling,
            stops_done: 0,
            stay: None,
        })
    }

    fn send(&mut self, route: &mut Route, place: Option<GateId>) {
        (route.errand, route.spot, route.arrived_tick, self.stay) = (place, None, None, None);
    }
}

type Visitor<'a> =
    (&'a PersonId, &'a LayerId, &'a Position, &'a Traits, Option<&'a Member>, &'a mut Agenda, &'a mut Route);

pub(super) fn follow_agendas(
    site: Res<Site>,
    routes: Res<Routes>,
    clock: Res<Clock>,
    exits: Res<ExitSummary>,
    groups: Res<Groups>,
    mut people: Query<Visitor, Without<InStairwell>>,
) {
    let now_s = clock.now_s();
    for (&person, &layer, &Position(here), traits, member, agenda, route) in &mut people {
        let (agenda, route) = (agenda.into_inner(), route.into_inner());
        let distance_m =
            |place: GateId| routes.standpoint(layer, here, traits.ability).shortest_to(place).map(|way| way.total_m());
        let crowd = &site.crowds()[traits.crowd as usize];
        let stop = crowd.description.itinerary.get(agenda.stops_done).filter(|_| !agenda.is_strolling);

        if let Some(place) = route.errand.filter(|_| {
            agenda.stay.is_none()
                && route.is_on_the_last_leg()
                && route.errand == route.goal
                && route.arrived_tick.is_some()
        }) {
            let until_s = match stop {
                _ if agenda.is_strolling => now_s + agenda.stream.random_range(LOOKING_S),
                Some(stop) => stop
                    .wait
                    .map_or(now_s, |wait| now_s + f64::from(draw(wait, &TIME_S.cut(wait), &mut agenda.stream)))
                    .max(stop.until),
                None => now_s,
            };
            route.spot = Some(find_spot(place, here, traits.radius_m, &site, &routes, &mut agenda.stream));
            route.headway_s = until_s;
            agenda.stay = Some(Stay { since_s: now_s, until_s });
        }
        if agenda.stay.is_some_and(|stay| now_s > stay.since_s + SETTLING_S) {
            route.spot = Some(here);
        }
        let is_over = agenda.stay.is_some_and(|stay| now_s >= stay.until_s);
        // The way to a place is lost when a door shuts.
        let is_cut_off = route.goal.is_none() && route.errand.is_some_and(|place| distance_m(place).is_none());

        if agenda.is_strolling {
            let lead = member.and_then(|member| groups.lead(member)).filter(|lead| lead.person != person);
            if now_s >= site.scene().alarm {
                agenda.is_strolling = false;
                agenda.send(route, None);
            } else if let Some(lead) = lead {
                if lead.errand != route.errand && lead.errand.and_then(distance_m).is_some() {
                    agenda.send(route, lead.errand);
                }
            } else if is_over || is_cut_off || (route.errand.is_none() && clock.every(1.0)) {
                let others = site
                    .fabric()
                    .places_of(PlaceKind::Sight)
                    .filter(|&sight| Some(sight) != route.errand && distance_m(sight).is_some());
                let pick = (agenda.stream.random::<f32>() * others.clone().count() as f32) as usize;
                let next = others.clone().nth(pick).or(route.errand.filter(|_| !is_cut_off));
                agenda.send(route, next);
            }
        } else if now_s < traits.sets_off_s {
        } else if let Some(&place) = crowd.stops.get(agenda.stops_done) {
            let stays_for_good = traits.role == Role::Responder && agenda.stops_done + 1 == crowd.stops.len();
            if (is_over && !stays_for_good) || is_cut_off {
                agenda.stops_done += 1;
                agenda.send(route, crowd.stops.get(agenda.stops_done).copied());
            } else if route.errand.is_none() {
                agenda.send(route, Some(place));
            }
        } else if !traits.ability.uses_stairs && crowd.leaves() {
            if !route.reachable.without(exits.closed).is_empty() || is_cut_off {
                route.errand.inspect(|_| agenda.send(route, None));
            } else if route.errand.is_none() {
                let refuges =
                    site.fabric().places_of(PlaceKind::Refuge).filter_map(|refuge| Some((distance_m(refuge)?, refuge)));
                agenda.send(route, refuges.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, refuge)| refuge));
            }
        }
    }
}

/// Somewhere in the place that is a straight walk away, so that its entrance stays free for those who come later.
fn find_spot(place: GateId, here: Vec2, radius_m: f32, site: &Site, routes: &Routes, stream: &mut Stream) -> Vec2 {
    let gate = site.gate(place);
    let GateKind::Place(ground) = &gate.kind else { return here };
    let is_clear =
        |spot: &Vec2| routes.walls(gate.layer).clearance_along(Segment::new(here, *spot), radius_m) >= 0.7 * radius_m;
    std::iter::repeat_with(|| ground.random_point(stream)).take(TRIES_FOR_A_SPOT).find(is_clear).unwrap_or(here)
}
