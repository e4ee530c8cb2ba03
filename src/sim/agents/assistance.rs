//! Staff fetch wheelchair users who have no way out from their refuges, and take them out in an evacuation chair.
//!
//! The time and the pace are a judgement, not a fit.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::agenda::{Agenda, Fetching};
use super::groups::Member;
use super::person::{Intent, OffTheFloor, Position, Traits, Velocity};
use super::wheelchairs::{EvacuationChair, GivingWay, Wheelchair};
use crate::scene::PlaceKind;
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, GateId, LayerId, PersonId, copied};
use crate::sim::exits::{Arrivals, ExitsByStatus};
use crate::sim::navigation::{FieldSampler, Route, Routes};
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 1.0;
/// From the wheelchair into the chair, with its straps.
const TRANSFER_S: f64 = 35.0;
/// The share of their speed that staff keep with a passenger.
const PACE: f32 = 0.8;
/// Staff go to someone in sight from this near, and stand this far from them.
const MEETING_M: f32 = 3.0;
const BESIDE_M: f32 = 0.8;
/// So that no two people are on one spot in the tracks.
const AHEAD_M: f32 = 0.1;

/// Someone in an evacuation chair. They are wherever their helper is.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Passenger {
    pub helper: PersonId,
    helpers_entity: Entity,
}

type Helper<'a> =
    (Entity, &'a PersonId, &'a LayerId, &'a Position, &'a mut Traits, &'a mut Route, &'a mut EvacuationChair);
type User<'a> = (Entity, &'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a mut Route);
type Helpers<'w, 's> = Query<'w, 's, Helper<'static>, Without<OffTheFloor>>;
type ChairsOnTheirWay<'w, 's> = Query<'w, 's, &'static EvacuationChair, With<OffTheFloor>>;
type OnTheirWheels = (With<Wheelchair>, Without<EvacuationChair>, Without<OffTheFloor>);

pub(crate) fn fetch_wheelchair_users(
    (site, routes, walls): (Res<Site>, Res<Routes>, Res<LiveWalls>),
    (clock, exits): (Res<Clock>, Res<ExitsByStatus>),
    (mut helpers, mut users): (Helpers, Query<User, OnTheirWheels>),
    (passengers, riders): (Query<(), With<Passenger>>, ChairsOnTheirWay),
    mut order: Local<Vec<(PersonId, Entity)>>,
    mut claimed: Local<Vec<Entity>>,
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    order.clear();
    order.extend(helpers.iter().map(|(entity, &person, ..)| (person, entity)));
    order.sort_unstable();
    claimed.clear();
    claimed.extend(helpers.iter().map(|(.., chair)| chair).chain(&riders).filter_map(EvacuationChair::fetched));
    // The refuge at which someone who needs help waits, or will.
    let refuge_of = |layer: LayerId, position: &Position, traits: &Traits, route: &Route| {
        let from = routes.sampler(layer, position.0, traits.ability);
        let chosen = route.errand.filter(|&place| site.building().place(place).kind == PlaceKind::Refuge);
        let needs_help = route.reachable.is_subset(&exits.closed) && site.crowds()[traits.crowd as usize].leaves();
        needs_help.then(|| chosen.or_else(|| nearest_refuge(&site, &from)))?
    };
    for &(_, entity) in &*order {
        let Ok((_, &helper, &layer, &Position(here), mut traits, mut route, mut chair)) = helpers.get_mut(entity)
        else {
            continue;
        };
        let from = routes.sampler(layer, here, traits.ability);
        let walk_m = |refuge: GateId| from.shortest_to(refuge).map(|way| way.total_m());
        match *chair {
            EvacuationChair::Carries(passenger) if passengers.contains(passenger) => continue,
            EvacuationChair::Carries(_) => (*chair, traits.has_a_passenger) = (EvacuationChair::Empty, false),
            EvacuationChair::Fetches { user, transfer_ends_s: Some(ends_s) }
                if now_s >= ends_s && users.contains(user) =>
            {
                if let Ok((.., mut theirs)) = users.get_mut(user) {
                    send(&mut theirs, None);
                    theirs.take(None, 0);
                    theirs.reachable.clone_from(&route.reachable);
                }
                let seated =
                    (Passenger { helper, helpers_entity: entity }, OffTheFloor, Intent::default(), Velocity::default());
                commands.entity(user).remove::<(Wheelchair, GivingWay, Member, Agenda)>().insert(seated);
                (*chair, traits.has_a_passenger) = (EvacuationChair::Carries(user), true);
                send(&mut route, None);
                commands.entity(entity).remove::<Fetching>();
                continue;
            }
            EvacuationChair::Fetches { .. } if !clock.every(LOOK_EVERY_S) => continue,
            EvacuationChair::Fetches { user, transfer_ends_s } => {
                let found = users.get(user).ok().and_then(|(_, _, &on, there, theirs, their_route)| {
                    let refuge = refuge_of(on, there, theirs, their_route)?;
                    let is_at_hand = |spot: &Vec2| {
                        let is_near = spot.distance(here) < MEETING_M && !walls.on(layer).block(here, *spot);
                        on == layer && now_s >= theirs.sets_off_s && (is_near || route.arrived_tick.is_some())
                    };
                    let meeting = their_route.spot.filter(is_at_hand);
                    (meeting.is_some() || walk_m(refuge).is_some()).then_some((refuge, meeting))
                });
                match found {
                    Some((_, Some(there))) if transfer_ends_s.is_none() => {
                        *chair = EvacuationChair::Fetches { user, transfer_ends_s: Some(now_s + TRANSFER_S) };
                        route.spot = Some(there.move_towards(here, BESIDE_M));
                        route.progress.excuse_until(now_s + TRANSFER_S);
                    }
                    Some((refuge, _)) if transfer_ends_s.is_none() && route.errand != Some(refuge) => {
                        send(&mut route, Some(refuge))
                    }
                    Some(_) => {}
                    None => {
                        *chair = EvacuationChair::Empty;
                        send(&mut route, None);
                        commands.entity(entity).remove::<Fetching>();
                    }
                }
            }
            EvacuationChair::Empty | EvacuationChair::AtThePost => {}
        }
        // Whoever is at the exit must make up their mind before it takes them.
        let is_at_the_post = matches!(*chair, EvacuationChair::AtThePost);
        let is_due =
            clock.every(LOOK_EVERY_S) || is_at_the_post || route.is_on_the_last_leg() && route.distance_m < MEETING_M;
        let is_free = matches!(*chair, EvacuationChair::Empty | EvacuationChair::AtThePost)
            && now_s >= traits.sets_off_s
            && route.errand.is_none();
        if is_due && is_free && !route.reachable.is_subset(&exits.closed) {
            let waiting = users.iter().filter(|(user, ..)| !claimed.contains(user));
            let ways = waiting.filter_map(|(user, &person, &on, there, theirs, their_route)| {
                let refuge = refuge_of(on, there, theirs, their_route)?;
                Some((walk_m(refuge)?.to_bits(), person, user, refuge))
            });
            if let Some((.., user, refuge)) = ways.min() {
                claimed.push(user);
                *chair = EvacuationChair::Fetches { user, transfer_ends_s: None };
                send(&mut route, Some(refuge));
                commands.entity(entity).insert(Fetching);
            }
        }
    }
}

