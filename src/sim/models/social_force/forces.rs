//! One short step for one block: the forces, then the new velocities and positions.
//!
//! Friction is far stiffer than any other force, and would blow up at this step if it were taken from the old
//! velocities. So each body's own new velocity is solved for, against its neighbours' old ones. That is stable at any
//! step, and steady sliding meets the full friction.

use bevy::math::Vec2;
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};

use super::bodies::Motion;
use super::constants::Constants;
use super::lanes::{Column, LANES, VectorColumn, Vectors, exp, only, store_quads, transpose};
use super::neighbours::{LANE_NUMBERS, gather};
use super::walls::{CLOSEST_M, WallRow};
use crate::sim::common::prefetch;

/// Repulsion grows no further at an overlap of this many ranges, and fades no further at this many apart.
const STRONGEST_RANGES: f32 = 3.0;
const FAINTEST_RANGES: f32 = -30.0;
/// Two people on the very same spot part along this line.
const PARTING_M: Vec2 = Vec2::new(0.6e-4, 0.8e-4);
/// Slower than this is at rest. Left to fade for ever, a speed would become a subnormal number, which is slow.
const REST_M_S: f32 = 1e-6;
const ROWS_FETCHED_AHEAD: usize = 16;

/// What stays the same for eight bodies throughout a step.
#[derive(Clone, Default)]
pub(super) struct Block {
    /// The slot of its first body.
    pub first: usize,
    pub radius_m: Column,
    pub speed_limit_m_s: Column,
    pub heading: VectorColumn,
    pub desired_velocity: VectorColumn,
    /// The short steps that each body's kick lasts.
    pub kick_substeps: Column,
    /// Contact forces, summed over the short steps so far.
    pub contact_n: Column,
}

/// One neighbour for each lane. A lane that has no more is paired with anyone, at no force.
#[derive(Clone, Copy)]
pub(super) struct NeighbourRow {
    pub slots: [u32; LANES],
    /// The distance between centres at which the two touch.
    pub touching_m: Column,
}

/// What acts on a block.
#[derive(Clone, Copy)]
pub(super) struct Neighbourhood<'a> {
    pub neighbours: &'a [NeighbourRow],
    pub walls: &'a [WallRow],
    /// Everyone's, by slot.
    pub motions: &'a [Motion],
}

/// What has been worked out so far for a row of neighbours.
#[derive(Clone, Copy, Default)]
struct Pair {
    apart: VectorColumn,
    squared_m2: Column,
    normal: VectorColumn,
    overlap_m: Column,
    repulsion_n: Column,
}

/// Room for working on some rows at once.
#[derive(Default)]
pub(super) struct Pairs([Pair; 16]);

#[derive(Clone, Copy)]
struct Motions<S: Simd> {
    position: Vectors<S>,
    velocity: Vectors<S>,
}

/// What acts on the bodies. The force at a new velocity v is `push_n` less the matrix `drag` times v.
struct Load<S: Simd> {
    push_n: Vectors<S>,
    drag_xx: f32x8<S>,
    drag_xy: f32x8<S>,
    drag_yy: f32x8<S>,
    contact_n: f32x8<S>,
}

impl<S: Simd> Load<S> {
    /// Adds the elastic force and the sliding friction of a touch with something that has the given velocity.
    #[inline(always)]
    fn touch(&mut self, overlap_m: f32x8<S>, normal: Vectors<S>, velocity: Vectors<S>, constants: &Constants) {
        let overlap_m = overlap_m.max(0.0);
        let elastic_n = overlap_m * constants.stiffness_n_m;
        let tangent = normal.perp();
        let grip = tangent * (overlap_m * constants.friction_kg_m_s);
        self.push_n = self.push_n + normal * elastic_n + grip * tangent.dot(velocity);
        self.drag_xx += grip.x * tangent.x;
        self.drag_xy += grip.x * tangent.y;
        self.drag_yy += grip.y * tangent.y;
        self.contact_n += elastic_n;
    }

    /// The velocity at which push and drag balance.
    #[inline(always)]
    fn balance(&self) -> Vectors<S> {
        let Vectors { x, y } = self.push_n;
        Vectors { x: self.drag_yy * x - self.drag_xy * y, y: self.drag_xx * y - self.drag_xy * x }
            * (self.drag_xx * self.drag_yy - self.drag_xy * self.drag_xy).recip()
    }
}

