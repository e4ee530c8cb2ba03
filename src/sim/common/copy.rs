//! Copies the world of a run.
//!
//! Each component and resource names [`copied`] as its hook, and so tells its world how to copy it. The copy has the
//! same entities, but its tables in another order, so no result may depend on the order in which a query meets people.

use std::any::TypeId;

use bevy::ecs::entity::{Entity, EntityGeneration, EntityIndex};
use bevy::ecs::lifecycle::HookContext;
use bevy::ecs::prelude::*;
use bevy::ecs::resource::{IS_RESOURCE, Resource};
use bevy::ecs::world::DeferredWorld;
use bevy::platform::collections::HashMap;

/// For each type that the world has held.
#[derive(Resource, Default)]
struct Copiers(HashMap<TypeId, fn(EntityRef, &mut EntityWorldMut)>);

/// Write `#[component(on_add = copied::<Self>)]` on every component and resource of a run.
pub(crate) fn copied<T: Component + Clone>(mut world: DeferredWorld, _: HookContext) {
    if let Some(mut copiers) = world.get_resource_mut::<Copiers>() {
        copiers.0.insert(TypeId::of::<T>(), |from, to| {
            from.get::<T>().into_iter().for_each(|value| _ = to.insert(value.clone()))
        });
    }
}

/// A world that can be copied, or copied into.
pub(crate) fn empty_world() -> World {
    let mut world = World::new();
    world.init_resource::<Copiers>();
    world.init_resource::<Schedules>();
    world
}

/// Both must have started as an [`empty_world`]. It panics on a type without the hook, rather than leave that out.
pub(crate) fn copy_into(copy: &mut World, original: &World) {
    allocate_as(original, copy);
    let copiers = &original.resource::<Copiers>().0;
    for archetype in original.archetypes().iter() {
        for row in archetype.entities() {
            // What an empty world has is there already.
            let Ok(mut entity) = copy.spawn_empty_at(row.id()) else { continue };
            for &id in archetype.components().iter().filter(|&&id| id != IS_RESOURCE) {
                let copier = original.components().get_info(id).and_then(|info| copiers.get(&info.type_id()?));
                copier.expect("all state has the hook `copied`")(original.entity(row.id()), &mut entity);
            }
        }
    }
}

/// Makes the original's entities valid in the copy, and those that it has despawned invalid.
fn allocate_as(original: &World, copy: &mut World) {
    let entities = original.entities();
    let latest =
        (0..entities.len()).filter_map(EntityIndex::from_raw_u32).map(|index| entities.resolve_from_index(index));
    let is_used =
        |entity: &Entity| entities.contains_spawned(*entity) || entity.generation() != EntityGeneration::FIRST;
    let count = latest.rev().find(is_used).map_or(0, |last| last.index_u32() + 1);
    let mut free = Vec::new();
    for _ in copy.entities().count_spawned()..count {
        let mut entity = copy.entity_allocator().alloc();
        while entity != entities.resolve_from_index(entity.index()) {
            entity = copy.spawn_empty_at(entity).expect("it is allocated").despawn_no_free();
        }
        free.extend((!entities.contains_spawned(entity)).then_some(entity));
    }
    copy.entity_allocator_mut().free_many(&free);
}
