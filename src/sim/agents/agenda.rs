//! What people do other than make for an exit: stroll before the alarm, walk an itinerary, or wait at a refuge.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;

use super::groups::{Groups, Lead, Member};
use super::person::{OffTheFloor, Position, Traits};
use super::wheelchairs::{Wheelchair, parking_spot};
use crate::geometry::{Segment, Walls};
use crate::scene::{PlaceKind, Role, TIME_S};
use crate::sim::building::{CrowdSite, Gate, GateKind, LiveWalls};
use crate::sim::common::{Clock, Events, ExitSet, GateId, Happening, LayerId, PersonId, PlaceId, Stream, copied, draw};
use crate::sim::exits::ExitsByStatus;
use crate::sim::navigation::{Route, Routes};
use crate::sim::site::Site;

/// How long people look at a sight.
const LOOKING_S: std::ops::Range<f64> = 8.0..30.0;
/// Someone who has not got to their spot in this time stands where they are.
const SETTLING_S: f64 = 20.0;
const STARTING_S: f64 = 2.0;
const AT_A_SIGHT_M: f32 = 0.5;
const TRIES_FOR_A_SPOT: usize = 20;

/// Only those who may have something on their agenda carry one.
#[derive(Component, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Agenda {
    stream: Stream,
    is_strolling: bool,
    /// Otherwise it is dropped at the alarm.
    outlasts_the_stroll: bool,
    /// The stops of the itinerary that are done.
    stops_done: usize,
    stay: Option<Stay>,
}

/// Marks staff who are on their way to someone, and whose own agenda rests.
#[derive(Component, Clone, Copy)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Fetching;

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
        let has_sights =
            site.alarm_on_s(crowd.floor) > 0.0 && site.building().places_of(PlaceKind::Sight).next().is_some();
        let is_strolling = has_sights && traits.role == Role::Occupant;
        let may_need_a_refuge = traits.uses_wheelchair
            || crowd.description.group.is_some()
            || crowd.description.group_size.is_some() && crowd.kinds.iter().any(|kind| !kind.uses_stairs);
        let outlasts_the_stroll = !crowd.stops.is_empty() || may_need_a_refuge;
        (is_strolling || outlasts_the_stroll).then(|| Self {
            stream: stream(),
            is_strolling,
            outlasts_the_stroll,
            stops_done: 0,
            stay: None,
        })
    }
}

type Person<'a> =
    (&'a PersonId, Entity, &'a LayerId, &'a Position, &'a Traits, Option<&'a Member>, &'a mut Agenda, &'a mut Route);

/// One person at one moment.
struct AgendaStep<'a> {
    site: &'a Site,
    routes: &'a Routes,
    walls: &'a LiveWalls,
    /// The spots of wheelchairs.
    parked: &'a [(LayerId, Vec2)],
    now_s: f64,
    layer: LayerId,
    here: Vec2,
    traits: &'a Traits,
    crowd: &'a CrowdSite,
    agenda: &'a mut Agenda,
    route: &'a mut Route,
}

pub(crate) fn follow_agendas(
    (site, routes, walls, clock): (Res<Site>, Res<Routes>, Res<LiveWalls>, Res<Clock>),
    (exits, groups): (Res<ExitsByStatus>, Res<Groups>),
    (mut events, mut commands): (ResMut<Events>, Commands),
    mut parked: Local<Vec<(LayerId, Vec2)>>,
    chairs: Query<Entity, With<Wheelchair>>,
    mut people: Query<Person, (Without<OffTheFloor>, Without<Fetching>)>,
) {
    let (site, routes, walls, now_s) = (&*site, &*routes, &*walls, clock.now_s());
    parked.clear();
    parked.extend(people.iter_many(chairs).filter_map(|(_, _, &layer, .., route)| Some((layer, route.spot?))));
    let (earlier_events, starting_ticks) = (events.0.len(), clock.ticks_in(STARTING_S));
    for (&person, entity, &layer, &Position(here), traits, member, mut agenda, mut route) in &mut people {
        let crowd = &site.crowds()[traits.crowd as usize];
        let mut step = AgendaStep {
            site,
            routes,
            walls,
            parked: &parked,
            now_s,
            layer,
            here,
            traits,
            crowd,
            agenda: &mut agenda,
            route: &mut route,
        };
        if let Some(gate) = step.settle() {
            events.record(&clock, Happening::Arrived { person, place: PlaceId::of_gate(gate, site.exits().len()) });
        }
        let lead = member.and_then(|member| groups.lead(member)).filter(|lead| lead.person != person);
        if step.agenda.is_strolling {
            // They do not all pick their first sight in one step.
            let first = u64::from(member.map_or(person, |member| member.0).0);
            if clock.tick >= starting_ticks || clock.tick >= first % starting_ticks {
                step.stroll(lead);
            }
            if !step.agenda.is_strolling && !step.agenda.outlasts_the_stroll {
                commands.entity(entity).remove::<Agenda>();
            }
        } else if now_s >= traits.sets_off_s && step.agenda.stops_done < crowd.stops.len() {
            step.walk_the_itinerary();
        } else if now_s >= traits.sets_off_s
            && crowd.leaves()
            && (!traits.ability.uses_stairs || step.route.errand.is_some())
        {
            step.seek_refuge(&exits.closed, lead);
        }
    }
    events.0[earlier_events..].sort_unstable_by_key(|event| match event.what {
        Happening::Arrived { person, .. } => Some(person),
        _ => None,
    });
    for event in &events.0[earlier_events..] {
        if let Happening::Arrived { person, place } = event.what {
            queue_up(person, place, site, now_s, &mut people);
        }
    }
}

