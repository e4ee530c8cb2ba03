//! People who have reached their exit leave by it, in the order in which they arrived.

use bevy::ecs::prelude::*;
use rand::RngExt;

use super::status::{ExitState, ExitStatus};
use crate::sim::agents::{OffTheFloor, Position, Traits};
use crate::sim::common::{
    Clock, Events, ExitId, GateId, Happening, PersonId, Purpose, ROWS_AHEAD, RowFilter, Seed, copied, prefetch,
    tables_mut,
};
use crate::sim::environment::Dose;
use crate::sim::navigation::{GateState, GateStates, Route, Routes};
use crate::sim::site::Site;

/// Someone who stands at a gate.
#[derive(Clone)]
pub(crate) struct Arrival {
    gate: GateId,
    tick: u64,
    /// Decides among those who arrived in the same step: the lowest goes first.
    lot: f32,
    pub person: PersonId,
    pub entity: Entity,
}

#[derive(Resource, Clone, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Arrivals(Vec<Arrival>);

impl Arrivals {
    /// Gives someone's turn to another.
    pub fn hand_over(&mut self, from: Entity, to: Entity, person: PersonId) {
        let own = self.0.iter_mut().filter(|arrival| arrival.entity == from);
        own.for_each(|arrival| (arrival.entity, arrival.person) = (to, person));
    }

    /// Those at one gate, first come first.
    pub fn at(&self, gate: GateId) -> impl Iterator<Item = &Arrival> {
        self.0[self.0.partition_point(|arrival| arrival.gate < gate)..]
            .iter()
            .take_while(move |arrival| arrival.gate == gate)
    }
}

type Walker<'a> = (Entity, &'a PersonId, &'a Position, &'a Traits, &'a mut Route);

pub(crate) fn note_arrivals(
    (routes, gates): (Res<Routes>, Res<GateStates>),
    clock: Res<Clock>,
    seed: Res<Seed>,
    mut arrivals: ResMut<Arrivals>,
    mut filter: Local<RowFilter<bool>>,
    mut people: Query<Walker, Without<OffTheFloor>>,
) {
    arrivals.0.clear();
    let now_s = clock.now_s();
    for (entities, ids, positions, traits, mut plans) in tables_mut(&mut people) {
        // Those who are at their gate, and those who were.
        let is_at_the_gate = |row: usize| {
            let (route, traits): (&Route, &Traits) = (&plans[row], &traits[row]);
            prefetch(route, ROWS_AHEAD);
            prefetch(traits, ROWS_AHEAD);
            let gate = route.gate.filter(|_| now_s >= traits.sets_off_s || route.errand.is_some())?;
            let is_there = routes.is_at(gate, positions[row].0, traits.radius_m) && gates.get(gate) == GateState::Open;
            (is_there || route.arrived_tick.is_some()).then_some(is_there)
        };
        filter.run(ids.len(), is_at_the_gate);
        for (row, is_there) in filter.found() {
            let (route, person) = (&mut plans[row], ids[row]);
            route.arrived_tick = is_there.then(|| route.arrived_tick.unwrap_or(clock.tick));
            let (Some(gate), Some(tick)) = (route.gate, route.arrived_tick) else { continue };
            // The least of several exponential draws falls to each in proportion to its rate.
            let lot = -libm::logf(1.0 - seed.occasion(Purpose::Contest, person, tick).random::<f32>())
                / traits[row].contest_weight;
            arrivals.0.push(Arrival { gate, tick, lot, person, entity: entities[row] });
        }
    }
    arrivals.0.sort_unstable_by(|a, b| {
        (a.gate, a.tick).cmp(&(b.gate, b.tick)).then(a.lot.total_cmp(&b.lot)).then(a.person.cmp(&b.person))
    });
}

pub(crate) fn depart(
    site: Res<Site>,
    clock: Res<Clock>,
    arrivals: Res<Arrivals>,
    mut events: ResMut<Events>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
    people: Query<(&Position, &Dose)>,
    mut commands: Commands,
) {
    for (&exit, mut state) in exits.iter_mut().filter(|(_, state)| state.status == ExitStatus::Open) {
        let seats_left = state.seats_left(site.exit(exit)).map_or(usize::MAX, |seats| seats as usize);
        for arrival in arrivals.at(exit.into()).take(seats_left) {
            if site.exit_rate_per_s(exit).is_some_and(|per_s| !state.turnstile.admits(per_s, &clock)) {
                break;
            }
            let Ok((&Position(position), dose)) = people.get(arrival.entity) else { continue };
            state.count += 1;
            events.record(&clock, Happening::Left { person: arrival.person, exit, position, dose: dose.fed() });
            commands.entity(arrival.entity).despawn();
        }
    }
}
