//! A lift's car: where it goes next, and how people get in and out.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::lobby::{Lobbies, Waiter};
use super::shaft::LiftSite;
use crate::scene::LiftOrder;
use crate::sim::agents::Position;
use crate::sim::common::{Clock, FloorId, copied};
use crate::sim::connectors::transit::{Conveyance, InTransit};
use crate::sim::navigation::Route;
use crate::sim::site::Site;

/// Someone calls the lift from this near, and the doors are held for them, for this long at most.
const CALLING_M: f32 = 4.0;
const HOLDING_S: f64 = 8.0;
/// Nobody steps in from further off.
const BOARDING_M: f32 = 1.2;
/// A call at which nobody got in is not answered again so soon.
const IGNORED_S: f64 = 20.0;
const STEPPING_M_S: f32 = 1.6;

/// By lift.
#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Cars(pub(super) Vec<Car>);

#[derive(Clone)]
pub(super) struct Car {
    /// The landing that it is at, or has last left.
    pub stop: usize,
    pub phase: Phase,
    since_s: f64,
    pub until_s: f64,
    pub is_in_service: bool,
    /// Whether the scene's time for its failure has passed.
    pub has_failed: bool,
    /// The landing at which it lets people out.
    pub destination: usize,
    /// The last to get in is the first out.
    riders: Vec<Rider>,
    /// By landing.
    calls: Vec<Call>,
    pub visitor: VisitorRide,
    /// The stops in a row at which nobody got in or out.
    pub idle_stops: u32,
    trips: u32,
    carried: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    Shut,
    Travelling {
        to: usize,
    },
    Opening,
    Open,
    Loading,
    /// The last of the riders steps out.
    Unloading,
    Closing,
}

#[derive(Clone, Copy)]
struct Rider {
    /// `None` for the visitor.
    entity: Option<Entity>,
    places: u32,
    people: u32,
}

#[derive(Clone, Copy, Default)]
struct Call {
    since_s: Option<f64>,
    ignored_until_s: f64,
}

/// What the visitor has to do with a lift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VisitorRide {
    None,
    Waits(FloorId),
    Rides,
    GotOut(FloorId),
}

/// One lift at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LiftFrame {
    /// Of the car's floor.
    pub elevation_m: f32,
    pub climb_m_s: f32,
    /// From 0 for shut doors to 1.
    pub opening: f32,
    pub is_in_service: bool,
    /// The loads that it has brought, and the people in them.
    pub trips: u32,
    pub carried: u32,
    pub visitor: VisitorRide,
}

impl Cars {
    pub(super) fn at_rest(lifts: &[LiftSite]) -> Self {
        let car = |lift: &LiftSite| Car {
            stop: 0,
            phase: Phase::Shut,
            since_s: 0.0,
            until_s: 0.0,
            is_in_service: true,
            has_failed: false,
            destination: 0,
            riders: Vec::new(),
            calls: vec![Call::default(); lift.landings.len()],
            visitor: VisitorRide::None,
            idle_stops: 0,
            trips: 0,
            carried: 0,
        };
        Self(lifts.iter().map(car).collect())
    }

    pub fn frames(&self, site: &Site, now_s: f64) -> impl Iterator<Item = LiftFrame> {
        self.0.iter().zip(site.lifts()).map(move |(car, lift)| {
            let share = ((now_s - car.since_s) / lift.lift().door_time).min(1.0) as f32;
            let [before_m, elevation_m] = [now_s - site.step_s(), now_s].map(|time_s| car.elevation_m(lift, time_s));
            let &Car { is_in_service, trips, carried, visitor, .. } = car;
            let opening = match car.phase {
                Phase::Shut | Phase::Travelling { .. } => 0.0,
                Phase::Opening => share,
                Phase::Open | Phase::Loading | Phase::Unloading => 1.0,
                Phase::Closing => 1.0 - share,
            };
            let climb_m_s = (elevation_m - before_m) / site.step_s() as f32;
            LiftFrame { elevation_m, climb_m_s, opening, is_in_service, trips, carried, visitor }
        })
    }
}

type Riders<'w, 's> = Query<'w, 's, &'static mut InTransit>;
type Waiters<'w, 's> = Query<'w, 's, (&'static Position, &'static mut Route)>;

