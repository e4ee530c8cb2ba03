//! The people around each body of a block.

use bytemuck::{Pod, cast_ref};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8, f32x16, mask32x8, mask32x16, u32x8, u32x16};

use super::bodies::{Bodies, OwnParameters};
use super::lanes::{Column, LANES, VectorColumn, Vectors, transpose};
use super::walls::Occluder;

/// More people than can stand within reach of one, at 18 to the square metre.
const MOST: usize = 512;
/// So many are looked at at once. Most runs of a search are no longer.
const SCANNED: usize = 2 * LANES;
pub(super) const LANE_NUMBERS: [u32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7];

/// Eight bodies, one to a lane.
#[derive(Clone, Copy)]
pub(super) struct BodyLanes<S: Simd> {
    pub position: Vectors<S>,
    pub velocity: Vectors<S>,
    pub heading: Vectors<S>,
    pub radius_m: f32x8<S>,
    give_m: f32x8<S>,
}

impl<S: Simd> BodyLanes<S> {
    #[inline(always)]
    fn in_slots(simd: S, bodies: &Bodies, slots: &[u32; LANES]) -> Self {
        let [x, y, velocity_x, velocity_y] = gather(simd, &bodies.motions, slots);
        let [heading_x, heading_y, radius_m, give_m] = gather(simd, &bodies.shared[..bodies.motions.len()], slots);
        Self {
            position: Vectors { x, y },
            velocity: Vectors { x: velocity_x, y: velocity_y },
            heading: Vectors { x: heading_x, y: heading_y },
            radius_m,
            give_m,
        }
    }
}

/// The four numbers of the items in these slots.
#[inline(always)]
pub(super) fn gather<S: Simd, T: Pod>(simd: S, all: &[T], slots: &[u32; LANES]) -> [f32x8<S>; 4] {
    let at = |lane: usize| cast_ref(&all[slots[lane] as usize]);
    transpose(simd, [at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)])
}

/// One neighbour for each lane.
#[derive(Clone, Copy)]
pub(super) struct Others<S: Simd> {
    pub slots: [u32; LANES],
    /// The lanes that hold someone who is not behind a wall.
    pub present: mask32x8<S>,
    /// From each body to its neighbour.
    pub offset: Vectors<S>,
    pub velocity: Vectors<S>,
    /// 1 for someone who is heading the same way, -1 for someone oncoming, 0 for someone who stands or crosses.
    pub alignment: f32x8<S>,
    /// The distance between centres at which the two touch.
    pub touching_m: f32x8<S>,
    /// The same if they turn their shoulders to pass.
    pub passing_m: f32x8<S>,
}

/// For each lane, the slots of some neighbours. A row is one from each list.
pub(super) struct Lists {
    slots: [[u32; MOST + SCANNED]; LANES],
    counts: [u32; LANES],
}

impl Default for Lists {
    fn default() -> Self {
        Self { slots: [[0; MOST + SCANNED]; LANES], counts: [0; LANES] }
    }
}

impl Lists {
    #[inline(always)]
    pub fn rows(&self) -> usize {
        (self.counts.into_iter().fold(0, u32::max) as usize).min(MOST)
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, lane: usize, mut count: usize, slots: u32x16<S>, which: mask32x16<S>) -> usize {
        let list = &mut self.slots[lane];
        if compresses_sixteen(slots.simd.level()) {
            slots.compress(which).store_slice(&mut list[count..count + SCANNED]);
            return (count + which.to_bitmask().count_ones() as usize).min(MOST);
        }
        for (slots, which) in
            [slots.split().0, slots.split().1].into_iter().zip(<[_; 2]>::from(slots.simd.split_mask32x16(which)))
        {
            slots.compress(which).store_slice(&mut list[count..count + LANES]);
            count = (count + which.to_bitmask().count_ones() as usize).min(MOST);
        }
        count
    }
}

/// In one instruction. Elsewhere two halves are much quicker.
#[inline(always)]
fn compresses_sixteen(_level: Level) -> bool {
    #[cfg(target_arch = "x86_64")]
    return _level.as_avx512().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Where each body of a block looks: at the half of a circle that lies ahead.
pub(super) struct ViewCone {
    pub direction: VectorColumn,
    pub range_m: Column,
}

/// A block, and all that its bodies can see and feel.
pub(super) struct Vicinity<'a, S: Simd> {
    pub own: BodyLanes<S>,
    pub parameters: &'a [OwnParameters; LANES],
    pub occluders: &'a [Occluder],
    pub bodies: &'a Bodies,
    first: usize,
}