/// Writes the block's next motions, with a kick for each body whose kicks are no longer than `longest_due`. Returns a
/// bit for each lane whose kick might take it too near to a wall.
#[inline(always)]
pub(super) fn integrate<S: Simd>(
    simd: S,
    block: &mut Block,
    around: Neighbourhood,
    constants: &Constants,
    longest_due: f32,
    pairs: &mut Pairs,
    next: &mut [Motion; LANES],
) -> u64 {
    let substeps = block.kick_substeps.load(simd);
    let (is_due, kick_s) = (substeps.simd_le(longest_due), substeps * constants.substep_s);
    if !is_due.any_true() {
        let own: &[Motion; LANES] = around.motions[block.first..].first_chunk().expect("the arrays are padded");
        for (next, &Motion { position, velocity }) in next.iter_mut().zip(own) {
            *next = Motion { position: position + velocity * constants.substep_s, velocity };
        }
        return 0;
    }
    let own = load_run(simd, &around.motions[block.first..]);
    let heading = block.heading.load(simd);
    // Inertia and the drive towards the desired velocity both have the form of a drag.
    let (inertia, drive) = (f32x8::splat(simd, constants.mass_kg) / kick_s, constants.mass_kg / constants.relaxation_s);
    let mut load = Load {
        push_n: own.velocity * inertia + block.desired_velocity.load(simd) * drive,
        drag_xx: inertia + drive,
        drag_xy: f32x8::splat(simd, 0.0),
        drag_yy: inertia + drive,
        contact_n: f32x8::splat(simd, 0.0),
    };
    add_neighbours(&mut load, block, around, own.position, constants, pairs);
    let clearance_m = add_walls(&mut load, around.walls, own.position, block.radius_m.load(simd), heading, constants);
    (block.contact_n.load(simd) + only(is_due, load.contact_n * substeps)).store_array(&mut block.contact_n.0);

    let mut velocity = load.balance();
    if let Some(most_m_s) = constants.greatest_change_m_s {
        let (change, most_m_s) = (velocity - own.velocity, substeps * most_m_s);
        velocity = own.velocity + change * (change.length().max(most_m_s).recip() * most_m_s);
    }
    let speed_m_s = velocity.length();
    let allowed_m_s = only(speed_m_s.simd_gt(REST_M_S), speed_m_s.min(block.speed_limit_m_s.load(simd)));
    let velocity = own.velocity.replaced_where(is_due, velocity * (allowed_m_s / speed_m_s.max(REST_M_S)));
    let position = own.position + velocity * constants.substep_s;
    store_quads([position.x, position.y, velocity.x, velocity.y], bytemuck::cast_mut(next));
    (is_due & (allowed_m_s * kick_s).simd_gt(clearance_m - CLOSEST_M) & allowed_m_s.simd_gt(0.0)).to_bitmask()
}

/// The drive, the people and the walls that act on the block's first body, at the velocity that it has.
pub(super) fn by_cause<S: Simd>(simd: S, block: &Block, around: Neighbourhood, constants: &Constants) -> [Vec2; 3] {
    let (own, heading) = (load_run(simd, &around.motions[block.first..]), block.heading.load(simd));
    let zero = f32x8::splat(simd, 0.0);
    let nothing =
        || Load { push_n: Vectors { x: zero, y: zero }, drag_xx: zero, drag_xy: zero, drag_yy: zero, contact_n: zero };
    let (mut people, mut walls) = (nothing(), nothing());
    add_neighbours(&mut people, block, around, own.position, constants, &mut Pairs::default());
    add_walls(&mut walls, around.walls, own.position, block.radius_m.load(simd), heading, constants);

    let in_lane = |vectors: Vectors<S>| Vec2::new(vectors.x[0], vectors.y[0]);
    let Vectors { x, y } = own.velocity;
    let force_n = |load: Load<S>| {
        in_lane(
            load.push_n - Vectors { x: load.drag_xx * x + load.drag_xy * y, y: load.drag_xy * x + load.drag_yy * y },
        )
    };
    let drive_n =
        in_lane(block.desired_velocity.load(simd) - own.velocity) * constants.mass_kg / constants.relaxation_s;
    [drive_n, force_n(people), force_n(walls)]
}

/// Each stage is a loop of its own. In one long loop, the processor would wait for each row before it began the next.
#[inline(always)]
fn add_neighbours<S: Simd>(
    load: &mut Load<S>,
    block: &Block,
    around: Neighbourhood,
    position: Vectors<S>,
    constants: &Constants,
    pairs: &mut Pairs,
) {
    let simd = position.x.simd;
    let heading = block.heading.load(simd);
    let rear_discount = (1.0 - constants.rear_weight) / 2.0;
    let (per_range_m, at_touch_n) = (constants.repulsion_range_m.recip(), constants.repulsion_n);
    for rows in around.neighbours.chunks(pairs.0.len()) {
        let pairs = &mut pairs.0[..rows.len()];
        let mut least_m2 = f32x8::splat(simd, f32::MAX);
        for (row, pair) in rows.iter().zip(pairs.iter_mut()) {
            prefetch(row, ROWS_FETCHED_AHEAD);
            let apart = position - Motions::of(gather(simd, around.motions, &row.slots)).position;
            let squared_m2 = apart.dot(apart);
            least_m2 = least_m2.min(squared_m2 - row.touching_m.load(simd).min(0.0));
            (pair.apart, pair.squared_m2) = (VectorColumn::of(apart), Column::of(squared_m2));
        }
        if least_m2.simd_lt(PARTING_M.length_squared()).any_true() {
            part(simd, rows, block.first, pairs);
        }
        let mut deepest_m = f32x8::splat(simd, 0.0);
        for (row, pair) in rows.iter().zip(pairs.iter_mut()) {
            let distance_m = pair.squared_m2.load(simd).max(1e-12).sqrt();
            let overlap_m = row.touching_m.load(simd) - distance_m;
            deepest_m = deepest_m.max(overlap_m);
            pair.normal = VectorColumn::of(pair.apart.load(simd) * distance_m.recip());
            pair.overlap_m = Column::of(overlap_m);
        }
        for pair in pairs.iter_mut() {
            pair.repulsion_n = Column::of(repulsion_n(pair.overlap_m.load(simd) * per_range_m, at_touch_n));
        }
        let mut push_n = load.push_n;
        for pair in pairs.iter() {
            let normal = pair.normal.load(simd);
            let weight = normal.dot(heading) * -rear_discount + (1.0 - rear_discount);
            push_n = push_n + normal * (pair.repulsion_n.load(simd) * weight);
        }
        load.push_n = push_n;
        if deepest_m.simd_gt(0.0).any_true() {
            for (row, pair) in rows.iter().zip(pairs.iter()) {
                let velocity = Motions::of(gather(simd, around.motions, &row.slots)).velocity;
                load.touch(pair.overlap_m.load(simd), pair.normal.load(simd), velocity, constants);
            }
        }
    }
}