pub(super) fn run_cars(
    (site, clock): (Res<Site>, Res<Clock>),
    (mut cars, mut lobbies): (ResMut<Cars>, ResMut<Lobbies>),
    (mut riders, mut waiters): (Riders, Waiters),
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    for (car, lift) in cars.0.iter_mut().zip(site.lifts()) {
        car.note_calls(lift, &lobbies, now_s);
        while now_s >= car.until_s {
            match car.advance(lift, &lobbies, &mut riders, &clock) {
                Progress::Waits => {
                    car.until_s = now_s;
                    break;
                }
                Progress::GoesOn => {}
                Progress::Takes(waiter) => {
                    lobbies.remove(waiter.entity);
                    let Ok((position, mut route)) = waiters.get_mut(waiter.entity) else { continue };
                    let conveyance = car.conveyance(lift, position.0, None, now_s);
                    let ride = InTransit::on(waiter.gate, conveyance, &site, &clock);
                    commands.entity(waiter.entity).insert(ride.bundle(&mut route));
                    // They are a rider to the others only from the next step.
                    break;
                }
            }
        }
        car.carry(lift, &mut riders, &clock);
    }
}

enum Progress {
    Waits,
    GoesOn,
    Takes(Waiter),
}

impl Car {
    pub fn places_taken(&self) -> u32 {
        self.riders.iter().map(|rider| rider.places).sum()
    }

    /// Whether it has riders, and is not waiting for room to let them out.
    pub fn is_delivering(&self, now_s: f64) -> bool {
        /// Nobody takes longer to get out, unless the landing is blocked.
        const PATIENCE_S: f64 = 60.0;
        !self.riders.is_empty() && (self.phase != Phase::Unloading || now_s < self.since_s + PATIENCE_S)
    }

    /// A wheelchair fits an empty car of any size.
    pub fn has_room(&self, lift: &LiftSite, taken: u32, places: u32) -> bool {
        self.is_in_service && (taken == 0 || taken + places <= lift.lift().capacity)
    }

    /// The landing at which people may come up to the door.
    pub fn loads_at(&self) -> Option<usize> {
        matches!(self.phase, Phase::Opening | Phase::Open | Phase::Loading).then_some(self.stop)
    }

    fn elevation_m(&self, lift: &LiftSite, time_s: f64) -> f32 {
        match self.phase {
            Phase::Travelling { to } => lift.elevation_after_m(self.stop, to, time_s - self.since_s),
            _ => lift.landings[self.stop].elevation_m,
        }
    }

    /// The places that whoever is next at a landing would take, if anyone is near.
    fn next_in_line(&self, stop: usize, lift: &LiftSite, lobbies: &Lobbies) -> Option<u32> {
        let first = lobbies.at(lift.landings[stop].gate).first().filter(|first| first.distance_m < CALLING_M);
        (self.visitor == VisitorRide::Waits(lift.landings[stop].floor)).then_some(1).or(first.map(|first| first.places))
    }

    fn note_calls(&mut self, lift: &LiftSite, lobbies: &Lobbies, now_s: f64) {
        for stop in 1..self.calls.len() {
            let Call { since_s, ignored_until_s } = self.calls[stop];
            let is_called = now_s >= ignored_until_s && self.next_in_line(stop, lift, lobbies).is_some();
            self.calls[stop].since_s = is_called.then(|| since_s.unwrap_or(now_s));
        }
    }

    fn next_stop(&self, lift: &LiftSite, lobbies: &Lobbies) -> Option<usize> {
        let fits = |&stop: &usize| {
            let places = self.calls[stop].since_s.and_then(|_| self.next_in_line(stop, lift, lobbies));
            places.is_some_and(|places| self.has_room(lift, self.places_taken(), places))
        };
        let called = (1..self.calls.len()).filter(fits);
        let by_height = |a: &usize, b: &usize| lift.height_m(*a).total_cmp(&lift.height_m(*b));
        if !self.riders.is_empty() {
            let [home_m, own_m] = [0, self.stop].map(|stop| lift.landings[stop].elevation_m);
            let is_on_the_way = |&stop: &usize| {
                (lift.landings[stop].elevation_m - home_m) * (own_m - lift.landings[stop].elevation_m) > 0.0
            };
            return called.filter(is_on_the_way).max_by(by_height).or(Some(self.destination));
        }
        let since_s = |stop: &usize| self.calls[*stop].since_s.unwrap_or_default();
        let first = match lift.lift().order {
            LiftOrder::FurthestFirst => called.max_by(by_height),
            LiftOrder::LongestWait => called.max_by(|a, b| since_s(b).total_cmp(&since_s(a)).then(by_height(a, b))),
        };
        first.or((!self.is_in_service && self.stop != self.destination).then_some(self.destination))
    }

    /// A phase begins when the one before was due to end, so that no time is lost to the steps.
    fn begin(&mut self, phase: Phase, takes_s: f64) -> Progress {
        (self.phase, self.since_s, self.until_s) = (phase, self.until_s, self.until_s + takes_s);
        Progress::GoesOn
    }

