//! People who have reached their exit leave by it, in the order in which they arrived.

use bevy::ecs::prelude::*;

use super::clock::Clock;
use super::events::Events;
use super::exits::ExitState;
use super::navigation::Route;
use super::person::{Position, Traits};
use super::{ExitId, ExitStatus, Happening, PersonId, Site};

/// Someone who stands at an exit.
pub(super) struct Arrival {
    exit: ExitId,
    tick: u64,
    person: PersonId,
    entity: Entity,
}

#[derive(Resource, Default)]
pub(super) struct Arrivals(Vec<Arrival>);

pub(super) fn note_arrivals(
    site: Res<Site>,
    clock: Res<Clock>,
    mut arrivals: ResMut<Arrivals>,
    mut people: Query<(Entity, &PersonId, &Position, &Traits, &mut Route)>,
) {
    arrivals.0.clear();
    let now_s = clock.now_s();
    for (entity, &person, position, traits, mut route) in &mut people {
        let Some(exit) = route.exit.filter(|_| now_s >= traits.sets_off_s) else { continue };
        if site.has_reached(exit, position.0, traits.radius_m) {
            let tick = *route.arrived_tick.get_or_insert(clock.tick);
            arrivals.0.push(Arrival { exit, tick, person, entity });
        } else if route.arrived_tick.is_some() {
            route.arrived_tick = None;
        }
    }
    arrivals.0.sort_unstable_by_key(|arrival| (arrival.exit, arrival.tick, arrival.person));
}

pub(super) fn depart(
    site: Res<Site>,
    clock: Res<Clock>,
    arrivals: Res<Arrivals>,
    mut events: ResMut<Events>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    for (&exit, mut state) in exits.iter_mut().filter(|(_, state)| state.status == ExitStatus::Open) {
        let limits = site.exit(exit);
        let seats_left = limits.capacity.map_or(usize::MAX, |seats| (seats - state.count) as usize);
        let queue = &arrivals.0[arrivals.0.partition_point(|arrival| arrival.exit < exit)..];
        for arrival in queue.iter().take_while(|arrival| arrival.exit == exit).take(seats_left) {
            if let Some(per_s) = limits.boarding_rate_per_s {
                if now_s <= state.next_boarding_s {
                    break;
                }
                // Counted from the turn's own start, so the rate does not depend on the step; idle time is not saved up.
                state.next_boarding_s = state.next_boarding_s.max(now_s - clock.step_s) + 1.0 / per_s;
            }
            state.count += 1;
            events.record(&clock, Happening::Left { person: arrival.person, exit });
            commands.entity(arrival.entity).despawn();
        }
    }
}
