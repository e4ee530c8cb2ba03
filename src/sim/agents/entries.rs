//! People enter at their start points, or in their start areas as room appears.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;

use super::agenda::Agenda;
use super::excitement::Excited;
use super::groups::Member;
use super::occupancy::Occupancy;
use super::person::{Circling, Intent, OffTheFloor, Physique, Position, Pressure, Traits, Velocity};
use super::seating::Seated;
use super::wheelchairs::{EvacuationChair, Wheelchair};
use crate::scene::{Distribution, RADIUS_M, SPEED_M_S, TIME_S};
use crate::sim::building::{CrowdSite, Footprint, LiveWalls, StartPlaces};
use crate::sim::common::{Clock, Events, Happening, LayerId, PersonId, Purpose, Seed, Stream, copied, draw};
use crate::sim::environment::{Dose, Hazard};
use crate::sim::navigation::{Detours, FieldSampler, Knowledge, KnownFires, Plan, Route, Routes};
use crate::sim::site::Site;
use bevy::platform::collections::HashSet;

/// Random spots tried for one person: many at the start, and a few in each later step.
const TRIES_AT_START: u32 = 2000;
const TRIES_PER_STEP: u32 = 20;
/// The gap to others and to walls that the first tries insist on, so that nobody starts with a shove.
const ELBOW_ROOM_M: f32 = 0.1;
const TRIES_WITH_ELBOW_ROOM: u32 = 15;
/// The search for a spot beside the last member of a group starts this near, and widens by this much with each try.
const BESIDE_M: f32 = 0.8;
const WIDENING_M: f32 = 0.03;
/// On cells, someone whose point is taken looks this many cells around it.
const CELLS_AROUND_A_POINT: u32 = 6;
/// Speeds along the slope of a stair, as shares of the level speed, for profiles that give none.
const UPSTAIRS_SHARE: f32 = 0.53;
const DOWNSTAIRS_SHARE: f32 = 0.6;

/// The people of one crowd who have yet to enter.
#[derive(Component, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct EntryQueue {
    crowd: usize,
    entered: u32,
    /// Drawn once and kept until there is room, so that small people do not jump the queue.
    next: Option<DrawnBody>,
    /// The last to enter, whom the next member of a group joins.
    last: Option<Companion>,
    places: Stream,
    kinds: Stream,
    radii: Stream,
    speeds: Stream,
    delays: Stream,
    seats: Stream,
    /// Among the crowd's seats, the one that was taken last. `None` once all are taken.
    last_seat: Option<usize>,
}

#[derive(Clone, Copy)]
struct Companion {
    position: Vec2,
    sets_off_s: f64,
}

#[derive(Clone, Copy)]
struct DrawnBody {
    kind: usize,
    radius_m: f32,
}