    fn advance(&mut self, lift: &LiftSite, lobbies: &Lobbies, riders: &mut Riders, clock: &Clock) -> Progress {
        let (door_s, is_home) = (lift.lift().door_time, self.stop == self.destination);
        match self.phase {
            Phase::Shut => match self.next_stop(lift, lobbies) {
                Some(to) if to == self.stop => self.begin(Phase::Opening, door_s),
                Some(to) => self.begin(Phase::Travelling { to }, lift.travel_s(self.stop, to)),
                None => Progress::Waits,
            },
            Phase::Travelling { to } => {
                self.stop = to;
                self.begin(
                    if self.is_in_service { Phase::Opening } else { Phase::Shut },
                    if self.is_in_service { door_s } else { 0.0 },
                )
            }
            Phase::Opening => {
                self.idle_stops += 1;
                self.trips += u32::from(is_home && self.riders.iter().any(|rider| rider.people > 0));
                self.begin(Phase::Open, 0.0)
            }
            Phase::Loading => self.begin(Phase::Open, 0.0),
            Phase::Unloading if self.riders.last().and_then(|it| it.entity).is_some_and(|it| riders.contains(it)) => {
                Progress::Waits
            }
            Phase::Unloading => {
                let Some(Rider { entity, people, .. }) = self.riders.pop() else { return self.begin(Phase::Open, 0.0) };
                (self.carried, self.idle_stops) = (self.carried + people, 0);
                if entity.is_none() {
                    self.visitor = VisitorRide::GotOut(lift.landings[self.stop].floor);
                }
                self.begin(Phase::Open, 0.0)
            }
            Phase::Open if is_home && !self.riders.is_empty() => {
                self.begin(Phase::Unloading, lift.lift().transfer_time);
                if let Some(mut rider) = self.riders.last().and_then(|rider| riders.get_mut(rider.entity?).ok()) {
                    // They come out at the end of a step, and the car learns of that in the next.
                    rider.let_out(lift.landings[self.stop].floor.into(), self.until_s - clock.step_s);
                }
                Progress::GoesOn
            }
            Phase::Open => self.load(lift, lobbies),
            Phase::Closing => self.begin(Phase::Shut, 0.0),
        }
    }

    fn load(&mut self, lift: &LiftSite, lobbies: &Lobbies) -> Progress {
        let landing = lift.landings[self.stop];
        let places =
            self.next_in_line(self.stop, lift, lobbies).filter(|&it| self.has_room(lift, self.places_taken(), it));
        if let Some(places) = places {
            let first = lobbies.at(landing.gate).first().filter(|first| first.distance_m < BOARDING_M);
            if self.visitor == VisitorRide::Waits(landing.floor) {
                self.visitor = VisitorRide::Rides;
                return self.take(Rider { entity: None, places, people: 0 }, lift);
            } else if let Some(&first) = first {
                self.take(Rider { entity: Some(first.entity), places, people: first.people }, lift);
                return Progress::Takes(first);
            } else if self.until_s < self.since_s + HOLDING_S {
                return Progress::Waits;
            }
        }
        let ignored_s = if places.is_some() { IGNORED_S } else { 0.0 };
        self.calls[self.stop] = Call { since_s: None, ignored_until_s: self.until_s + ignored_s };
        self.begin(Phase::Closing, lift.lift().door_time)
    }

    fn take(&mut self, rider: Rider, lift: &LiftSite) -> Progress {
        self.riders.push(rider);
        self.idle_stops = 0;
        self.begin(Phase::Loading, lift.lift().transfer_time)
    }

    fn conveyance(&self, lift: &LiftSite, at: Vec2, facing: Option<Vec2>, now_s: f64) -> Conveyance {
        let elevation_m = self.elevation_m(lift, now_s);
        Conveyance::Car { at: at.extend(elevation_m), floor: lift.landing_near(elevation_m).floor, facing }
    }

    /// Riders step to their places, or to the door.
    fn carry(&self, lift: &LiftSite, riders: &mut Riders, clock: &Clock) {
        let (door, inward) = (lift.layout.centre_line.start, lift.layout.inward());
        let mut earlier = 0;
        for (number, rider) in self.riders.iter().enumerate() {
            let place = lift.place_in_the_car((earlier + rider.places / 2).min(lift.lift().capacity - 1));
            earlier += rider.places;
            let Some(mut transit) = rider.entity.and_then(|entity| riders.get_mut(entity).ok()) else { continue };
            let Conveyance::Car { at, .. } = transit.conveyance else { continue };
            let (here, is_leaving) = (at.truncate(), self.phase == Phase::Unloading && number + 1 == self.riders.len());
            let aim = match (is_leaving, (here - door).dot(inward) < 0.0) {
                (true, _) => lift.layout.landing(),
                (false, true) if self.loads_at().is_some() || self.phase == Phase::Closing => door + 0.1 * inward,
                (false, _) => place,
            };
            let next = here.move_towards(aim, STEPPING_M_S * clock.step_s as f32);
            transit.conveyance = self.conveyance(lift, next, (next == here).then_some(-inward), clock.now_s());
        }
    }
}
