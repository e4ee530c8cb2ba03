//! One step of everyone.
//!
//! It sorts the bodies by cell, lists each one's neighbours and walls, and then integrates the forces in several short
//! steps. Eight bodies make a block, and are worked on at once, one to a lane. A batch of blocks reads the old state of
//! all and writes only its own new state, so batches can run on any thread in any order.

use std::f32::consts::TAU;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use fearless_simd::dispatch;
use rayon::prelude::*;

use super::batch::{BODIES_PER_BATCH, Batch, Scratch};
use super::bodies::{Bodies, Motion, Mover, MoverReadOnly};
use super::constants::Constants;
use super::forces;
use crate::sim::agents::{OffTheFloor, VisitorPresence};
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, PerThread, PersonId, Simd, tables, tables_mut, whole_share};
use crate::sim::run::Simulation;
use crate::sim::site::Site;

type Movers<'w, 's> = Query<'w, 's, Mover, Without<OffTheFloor>>;

/// Buffers kept from step to step.
#[derive(Default)]
pub(super) struct Buffers {
    bodies: Bodies,
    batches: Vec<Batch>,
    next: Vec<Motion>,
    scratches: PerThread<Scratch>,
}

pub(super) fn integrate_forces(
    (site, walls, clock): (Res<Site>, Res<LiveWalls>, Res<Clock>),
    (simd, visitor): (Res<Simd>, Res<VisitorPresence>),
    mut buffers: Local<Buffers>,
    mut people: Movers,
) {
    let Buffers { bodies, batches, next, scratches } = &mut *buffers;
    let scratches = scratches.for_this_pool();
    let (constants, level, walls) = (&Constants::of(&site, &clock), simd.level(), &*walls);

    bodies.gather(tables(&people), *visitor, &site, constants);
    let in_use = bodies.len().div_ceil(BODIES_PER_BATCH);
    batches.resize_with(batches.len().max(in_use), Batch::default);
    next.resize(bodies.motions.len(), Motion::default());
    for substep in 0..constants.substeps {
        let tasks = batches[..in_use].par_iter_mut().zip(next.par_chunks_mut(BODIES_PER_BATCH));
        let tasks = tasks.with_min_len(whole_share(in_use, BODIES_PER_BATCH));
        tasks.enumerate().for_each_init(
            || scratches.own(),
            |scratch, (number, (batch, next))| {
                if substep == 0 {
                    let first = number * BODIES_PER_BATCH;
                    dispatch!(level, simd => batch.prepare(simd, first, bodies, walls, constants, scratch));
                }
                batch.integrate(level, bodies, walls, (constants, substep), &mut scratch.pairs, next);
            },
        );
        std::mem::swap(&mut bodies.motions, next);
    }
    scatter(bodies, batches, constants, &mut people);
}

/// Writes the new state back. The query meets people in the order in which they were gathered.
fn scatter(bodies: &Bodies, batches: &[Batch], constants: &Constants, people: &mut Movers) {
    let mut slots = bodies.index.slots();
    for mut table in tables_mut(people) {
        let slots = slots.split_off(..table.id.len()).expect("these people were gathered");
        let rows = (slots, &mut *table.position, &mut *table.velocity, &mut *table.pressure, &mut *table.last_look);
        rows.into_par_iter().with_min_len(whole_share(slots.len(), 1)).for_each(
            |(&slot, position, velocity, pressure, last_look)| {
                let slot = slot as usize;
                let outcome = batches[slot / BODIES_PER_BATCH].outcome(slot % BODIES_PER_BATCH);
                (position.0, velocity.0) = (bodies.motions[slot].position, bodies.motions[slot].velocity);
                pressure.latest_n_m = outcome.contact_n / (constants.substeps as f32 * TAU * outcome.radius_m);
                *last_look = outcome.last_look;
            },
        );
    }
}

/// The forces on one person by their cause, in newtons, in the plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Forces {
    /// Towards the velocity that the person wants.
    pub drive_n: Vec2,
    /// Repulsion, contact and friction from other people.
    pub people_n: Vec2,
    /// The same from walls and furniture.
    pub walls_n: Vec2,
}

impl Simulation {
    /// What pushes a person now, by the code that moves everyone. `None` under other models, and for someone in a shaft.
    pub(crate) fn forces_on(&self, person: PersonId) -> Option<Forces> {
        let (world, site) = (&self.world, self.site());
        let mut people = world.try_query_filtered::<MoverReadOnly, Without<OffTheFloor>>()?;
        let (constants, mut bodies, mut batch) =
            (Constants::of(site, world.resource()), Bodies::default(), Batch::default());
        bodies.gather(people.contiguous_iter(world).ok()?, *world.resource(), site, &constants);
        let slot = bodies.slot_of(person)?;
        let [drive_n, people_n, walls_n] = dispatch!(world.resource::<Simd>().level(), simd => {
            batch.prepare(simd, slot, &bodies, world.resource(), &constants, &mut Scratch::default());
            let (block, around) = batch.first_block(&bodies);
            forces::by_cause(simd, block, around, &constants)
        });
        Some(Forces { drive_n, people_n, walls_n })
    }
}
