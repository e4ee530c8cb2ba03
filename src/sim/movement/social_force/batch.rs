//! Some blocks of bodies, with all that they need for the short steps laid out lane by lane.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, mask32x8, u32x8};

use super::bodies::{Bodies, Manner, Motion};
use super::constants::{Constants, FAR_M, Foresight};
use super::forces::{self, Block, NeighbourRow, Pairs, Surroundings};
use super::lanes::{Column, LANES, VectorColumn, Vectors};
use super::nearby_walls::{self, Screen, WallRow};
use super::neighbours::{self, Eight, Gaze, LANE_NUMBERS, Lists};
use super::{direction, pace, wall_guard};
use crate::sim::bits::set_bits;
use crate::sim::person::Sidestep;
use crate::sim::prefetch::prefetch;
use crate::sim::routes::Routes;

const BLOCKS_PER_BATCH: usize = 16;
pub(super) const BODIES_PER_BATCH: usize = BLOCKS_PER_BATCH * LANES;
/// Room for these many rows in each block is set aside at once, so that a growing jam takes no fresh memory.
const USUAL_NEIGHBOUR_ROWS: usize = 16;
const USUAL_WALL_ROWS: usize = 8;

#[derive(Clone, Default)]
struct Member {
    block: Block,
    sidesteps: [Sidestep; LANES],
    neighbours: Range<usize>,
    walls: Range<usize>,
}

pub(super) struct Batch {
    members: Vec<Member>,
    neighbours: Vec<NeighbourRow>,
    walls: Vec<WallRow>,
    screens: Vec<Screen>,
}

/// What a step has come to for one body, besides its motion.
pub(super) struct Outcome {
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
}

