//! The floor-field model of Kirchner and Schadschneider, and three variants in which people look around.
//!
//! A cell holds one person. In each step all pick a cell at once, their own or a free one beside it, and those who
//! picked the same one contest it.

mod board;
#[cfg(any(test, feature = "view"))]
mod chances;
mod contest;
mod sight;
mod terms;

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::math::Vec2;
use rand::RngExt;

use crate::geometry::{Moves, Side};
use crate::sim::clock::Clock;
use crate::sim::fabric::{CELL_M, CellId};
use crate::sim::fire::Air;
use crate::sim::knowledge::{CommonKnowledge, Heard};
use crate::sim::person::{InStairwell, Intent, Position, Traits, Velocity};
use crate::sim::random::{Purpose, Seed};
use crate::sim::route::Route;
use crate::sim::routes::Routes;
use crate::sim::visitor::Visitor;
use crate::sim::{LayerId, PersonId, Site};
pub(in crate::sim) use board::Board;
#[cfg(any(test, feature = "view"))]
pub(in crate::sim) use chances::{CellChance, cell_chances};
use contest::Claim;
use terms::Terms;

#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::sim) struct Stepper {
    id: &'static PersonId,
    layer: &'static LayerId,
    traits: &'static Traits,
    intent: &'static Intent,
    heard: &'static Heard,
    route: Option<&'static Route>,
    position: &'static mut Position,
    velocity: &'static mut Velocity,
}

/// One person's part in a step.
#[derive(Clone, Copy)]
struct Turn {
    person: PersonId,
    cell: Option<CellId>,
    /// The steps that would bring them nearer to where they are going, if it is their turn.
    wishes: Moves,
    taken: Option<Side>,
}

/// Buffers kept from step to step.
#[derive(Default)]
pub(in crate::sim) struct Workspace {
    turns: Vec<Turn>,
    claims: Vec<Claim>,
    /// Places in `turns`, by person. The order of the rows is an accident, and must not decide who draws which number.
    in_order: Vec<usize>,
}

pub(in crate::sim) fn floor_field(
    (site, routes, clock, seed): (Res<Site>, Res<Routes>, Res<Clock>, Res<Seed>),
    (common, visitor, air): (Res<CommonKnowledge>, Res<Visitor>, Option<Res<Air>>),
    mut board: ResMut<Board>,
    mut workspace: Local<Workspace>,
    mut people: Query<Stepper, Without<InStairwell>>,
) {
    let Workspace { turns, claims, in_order } = &mut *workspace;
    let (step_s, mut luck) = (clock.step_s as f32, seed.stream(Purpose::Cells, clock.tick));
    board.set_up(&site, &routes, people.iter().map(|person| (*person.layer, person.position.0)), *visitor);
    board.age_traces(&site.scene().floor_field, &routes, &mut luck);

    let terms = Terms { site: &site, routes: &routes, board: &board, common: &common, air: air.as_deref() };
    turns.clear();
    claims.clear();
    for person in &people {
        let cell = board.tiling.cell_under(*person.layer, person.position.0);
        let mut turn = Turn { person: *person.id, cell, wishes: Moves::default(), taken: None };
        let mut own_luck = seed.occasion(Purpose::CellChoice, *person.id, clock.tick);
        if own_luck.random::<f32>() * CELL_M < person.intent.speed_m_s * step_s {
            let choices = terms.choices(&person);
            turn.wishes = choices.wishes;
            claims.extend(choices.pick(own_luck.random()).map(|(side, cell)| Claim {
                cell,
                side,
                turn: turns.len(),
                weight: person.traits.contest_weight,
                lot: own_luck.random(),
            }));
        }
        turns.push(turn);
    }
    contest::settle(claims, &mut luck).for_each(|winner| turns[winner.turn].taken = Some(winner.side));
    in_order.clear();
    in_order.extend(0..turns.len());
    in_order.sort_unstable_by_key(|&index| turns[index].person);
    squeeze_past(turns, in_order, &board, site.scene().floor_field.passing, &mut luck);
    let steps = in_order.iter().map(|&index| turns[index]).filter(|turn| turn.taken.is_some());
    steps.filter_map(|turn| turn.cell).for_each(|left| board.leave_trace(left));

    for (mut person, turn) in people.iter_mut().zip(&*turns) {
        let stride = turn.taken.map_or(Vec2::ZERO, |side| side.unit() * CELL_M);
        person.velocity.follow(stride, step_s);
        if turn.cell.is_some() && turn.taken.is_some() {
            person.position.0 = board.centre_after(*person.layer, person.position.0 + stride);
        }
    }
}

/// Two who each want the other's cell may change places. Without that, two queues at one door would lock for ever.
fn squeeze_past(turns: &mut [Turn], in_order: &[usize], board: &Board, chance: f32, luck: &mut impl RngExt) {
    for &one in in_order {
        let Turn { cell: Some(cell), wishes, taken: None, .. } = turns[one] else { continue };
        // Each pair is looked at from one of its two sides.
        for side in [Side::East, Side::North].into_iter().filter(|&side| wishes.allows(side)) {
            let Some(other) = board.tiling.beside(cell, side).and_then(|beside| board.occupant(beside)) else {
                continue;
            };
            let is_willing = |other: &Turn| other.taken.is_none() && other.wishes.allows(side.opposite());
            if turns.get(other).is_some_and(is_willing) && luck.random::<f32>() < chance {
                (turns[one].taken, turns[other].taken) = (Some(side), Some(side.opposite()));
                break;
            }
        }
    }
}
