//! Some blocks of bodies, with all that they need for the short steps laid out lane by lane.

use std::ops::Range;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8};

use super::bodies::{Bodies, LastLook, Motion};
use super::constants::{Constants, FAR_M};
use super::forces;
use super::forces::{Block, NeighbourRow, Neighbourhood, Pairs};
use super::lanes::{Column, LANES, VectorColumn, Vectors};
use super::look_ahead::{choose_directions, desired_velocity};
use super::neighbours::{Lists, Vicinity};
use super::walls::{Occluder, WallRow, keep_clear, list_walls};
use crate::geometry::NearbyWalls;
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
    looks: [LastLook; LANES],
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
    pub last_look: LastLook,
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
        // Looked up for all first, so that all wait for their memory at once.
        let slots = first..bodies.len().min(first + BODIES_PER_BATCH);
        let mut nearby = [NearbyWalls::default(); BODIES_PER_BATCH];
        for (nearby, slot) in nearby.iter_mut().zip(slots.clone()) {
            *nearby = live.on(bodies.parameters[slot].layer).around_point(bodies.motions[slot].position);
            nearby.first_entry().into_iter().for_each(|entry| [0, 8].into_iter().for_each(|on| prefetch(entry, on)));
        }
        for (first, nearby) in slots.step_by(LANES).zip(nearby.chunks(LANES)) {
            let (first_neighbour, first_wall) = (self.neighbours.len(), self.walls.len());
            list_walls(simd, (bodies, first), nearby, constants, &mut self.walls, &mut self.occluders);
            let vicinity = Vicinity::new(simd, bodies, first, &self.occluders);
            let mut looks = [LastLook::default(); LANES];
            let desired_velocity = if let Some(look_ahead) = &constants.look_ahead {
                looks.iter_mut().zip(vicinity.parameters).for_each(|(look, own)| *look = own.last_look);
                if constants.sight_m > 0.0 {
                    choose_directions(
                        &vicinity,
                        look_ahead,
                        constants.is_a_look_for_all,
                        &mut scratch.seen,
                        &mut looks,
                    );
                }
                desired_velocity(&vicinity, &mut looks, look_ahead, &mut scratch.seen, &mut scratch.felt)
            } else {
                vicinity.find(None, Some(&mut scratch.felt));
                vicinity.own.heading * vicinity.desired_m_s()
            };
            // The narrowest that any gap is expected to get within the step. Those who look ahead adapt too quickly
            // for long kicks, and have few short steps as it is.
            let (own, looks_ahead) = (&vicinity.own, constants.look_ahead.is_some());
            let mut gap_m = f32x8::splat(simd, if looks_ahead { 0.0 } else { FAR_M });
            for row in self.walls[first_wall..].iter().filter(|_| !looks_ahead) {
                let (.., apart) = row.offsets(own.position);
                gap_m = gap_m.min(narrowest_m(apart, own.velocity, constants.step_s) - own.radius_m);
            }
            for row in 0..scratch.felt.rows() {
                let others = vicinity.row(&scratch.felt, row);
                let touching_m = if looks_ahead { others.passing_m } else { others.touching_m };
                let touching_m = others.present.select(touching_m, f32x8::splat(simd, -FAR_M));
                if !looks_ahead {
                    let closing = others.velocity - own.velocity;
                    gap_m = gap_m.min(narrowest_m(others.offset, closing, constants.step_s) - touching_m);
                }
                self.neighbours.push(NeighbourRow { slots: others.slots, touching_m: Column::of(touching_m) });
            }
            self.blocks.push(BlockRows {
                block: Block {
                    first,
                    radius_m: Column::of(vicinity.own.radius_m),
                    speed_limit_m_s: vicinity.column(|parameters| parameters.speed_limit_m_s),
                    heading: VectorColumn::of(vicinity.own.heading),
                    desired_velocity: VectorColumn::of(desired_velocity),
                    kick_substeps: Column::of(constants.kicks.substeps_at(gap_m)),
                    contact_n: Column::default(),
                },
                looks,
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
        (constants, substep): (&Constants, u32),
        pairs: &mut Pairs,
        next: &mut [Motion],
    ) {
        dispatch!(level, simd => {
            // A copy cannot be changed by the stores in the loop, so what follows from it is worked out once.
            let (constants, longest_due) = (*constants, constants.kicks.longest_due(substep));
            for (rows, next) in self.blocks.iter_mut().zip(next.as_chunks_mut().0) {
                prefetch(rows, 2);
                prefetch(next, 4);
                let around = rows.surroundings(&self.neighbours, &self.walls, bodies);
                let near_walls = forces::integrate(simd, &mut rows.block, around, &constants, longest_due, pairs, next);
                for lane in set_bits(near_walls) {
                    let slot = rows.block.first + lane;
                    let (position, walls) = (bodies.motions[slot].position, live.on(bodies.parameters[slot].layer));
                    let kick_s = rows.block.kick_substeps.0[lane] * constants.substep_s;
                    let velocity = keep_clear(position, next[lane].velocity, kick_s, walls);
                    next[lane] = Motion { position: position + velocity * constants.substep_s, velocity };
                }
            }
        });
    }

    /// `body` counts from the batch's first.
    #[inline]
    pub fn outcome(&self, body: usize) -> BodyResult {
        let (BlockRows { block, looks, .. }, lane) = (&self.blocks[body / LANES], body % LANES);
        BodyResult { contact_n: block.contact_n.0[lane], radius_m: block.radius_m.0[lane], last_look: looks[lane] }
    }

    /// The batch's first block, and what acts on it.
    pub fn first_block<'a>(&'a self, bodies: &'a Bodies) -> (&'a Block, Neighbourhood<'a>) {
        let rows = &self.blocks[0];
        (&rows.block, rows.surroundings(&self.neighbours, &self.walls, bodies))
    }
}

/// No more than the least length of an offset that changes at this velocity for so long.
#[inline(always)]
fn narrowest_m<S: Simd>(offset: Vectors<S>, velocity: Vectors<S>, time_s: f32) -> f32x8<S> {
    let length_m = offset.length().max(1e-6);
    length_m + offset.dot(velocity).min(0.0) * time_s / length_m
}