impl Default for Batch {
    fn default() -> Self {
        Self {
            members: Vec::with_capacity(BLOCKS_PER_BATCH),
            neighbours: Vec::with_capacity(BLOCKS_PER_BATCH * USUAL_NEIGHBOUR_ROWS),
            walls: Vec::with_capacity(BLOCKS_PER_BATCH * USUAL_WALL_ROWS),
            screens: Vec::new(),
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
        routes: &Routes,
        constants: &Constants,
        scratch: &mut Scratch,
    ) {
        self.members.clear();
        self.neighbours.clear();
        self.walls.clear();
        for first in (first..bodies.len().min(first + BODIES_PER_BATCH)).step_by(LANES) {
            let (first_neighbour, first_wall) = (self.neighbours.len(), self.walls.len());
            nearby_walls::list((bodies, first), routes, constants, &mut self.walls, &mut self.screens);
            let own_slots = u32x8::load_array(simd, LANE_NUMBERS) + first as u32;
            let own = Eight::in_slots(simd, bodies, &own_slots.into());
            let manners: &[Manner; LANES] = bodies.manners[first..].first_chunk().expect("the arrays are padded");
            let mut sidesteps = [Sidestep(0); LANES];
            let desired_velocity = if let Some(foresight) = &constants.foresight {
                sidesteps = self.sidesteps(&own, manners, (bodies, first), constants, &mut scratch.seen);
                self.steer(&own, (manners, &sidesteps), (bodies, first), foresight, scratch)
            } else {
                neighbours::find(simd, (bodies, first, bodies.reach_m), None, Some(&mut scratch.felt));
                own.heading * column(manners, |manner| manner.desired_m_s).load(simd)
            };
            for row in 0..scratch.felt.rows() {
                let others = scratch.felt.row(row, &own, bodies, &self.screens);
                let touching_m = if constants.foresight.is_some() { others.passing_m } else { others.touching_m };
                self.neighbours.push(NeighbourRow {
                    slots: others.slots,
                    touching_m: Column::of(others.present.select(touching_m, f32x8::splat(simd, -FAR_M))),
                });
            }
            self.members.push(Member {
                block: Block {
                    first,
                    radius_m: Column::of(own.radius_m),
                    speed_limit_m_s: column(manners, |manner| manner.speed_limit_m_s),
                    heading: VectorColumn::of(own.heading),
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
        routes: &Routes,
        constants: &Constants,
        pairs: &mut Pairs,
        next: &mut [Motion],
    ) {
        dispatch!(level, simd => {
            // A copy cannot be changed by the stores in the loop, so what follows from it is worked out once.
            let constants = *constants;
            for (member, next) in self.members.iter_mut().zip(next.as_chunks_mut().0) {
                prefetch(member, 2);
                prefetch(next, 4);
                let around = Surroundings {
                    neighbours: &self.neighbours[member.neighbours.clone()],
                    walls: &self.walls[member.walls.clone()],
                    motions: &bodies.motions,
                };
                for lane in set_bits(forces::integrate(simd, &mut member.block, around, &constants, pairs, next)) {
                    let slot = member.block.first + lane;
                    let (position, walls) = (bodies.motions[slot].position, routes.walls(bodies.manners[slot].layer));
                    next[lane] = wall_guard::keep_clear(position, next[lane].velocity, constants.substep_s, walls);
                }
            }
        });
    }

    /// `body` counts from the batch's first.
    #[inline]
    pub fn outcome(&self, body: usize) -> Outcome {
        let (Member { block, sidesteps, .. }, lane) = (&self.members[body / LANES], body % LANES);
        Outcome { contact_n: block.contact_n.0[lane], radius_m: block.radius_m.0[lane], sidestep: sidesteps[lane] }
    }

    /// The batch's first block, and what acts on it.
    #[cfg(any(test, feature = "view"))]
    pub fn first_block<'a>(&'a self, bodies: &'a Bodies) -> (&'a Block, Surroundings<'a>) {
        let Member { block, neighbours, walls, .. } = &self.members[0];
        let (neighbours, walls) = (&self.neighbours[neighbours.clone()], &self.walls[walls.clone()]);
        (block, Surroundings { neighbours, walls, motions: &bodies.motions })
    }

    /// Those picked anew if this step is the one for it, and otherwise those picked last.
    #[inline(always)]
    fn sidesteps<S: Simd>(
        &self,
        own: &Eight<S>,
        manners: &[Manner; LANES],
        (bodies, first): (&Bodies, usize),
        constants: &Constants,
        seen: &mut Lists,
    ) -> [Sidestep; LANES] {
        let Some(foresight) = constants.foresight.as_ref().filter(|_| constants.sight_m > 0.0) else {
            return manners.each_ref().map(|manner| manner.sidestep);
        };
        let simd = own.radius_m.simd;
        let range_m = column(manners, |manner| if manner.desired_m_s > 0.0 { constants.sight_m } else { 0.0 });
        let gaze = Gaze { direction: VectorColumn::of(own.heading), range_m };
        neighbours::find(simd, (bodies, first, constants.sight_m), Some((&gaze, seen)), None);
        let desired_m_s = column(manners, |manner| manner.desired_m_s).load(simd);
        direction::choose(own, desired_m_s, (seen, bodies, &self.screens), foresight)
    }

    /// The velocities that the bodies want. On the way, it lists those whom they feel.
    #[inline(always)]
    fn steer<S: Simd>(
        &self,
        own: &Eight<S>,
        (manners, sidesteps): (&[Manner; LANES], &[Sidestep; LANES]),
        (bodies, first): (&Bodies, usize),
        foresight: &Foresight,
        Scratch { seen, felt }: &mut Scratch,
    ) -> Vectors<S> {
        let simd = own.radius_m.simd;
        let (mut turns, mut on_steps) = (VectorColumn::default(), 0);
        for lane in 0..LANES {
            turns.set(lane, direction::turn(sidesteps[lane]));
            on_steps |= u64::from(manners[lane].is_on_steps) << lane;
        }
        let turn = turns.load(simd);
        let direction = own.heading * turn.x + own.heading.perp() * turn.y;
        let gaze = Gaze { direction: VectorColumn::of(direction), range_m: column(manners, |manner| manner.heed_m) };
        neighbours::find(simd, (bodies, first, bodies.reach_m), Some((&gaze, seen)), Some(felt));
        let is_on_steps = mask32x8::from_bitmask(simd, on_steps);
        let allowed_m_s = pace::allowed_m_s(own, (direction, is_on_steps), (seen, bodies, &self.screens), foresight);
        // A wide sidestep is a slow one, or people would mill about behind a queue.
        direction * (allowed_m_s.min(column(manners, |manner| manner.desired_m_s).load(simd)) * turn.x)
    }
}

#[inline(always)]
fn column(manners: &[Manner; LANES], number: impl Fn(&Manner) -> f32) -> Column {
    let mut column = Column::default();
    column.0.iter_mut().zip(manners).for_each(|(lane, manner)| *lane = number(manner));
    column
}
