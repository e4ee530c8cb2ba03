//! The forces on one person, by their cause. They come from the code that moves everyone.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use fearless_simd::dispatch;

use super::batch::{Batch, Scratch};
use super::bodies::{Bodies, MoverReadOnly};
use super::constants::Constants;
use super::forces;
use super::lanes::Simd;
use crate::sim::person::InStairwell;
use crate::sim::{PersonId, Site};

/// In newtons, in the plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Forces {
    /// Towards the velocity that the person wants.
    pub drive_n: Vec2,
    /// Repulsion, contact and friction from other people.
    pub people_n: Vec2,
    /// The same from walls and furniture.
    pub walls_n: Vec2,
}

pub(crate) fn forces_on(world: &World, person: PersonId) -> Option<Forces> {
    let site = Some(world.resource::<Site>()).filter(|site| site.scene().model.has_forces() && !site.is_measured())?;
    let mut people = world.try_query_filtered::<MoverReadOnly, Without<InStairwell>>()?;
    let (constants, mut bodies, mut batch) =
        (Constants::of(site, world.resource()), Bodies::default(), Batch::default());
    bodies.gather(people.contiguous_iter(world).ok()?, *world.resource(), site, &constants);
    let slot = bodies.slot_of(person)?;
    Some(dispatch!(world.resource::<Simd>().level(), simd => {
            batch.prepare(simd, slot, &bodies, world.resource(), &constants, &mut Scratch::default());
            let (block, around) = batch.first_block(&bodies);
            let [drive_n, people_n, walls_n] = forces::by_cause(simd, block, around, &constants);
    Forces { drive_n, people_n, walls_n }
        }))
}
