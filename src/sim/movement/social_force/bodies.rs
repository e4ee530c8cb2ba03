//! Everyone's state, copied out of the world into arrays that are sorted by cell.

use std::f32::consts::TAU;

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::math::Vec2;
use bytemuck::{Pod, Zeroable};

use super::constants::Constants;
use crate::geometry::{CellIndex, Spot};
use crate::sim::movement::lanes::LANES;
use crate::sim::obstacles::Obstacle;
use crate::sim::passages::InStairwell;
use crate::sim::person::{Intent, Position, Pressure, Traits, Velocity};
use crate::sim::visitor::{Visitor, VisitorBody};
use crate::sim::{LayerId, PersonId, Site};

pub(in crate::sim) type Movers<'w, 's> = Query<'w, 's, Mover, Without<InStairwell>>;

#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::sim) struct Mover {
    id: &'static PersonId,
    layer: &'static LayerId,
    traits: &'static Traits,
    intent: &'static Intent,
    is_obstacle: Has<Obstacle>,
    position: &'static mut Position,
    velocity: &'static mut Velocity,
    pressure: &'static mut Pressure,
}

/// What changes in each short step. One load fetches all of a neighbour's.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(16))]
pub(super) struct Motion {
    pub position: Vec2,
    pub velocity: Vec2,
}

/// One person at the start of the step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Walker {
    pub motion: Motion,
    pub intent: Intent,
    pub radius_m: f32,
    pub speed_limit_m_s: f32,
    pub layer: LayerId,
}

/// A body's slot is its place in the sorted order. The arrays by slot are padded, so that sixteen can always be read.
#[derive(Default)]
pub(super) struct Bodies {
    walkers: Vec<Walker>,
    spots: Vec<Spot>,
    slot_of_walker: Vec<u32>,
    pub index: CellIndex,
    pub reach_m: f32,
    pub motions: Vec<Motion>,
    pub x: Vec<f32>,
    pub y: Vec<f32>,
    pub velocity_x: Vec<f32>,
    pub velocity_y: Vec<f32>,
    pub heading_x: Vec<f32>,
    pub heading_y: Vec<f32>,
    pub radius_m: Vec<f32>,
}

impl Bodies {
    pub fn len(&self) -> usize {
        self.walkers.len()
    }

    #[inline(always)]
    pub fn walker(&self, slot: usize) -> &Walker {
        &self.walkers[self.index.order()[slot] as usize]
    }

    pub fn gather<'w, 's>(
        &mut self,
        people: impl Iterator<Item = MoverReadOnlyItem<'w, 's>>,
        visitor: Visitor,
        site: &Site,
        constants: &Constants,
    ) {
        self.walkers.clear();
        self.spots.clear();
        let mut fastest_m_s = 0.0_f32;
        people.for_each(|person| {
            let desired_m_s = person.traits.desired_speed_m_s;
            fastest_m_s = fastest_m_s.max(desired_m_s);
            self.spots.push(Spot { position: person.position.0, layer: person.layer.0.into(), key: person.id.0 });
            self.walkers.push(Walker {
                motion: Motion { position: person.position.0, velocity: person.velocity.0 },
                intent: *person.intent,
                radius_m: person.traits.radius_m,
                speed_limit_m_s: if person.is_obstacle { 0.0 } else { constants.speed_limit_m_s(desired_m_s) },
                layer: *person.layer,
            });
        });
        if let Some(VisitorBody { layer, position, velocity }) = visitor.0 {
            self.spots.push(Spot { position, layer: layer.0.into(), key: u32::MAX });
            self.walkers.push(Walker {
                motion: Motion { position, velocity },
                intent: Intent { heading: velocity.normalize_or_zero(), ..Intent::default() },
                radius_m: VisitorBody::RADIUS_M,
                // The user moves them, not the forces.
                speed_limit_m_s: 0.0,
                layer,
            });
        }
        self.add_ghosts(site);
        self.reach_m = constants.reach_m(fastest_m_s);
        self.index.rebuild(&self.spots, self.reach_m);
        self.fill_slots();
    }

    /// Of the person themselves, and not of their ghost.
    pub fn slot_of(&self, person: PersonId) -> Option<usize> {
        self.spots.iter().position(|spot| spot.key == person.0).map(|index| self.slot_of_walker[index] as usize)
    }

    /// Writes the new state back. `contact_n` gives the mean contact force on the body in a slot.
    pub fn scatter(&self, people: &mut Movers, contact_n: impl Fn(usize) -> f32) {
        let mut slots = self.slot_of_walker.iter();
        people.iter_mut().for_each(|mut person| {
            let slot = *slots.next().expect("the query is the one that was gathered") as usize;
            person.position.0 = self.motions[slot].position;
            person.velocity.0 = self.motions[slot].velocity;
            person.pressure.latest_n_m = contact_n(slot) / (TAU * person.traits.radius_m);
        });
    }

    /// Whoever is near a seam stands on its other side too, for this step, so that queues reach across it.
    fn add_ghosts(&mut self, site: &Site) {
        for index in 0..self.walkers.len() {
            let (walker, key) = (self.walkers[index], self.spots[index].key);
            for seam in site.layer(walker.layer).seams.iter().filter(|seam| seam.is_near(walker.motion.position)) {
                let position = walker.motion.position + seam.shift;
                self.spots.push(Spot { position, layer: seam.to.0.into(), key });
                self.walkers.push(Walker { motion: Motion { position, ..walker.motion }, layer: seam.to, ..walker });
            }
        }
    }

    fn fill_slots(&mut self) {
        let padded = self.len() + LANES;
        self.slot_of_walker.resize(self.len(), 0);
        self.motions.resize(padded, Motion::default());
        let Self { x, y, velocity_x, velocity_y, heading_x, heading_y, radius_m, .. } = self;
        for column in [x, y, velocity_x, velocity_y, heading_x, heading_y, radius_m] {
            column.resize(padded, 0.0);
        }
        for (slot, &index) in self.index.order().iter().enumerate() {
            let Walker { motion, intent, radius_m, .. } = self.walkers[index as usize];
            self.slot_of_walker[index as usize] = slot as u32;
            self.motions[slot] = motion;
            [self.x[slot], self.y[slot]] = motion.position.to_array();
            [self.velocity_x[slot], self.velocity_y[slot]] = motion.velocity.to_array();
            [self.heading_x[slot], self.heading_y[slot]] = intent.heading.to_array();
            self.radius_m[slot] = radius_m;
        }
    }
}
