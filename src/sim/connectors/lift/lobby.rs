//! Who waits for which lift, and in what order.

use bevy::ecs::prelude::*;

use crate::sim::agents::{Intent, OffTheFloor, Traits};
use crate::sim::common::{GateId, PersonId, copied};
use crate::sim::navigation::{GateStates, Route};

/// Whoever is further from the door is not yet in its queue.
const QUEUE_M: f32 = 12.0;
const PLACES_OF_A_WHEELCHAIR: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub gate: GateId,
    pub distance_m: f32,
    person: PersonId,
    pub entity: Entity,
    /// In a car.
    pub places: u32,
    /// With whoever they have in a chair.
    pub people: u32,
}

/// By gate, and then from the front.
#[derive(Resource, Clone, Default)]
#[component(on_add = copied::<Self>)]
pub(super) struct Lobbies(Vec<Waiter>);

impl Lobbies {
    pub fn at(&self, gate: Option<GateId>) -> &[Waiter] {
        let from_the_first = &self.0[self.0.partition_point(|waiter| Some(waiter.gate) < gate)..];
        &from_the_first[..from_the_first.partition_point(|waiter| Some(waiter.gate) == gate)]
    }

    pub fn remove(&mut self, entity: Entity) {
        self.0.retain(|waiter| waiter.entity != entity);
    }
}

/// What someone takes up in a car that is large enough.
pub(super) fn places_of(traits: &Traits) -> u32 {
    if traits.uses_wheelchair || traits.has_a_passenger { PLACES_OF_A_WHEELCHAIR } else { 1 }
}

pub(super) fn line_up(
    gates: Res<GateStates>,
    mut lobbies: ResMut<Lobbies>,
    people: Query<(Entity, &PersonId, &Traits, &Route, &Intent), Without<OffTheFloor>>,
) {
    lobbies.0.clear();
    for (entity, &person, traits, route, intent) in &people {
        let is_near = route.distance_m < QUEUE_M && (intent.is_en_route || route.waits_at_the_gate());
        if let Some(gate) = route.gate.filter(|&gate| is_near && gates.service(gate).is_some()) {
            let (places, people) = (places_of(traits), 1 + u32::from(traits.has_a_passenger));
            lobbies.0.push(Waiter { gate, distance_m: route.distance_m, person, entity, places, people });
        }
    }
    lobbies.0.sort_unstable_by(|a, b| {
        a.gate.cmp(&b.gate).then(a.distance_m.total_cmp(&b.distance_m)).then(a.person.cmp(&b.person))
    });
}
