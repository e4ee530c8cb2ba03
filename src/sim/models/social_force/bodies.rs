//! Everyone's state, copied out of the world into arrays that are sorted by cell.

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::math::Vec2;
use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use super::constants::{Constants, FAR_M};
use super::lanes::LANES;
use crate::geometry::{CellIndex, LayerPoint, Walls};
use crate::sim::agents::{Intent, Position, Pressure, Traits, Velocity, VisitorBody, VisitorPresence};
use crate::sim::building::Obstacle;
use crate::sim::common::{LayerId, PersonId, ROWS_AHEAD, copied, prefetch, whole_share};
use crate::sim::site::Site;

/// Two who meet turn their shoulders, and need this much less width. A wheelchair cannot.
const SHOULDER_TURN: f32 = 0.36;

/// What a person made of the crowd when they last looked ahead.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(super) struct LastLook {
    /// Which of the directions around their heading they picked.
    pub sidestep: u8,
    pub saw_nobody_oncoming: bool,
    /// The speed that the crowd allowed, if that holds until they look again. Otherwise zero.
    pub allowed_m_s: f32,
}

#[derive(QueryData)]
#[query_data(mutable, contiguous(all))]
pub(super) struct Mover {
    pub id: &'static PersonId,
    layer: &'static LayerId,
    traits: &'static Traits,
    intent: &'static Intent,
    is_obstacle: Has<Obstacle>,
    pub position: &'static mut Position,
    pub velocity: &'static mut Velocity,
    pub pressure: &'static mut Pressure,
    pub last_look: &'static mut LastLook,
}

/// What changes in each short step.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(16))]
pub(super) struct Motion {
    pub position: Vec2,
    pub velocity: Vec2,
}

/// What else others see of a body.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(16))]
pub(super) struct SharedParameters {
    pub heading: Vec2,
    pub radius_m: f32,
    /// How much less it needs when it turns its shoulders to pass someone oncoming.
    pub give_m: f32,
}

/// What matters only to the body itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct OwnParameters {
    pub desired_m_s: f32,
    pub speed_limit_m_s: f32,
    /// Nobody further away affects the pace. Zero for someone who stands, or keeps their pace in this step.
    pub heed_m: f32,
    pub to_the_exit_m: f32,
    pub layer: LayerId,
    pub is_on_steps: bool,
    pub last_look: LastLook,
}

#[derive(Clone, Copy, Debug)]
struct Walker {
    motion: Motion,
    shared: SharedParameters,
    parameters: OwnParameters,
    /// Two bodies may act on each other within this step if these circles overlap.
    interaction_radius_m: f32,
}

impl Walker {
    /// Fills the lanes past the last body, and never moves.
    const NOBODY: Self = Self {
        motion: Motion { position: Vec2::ZERO, velocity: Vec2::ZERO },
        shared: SharedParameters { heading: Vec2::ZERO, radius_m: 0.0, give_m: 0.0 },
        interaction_radius_m: 0.0,
        parameters: OwnParameters {
            desired_m_s: 0.0,
            speed_limit_m_s: 0.0,
            heed_m: 0.0,
            to_the_exit_m: FAR_M,
            layer: LayerId(0),
            is_on_steps: false,
            last_look: LastLook { sidestep: 0, saw_nobody_oncoming: false, allowed_m_s: 0.0 },
        },
    };

    #[inline]
    fn of(person: MoverReadOnlyItem, constants: &Constants) -> Self {
        let (&Intent { heading, speed_m_s, is_on_steps, .. }, radius_m) = (person.intent, person.traits.radius_m);
        let speed_limit_m_s = constants.speed_limit_m_s(person.traits.desired_speed_m_s.max(speed_m_s));
        Self {
            motion: Motion { position: person.position.0, velocity: person.velocity.0 },
            shared: SharedParameters {
                heading,
                radius_m,
                give_m: if person.traits.uses_wheelchair { 0.0 } else { SHOULDER_TURN * radius_m },
            },
            interaction_radius_m: constants.interaction_radius_m(radius_m, person.velocity.0),
            parameters: OwnParameters {
                desired_m_s: speed_m_s,
                speed_limit_m_s: if person.is_obstacle { 0.0 } else { speed_limit_m_s },
                heed_m: constants.heed_m(radius_m, person.intent, person.last_look.allowed_m_s > 0.0),
                to_the_exit_m: person.intent.to_the_exit_m.unwrap_or(FAR_M),
                layer: *person.layer,
                is_on_steps,
                last_look: *person.last_look,
            },
        }
    }