/// Moves those who are on the very same spot a little apart.
#[inline(always)]
fn part<S: Simd>(simd: S, rows: &[NeighbourRow], first: usize, pairs: &mut [Pair]) {
    let own_slots = u32x8::load_array(simd, LANE_NUMBERS) + first as u32;
    for (row, pair) in rows.iter().zip(pairs) {
        let comes_first = own_slots.simd_lt(u32x8::load_array_ref(simd, &row.slots));
        let parting = Vectors::splat(simd, PARTING_M).replaced_where(comes_first, Vectors::splat(simd, -PARTING_M));
        let is_on_the_spot = pair.squared_m2.load(simd).simd_lt(PARTING_M.length_squared());
        let apart = pair.apart.load(simd).replaced_where(is_on_the_spot, parting);
        (pair.apart, pair.squared_m2) = (VectorColumn::of(apart), Column::of(apart.dot(apart)));
    }
}

/// Returns each body's distance to the nearest wall.
///
/// Every stretch of wall that comes closest to a body pushes it once: both posts of a door do, but a curve drawn as
/// many short walls pushes no harder than a straight one.
#[inline(always)]
fn add_walls<S: Simd>(
    load: &mut Load<S>,
    rows: &[WallRow],
    position: Vectors<S>,
    radius_m: f32x8<S>,
    heading: Vectors<S>,
    constants: &Constants,
) -> f32x8<S> {
    let simd = radius_m.simd;
    let zero = Vectors::splat(simd, Vec2::ZERO);
    let (mut shyness_n, mut clearance_m) = (zero, f32x8::splat(simd, f32::MAX));
    for row in rows {
        let (direction, length_m) = (row.direction.load(simd), row.length_m.load(simd));
        let (from_start, along_m, apart) = row.offsets(position);
        let distance_m = apart.length().max(1e-6);
        clearance_m = clearance_m.min(distance_m);

        let is_past_the_end = along_m.simd_gt(length_m);
        let is_beside = along_m.simd_ge(0.0) & !is_past_the_end & direction.cross(from_start).simd_gt(0.0);
        let is_at_the_corner = is_past_the_end & apart.dot(row.onward.load(simd)).simd_lt(0.0);
        let pushes = is_beside | is_at_the_corner;
        let normal = apart * distance_m.recip();
        let overlap_m = radius_m - distance_m;
        shyness_n = shyness_n
            + normal
                * only(pushes, repulsion_n(overlap_m * constants.repulsion_range_m.recip(), constants.repulsion_n));
        load.touch(only(pushes, overlap_m), normal, zero, constants);
    }
    // Shyness of walls steers, but does not hold back: door posts would otherwise stop a slow walker.
    load.push_n = load.push_n + shyness_n - heading * shyness_n.dot(heading).min(0.0);
    clearance_m
}

/// At an overlap of so many ranges.
#[inline(always)]
fn repulsion_n<S: Simd>(ranges: f32x8<S>, at_touch_n: f32) -> f32x8<S> {
    only(ranges.simd_gt(FAINTEST_RANGES), exp(ranges.max(FAINTEST_RANGES).min(STRONGEST_RANGES)) * at_touch_n)
}

impl<S: Simd> Motions<S> {
    #[inline(always)]
    fn of([x, y, velocity_x, velocity_y]: [f32x8<S>; 4]) -> Self {
        Self { position: Vectors { x, y }, velocity: Vectors { x: velocity_x, y: velocity_y } }
    }
}

#[inline(always)]
fn load_run<S: Simd>(simd: S, motions: &[Motion]) -> Motions<S> {
    let quads = bytemuck::cast_slice(motions).first_chunk::<LANES>().expect("the arrays are padded");
    Motions::of(transpose(simd, quads.each_ref()))
}
