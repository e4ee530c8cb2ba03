//! Sixteen bodies, with all that they need for the short steps laid out lane by lane.

use bevy::math::Vec2;
use fearless_simd::prelude::*;

use super::bodies::{Bodies, Walker};
use super::constants::Constants;
use super::neighbours::Neighbours;
use super::steering;
use crate::geometry::Walls;
use crate::sim::bits::set_bits;
use crate::sim::movement::lanes::{Column, LANES, VectorColumn, Vectors};
use crate::sim::navigation::Routes;

/// Further than any force reaches.
const FAR_M: f32 = 1e4;

/// One neighbour for each lane. A lane that has no more is paired with itself, at no force.
#[derive(Clone, Copy)]
pub(super) struct NeighbourRow {
    pub slots: [u32; LANES],
    /// The distance between centres at which the two touch.
    pub touching_m: Column,
}

/// One wall for each lane. A lane that has no more gets one that is far away.
#[derive(Clone, Copy)]
pub(super) struct WallRow {
    pub start: VectorColumn,
    pub direction: VectorColumn,
    pub length_m: Column,
    /// The next wall's direction if the corner between them juts out, otherwise this one's.
    pub onward: VectorColumn,
}

const NO_WALLS: WallRow = WallRow {
    start: VectorColumn::splat(Vec2::splat(-FAR_M)),
    direction: VectorColumn::splat(Vec2::X),
    length_m: Column([0.0; LANES]),
    onward: VectorColumn::splat(Vec2::X),
};

#[derive(Default)]
pub(super) struct Block {
    /// The slot of its first body.
    pub first: usize,
    pub radius_m: Column,
    pub speed_limit_m_s: Column,
    pub heading: VectorColumn,
    pub desired_velocity: VectorColumn,
    /// Contact forces, summed over the short steps so far.
    pub contact_n: Column,
    pub neighbours: Vec<NeighbourRow>,
    pub walls: Vec<WallRow>,
}

impl Block {
    #[inline(always)]
    pub fn prepare<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        bodies: &Bodies,
        routes: &Routes,
        constants: &Constants,
        around: &mut Neighbours,
    ) {
        self.first = first;
        // Lanes past the last body stay at rest.
        self.speed_limit_m_s = Column::default();
        self.contact_n = Column::default();
        self.neighbours.clear();
        self.walls.clear();
        for (lane, slot) in (first..bodies.len().min(first + LANES)).enumerate() {
            let walker = bodies.walker(slot);
            let walls = routes.walls(walker.layer);
            around.find(simd, slot, walker, bodies, walls);
            self.list_neighbours(simd, lane, walker, around, constants);
            self.list_walls(lane, walker, walls, constants);

            let desired_velocity = match &constants.foresight {
                Some(foresight) => steering::steer(simd, walker, around, walls, foresight),
                None => walker.intent.heading * walker.intent.speed_m_s,
            };
            self.desired_velocity.set(lane, desired_velocity);
            self.heading.set(lane, walker.intent.heading);
            self.radius_m.0[lane] = walker.radius_m;
            self.speed_limit_m_s.0[lane] = walker.speed_limit_m_s;
        }
    }

    /// Lists those who are near enough to repel the walker now, or will be by the end of the step.
    #[inline(always)]
    fn list_neighbours<S: Simd>(
        &mut self,
        simd: S,
        lane: usize,
        walker: &Walker,
        around: &Neighbours,
        constants: &Constants,
    ) {
        let mut row = 0;
        for batch in 0..around.batches() {
            let others = around.batch(simd, batch);
            let later =
                others.offset + (others.velocity - Vectors::splat(simd, walker.motion.velocity)) * constants.step_s;
            let touching_m = match constants.foresight {
                Some(_) => steering::touching_m(walker, &others),
                None => others.radius_m + walker.radius_m,
            };
            let felt_m = touching_m + constants.widest_gap_m;
            let is_felt = others.offset.dot(others.offset).min(later.dot(later)).simd_lt(felt_m * felt_m);
            for other in set_bits((is_felt & others.present).to_bitmask()) {
                if row == self.neighbours.len() {
                    let slots = std::array::from_fn(|lane| (self.first + lane) as u32);
                    self.neighbours.push(NeighbourRow { slots, touching_m: Column([-FAR_M; LANES]) });
                }
                self.neighbours[row].slots[lane] = others.slots[other];
                self.neighbours[row].touching_m.0[lane] = touching_m[other];
                row += 1;
            }
        }
    }

    /// Lists every wall that the walker could feel, or reach, within the step.
    #[inline(always)]
    fn list_walls(&mut self, lane: usize, walker: &Walker, walls: &Walls, constants: &Constants) {
        let position = walker.motion.position;
        let reach_m = walker.radius_m + constants.widest_gap_m.max(walker.speed_limit_m_s * constants.step_s);
        let is_near = |closest: Vec2| closest.distance_squared(position) < reach_m * reach_m;
        for (row, wall) in
            walls.near(position, reach_m).filter(|wall| is_near(wall.closest_point(position))).enumerate()
        {
            if row == self.walls.len() {
                self.walls.push(NO_WALLS);
            }
            let row = &mut self.walls[row];
            row.start.set(lane, wall.segment.start);
            row.direction.set(lane, wall.direction);
            row.length_m.0[lane] = wall.length_m;
            row.onward.set(lane, wall.round_corner.unwrap_or(wall.direction));
        }
    }
}
