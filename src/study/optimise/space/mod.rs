//! All that a search may change in a scene, and the scene that each design stands for.

mod building;
mod passage;
mod slots;
mod spots;
mod walling_up;

use std::collections::BTreeSet;

use bevy::math::Vec2;

use super::design::{Design, Group, Rules};
use crate::scene::{FieldPath, InputError, Optimise, Problem};
use crate::sim::{FloorId, Site};
pub(crate) use building::{Column, Opening};
use slots::Slot;
use spots::Spot;

/// Ends of slots that are this near count as one point.
const TOUCHING_M: f32 = 0.02;
/// The neighbours of a slot or a spot lie within so many of its widths.
const NEIGHBOURHOOD: f32 = 1.5;

pub(super) struct Space {
    /// What every design is added to.
    shell: Site,
    slots: Vec<Slot>,
    spots: Vec<Spot>,
    pub rules: Rules,
}

impl Space {
    pub fn of(site: &Site) -> Result<Self, InputError> {
        let section = &site.scene().optimise;
        let shell = if section.keep_exits { site.clone() } else { walling_up::without_exits(site)? };
        let (slots, spots) = (slots::find(&shell, site)?, spots::find(&shell)?);
        if shell.exits().is_empty() && slots.is_empty() {
            let problem = Problem::error(FieldPath::of("optimise"), "with no exit and no door slot, nobody can leave");
            return Err(problem.with_help("keep an exit, or list `walls`").into());
        }
        let rules = rules(section, &slots, &spots, shell.exits().is_empty());
        Ok(Self { shell, slots, spots, rules })
    }

    /// The plan without any design's doors and columns.
    pub fn shell(&self) -> &Site {
        &self.shell
    }

    /// The floors that a design may change, in order. There is at least one.
    pub fn floors(&self) -> Vec<FloorId> {
        let floors = self.slots.iter().map(|slot| slot.floor).chain(self.spots.iter().map(|spot| spot.floor));
        floors.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The least that lets people out: nothing if the shell has exits, or else a door in the middle of the longest wall.
    pub fn plainest(&self) -> Design {
        let mut design = self.rules.empty();
        if self.rules.needs_a_door {
            let walls = self.slots.chunk_by(Slot::is_continued_by);
            let longest = walls.rev().max_by_key(|wall| (wall[0].passage.leads_outside, wall.len()));
            design.extend(longest.and_then(|wall| self.slots.iter().position(|slot| *slot == wall[wall.len() / 2])));
        }
        design
    }
}

fn rules(section: &Optimise, slots: &[Slot], spots: &[Spot], needs_a_door: bool) -> Rules {
    let follows = |slot: &Slot| {
        slots.iter().position(|next| next.floor == slot.floor && next.face.start.distance(slot.face.end) < TOUCHING_M)
    };
    let near_slots = slots.iter().map(|slot| (slot.floor, slot.middle(), section.door_width as f32));
    let near_spots = spots.iter().map(|spot| (spot.floor, spot.at, spot.spacing_m));
    let mut neighbours = neighbours_among(&near_slots.collect::<Vec<_>>(), 0);
    neighbours.extend(neighbours_among(&near_spots.collect::<Vec<_>>(), slots.len()));
    Rules {
        doors: Group { bits: 0..slots.len(), most: section.most_doors as usize },
        columns: Group { bits: slots.len()..slots.len() + spots.len(), most: section.most_columns as usize },
        needs_a_door,
        most_adjacent: section.most_adjacent.map(|most| most as usize),
        next_slot: slots.iter().map(follows).collect(),
        neighbours,
    }
}

/// Each place is a floor, a point and a width. Their bits are numbered from `first_bit`.
fn neighbours_among(places: &[(FloorId, Vec2, f32)], first_bit: usize) -> Vec<Vec<usize>> {
    let around = |(own, &(floor, at, width_m)): (usize, &(FloorId, Vec2, f32))| {
        let is_near = |other: usize| places[other].0 == floor && places[other].1.distance(at) < NEIGHBOURHOOD * width_m;
        (0..places.len()).filter(|&other| other != own && is_near(other)).map(|other| first_bit + other).collect()
    };
    places.iter().enumerate().map(around).collect()
}