    /// The user moves the visitor, and the forces do not.
    fn visiting(VisitorBody { layer, position, velocity }: VisitorBody, constants: &Constants) -> Self {
        let radius_m = VisitorBody::RADIUS_M;
        let interaction_radius_m = constants.interaction_radius_m(radius_m, velocity);
        Self {
            motion: Motion { position, velocity },
            shared: SharedParameters {
                heading: velocity.normalize_or_zero(),
                radius_m,
                give_m: SHOULDER_TURN * radius_m,
            },
            interaction_radius_m,
            parameters: OwnParameters { layer, ..Self::NOBODY.parameters },
        }
    }

    /// Its interaction radius, and the range in which it heeds others.
    #[inline]
    fn radii_m(&self) -> Vec2 {
        Vec2::new(self.interaction_radius_m, self.parameters.heed_m)
    }

    fn spot(&self, key: u32) -> LayerPoint {
        LayerPoint { position: self.motion.position, layer: self.parameters.layer.0.into(), key }
    }
}

/// The public arrays are by slot. They are padded to whole blocks and two more, so that sixteen can always be read.
#[derive(Default)]
pub(super) struct Bodies {
    walkers: Vec<Walker>,
    spots: Vec<LayerPoint>,
    is_near_a_seam: Vec<bool>,
    pub index: CellIndex,
    largest_interaction_radius_m: f32,
    pub motions: Vec<Motion>,
    pub shared: Vec<SharedParameters>,
    pub parameters: Vec<OwnParameters>,
    pub x: Vec<f32>,
    pub y: Vec<f32>,
    pub interaction_radius_m: Vec<f32>,
}

impl Bodies {
    pub fn len(&self) -> usize {
        self.index.entries().len()
    }

    /// Nobody further away is felt or heeded by the body in this slot.
    #[inline(always)]
    pub fn reach_of_m(&self, slot: usize) -> f32 {
        let felt_m = self.interaction_radius_m[slot] + self.largest_interaction_radius_m;
        if felt_m > self.parameters[slot].heed_m { felt_m } else { self.parameters[slot].heed_m }
    }

    pub fn gather<'w, 's>(
        &mut self,
        tables: impl Iterator<Item = MoverReadOnlyContiguousItem<'w, 's>>,
        visitor: VisitorPresence,
        site: &Site,
        constants: &Constants,
    ) {
        let (mut count, mut largest) = (0, Vec2::ZERO);
        for table in tables {
            largest = largest.max(self.copy_table(&table, count, site, constants));
            count += table.id.len();
        }
        self.walkers.truncate(count);
        self.spots.truncate(count);
        self.is_near_a_seam.truncate(count);
        if let Some(body) = visitor.0 {
            let walker = Walker::visiting(body, constants);
            largest = largest.max(walker.radii_m());
            self.walkers.push(walker);
            self.spots.push(walker.spot(u32::MAX));
            self.is_near_a_seam.push(true);
        }
        self.add_ghosts(site);
        self.largest_interaction_radius_m = largest.x.min(Walls::REACH_M / 2.0);
        let reach_m = (2.0 * largest.x).max(largest.y).clamp(constants.widest_gap_m, Walls::REACH_M);
        self.index.rebuild(&self.spots, reach_m.max(constants.sight_m));
        self.fill_slots();
    }

    /// Of the person themselves, and not of their ghost.
    pub fn slot_of(&self, person: PersonId) -> Option<usize> {
        self.spots.iter().position(|spot| spot.key == person.0).map(|index| self.index.slots()[index] as usize)
    }

