//! All that a search may change in a scene, and the scene that each design stands for.

mod building;
mod cut;
mod positions;
mod slots;
mod walling_up;

use std::collections::BTreeSet;

use bevy::math::Vec2;

use super::design::{BitGroup, Constraints, Design};
use crate::scene::{FieldPath, InputError, Optimise, Problem};
use crate::sim::{FloorId, Site};
pub(crate) use building::{AddedColumn, DoorOpening};
use positions::ColumnPosition;
use slots::Slot;

/// Ends of slots that are this near count as one point.
const TOUCHING_M: f32 = 0.02;
/// The neighbours of a slot or a column lie within so many of its widths.
const NEIGHBOURHOOD: f32 = 1.5;

pub(super) struct DesignSpace {
    /// What every design is added to.
    shell: Site,
    slots: Vec<Slot>,
    positions: Vec<ColumnPosition>,
    pub constraints: Constraints,
}

impl DesignSpace {
    pub fn of(site: &Site) -> Result<Self, InputError> {
        let section = &site.scene().optimise;
        let shell = if section.keep_exits { site.clone() } else { walling_up::without_exits(site)? };
        let (slots, positions) = (slots::find(&shell, site)?, positions::find(&shell)?);
        if shell.exits().is_empty() && slots.is_empty() {
            let problem = Problem::error(FieldPath::of("optimise"), "with no exit and no door slot, nobody can leave");
            return Err(problem.with_help("keep an exit, or list `walls`").into());
        }
        let constraints = constraints(section, &slots, &positions, shell.exits().is_empty());
        Ok(Self { shell, slots, positions, constraints })
    }

    /// The plan without any design's doors and columns.
    pub fn shell(&self) -> &Site {
        &self.shell
    }

    /// The floors that a design may change, in order. There is at least one.
    pub fn floors(&self) -> Vec<FloorId> {
        let floors =
            self.slots.iter().map(|slot| slot.floor).chain(self.positions.iter().map(|position| position.floor));
        floors.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The least that lets people out: nothing if the shell has exits, or else a door in the middle of the longest wall.
    pub fn plainest(&self) -> Design {
        let mut design = self.constraints.empty();
        if self.constraints.needs_a_door {
            let walls = self.slots.chunk_by(Slot::is_continued_by);
            let longest = walls.rev().max_by_key(|wall| (wall[0].cut.leads_outside, wall.len()));
            design.extend(longest.and_then(|wall| self.slots.iter().position(|slot| *slot == wall[wall.len() / 2])));
        }
        design
    }
}

fn constraints(section: &Optimise, slots: &[Slot], positions: &[ColumnPosition], needs_a_door: bool) -> Constraints {
    let follows = |slot: &Slot| {
        slots.iter().position(|next| next.floor == slot.floor && next.face.start.distance(slot.face.end) < TOUCHING_M)
    };
    let near_slots = slots.iter().map(|slot| (slot.floor, slot.middle(), section.door_width as f32));
    let near_positions = positions.iter().map(|position| (position.floor, position.at, position.spacing_m));
    let mut neighbours = neighbours_among(&near_slots.collect::<Vec<_>>(), 0);
    neighbours.extend(neighbours_among(&near_positions.collect::<Vec<_>>(), slots.len()));
    Constraints {
        doors: BitGroup { bits: 0..slots.len(), most: section.most_doors as usize },
        columns: BitGroup { bits: slots.len()..slots.len() + positions.len(), most: section.most_columns as usize },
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
