//! One step of everyone. A cell holds one person. All pick a cell at once, their own or a free one beside it, and those
//! who picked the same one contest it.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;

use super::state::CellState;
use super::terms::{Stepper, Terms};
use crate::geometry::{Moves, Side};
use crate::scene::FloorFieldParameters;
use crate::sim::agents::{OffTheFloor, VisitorPresence};
use crate::sim::building::{CELL_M, CellId, LiveWalls};
use crate::sim::common::{Clock, PersonId, Purpose, Seed};
use crate::sim::environment::Atmosphere;
use crate::sim::navigation::{CommonKnowledge, Routes};
use crate::sim::site::Site;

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
pub(super) struct Buffers {
    turns: Vec<Turn>,
    claims: Vec<Claim>,
    /// Places in `turns`, by person. The order of the rows is an accident, and must not decide who draws which number.
    in_order: Vec<usize>,
}

pub(super) fn step_on_cells(
    (site, routes, clock, seed): (Res<Site>, Res<Routes>, Res<Clock>, Res<Seed>),
    (walls, common, visitor, air): (
        Res<LiveWalls>,
        Res<CommonKnowledge>,
        Res<VisitorPresence>,
        Option<Res<Atmosphere>>,
    ),
    mut state: ResMut<CellState>,
    mut buffers: Local<Buffers>,
    mut people: Query<Stepper, Without<OffTheFloor>>,
) {
    let Buffers { turns, claims, in_order } = &mut *buffers;
    let (step_s, mut rng) = (clock.step_s as f32, seed.stream(Purpose::Cells, clock.tick));
    state.set_up(&site, &routes, &walls, people.iter().map(|person| (*person.layer, person.position.0)), *visitor);
    state.age_traces(&site.scene().floor_field, &routes, &mut rng);

    let terms = Terms { site: &site, routes: &routes, state: &state, common: &common, air: air.as_deref() };
    turns.clear();
    claims.clear();
    for person in &people {
        let cell = state.tiling.cell_under(*person.layer, person.position.0);
        let mut turn = Turn { person: *person.id, cell, wishes: Moves::default(), taken: None };
        let mut own_rng = seed.occasion(Purpose::CellChoice, *person.id, clock.tick);
        if own_rng.random::<f32>() * CELL_M < person.intent.speed_m_s * step_s {
            let choices = terms.choices(&person);
            turn.wishes = choices.wishes;
            claims.extend(choices.pick(own_rng.random()).map(|(side, cell)| Claim {
                cell,
                side,
                turn: turns.len(),
                weight: person.traits.contest_weight,
                lot: own_rng.random(),
            }));
        }
        turns.push(turn);
    }
    settle(claims, &mut rng).for_each(|winner| turns[winner.turn].taken = Some(winner.side));
    in_order.clear();
    in_order.extend(0..turns.len());
    in_order.sort_unstable_by_key(|&index| turns[index].person);
    squeeze_past(turns, in_order, &state, site.scene().floor_field.passing, &mut rng);
    let FloorFieldParameters { trace, standing_traces, .. } = site.scene().floor_field;
    let steps = in_order.iter().map(|&index| turns[index]).filter(|turn| turn.taken.is_some() || standing_traces);
    steps.filter_map(|turn| turn.cell).for_each(|left| (0..trace).for_each(|_| state.leave_trace(left)));

    for (mut person, turn) in people.iter_mut().zip(&*turns) {
        let stride = turn.taken.map_or(Vec2::ZERO, |side| side.unit() * CELL_M);
        person.velocity.follow(stride, step_s);
        if turn.cell.is_some() && turn.taken.is_some() {
            person.position.0 = state.centre_after(*person.layer, person.position.0 + stride);
        }
    }
}

/// Two who each want the other's cell may change places. Without that, two queues at one door would lock for ever.
fn squeeze_past(turns: &mut [Turn], in_order: &[usize], state: &CellState, chance: f32, rng: &mut impl RngExt) {
    for &one in in_order {
        let Turn { cell: Some(cell), wishes, taken: None, .. } = turns[one] else { continue };
        // Each pair is looked at from one of its two sides.
        for side in [Side::East, Side::North].into_iter().filter(|&side| wishes.allows(side)) {
            let Some(other) = state.tiling.beside(cell, side).and_then(|beside| state.occupant(beside)) else {
                continue;
            };
            let is_willing = |other: &Turn| other.taken.is_none() && other.wishes.allows(side.opposite());
            if turns.get(other).is_some_and(is_willing) && rng.random::<f32>() < chance {
                (turns[one].taken, turns[other].taken) = (Some(side), Some(side.opposite()));
                break;
            }
        }
    }
}

/// A cell that someone has picked.
#[derive(Clone, Copy, Debug)]
struct Claim {
    cell: CellId,
    side: Side,
    /// The claimant's place in the step's list.
    turn: usize,
    weight: f32,
    /// Decides the order in which the claimants meet.
    lot: u32,
}

/// One winner for each cell. They meet in pairs, and each of a pair wins in proportion to their weight.
fn settle(claims: &mut [Claim], rng: &mut impl RngExt) -> impl Iterator<Item = Claim> {
    claims.sort_unstable_by_key(|claim| (claim.cell, claim.lot, claim.side as u8));
    claims.chunk_by(|a, b| a.cell == b.cell).filter_map(|rivals| {
        rivals.iter().copied().reduce(|holder, rival| {
            if rng.random::<f32>() * (holder.weight + rival.weight) < holder.weight { holder } else { rival }
        })
    })
}