    /// Returns the largest of their [`Walker::radii_m`].
    fn copy_table(
        &mut self,
        table: &MoverReadOnlyContiguousItem,
        first: usize,
        site: &Site,
        constants: &Constants,
    ) -> Vec2 {
        let rows = first..first + table.id.len();
        self.walkers.resize(self.walkers.len().max(rows.end), Walker::NOBODY);
        self.spots.resize(self.walkers.len(), LayerPoint::default());
        self.is_near_a_seam.resize(self.walkers.len(), false);
        // Another core may hold these from the last sorting. In a loop this short, many are fetched back at once.
        let spots = (&mut self.spots[rows.clone()], table.position, table.layer, table.id).into_par_iter();
        spots.with_min_len(whole_share(rows.len(), 1)).for_each(|(spot, &Position(position), layer, id)| {
            *spot = LayerPoint { position, layer: layer.0.into(), key: id.0 };
        });
        let copies = (&mut self.walkers[rows.clone()], &mut self.is_near_a_seam[rows]);
        let copies = copies.into_par_iter().with_min_len(whole_share(table.id.len(), 1)).enumerate();
        let radii_m = copies.map(|(row, (copy, is_near_a_seam))| {
            let person = MoverReadOnlyItem {
                id: &table.id[row],
                layer: &table.layer[row],
                traits: &table.traits[row],
                intent: &table.intent[row],
                is_obstacle: table.is_obstacle,
                position: &table.position[row],
                velocity: &table.velocity[row],
                pressure: &table.pressure[row],
                last_look: &table.last_look[row],
            };
            let walker = Walker::of(person, constants);
            *copy = walker;
            *is_near_a_seam = site.layer(walker.parameters.layer).is_near_a_seam(walker.motion.position);
            walker.radii_m()
        });
        radii_m.reduce(|| Vec2::ZERO, Vec2::max)
    }

    /// Whoever is near a seam stands on its other side too, for this step, so that queues reach across it.
    fn add_ghosts(&mut self, site: &Site) {
        for (index, _) in self.is_near_a_seam.iter().enumerate().filter(|(_, is_near)| **is_near) {
            let (walker, key) = (self.walkers[index], self.spots[index].key);
            let seams = &site.layer(walker.parameters.layer).seams;
            for seam in seams.iter().filter(|seam| seam.is_near(walker.motion.position)) {
                let mut ghost = walker;
                (ghost.motion.position, ghost.parameters.layer) = (walker.motion.position + seam.shift, seam.to);
                self.spots.push(ghost.spot(key));
                self.walkers.push(ghost);
            }
        }
    }

    fn fill_slots(&mut self) {
        let (count, padded) = (self.len(), self.len().next_multiple_of(LANES) + 2 * LANES);
        let Self { walkers, index, motions, shared, parameters, x, y, interaction_radius_m, .. } = self;
        motions.resize(padded, Walker::NOBODY.motion);
        shared.resize(padded, Walker::NOBODY.shared);
        parameters.resize(padded, Walker::NOBODY.parameters);
        parameters[count..].fill(Walker::NOBODY.parameters);
        for column in [&mut *x, y, interaction_radius_m] {
            column.resize(padded, 0.0);
        }
        let slots =
            (index.entries(), motions, shared, parameters, x, y, interaction_radius_m).into_par_iter().enumerate();
        slots.with_min_len(whole_share(count, 1)).for_each(
            |(slot, (entry, motion, shared, parameters, x, y, interaction_radius_m))| {
                prefetch(entry, 8 * ROWS_AHEAD);
                if let Some(later) = index.entries().get(slot + ROWS_AHEAD) {
                    prefetch(&walkers[later.index as usize], 0);
                }
                let walker = &walkers[entry.index as usize];
                (*motion, *shared, *parameters) = (walker.motion, walker.shared, walker.parameters);
                (*x, *y, *interaction_radius_m) =
                    (walker.motion.position.x, walker.motion.position.y, walker.interaction_radius_m);
            },
        );
    }
}
