//! Where one person may step next. It comes from the code that moves everyone.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::StepperReadOnly;
use super::board::Board;
use super::terms::{Choices, Terms};
use crate::geometry::Side;
use crate::sim::fabric::CELL_M;
use crate::sim::person::InStairwell;
use crate::sim::routes::Routes;
use crate::sim::{PersonId, Site};

/// A cell that someone may pick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CellChance {
    /// Its centre, in plan coordinates.
    pub centre: Vec2,
    /// The chance that they do.
    pub chance: f32,
}

pub(in crate::sim) fn cell_chances(world: &World, person: PersonId) -> Vec<CellChance> {
    let people = world.try_query_filtered::<StepperReadOnly, Without<InStairwell>>();
    let (Some(mut board), Some(mut people)) = (world.get_resource::<Board>().cloned(), people) else {
        return Vec::new();
    };
    let (site, routes) = (world.resource::<Site>(), world.resource::<Routes>());
    board.set_up(site, routes, people.iter(world).map(|person| (*person.layer, person.position.0)), *world.resource());
    let terms = Terms { site, routes, board: &board, common: world.resource(), air: world.get_resource() };
    let asked = people.iter(world).find(|other| *other.id == person && other.intent.speed_m_s > 0.0);
    asked.map_or_else(Vec::new, |person| terms.choices(&person).chances(person.position.0).collect())
}

impl Choices {
    fn chances(self, here: Vec2) -> impl Iterator<Item = CellChance> {
        let steps = Side::ALL.into_iter().zip(self.steps);
        std::iter::once(CellChance { centre: here, chance: self.stay }).chain(steps.filter_map(move |(side, step)| {
            Some(CellChance { centre: here + side.unit() * CELL_M, chance: step?.chance })
        }))
    }
}
