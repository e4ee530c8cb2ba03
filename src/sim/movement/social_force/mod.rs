//! The social force models, `Panic` and `SocialForce`.
//!
//! A step sorts the bodies by cell, lists each one's neighbours and walls, and then integrates the forces in several
//! short steps. Bodies are worked on in blocks of sixteen. A block reads the old state of all and writes only its own
//! new state, so blocks can run on any thread in any order.

mod block;
mod bodies;
mod constants;
mod forces;
mod neighbours;
mod probe;
mod steering;
mod wall_guard;

use bevy::ecs::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

pub use probe::Forces;
pub(in crate::sim) use probe::forces_on;

use super::Simd;
use super::lanes::LANES;
use crate::sim::Site;
use crate::sim::bits::set_bits;
use crate::sim::navigation::Routes;
use crate::sim::visitor::Visitor;
use block::Block;
use bodies::{Bodies, Motion, Movers};
use constants::Constants;
use neighbours::Neighbours;

/// Less work than this is not worth handing to another thread.
const BLOCKS_PER_TASK: usize = 8;
const TASKS_PER_THREAD_WHEN_INTEGRATING: usize = 6;

/// Buffers kept from step to step.
#[derive(Default)]
pub(in crate::sim) struct Workspace {
    bodies: Bodies,
    blocks: Vec<Block>,
    next: Vec<Motion>,
}

pub(in crate::sim) fn social_force(
    site: Res<Site>,
    routes: Res<Routes>,
    simd: Res<Simd>,
    visitor: Res<Visitor>,
    mut workspace: Local<Workspace>,
    mut people: Movers,
) {
    let Workspace { bodies, blocks, next } = &mut *workspace;
    let (constants, level) = (Constants::of(&site), simd.level());

    bodies.gather(people.iter(), *visitor, &site, &constants);
    blocks.resize_with(bodies.len().div_ceil(LANES), Block::default);
    prepare(level, blocks, bodies, &routes, &constants);
    next.resize(bodies.motions.len(), Motion::default());
    for _ in 0..constants.substeps {
        integrate(level, blocks, bodies, next, &routes, &constants);
        std::mem::swap(&mut bodies.motions, next);
    }
    bodies.scatter(&mut people, |slot| blocks[slot / LANES].contact_n.0[slot % LANES] / constants.substeps as f32);
}

fn prepare(level: Level, blocks: &mut [Block], bodies: &Bodies, routes: &Routes, constants: &Constants) {
    blocks.par_chunks_mut(BLOCKS_PER_TASK).enumerate().with_min_len(2).for_each(|(task, blocks)| {
        let mut neighbours = Neighbours::default();
        for (offset, block) in blocks.iter_mut().enumerate() {
            let first = (task * BLOCKS_PER_TASK + offset) * LANES;
            dispatch!(level, simd => block.prepare(simd, first, bodies, routes, constants, &mut neighbours));
        }
    });
}

fn integrate(
    level: Level,
    blocks: &mut [Block],
    bodies: &Bodies,
    next: &mut [Motion],
    routes: &Routes,
    constants: &Constants,
) {
    let tasks = blocks.par_chunks_mut(BLOCKS_PER_TASK).zip(next.par_chunks_mut(BLOCKS_PER_TASK * LANES));
    tasks.with_min_len(TASKS_PER_THREAD_WHEN_INTEGRATING).for_each(|(blocks, next)| {
        for (block, next) in blocks.iter_mut().zip(next.as_chunks_mut().0) {
            let too_near_a_wall =
                dispatch!(level, simd => forces::integrate(simd, block, &bodies.motions, constants, next));
            for lane in set_bits(too_near_a_wall) {
                let slot = block.first + lane;
                let walls = routes.walls(bodies.walker(slot).layer);
                next[lane] = wall_guard::keep_clear(
                    bodies.motions[slot].position,
                    next[lane].velocity,
                    constants.substep_s,
                    walls,
                );
            }
        }
    });
}
