//! The people around one person: those within reach and not behind a wall.

use bevy::math::Vec2;
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use super::bodies::{Bodies, Walker};
use crate::geometry::Walls;
use crate::sim::movement::lanes::{LANES, Vectors};

/// More people than can stand within reach of one, at 18 to the square metre.
const MOST: usize = 512;
const LANE_NUMBERS: [u32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Packed, so that later passes waste no lanes on people who are out of reach.
pub(super) struct Neighbours {
    count: usize,
    offset_x: [f32; MOST + LANES],
    offset_y: [f32; MOST + LANES],
    velocity_x: [f32; MOST + LANES],
    velocity_y: [f32; MOST + LANES],
    alignment: [f32; MOST + LANES],
    radius_m: [f32; MOST + LANES],
    slots: [u32; MOST + LANES],
    /// For each batch, a bit for each neighbour who is in sight.
    in_sight: [u64; MOST / LANES + 1],
}

/// Up to sixteen neighbours.
#[derive(Clone, Copy)]
pub(super) struct Batch<'a, S: Simd> {
    /// The lanes that hold someone.
    pub present: mask32x16<S>,
    /// From the person to each neighbour.
    pub offset: Vectors<S>,
    pub velocity: Vectors<S>,
    /// 1 for someone who is heading the same way, -1 for someone oncoming, 0 for someone who stands or crosses.
    pub alignment: f32x16<S>,
    pub radius_m: f32x16<S>,
    pub slots: &'a [u32],
}

impl Default for Neighbours {
    fn default() -> Self {
        let zeros = [0.0; MOST + LANES];
        Self {
            count: 0,
            offset_x: zeros,
            offset_y: zeros,
            velocity_x: zeros,
            velocity_y: zeros,
            alignment: zeros,
            radius_m: zeros,
            slots: [0; MOST + LANES],
            in_sight: [0; MOST / LANES + 1],
        }
    }
}

impl Neighbours {
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, slot: usize, walker: &Walker, bodies: &Bodies, walls: &Walls) {
        let position = walker.motion.position;
        let here = Vectors::splat(simd, position);
        let mut count = 0;
        for run in bodies.index.runs_around(position, walker.layer.0.into()) {
            let mut first = run.start;
            while first < run.end && count < MOST {
                let slots = u32x16::load_array(simd, LANE_NUMBERS) + first as u32;
                let offset = Vectors { x: load(simd, &bodies.x, first), y: load(simd, &bodies.y, first) } - here;
                let is_near = offset.dot(offset).simd_lt(bodies.reach_m * bodies.reach_m)
                    & slots.simd_lt(run.end as u32)
                    & slots.simd_ne(slot as u32);
                let packed = count..count + LANES;
                offset.x.compress(is_near).store_slice(&mut self.offset_x[packed.clone()]);
                offset.y.compress(is_near).store_slice(&mut self.offset_y[packed.clone()]);
                load(simd, &bodies.velocity_x, first)
                    .compress(is_near)
                    .store_slice(&mut self.velocity_x[packed.clone()]);
                load(simd, &bodies.velocity_y, first)
                    .compress(is_near)
                    .store_slice(&mut self.velocity_y[packed.clone()]);
                load(simd, &bodies.radius_m, first).compress(is_near).store_slice(&mut self.radius_m[packed.clone()]);
                let headings =
                    Vectors { x: load(simd, &bodies.heading_x, first), y: load(simd, &bodies.heading_y, first) };
                let alignment = headings.dot(Vectors::splat(simd, walker.intent.heading));
                alignment.compress(is_near).store_slice(&mut self.alignment[packed.clone()]);
                slots.compress(is_near).store_slice(&mut self.slots[packed]);
                count += is_near.to_bitmask().count_ones() as usize;
                first += LANES;
            }
        }
        self.count = count.min(MOST);
        for batch in 0..self.batches() {
            self.in_sight[batch] = (1 << (self.count - batch * LANES).min(LANES)) - 1;
        }
        if count > 0 {
            self.hide_behind_walls(simd, position, walls, bodies.reach_m);
        }
    }

    #[inline(always)]
    pub fn batches(&self) -> usize {
        self.count.div_ceil(LANES)
    }

    #[inline(always)]
    pub fn batch<S: Simd>(&self, simd: S, batch: usize) -> Batch<'_, S> {
        let first = batch * LANES;
        Batch {
            present: mask32x16::from_bitmask(simd, self.in_sight[batch]),
            offset: Vectors { x: load(simd, &self.offset_x, first), y: load(simd, &self.offset_y, first) },
            velocity: Vectors { x: load(simd, &self.velocity_x, first), y: load(simd, &self.velocity_y, first) },
            alignment: load(simd, &self.alignment, first),
            radius_m: load(simd, &self.radius_m, first),
            slots: &self.slots[first..first + LANES],
        }
    }

    #[inline(always)]
    fn hide_behind_walls<S: Simd>(&mut self, simd: S, position: Vec2, walls: &Walls, reach_m: f32) {
        for wall in walls.near(position, reach_m).filter(|wall| wall.faces(position)) {
            let start = Vectors::splat(simd, wall.segment.start - position);
            let end = Vectors::splat(simd, wall.segment.end - position);
            for batch in 0..self.batches() {
                let offset = self.batch(simd, batch).offset;
                let is_in_its_shadow = start.cross(offset).simd_ge(0.0) & end.cross(offset).simd_le(0.0);
                let is_beyond = (end - start).cross(offset - start).simd_lt(0.0);
                self.in_sight[batch] &= !(is_in_its_shadow & is_beyond).to_bitmask();
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32], first: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[first..first + LANES])
}
