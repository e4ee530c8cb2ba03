//! Copies the world of a run.
//!
//! Every component and resource that outlasts a step is listed here. A copy has its tables in another order, so no
//! result may depend on the order in which a query meets people.

use bevy::ecs::component::Mutable;
use bevy::ecs::prelude::*;
use bevy::ecs::schedule::ScheduleConfigs;
use bevy::ecs::system::ScheduleSystem;

use super::{
    DoorId, ExitId, FireId, Footprint, GateId, LayerId, PersonId, Simd, Site, agenda, blockages, clock, commands,
    departures, doors, ending, entries, events, exits, fire, groups, injury, knowledge, movement, obstacles, passages,
    person, random, regrouping, route, routes, visitor,
};

const RESOURCES: &[fn(&World, &mut World)] = &[
    resource::<Site>,
    resource::<Simd>,
    resource::<obstacles::ChangedLayers>,
    resource::<clock::Clock>,
    resource::<commands::CommandLog>,
    resource::<ending::Outlook>,
    resource::<events::Events>,
    resource::<exits::ExitSummary>,
    resource::<fire::Air>,
    resource::<fire::Fuel>,
    resource::<fire::Review>,
    resource::<groups::Groups>,
    resource::<injury::PeakPressure>,
    resource::<movement::Board>,
    resource::<routes::Routes>,
    resource::<knowledge::CommonKnowledge>,
    resource::<super::own_systems::OwnSystems>,
    resource::<random::Seed>,
    resource::<visitor::Visitor>,
];

/// What can be done with one type of component.
struct Kind {
    copy: fn(EntityRef, &mut EntityWorldMut),
    regroup: fn() -> ScheduleConfigs<ScheduleSystem>,
}

const COMPONENTS: &[Kind] = &[
    component::<DoorId>(),
    component::<ExitId>(),
    component::<FireId>(),
    component::<Footprint>(),
    component::<GateId>(),
    component::<LayerId>(),
    component::<PersonId>(),
    component::<agenda::Agenda>(),
    component::<blockages::Hazard>(),
    component::<doors::DoorState>(),
    component::<entries::Waiting>(),
    component::<exits::ExitState>(),
    component::<fire::Blaze>(),
    component::<fire::Burning>(),
    component::<fire::BurntOut>(),
    component::<fire::Ordeal>(),
    component::<groups::Member>(),
    component::<movement::Current>(),
    component::<route::Route>(),
    component::<knowledge::Heard>(),
    component::<obstacles::Obstacle>(),
    component::<person::InStairwell>(),
    component::<passages::StairwellState>(),
    component::<person::Circling>(),
    component::<person::Intent>(),
    component::<person::Physique>(),
    component::<person::Position>(),
    component::<person::Pressure>(),
    component::<person::Sidestep>(),
    component::<person::Traits>(),
    component::<person::Velocity>(),
];

pub(super) fn copy_of(world: &World) -> World {
    let mut copy = World::new();
    RESOURCES.iter().for_each(|resource| resource(world, &mut copy));
    // They name entities, and are noted afresh in each step.
    copy.init_resource::<departures::Arrivals>();
    for archetype in world.archetypes().iter() {
        for row in archetype.entities() {
            let original = world.entity(row.id());
            if !original.contains::<bevy::ecs::resource::IsResource>() {
                let mut twin = copy.spawn_empty();
                COMPONENTS.iter().for_each(|kind| (kind.copy)(original, &mut twin));
                assert_eq!(twin.archetype().component_count(), archetype.component_count(), "all are listed");
            }
        }
    }
    copy
}

fn resource<T: Resource + Clone>(from: &World, to: &mut World) {
    if let Some(resource) = from.get_resource::<T>() {
        to.insert_resource(resource.clone());
    }
}

/// Brings every component of people into the order of the rows that is planned.
pub(super) fn regrouping_systems() -> impl Iterator<Item = ScheduleConfigs<ScheduleSystem>> {
    COMPONENTS.iter().map(|kind| (kind.regroup)())
}

const fn component<T: Component<Mutability = Mutable> + Clone>() -> Kind {
    Kind {
        copy: |from, to| {
            if let Some(component) = from.get::<T>() {
                to.insert(component.clone());
            }
        },
        regroup: || regrouping::carry_out::<T>.into_configs(),
    }
}
