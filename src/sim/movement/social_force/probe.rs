//! The forces on one person, by their cause. They come from the code that moves everyone.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use fearless_simd::dispatch;

use super::block::Block;
use super::bodies::{Bodies, MoverReadOnly};
use super::constants::Constants;
use super::forces;
use super::neighbours::Neighbours;
use crate::sim::movement::Simd;
use crate::sim::movement::lanes::LANES;
use crate::sim::passages::InStairwell;
use crate::sim::{PersonId, Site};

/// In newtons, in the plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Forces {
    /// Towards the velocity that the person wants.
    pub drive_n: Vec2,
    /// Repulsion, contact and friction from other people.
    pub people_n: Vec2,
    /// The same from walls and furniture.
    pub walls_n: Vec2,
}

pub(in crate::sim) fn forces_on(world: &World, person: PersonId) -> Option<Forces> {
    let site = Some(world.resource::<Site>()).filter(|site| site.scene().model.has_forces() && !site.is_measured())?;
    let mut people = world.try_query_filtered::<MoverReadOnly, Without<InStairwell>>()?;
    let (constants, mut bodies, mut block) = (Constants::of(site), Bodies::default(), Block::default());
    bodies.gather(people.iter(world), *world.resource(), site, &constants);
    let slot = bodies.slot_of(person)?;
    let (first, lane) = (slot - slot % LANES, slot % LANES);
    Some(dispatch!(world.resource::<Simd>().level(), simd => {
        block.prepare(simd, first, &bodies, world.resource(), &constants, &mut Neighbours::default());
        forces::by_cause(simd, &block, &bodies.motions, &constants, lane)
    }))
}