/// At a place that serves only a few at a time, a wait begins when one of those before has ended.
fn queue_up(
    newcomer: PersonId,
    place: PlaceId,
    site: &Site,
    now_s: f64,
    people: &mut Query<Person, (Without<OffTheFloor>, Without<Fetching>)>,
) {
    let Some(serves) = site.places()[place.index()].serves else { return };
    let is_there = |route: &Route| route.errand.is_some_and(|gate| PlaceId::of_gate(gate, site.exits().len()) == place);
    let before = people.iter().filter(|(.., route)| is_there(route)).filter_map(|(&person, .., agenda, _)| {
        agenda.stay.filter(|stay| stay.since_s < now_s || person < newcomer).map(|stay| stay.until_s)
    });
    let mut ends_s: Vec<f64> = before.collect();
    ends_s.sort_by(|a, b| b.total_cmp(a));
    let queued_s = ends_s.get(serves as usize - 1).map_or(0.0, |end_s| (end_s - now_s).max(0.0));
    for (.., mut agenda, mut route) in people.iter_mut().filter(|(person, ..)| **person == newcomer) {
        if let Some(stay) = &mut agenda.stay {
            stay.until_s += queued_s;
            route.progress.excuse_until(stay.until_s);
        }
    }
}

impl AgendaStep<'_> {
    fn distance_m(&self, place: GateId) -> Option<f32> {
        self.routes.sampler(self.layer, self.here, self.traits.ability).shortest_to(place).map(|way| way.total_m())
    }

    fn can_reach(&self, place: GateId) -> bool {
        self.routes.sampler(self.layer, self.here, self.traits.ability).has_a_way_to(place)
    }

    fn send(&mut self, place: Option<GateId>) {
        (self.route.errand, self.route.spot, self.route.arrived_tick, self.agenda.stay) = (place, None, None, None);
    }

    fn has_stayed_long_enough(&self) -> bool {
        self.agenda.stay.is_some_and(|stay| self.now_s >= stay.until_s)
    }

    /// The way to a place is lost when a door shuts.
    fn is_cut_off(&self) -> bool {
        self.route.goal.is_none() && self.route.errand.is_some_and(|place| !self.can_reach(place))
    }

    /// On arriving at a place, picks a spot in it and a time to go on. Returns the place then.
    fn settle(&mut self) -> Option<GateId> {
        let Self { agenda, route, now_s, .. } = self;
        let has_arrived = route.is_on_the_last_leg() && route.errand == route.goal && route.arrived_tick.is_some();
        let reached = route.errand.filter(|_| has_arrived && agenda.stay.is_none());
        if let Some(place) = reached {
            let until_s = match self.crowd.description.itinerary.get(agenda.stops_done) {
                _ if agenda.is_strolling => *now_s + agenda.stream.random_range(LOOKING_S),
                Some(stop) => {
                    let wait_s = stop.wait.map_or(0.0, |wait| draw(wait, &TIME_S.cut(wait), &mut agenda.stream));
                    stop.until.max(*now_s + f64::from(wait_s))
                }
                None => *now_s,
            };
            let (here, radius_m, walls) = (self.here, self.traits.radius_m, self.walls.on(self.layer));
            let mut spots = spots_in(self.site.gate(place), here, radius_m, walls, &mut agenda.stream);
            let parked = self.parked.iter().filter(|(layer, _)| *layer == self.layer).map(|&(_, spot)| spot);
            let spot = match self.traits.uses_wheelchair {
                true => parking_spot(spots, parked, here, radius_m, walls),
                false => spots.next(),
            };
            route.spot = Some(spot.unwrap_or(here));
            route.progress.excuse_until(until_s);
            agenda.stay = Some(Stay { since_s: *now_s, until_s });
        }
        // Where the crowd has pushed a wheelchair may be beside another, and the two would close the way to the stair.
        let is_parked = self.traits.uses_wheelchair
            && route.errand.is_some_and(|place| self.site.building().place(place).kind == PlaceKind::Refuge);
        if let Some(stay) = agenda.stay.as_mut().filter(|stay| !is_parked && *now_s > stay.since_s + SETTLING_S) {
            route.spot = Some(self.here);
            // A wheelchair that is pushed off from then on goes back, or it would end up before the stair.
            stay.since_s = if self.traits.uses_wheelchair { f64::INFINITY } else { stay.since_s };
        }
        reached
    }

    fn stroll(&mut self, lead: Option<Lead>) {
        if self.now_s >= self.site.alarm_on_s(self.crowd.floor).min(self.traits.sets_off_s) {
            self.agenda.is_strolling = false;
            self.send(None);
        } else if let Some(lead) = lead {
            if lead.errand != self.route.errand && lead.errand.is_some_and(|sight| self.can_reach(sight)) {
                self.send(lead.errand);
            }
        } else if self.route.errand.is_none() || self.has_stayed_long_enough() || self.is_cut_off() {
            let pick: f32 = self.agenda.stream.random();
            let sights = self.site.building().places_of(PlaceKind::Sight).filter(|&sight| self.can_reach(sight));
            let others = sights.clone().filter(|&sight| Some(sight) != self.route.errand);
            // Whoever starts at a sight looks at that first.
            let is_here = |&sight: &GateId| {
                let is_near = self.site.gate(sight).target.bounds.grown(2.0 * AT_A_SIGHT_M).contains(self.here);
                self.route.errand.is_none() && is_near && self.distance_m(sight) < Some(AT_A_SIGHT_M)
            };
            let next = (sights.clone().find(is_here))
                .or_else(|| others.clone().nth((pick * others.count() as f32) as usize))
                .or_else(|| sights.last());
            self.send(next);
        }
    }

    fn walk_the_itinerary(&mut self) {
        let stays_for_good =
            self.traits.role == Role::Responder && self.agenda.stops_done + 1 == self.crowd.stops.len();
        let goes_on = (self.has_stayed_long_enough() && !stays_for_good) || self.is_cut_off();
        self.agenda.stops_done += usize::from(goes_on);
        if goes_on || self.route.errand.is_none() {
            self.send(self.crowd.stops.get(self.agenda.stops_done).copied());
        }
    }

    fn seek_refuge(&mut self, closed: &ExitSet, lead: Option<Lead>) {
        let has_a_way_out = !self.route.reachable.is_subset(closed);
        let is_a_refuge = |&place: &GateId| self.site.building().place(place).kind == PlaceKind::Refuge;
        let leaders =
            lead.and_then(|lead| lead.errand).filter(|&place| Some(place) != self.route.errand).filter(is_a_refuge);
        if self.route.errand.is_some() && (has_a_way_out || self.is_cut_off()) {
            self.send(None);
        } else if !has_a_way_out && leaders.is_some_and(|refuge| self.can_reach(refuge)) {
            self.send(leaders);
        } else if self.route.errand.is_none() && !has_a_way_out {
            let refuges = self.site.building().places_of(PlaceKind::Refuge).filter(|&refuge| self.can_reach(refuge));
            self.send(refuges.min_by_key(|&refuge| self.distance_m(refuge).map(f32::to_bits)));
        }
    }
}

/// Random spots in the place that are a straight walk away, so that its entrance stays free for those who come later.
fn spots_in(place: &Gate, here: Vec2, radius_m: f32, walls: &Walls, stream: &mut Stream) -> impl Iterator<Item = Vec2> {
    let mut try_one = move || match &place.kind {
        GateKind::Place(ground) => Some(ground.random_point(stream)),
        _ => None,
    };
    let is_clear = move |spot: &Vec2| walls.clearance_along(Segment::new(here, *spot), radius_m) >= 0.7 * radius_m;
    (0..TRIES_FOR_A_SPOT).filter_map(move |_| try_one()).filter(is_clear)
}
