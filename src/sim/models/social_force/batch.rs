//! Some blocks of bodies, with all that they need for the short steps laid out lane by lane.

use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8};

use super::bodies::{Bodies, Motion, Sidestep};
use super::constants::{Constants, FAR_M};
use super::forces;
use super::forces::{Block, NeighbourRow, Neighbourhood, Pairs};
use super::lanes::{Column, LANES, VectorColumn};
use super::look_ahead::{choose_directions, desired_velocity};
use super::neighbours::{Lists, Vicinity};
use super::walls::{Occluder, WallRow, keep_clear, list_walls};
use crate::sim::building::LiveWalls;
use crate::sim::common::{prefetch, set_bits};

const BLOCKS_PER_BATCH: usize = 16;
pub(super) const BODIES_PER_BATCH: usize = BLOCKS_PER_BATCH * LANES;
/// Room for these many rows in each block is set aside at once, so that a growing jam takes no fresh memory.
const USUAL_NEIGHBOUR_ROWS: usize = 16;
const USUAL_WALL_ROWS: usize = 8;

#[derive(Clone, Default)]
struct BlockRows {
    block: Block,
    sidesteps: [Sidestep; LANES],
    neighbours: Range<usize>,
    walls: Range<usize>,
}

impl BlockRows {
    /// Its own part of its batch's rows.
    #[inline(always)]
    fn surroundings<'a>(
        &self,
        neighbours: &'a [NeighbourRow],
        walls: &'a [WallRow],
        bodies: &'a Bodies,
    ) -> Neighbourhood<'a> {
        Neighbourhood {
            neighbours: &neighbours[self.neighbours.clone()],
            walls: &walls[self.walls.clone()],
            motions: &bodies.motions,
        }
    }
}

pub(super) struct Batch {
    blocks: Vec<BlockRows>,
    neighbours: Vec<NeighbourRow>,
    walls: Vec<WallRow>,
    occluders: Vec<Occluder>,
}

/// What a step has come to for one body, besides its motion.
pub(super) struct BodyResult {
    /// Summed over the short steps.
    pub contact_n: f32,
    pub radius_m: f32,
    pub sidestep: Sidestep,
}

/// What one thread needs while it prepares a block.
#[derive(Default)]
pub(super) struct Scratch {
    seen: Lists,
    felt: Lists,
    pub pairs: Pairs,
}

impl Default for Batch {
    fn default() -> Self {
        Self {
            blocks: Vec::with_capacity(BLOCKS_PER_BATCH),
            neighbours: Vec::with_capacity(BLOCKS_PER_BATCH * USUAL_NEIGHBOUR_ROWS),
            walls: Vec::with_capacity(BLOCKS_PER_BATCH * USUAL_WALL_ROWS),
            occluders: Vec::new(),
        }
    }
}

impl Batch {
    /// Takes on the bodies from this slot on.
    #[inline(always)]
    pub fn prepare<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        bodies: &Bodies,
        live: &LiveWalls,
        constants: &Constants,
        scratch: &mut Scratch,
    ) {
        self.blocks.clear();
        self.neighbours.clear();
        self.walls.clear();
        for first in (first..bodies.len().min(first + BODIES_PER_BATCH)).step_by(LANES) {
            let (first_neighbour, first_wall) = (self.neighbours.len(), self.walls.len());
            list_walls(bodies, first, live, constants, &mut self.walls, &mut self.occluders);
            let vicinity = Vicinity::new(simd, bodies, first, &self.occluders);
            let mut sidesteps = vicinity.parameters.each_ref().map(|parameters| parameters.sidestep);
            let desired_velocity = if let Some(look_ahead) = &constants.look_ahead {
                if constants.sight_m > 0.0 {
                    sidesteps = choose_directions(&vicinity, look_ahead, &mut scratch.seen);
                }
                desired_velocity(&vicinity, &sidesteps, look_ahead, &mut scratch.seen, &mut scratch.felt)
            } else {
                vicinity.find(bodies.reach_m, None, Some(&mut scratch.felt));
                vicinity.own.heading * vicinity.desired_m_s()
            };
            for row in 0..scratch.felt.rows() {
                let others = vicinity.row(&scratch.felt, row);
                let touching_m = if constants.look_ahead.is_some() { others.passing_m } else { others.touching_m };
                self.neighbours.push(NeighbourRow {
                    slots: others.slots,
                    touching_m: Column::of(others.present.select(touching_m, f32x8::splat(simd, -FAR_M))),
                });
            }
            self.blocks.push(BlockRows {
                block: Block {
                    first,
                    radius_m: Column::of(vicinity.own.radius_m),
                    speed_limit_m_s: vicinity.column(|parameters| parameters.speed_limit_m_s),
                    heading: VectorColumn::of(vicinity.own.heading),
                    desired_velocity: VectorColumn::of(desired_velocity),
                    contact_n: Column::default(),
                },
                sidesteps,
                neighbours: first_neighbour..self.neighbours.len(),
                walls: first_wall..self.walls.len(),
            });
        }
    }

    /// Takes one short step. `next` starts at the batch's first slot.
    pub fn integrate(
        &mut self,
        level: Level,
        bodies: &Bodies,
        live: &LiveWalls,
        constants: &Constants,
        pairs: &mut Pairs,
        next: &mut [Motion],
    ) {
        dispatch!(level, simd => {
            // A copy cannot be changed by the stores in the loop, so what follows from it is worked out once.
            let constants = *constants;
            for (rows, next) in self.blocks.iter_mut().zip(next.as_chunks_mut().0) {
                prefetch(rows, 2);
                prefetch(next, 4);
                let around = rows.surroundings(&self.neighbours, &self.walls, bodies);
                for lane in set_bits(forces::integrate(simd, &mut rows.block, around, &constants, pairs, next)) {
                    let slot = rows.block.first + lane;
                    let (position, walls) = (bodies.motions[slot].position, live.on(bodies.parameters[slot].layer));
                    next[lane] = keep_clear(position, next[lane].velocity, constants.substep_s, walls);
                }
            }
        });
    }

    /// `body` counts from the batch's first.
    #[inline]
    pub fn outcome(&self, body: usize) -> BodyResult {
        let (BlockRows { block, sidesteps, .. }, lane) = (&self.blocks[body / LANES], body % LANES);
        BodyResult { contact_n: block.contact_n.0[lane], radius_m: block.radius_m.0[lane], sidestep: sidesteps[lane] }
    }

    /// The batch's first block, and what acts on it.
    pub fn first_block<'a>(&'a self, bodies: &'a Bodies) -> (&'a Block, Neighbourhood<'a>) {
        let rows = &self.blocks[0];
        (&rows.block, rows.surroundings(&self.neighbours, &self.walls, bodies))
    }
}
