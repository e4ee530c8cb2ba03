//! People enter at their start points, or in their start areas as room appears.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use bevy::platform::collections::HashMap;

use super::clock::Clock;
use super::events::Events;
use super::navigation::Route;
use super::news::Heard;
use super::person::{Intent, Position, Pressure, Traits, Velocity};
use super::random::{Purpose, Seed, Stream, draw};
use super::site::{CrowdSite, StartArea, StartPlaces};
use super::{FloorId, Happening, PersonId, Site};
use crate::scene::{RADIUS_M, SPEED_M_S, TIME_S};

/// Random spots tried for one person: many at the start, and a few in each later step.
const TRIES_AT_START: u32 = 2000;
const TRIES_PER_STEP: u32 = 20;
/// The gap to others and to walls that the first tries insist on, so that nobody starts with a shove.
const ELBOW_ROOM_M: f32 = 0.1;
const TRIES_WITH_ELBOW_ROOM: u32 = 15;

/// The people of one crowd who have yet to enter.
#[derive(Component)]
pub(super) struct Waiting {
    crowd: usize,
    entered: u32,
    /// Drawn once and kept until there is room, so that small people do not jump the queue.
    next_radius_m: Option<f32>,
    places: Stream,
    radii: Stream,
    speeds: Stream,
    delays: Stream,
}

impl Waiting {
    pub fn crowd<'a>(&self, site: &'a Site) -> &'a CrowdSite {
        &site.crowds()[self.crowd]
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
}

pub(super) fn spawn_crowds(world: &mut World, site: &Site, seed: Seed) {
    world.spawn_batch((0..site.crowds().len()).map(|crowd| Waiting {
        crowd,
        entered: 0,
        next_radius_m: None,
        places: seed.stream(Purpose::Place, crowd as u64),
        radii: seed.stream(Purpose::Radius, crowd as u64),
        speeds: seed.stream(Purpose::Speed, crowd as u64),
        delays: seed.stream(Purpose::Delay, crowd as u64),
    }));
}

pub(super) fn enter(
    site: Res<Site>,
    clock: Res<Clock>,
    mut events: ResMut<Events>,
    mut taken: Local<Occupancy>,
    mut crowds: Query<&mut Waiting>,
    people: Query<(&Position, &FloorId, &Traits)>,
    mut commands: Commands,
) {
    if !crowds.iter().any(|waiting| waiting.is_due(&site, &clock)) {
        return;
    }
    taken.reset(2.0 * site.largest_radius_m() + ELBOW_ROOM_M);
    for (position, &floor, traits) in &people {
        taken.add(floor, position.0, traits.radius_m);
    }
    // Fixed points first, so that the areas leave them free.
    for fixed_points in [true, false] {
        for mut waiting in &mut crowds {
            let crowd = waiting.crowd(&site);
            while matches!(crowd.start, StartPlaces::Points(_)) == fixed_points && waiting.is_due(&site, &clock) {
                let person = PersonId(crowd.first_person.0 + waiting.entered);
                let Some((position, traits)) = admit(&mut waiting, &site, &clock, &taken) else { break };
                taken.add(crowd.floor, position.0, traits.radius_m);
                let route = Route::new(site.routes().exits_from(crowd.floor, position.0, traits.size), crowd.exit);
                let Traits { radius_m, desired_speed_m_s, .. } = traits;
                events.record(&clock, Happening::Entered { person, radius_m, desired_speed_m_s });
                let at_rest = (Velocity::default(), Intent::default(), Pressure::default(), Heard::default());
                commands.spawn((person, crowd.floor, position, traits, route, at_rest));
            }
        }
    }
}

/// The crowd's next person, if there is room.
fn admit(waiting: &mut Waiting, site: &Site, clock: &Clock, taken: &Occupancy) -> Option<(Position, Traits)> {
    let crowd = waiting.crowd(site);
    let Waiting { next_radius_m, radii, .. } = waiting;
    let radius_m = *next_radius_m.get_or_insert_with(|| draw(crowd.radius, &RADIUS_M.cut(crowd.radius), radii));
    let position = match &crowd.start {
        StartPlaces::Points(points) => points[waiting.entered as usize],
        StartPlaces::Area(area) => {
            let tries = if clock.tick == 0 { TRIES_AT_START } else { TRIES_PER_STEP };
            find_room(area, site, crowd.floor, radius_m, tries, taken, &mut waiting.places)?
        }
    };
    waiting.entered += 1;
    waiting.next_radius_m = None;
    let (speed, delay) = (crowd.description.speed, crowd.description.delay);
    let traits = Traits {
        radius_m,
        size: site.routes().size_class(radius_m),
        desired_speed_m_s: draw(speed, &SPEED_M_S.cut(speed), &mut waiting.speeds),
        sets_off_s: clock.now_s() + f64::from(draw(delay, &TIME_S.cut(delay), &mut waiting.delays)),
    };
    Some((Position(position), traits))
}

fn find_room(
    area: &StartArea,
    site: &Site,
    floor: FloorId,
    radius_m: f32,
    tries: u32,
    taken: &Occupancy,
    stream: &mut Stream,
) -> Option<Vec2> {
    (0..tries).find_map(|attempt| {
        let spot = area.random_point(stream);
        let room_m = radius_m + if attempt < TRIES_WITH_ELBOW_ROOM { ELBOW_ROOM_M } else { 0.0 };
        (taken.is_free(floor, spot, room_m) && site.floor(floor).walls.clearance(spot, room_m) >= room_m)
            .then_some(spot)
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    floor: FloorId,
    x: i32,
    y: i32,
}

struct Occupant {
    position: Vec2,
    radius_m: f32,
    earlier_in_cell: Option<u32>,
}

/// The ground that bodies take up. Unlike a sorted index, it can grow one body at a time.
#[derive(Default)]
pub(super) struct Occupancy {
    cell_m: f32,
    last_in_cell: HashMap<Cell, u32>,
    occupants: Vec<Occupant>,
}

impl Occupancy {
    fn reset(&mut self, cell_m: f32) {
        self.cell_m = cell_m;
        self.last_in_cell.clear();
        self.occupants.clear();
    }

    fn cell(&self, floor: FloorId, position: Vec2) -> Cell {
        let cell = (position / self.cell_m).as_ivec2();
        Cell { floor, x: cell.x, y: cell.y }
    }

    fn add(&mut self, floor: FloorId, position: Vec2, radius_m: f32) {
        let earlier_in_cell = self.last_in_cell.insert(self.cell(floor, position), self.occupants.len() as u32);
        self.occupants.push(Occupant { position, radius_m, earlier_in_cell });
    }

    fn is_free(&self, floor: FloorId, position: Vec2, radius_m: f32) -> bool {
        let Cell { x, y, .. } = self.cell(floor, position);
        let occupant = |index: u32| &self.occupants[index as usize];
        (y - 1..=y + 1)
            .flat_map(|y| (x - 1..=x + 1).map(move |x| Cell { floor, x, y }))
            .filter_map(|cell| self.last_in_cell.get(&cell))
            .flat_map(|&last| std::iter::successors(Some(occupant(last)), |other| other.earlier_in_cell.map(occupant)))
            .all(|other| other.position.distance(position) >= radius_m + other.radius_m)
    }
}
