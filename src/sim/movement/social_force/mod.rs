//! The social force models, `Panic` and `SocialForce`.
//!
//! A step sorts the bodies by cell, lists each one's neighbours and walls, and then integrates the forces in several
//! short steps. Eight bodies make a block, and are worked on at once, one to a lane. A batch of blocks reads the old
//! state of all and writes only its own new state, so batches can run on any thread in any order.

mod batch;
mod bodies;
mod constants;
mod direction;
mod forces;
mod lanes;
mod nearby_walls;
mod neighbours;
mod pace;
#[cfg(any(test, feature = "view"))]
mod probe;
mod wall_guard;

use std::f32::consts::TAU;

use bevy::ecs::prelude::*;
use fearless_simd::dispatch;
use rayon::prelude::*;

pub(crate) use lanes::Simd;
#[cfg(any(test, feature = "view"))]
pub(crate) use probe::{Forces, forces_on};

use crate::sim::Site;
use crate::sim::clock::Clock;
use crate::sim::person::InStairwell;
use crate::sim::routes::Routes;
use crate::sim::threads::{tables, tables_mut, whole_share};
use crate::sim::visitor::Visitor;
use batch::{BODIES_PER_BATCH, Batch, Scratch};
use bodies::{Bodies, Motion, Mover};
use constants::Constants;
use forces::Pairs;

type Movers<'w, 's> = Query<'w, 's, Mover, Without<InStairwell>>;

/// Buffers kept from step to step.
#[derive(Default)]
pub(in crate::sim) struct Workspace {
    bodies: Bodies,
    batches: Vec<Batch>,
    next: Vec<Motion>,
}

pub(in crate::sim) fn social_force(
    (site, routes, clock): (Res<Site>, Res<Routes>, Res<Clock>),
    (simd, visitor): (Res<Simd>, Res<Visitor>),
    mut workspace: Local<Workspace>,
    mut people: Movers,
) {
    let Workspace { bodies, batches, next } = &mut *workspace;
    let (constants, level, routes) = (&Constants::of(&site, &clock), simd.level(), &*routes);

    bodies.gather(tables(&people), *visitor, &site, constants);
    let in_use = bodies.len().div_ceil(BODIES_PER_BATCH);
    batches.resize_with(batches.len().max(in_use), Batch::default);
    next.resize(bodies.motions.len(), Motion::default());
    for substep in 0..constants.substeps {
        let tasks = batches[..in_use].par_iter_mut().zip(next.par_chunks_mut(BODIES_PER_BATCH));
        let tasks = tasks.with_min_len(whole_share(in_use, BODIES_PER_BATCH));
        if substep == 0 {
            tasks.enumerate().for_each_init(Scratch::default, |scratch, (number, (batch, next))| {
                let first = number * BODIES_PER_BATCH;
                dispatch!(level, simd => batch.prepare(simd, first, bodies, routes, constants, scratch));
                batch.integrate(level, bodies, routes, constants, &mut scratch.pairs, next);
            });
        } else {
            tasks.for_each_init(Pairs::default, |pairs, (batch, next)| {
                batch.integrate(level, bodies, routes, constants, pairs, next)
            });
        }
        std::mem::swap(&mut bodies.motions, next);
    }
    scatter(bodies, batches, constants, &mut people);
}

/// Writes the new state back. The query meets people in the order in which they were gathered.
fn scatter(bodies: &Bodies, batches: &[Batch], constants: &Constants, people: &mut Movers) {
    let mut slots = bodies.index.slots();
    for mut table in tables_mut(people) {
        let slots = slots.split_off(..table.id.len()).expect("these people were gathered");
        let rows = (slots, &mut *table.position, &mut *table.velocity, &mut *table.pressure, &mut *table.sidestep);
        rows.into_par_iter().with_min_len(whole_share(slots.len(), 1)).for_each(
            |(&slot, position, velocity, pressure, sidestep)| {
                let slot = slot as usize;
                let outcome = batches[slot / BODIES_PER_BATCH].outcome(slot % BODIES_PER_BATCH);
                (position.0, velocity.0) = (bodies.motions[slot].position, bodies.motions[slot].velocity);
                pressure.latest_n_m = outcome.contact_n / (constants.substeps as f32 * TAU * outcome.radius_m);
                *sidestep = outcome.sidestep;
            },
        );
    }
}
