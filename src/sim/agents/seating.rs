//! People on seats and in beds: getting up, and sidling along a row.
//!
//! Whoever sits takes up no floor. Their position is the spot on which they will stand.

use bevy::ecs::prelude::*;

use super::occupancy::Occupancy;
use super::person::{Intent, OffTheFloor, Position, Traits};
use crate::scene::{Seat, SeatKind};
use crate::sim::building::{LiveWalls, Obstacle};
use crate::sim::common::{Clock, LayerId, PersonId, copied};
use crate::sim::navigation::Routes;
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 0.25;
/// Whoever has waited this long for their own spot takes another nearby.
const PATIENCE_S: f64 = 5.0;

#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Seated {
    /// Among the seats of the person's floor.
    pub index: usize,
    rising_since_s: Option<f64>,
}

impl Seated {
    pub fn on(index: usize) -> impl Bundle {
        (Self { index, rising_since_s: None }, OffTheFloor)
    }

    pub fn seat<'a>(&self, layer: LayerId, site: &'a Site) -> &'a Seat {
        &site.floor(site.layer(layer).floor).seating.seats[self.index]
    }

    /// From 0 while they sit to 1 once they stand.
    pub fn risen(&self, seat: &Seat, now_s: f64) -> f32 {
        let takes_s = if seat.kind == SeatKind::Bed { 4.0 } else { 1.5 };
        self.rising_since_s.map_or(0.0, |since_s| ((now_s - since_s) / takes_s).min(1.0) as f32)
    }
}

type Sitter<'a> = (Entity, &'a PersonId, &'a LayerId, &'a Traits, &'a mut Position, &'a mut Seated);

/// Buffers kept from one look to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    due: Vec<(PersonId, Entity)>,
    taken: Occupancy,
}

pub(crate) fn get_up(
    (site, routes, walls, clock): (Res<Site>, Res<Routes>, Res<LiveWalls>, Res<Clock>),
    mut buffers: Local<Buffers>,
    mut sitters: Query<Sitter, (With<OffTheFloor>, Without<Obstacle>)>,
    walkers: Query<(&LayerId, &Position, &Traits), Without<OffTheFloor>>,
    mut commands: Commands,
) {
    let (Buffers { due, taken }, now_s) = (&mut *buffers, clock.now_s());
    due.clear();
    if clock.every(LOOK_EVERY_S) {
        let ready = sitters.iter().filter(|(_, _, _, traits, ..)| traits.sets_off_s <= now_s);
        due.extend(ready.map(|(entity, &person, ..)| (person, entity)));
    }
    if due.is_empty() {
        return;
    }
    due.sort_unstable();
    taken.reset(&site, 0.0);
    walkers.iter().for_each(|(&layer, position, traits)| taken.add(layer, position.0, traits.radius_m));
    for &(_, entity) in &*due {
        let Ok((_, _, &layer, traits, mut position, mut seated)) = sitters.get_mut(entity) else { continue };
        let (spot, walls) = (position.0, walls.on(layer));
        let is_impatient = now_s > traits.sets_off_s + PATIENCE_S;
        let own = || taken.room_at(&[spot], layer, traits.radius_m, (&site, &routes, walls));
        let nearby = || taken.nearest_room(spot, layer, traits.radius_m, walls);
        let spot = match site.model() {
            model if model.cells().is_some() => own(),
            model if model.has_hard_bodies() => nearby(),
            _ => own().or_else(|| is_impatient.then(nearby)?),
        };
        let Some(spot) = spot else { continue };
        taken.add(layer, spot, traits.radius_m);
        (position.0, seated.rising_since_s) = (spot, Some(now_s));
        commands.entity(entity).remove::<OffTheFloor>();
    }
}

type Walker<'a> = (Entity, &'a LayerId, &'a Position, Option<&'a Seated>, &'a mut Intent);

/// Nobody walks before they stand, or at full speed in a seatway.
pub(crate) fn slow_among_seats(
    (site, clock): (Res<Site>, Res<Clock>),
    mut people: Query<Walker, (Without<OffTheFloor>, Without<Obstacle>)>,
    mut commands: Commands,
) {
    for (entity, &layer, position, seated, mut intent) in &mut people {
        if let Some(seated) = seated {
            *intent = Intent::default();
            if seated.risen(seated.seat(layer, &site), clock.now_s()) >= 1.0 {
                commands.entity(entity).remove::<Seated>();
            }
        } else if let Some(seatway) = site.building().seatway_at(layer, position.0) {
            intent.speed_m_s *= seatway.pace;
        }
    }
}