impl<'a, S: Simd> Vicinity<'a, S> {
    /// Of the block that starts at this slot.
    #[inline(always)]
    pub fn new(simd: S, bodies: &'a Bodies, first: usize, occluders: &'a [Occluder]) -> Self {
        let slots = u32x8::load_array(simd, LANE_NUMBERS) + first as u32;
        let parameters = bodies.parameters[first..].first_chunk().expect("the arrays are padded");
        Self { own: BodyLanes::in_slots(simd, bodies, &slots.into()), parameters, occluders, bodies, first }
    }

    /// One number from each body's parameters.
    #[inline(always)]
    pub fn column(&self, number: impl Fn(&OwnParameters) -> f32) -> Column {
        let mut column = Column::default();
        column.0.iter_mut().zip(self.parameters).for_each(|(lane, parameters)| *lane = number(parameters));
        column
    }

    #[inline(always)]
    pub fn desired_m_s(&self) -> f32x8<S> {
        self.column(|parameters| parameters.desired_m_s).load(self.own.radius_m.simd)
    }

    /// Lists those who are in each body's gaze, and those whom it may feel within the step.
    #[inline(always)]
    pub fn find(&self, mut seen: Option<(&ViewCone, &mut Lists)>, mut felt: Option<&mut Lists>) {
        let (simd, bodies, first) = (self.own.radius_m.simd, self.bodies, self.first);
        let (xs, ys, interaction_radii_m) =
            (&bodies.x[..], &bodies.y[..bodies.x.len()], &bodies.interaction_radius_m[..bodies.x.len()]);
        let lanes = u32x8::load_array(simd, LANE_NUMBERS);
        let numbers = lanes.combine(lanes + LANES as u32);
        for (lane, slot) in (first..first + LANES).enumerate() {
            let (mut seen_count, mut felt_count) = (0, 0);
            let looks = seen.as_ref().is_some_and(|(cone, _)| cone.range_m.0[lane] > 0.0);
            if slot < bodies.len() && (looks || felt.is_some()) {
                let (x, y, interaction_radius_m) = (xs[slot], ys[slot], interaction_radii_m[slot]);
                let (direction, range_m) = seen
                    .as_ref()
                    .map_or_else(Default::default, |(cone, _)| (cone.direction.get(lane), cone.range_m.0[lane]));
                let span = bodies.index.span(if felt.is_some() { bodies.reach_of_m(slot) } else { range_m });
                for run in bodies.index.runs_around(slot, span) {
                    let mut next = run.start;
                    while next < run.end {
                        let slots = numbers + next as u32;
                        let is_in_the_run = slots.simd_lt(run.end as u32);
                        let (across_m, along_m) = (load(simd, xs, next) - x, load(simd, ys, next) - y);
                        let squared_m2 = across_m * across_m + along_m * along_m;
                        if let Some((_, lists)) = seen.as_mut().filter(|_| looks) {
                            let is_ahead = (across_m * direction.x + along_m * direction.y).simd_gt(0.0);
                            let is_seen = squared_m2.simd_lt(range_m * range_m) & is_ahead;
                            seen_count = lists.add(lane, seen_count, slots, is_seen & is_in_the_run);
                        }
                        if let Some(lists) = &mut felt {
                            let felt_m = load(simd, interaction_radii_m, next) + interaction_radius_m;
                            let is_felt = squared_m2.simd_lt(felt_m * felt_m) & slots.simd_ne(slot as u32);
                            felt_count = lists.add(lane, felt_count, slots, is_felt & is_in_the_run);
                        }
                        next += SCANNED;
                    }
                }
            }
            if let Some((_, lists)) = &mut seen {
                lists.counts[lane] = seen_count as u32;
            }
            if let Some(lists) = &mut felt {
                lists.counts[lane] = felt_count as u32;
            }
        }
    }

    /// A lane whose list has ended gets the block's first body, which is not `present`.
    #[inline(always)]
    pub fn row(&self, lists: &Lists, row: usize) -> Others<S> {
        let Self { own, bodies, occluders, .. } = self;
        let simd = own.radius_m.simd;
        let mut slots = [0; LANES];
        for (slot, list) in slots.iter_mut().zip(&lists.slots) {
            *slot = list[row];
        }
        let mut present = u32x8::load_array_ref(simd, &lists.counts).simd_gt(row as u32);
        let slots = present.select(u32x8::load_array(simd, slots), u32x8::splat(simd, self.first as u32)).into();
        let others = BodyLanes::in_slots(simd, bodies, &slots);
        let offset = others.position - own.position;
        for occluder in *occluders {
            present &= !occluder.hides(offset);
        }
        let (alignment, touching_m) = (others.heading.dot(own.heading), others.radius_m + own.radius_m);
        let passing_m = touching_m + alignment.min(0.0) * (others.give_m + own.give_m);
        Others { slots, present, offset, velocity: others.velocity, alignment, touching_m, passing_m }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32], first: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[first..first + SCANNED])
}