impl EntryQueue {
    pub fn crowd<'a>(&self, site: &'a Site) -> &'a CrowdSite {
        &site.crowds()[self.crowd]
    }

    pub fn entered(&self) -> u32 {
        self.entered
    }

    /// When the next person is due, unless all have entered.
    pub fn next_due_s(&self, site: &Site) -> Option<f64> {
        let CrowdSite { description, count, .. } = self.crowd(site);
        let queueing_s = description.enter_rate.map_or(0.0, |per_s| f64::from(self.entered) / per_s);
        (self.entered < *count).then_some(description.enter_at + queueing_s)
    }

    fn is_due(&self, site: &Site, clock: &Clock) -> bool {
        self.next_due_s(site).is_some_and(|due_s| due_s <= clock.now_s())
    }

    /// How many of the next person's group have entered already.
    fn companions(&self, crowd: &CrowdSite) -> u32 {
        self.entered % crowd.description.group_size.unwrap_or(1)
    }

    fn group(&self, person: PersonId, site: &Site) -> Option<Member> {
        let crowd = self.crowd(site);
        match &crowd.description.group {
            Some(_) => site
                .crowds()
                .iter()
                .find(|other| other.description.group == crowd.description.group)
                .map(|first| Member(first.first_person)),
            None => crowd.description.group_size.map(|_| Member(PersonId(person.0 - self.companions(crowd)))),
        }
    }

    fn next_body(&mut self, crowd: &CrowdSite) -> DrawnBody {
        *self.next.get_or_insert_with(|| {
            let mut rest: f32 = self.kinds.random();
            let is_drawn = |share: f32| {
                rest -= share;
                rest < 0.0
            };
            let kind = crowd.kinds.iter().map(|kind| kind.share).position(is_drawn).unwrap_or(0);
            let radius = crowd.kinds[kind].radius;
            DrawnBody { kind, radius_m: draw(radius, &RADIUS_M.cut(radius), &mut self.radii) }
        })
    }

    /// Its place among the crowd's seats. A group sits side by side.
    fn find_seat(&mut self, crowd: &CrowdSite, is_free: impl Fn(usize) -> bool) -> Option<usize> {
        let (last, count) = (self.last_seat.filter(|_| !crowd.seats.is_empty())?, crowd.seats.len());
        if let StartPlaces::Points(_) = crowd.start {
            return Some(self.entered as usize).filter(|&own| is_free(own));
        }
        let first = if self.companions(crowd) > 0 { last } else { self.seats.random_range(0..count as u32) as usize };
        self.last_seat = (first..count).chain(0..first).find(|&own| is_free(own));
        self.last_seat
    }

    fn find_room(
        &mut self,
        (site, routes, walls): (&Site, &Routes, &LiveWalls),
        radius_m: f32,
        tries: u32,
        taken: &Occupancy,
        is_blocked: impl Fn(Vec2) -> bool,
    ) -> Option<Vec2> {
        let crowd = self.crowd(site);
        let (layer, walls) = (crowd.floor.into(), walls.on(crowd.floor.into()));
        let free_cell = |near: Vec2, within_cells: u32| {
            let cells = routes.cells(layer, KnownFires::None)?;
            Some(cells.nearest_free(near, within_cells, |centre| taken.is_free(layer, centre, radius_m)))
        };
        let area = match &crowd.start {
            StartPlaces::Points(points) => {
                let point = points[self.entered as usize];
                if site.model().has_hard_bodies() {
                    // In a nook that is too narrow, it stays wedged and counts as stranded. With no room at all, it waits.
                    let wedged = || taken.is_free(layer, point, radius_m).then_some(point);
                    return taken.nearest_room(point, layer, radius_m, walls).or_else(wedged);
                }
                return free_cell(point, CELLS_AROUND_A_POINT).unwrap_or(Some(point));
            }
            StartPlaces::Area(area) if area.is_empty() => return None,
            StartPlaces::Area(area) => area,
        };
        let companion = self.last.filter(|_| self.companions(crowd) > 0).map(|last| last.position);
        (0..tries).find_map(|attempt| {
            let spot = match companion.filter(|_| attempt < tries / 2) {
                Some(beside) => {
                    let offset = Vec2::new(self.places.random(), self.places.random()) * 2.0 - 1.0;
                    let spot = beside + offset * (BESIDE_M + WIDENING_M * attempt as f32);
                    (area.region.contains(spot) && !walls.block(beside, spot)).then_some(spot)?
                }
                None => area.random_point(&mut self.places),
            };
            let room_m = radius_m + if attempt < TRIES_WITH_ELBOW_ROOM { ELBOW_ROOM_M } else { 0.0 };
            let has_room = || taken.is_free(layer, spot, room_m) && walls.clearance(spot, room_m) >= room_m;
            free_cell(spot, 0).unwrap_or_else(|| has_room().then_some(spot)).filter(|&spot| !is_blocked(spot))
        })
    }

    fn draw_physique(&mut self, DrawnBody { kind, radius_m }: DrawnBody, site: &Site) -> Physique {
        let kind = &self.crowd(site).kinds[kind];
        // All three speeds come from the same random numbers: whoever is quick on the level is quick on stairs.
        let same_draws = self.speeds.clone();
        let on_stairs = |speed: Distribution| draw(speed, &SPEED_M_S.cut(speed), &mut same_draws.clone());
        let speed_m_s = draw(kind.speed, &SPEED_M_S.cut(kind.speed), &mut self.speeds);
        Physique {
            radius_m,
            speed_m_s,
            stairs_up_m_s: kind.stairs_up.map_or(UPSTAIRS_SHARE * speed_m_s, on_stairs),
            stairs_down_m_s: kind.stairs_down.map_or(DOWNSTAIRS_SHARE * speed_m_s, on_stairs),
        }
    }

    fn draw_traits(&mut self, kind: usize, physique: &Physique, site: &Site, routes: &Routes, now_s: f64) -> Traits {
        let crowd = self.crowd(site);
        let kind = &crowd.kinds[kind];
        let alone_s = now_s.max(site.alarm_on_s(crowd.floor))
            + f64::from(draw(kind.delay, &TIME_S.cut(kind.delay), &mut self.delays));
        let unscaled = Traits {
            radius_m: physique.radius_m,
            ability: routes.ability(crowd.factors.radius_m(physique.radius_m), kind.uses_stairs),
            desired_speed_m_s: physique.speed_m_s,
            stairs_up_m_s: physique.stairs_up_m_s,
            stairs_down_m_s: physique.stairs_down_m_s,
            contest_weight: kind.contest_weight,
            uses_wheelchair: !kind.uses_stairs,
            has_a_passenger: false,
            notices: kind.notices,
            role: crowd.description.role,
            crowd: self.crowd as u32,
            sets_off_s: self.last.filter(|_| self.companions(crowd) > 0).map_or(alone_s, |last| last.sets_off_s),
        };
        unscaled.with(physique, site.scene().factors)
    }
}