impl EvacuationChair {
    fn fetched(&self) -> Option<Entity> {
        if let Self::Fetches { user, .. } = *self { Some(user) } else { None }
    }
}

fn nearest_refuge(site: &Site, from: &FieldSampler) -> Option<GateId> {
    let ways = site.building().places_of(PlaceKind::Refuge).filter_map(|refuge| from.shortest_to(refuge));
    ways.min_by_key(|way| way.total_m().to_bits()).map(|way| way.goal)
}

fn send(route: &mut Route, place: Option<GateId>) {
    (route.errand, route.spot, route.arrived_tick) = (place, None, None);
}

pub(crate) fn slow_with_passengers(mut helpers: Query<(&Traits, &mut Intent), With<EvacuationChair>>) {
    helpers
        .iter_mut()
        .filter(|(traits, _)| traits.has_a_passenger)
        .for_each(|(_, mut intent)| intent.speed_m_s *= PACE);
}

type Carried<'a> =
    (Entity, &'a PersonId, &'a Passenger, &'a mut LayerId, &'a mut Position, &'a mut Velocity, Option<&'a mut Route>);
type Carrier<'a> = (&'a LayerId, &'a Position, &'a Velocity, &'a Route);

/// At the exit it is the passenger who leaves. If either of the two falls, the chair stays where it is.
pub(crate) fn carry_passengers(
    site: Res<Site>,
    mut arrivals: ResMut<Arrivals>,
    mut passengers: Query<Carried>,
    helpers: Query<Carrier, Without<Passenger>>,
    mut commands: Commands,
) {
    for (entity, &person, passenger, mut layer, mut position, mut velocity, mut route) in &mut passengers {
        let helper = helpers.get(passenger.helpers_entity).ok();
        let Some(((&on, there, moving, theirs), route)) = helper.zip(route.as_mut()) else {
            route.into_iter().for_each(|mut route| (route.reachable, route.exit) = Default::default());
            velocity.0 = Vec2::ZERO;
            commands.entity(entity).remove::<Passenger>();
            continue;
        };
        (*layer, *velocity) = (on, *moving);
        let ahead = there.0 + moving.0.normalize_or(Vec2::X) * AHEAD_M;
        position.0 = if site.layer(on).walls.block(there.0, ahead) { there.0 } else { ahead };
        (route.reachable, route.exit, route.unknown) = (theirs.reachable.clone(), theirs.exit, theirs.unknown.clone());
        if theirs.exit.is_some() && theirs.is_on_the_last_leg() {
            arrivals.hand_over(passenger.helpers_entity, entity, person);
        }
    }
}
