//! Keeps people who stand together in neighbouring rows of their table.
//!
//! Each thread then works on one part of the plan in every pass, and little has to travel between the caches of two
//! cores. People move to another table in sorted order, and next time back, so each keeps their entity.

use bevy::ecs::prelude::*;

use super::person::Position;
use crate::sim::common::{Clock, LayerId, PEOPLE_PER_TASK, RunBuilder, Slot, copied};

const EVERY_S: f64 = 20.0;
/// People are ranked in strips across the plan, as the force loops meet them.
const STRIP_M: f32 = 2.0;

/// It means nothing, but puts people into another table.
#[derive(Component, Clone)]
#[component(on_add = copied::<Self>)]
struct Regrouped;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The layer, the strip and the place along it.
    place: u64,
    entity: Entity,
}

/// For a model that shares a large crowd among threads.
pub(crate) fn regroup_large_crowds(run: &mut RunBuilder, people: u32) {
    if people as usize >= 2 * PEOPLE_PER_TASK {
        let is_due = |clock: Res<Clock>| clock.tick > 0 && clock.every(EVERY_S);
        run.add_systems(Slot::Started, regroup).add_systems(Slot::First, regroup.run_if(is_due));
    }
}

fn regroup(world: &mut World, people: &mut QueryState<(Entity, &LayerId, &Position)>, mut ranks: Local<Vec<Rank>>) {
    ranks.clear();
    ranks.extend(people.iter(world).map(|(entity, layer, &Position(here))| Rank {
        place: u64::from(layer.0) << 48 | u64::from((here.y / STRIP_M) as u16) << 32 | u64::from(here.x.to_bits()),
        entity,
    }));
    ranks.sort_unstable();
    let clock = world.resource::<Clock>();
    let marks = (clock.tick / clock.ticks_in(EVERY_S)).is_multiple_of(2);
    for rank in &*ranks {
        let mut person = world.entity_mut(rank.entity);
        _ = if marks { person.insert(Regrouped) } else { person.remove::<Regrouped>() };
    }
}