pub(crate) fn spawn_crowds(world: &mut World, site: &Site, seed: Seed) {
    world.spawn_batch((0..site.crowds().len()).map(|crowd| {
        let purposes = [Purpose::Place, Purpose::Kind, Purpose::Radius, Purpose::Speed, Purpose::Delay, Purpose::Seat];
        let [places, kinds, radii, speeds, delays, seats] = purposes.map(|purpose| seed.stream(purpose, crowd as u64));
        EntryQueue {
            crowd,
            entered: 0,
            next: None,
            last: None,
            places,
            kinds,
            radii,
            speeds,
            delays,
            seats,
            last_seat: Some(0),
        }
    }));
}

pub(crate) fn enter_people(
    (site, routes, walls): (Res<Site>, Res<Routes>, Res<LiveWalls>),
    (clock, seed, mut events): (Res<Clock>, Res<Seed>, ResMut<Events>),
    (mut taken, mut commands): (Local<Occupancy>, Commands),
    mut crowds: Query<&mut EntryQueue>,
    people: Query<(&Position, &LayerId, &Traits), Without<OffTheFloor>>,
    hazards: Query<(&Hazard, &Footprint)>,
    sitters: Query<(&LayerId, &Seated)>,
) {
    if !crowds.iter().any(|queue| queue.is_due(&site, &clock)) {
        return;
    }
    taken.reset(&site, ELBOW_ROOM_M);
    for (position, &layer, traits) in &people {
        taken.add(layer, position.0, traits.radius_m);
    }
    let mut taken_seats: HashSet<(LayerId, usize)> =
        sitters.iter().map(|(&layer, seated)| (layer, seated.index)).collect();
    let tries = if clock.tick == 0 { TRIES_AT_START } else { TRIES_PER_STEP };
    // Fixed points first, so that the areas leave them free.
    for fixed_points in [true, false] {
        for mut queue in &mut crowds {
            let crowd = queue.crowd(&site);
            while matches!(crowd.start, StartPlaces::Points(_)) == fixed_points && queue.is_due(&site, &clock) {
                let drawn = queue.next_body(crowd);
                let is_blocked = |spot| {
                    hazards.iter().any(|(hazard, ground)| hazard.covers(ground, crowd.floor.into(), spot, &site))
                };
                let radius_m = site.scene().factors.radius_m(drawn.radius_m);
                let is_free = |own: usize| {
                    !taken_seats.contains(&(crowd.floor.into(), crowd.seats[own]))
                        && !is_blocked(crowd.beside_seats[own])
                };
                let seat = crowd.kinds[drawn.kind].uses_stairs.then(|| queue.find_seat(crowd, is_free)).flatten();
                let relief = &site.floor(crowd.floor).relief;
                let shuns_steps = !crowd.kinds[drawn.kind].uses_stairs && !relief.raised.is_empty();
                let mut room = |is_barred: &dyn Fn(Vec2) -> bool| {
                    queue.find_room((&site, &routes, &walls), radius_m, tries, &taken, is_barred)
                };
                let is_no_place_for_wheels = |spot: Vec2| is_blocked(spot) || relief.bars_wheels_at(spot);
                let standing =
                    || shuns_steps.then(|| room(&is_no_place_for_wheels)).flatten().or_else(|| room(&is_blocked));
                let Some(spot) = seat.map(|own| crowd.beside_seats[own]).or_else(standing) else { break };
                let physique = queue.draw_physique(drawn, &site);
                let traits = queue.draw_traits(drawn.kind, &physique, &site, &routes, clock.now_s());
                let (person, layer) = (PersonId(crowd.first_person.0 + queue.entered), LayerId::from(crowd.floor));
                let member = queue.group(person, &site);
                (queue.entered, queue.next, queue.last) =
                    (queue.entered + 1, None, Some(Companion { position: spot, sets_off_s: traits.sets_off_s }));

                let Traits { radius_m, desired_speed_m_s, sets_off_s, .. } = traits;
                events.record(
                    &clock,
                    Happening::Entered { person, profile: drawn.kind as u16, radius_m, desired_speed_m_s, sets_off_s },
                );
                let body = (
                    person,
                    layer,
                    Position(spot),
                    physique,
                    traits,
                    Velocity::default(),
                    Intent::default(),
                    Pressure::default(),
                    Knowledge::default(),
                    Dose::default(),
                );
                let mut entity = match crowd.direction {
                    Some(direction) => commands.spawn((body, Circling(direction))),
                    None => commands.spawn((
                        body,
                        Plan::default(),
                        Detours::default(),
                        first_route(crowd, &routes.sampler(layer, spot, traits.ability), &site),
                    )),
                };
                if let Some(seat) = seat.map(|own| crowd.seats[own]) {
                    taken_seats.insert((layer, seat));
                    entity.insert(Seated::on(seat));
                } else {
                    taken.add(layer, spot, traits.radius_m);
                }
                if traits.uses_wheelchair {
                    entity.insert(Wheelchair { last: spot });
                }
                if crowd.description.evacuation_chairs && !traits.uses_wheelchair {
                    entity.insert(EvacuationChair::AtThePost);
                }
                if site.scene().excitement.reaches(&crowd.description) {
                    entity.insert(Excited(crowd.description.excitement));
                }
                if let Some(member) = member {
                    entity.insert(member);
                }
                if let Some(agenda) =
                    Agenda::for_person(crowd, &traits, &site, || seed.occasion(Purpose::Agenda, person, 0))
                {
                    entity.insert(agenda);
                }
            }
        }
    }
}

fn first_route(crowd: &CrowdSite, from: &FieldSampler, site: &Site) -> Route {
    let unknown = crowd.knows.as_ref().map(|known| site.all_exits().without(known)).unwrap_or_default();
    let mut route = Route { unknown, assigned: crowd.exit, ..Route::default() };
    if crowd.leaves() {
        route.find_exits(from);
    }
    route
}
