//! The weight of each cell that a person may pick: e to the sum of the variant's terms, all taken at that cell.

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::math::Vec2;

use super::sight::lies_towards;
use super::state::CellState;
use crate::geometry::Segment;
use crate::geometry::{Moves, Side};
use crate::scene::Variant;
use crate::sim::agents::{Intent, OffTheFloor, Position, Traits, Velocity};
use crate::sim::building::LEAST_CLEARANCE_M;
use crate::sim::building::{CELL_M, CellId, LayerCells};
use crate::sim::common::{ExitId, ExitSet, GateId, LayerId, PersonId, set_bits};
use crate::sim::environment::Atmosphere;
use crate::sim::navigation::{CellRoutes, CommonKnowledge, Knowledge, Route, Routes};
use crate::sim::run::Simulation;
use crate::sim::site::Site;

/// A count or a distance is never taken as less than this when dividing by it.
const LEAST_DIVISOR: f32 = 0.5;
/// The static field would draw a whole crowd through the one cell at the inside of a bend. So where their gate is out of
/// sight and this far off, people follow a turn round a jam whose cosine is less than this. Doors stay as published.
const BEND_FROM_M: f32 = 8.0;
const NOTICEABLE_TURN: f32 = 0.97;
/// The posts of the gate's own door are no bend.
const DOORWAY_M: f32 = 6.0;

#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Stepper {
    pub id: &'static PersonId,
    pub layer: &'static LayerId,
    pub traits: &'static Traits,
    pub intent: &'static Intent,
    pub knowledge: &'static Knowledge,
    pub route: Option<&'static Route>,
    pub position: &'static mut Position,
    pub velocity: &'static mut Velocity,
}

/// What everyone's choice in one step goes by.
pub(super) struct Terms<'a> {
    pub site: &'a Site,
    pub routes: &'a Routes,
    pub state: &'a CellState,
    pub common: &'a CommonKnowledge,
    pub air: Option<&'a Atmosphere>,
}

/// One person's chances.
#[derive(Default)]
pub(super) struct Choices {
    pub stay: f32,
    /// By side, where there is a free cell.
    pub steps: [Option<Move>; 4],
    /// The sides on which the static field is higher, free or not.
    pub wishes: Moves,
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    to: CellId,
    pub chance: f32,
}

impl Choices {
    /// `None` to stay. The draw is even between 0 and 1.
    pub fn pick(&self, mut draw: f32) -> Option<(Side, CellId)> {
        Side::ALL.into_iter().zip(self.steps).find_map(|(side, step)| {
            draw -= step?.chance;
            (draw < 0.0).then_some((side, step?.to))
        })
    }

    /// From the sums of the terms. Taken relative to the greatest, no weight overflows.
    fn normalised(mut self) -> Self {
        let greatest = self.steps.iter().flatten().map(|step| step.chance).fold(self.stay, f32::max);
        let Self { stay, steps, .. } = &mut self;
        let mut total = 0.0;
        for sum in steps.iter_mut().flatten().map(|step| &mut step.chance).chain([&mut *stay]) {
            *sum = libm::expf(*sum - greatest);
            total += *sum;
        }
        steps.iter_mut().flatten().map(|step| &mut step.chance).chain([stay]).for_each(|weight| *weight /= total);
        self
    }
}

/// One person on their cell.
struct CellChooser<'a> {
    terms: &'a Terms<'a>,
    layer: LayerId,
    layer_cells: &'a LayerCells,
    cells: CellRoutes<'a>,
    slot: usize,
    /// The gate whose field they follow; without one, they walk along `heading`.
    gate: Option<GateId>,
    heading: Vec2,
    /// Then the heading counts, and not the field.
    goes_round_a_jam: bool,
    /// From that gate to their exit, in cells, if they are making for one.
    onward: Option<f32>,
    /// The exits that they weigh.
    exits: ExitSet,
}

impl Terms<'_> {
    pub fn choices(&self, person: &StepperReadOnlyItem) -> Choices {
        let (layer, layer_cells) = (*person.layer, self.state.tiling.layer_cells(*person.layer));
        let stays = Choices { stay: 1.0, ..Choices::default() };
        let Some(cells) = self.routes.cells(layer, person.traits.ability.fires) else { return stays };
        let cells = cells.for_size(person.traits.ability.size());
        let slot = layer_cells.grid.index_at(person.position.0);
        let Some(own) = layer_cells.ids[slot] else { return stays };
        let route = person.route.filter(|_| person.intent.is_en_route);
        let leaving = route.filter(|route| route.exit.is_some());
        let is_round_a_bend = |gate: GateId| {
            let (here, there) = (person.position.0, self.site.gate(gate).target.bounds.centre());
            self.site.sight_walls(self.site.layer(layer).floor).block(here, there.move_towards(here, DOORWAY_M))
                && here.distance(there) > BEND_FROM_M
        };
        let chooser = CellChooser {
            terms: self,
            layer,
            layer_cells,
            cells,
            slot,
            gate: route.and_then(|route| route.gate).filter(|&gate| cells.steps_to(gate, slot).is_finite()),
            heading: person.intent.heading,
            goes_round_a_jam: route.is_some_and(|route| {
                route.veer.is_some_and(|turn| turn.x < NOTICEABLE_TURN) && route.gate.is_some_and(is_round_a_bend)
            }),
            onward: leaving.map(|route| route.onward_m / CELL_M),
            exits: leaving.map_or_else(ExitSet::default, |route| self.exits_weighed(person, route, cells, slot)),
        };
        let is_too_steep = |slot| {
            self.site
                .layer(layer)
                .slope_at(layer_cells.grid.centre_of(slot))
                .is_some_and(|slope| !slope.flight.takes_wheelchairs())
        };
        let may_enter = |next| person.traits.ability.uses_stairs || !is_too_steep(next) || is_too_steep(slot);
        let is_shut = |next| {
            let step = || Segment::new(layer_cells.grid.centre_of(slot), layer_cells.grid.centre_of(next));
            cells.is_near_a_portal(slot)
                && self.state.sight(layer).walls.clearance_along(step(), LEAST_CLEARANCE_M) == 0.0
        };

        // The own cell lies in no direction, so it takes the mean of the four.
        let occupied = chooser.occupied_around(slot);
        let all_round = Side::ALL.into_iter().map(|side| chooser.directed(slot, side, occupied)).sum::<f32>() / 4.0;
        let mut choices = Choices { stay: chooser.undirected(slot, own) + all_round, ..Choices::default() };
        for side in cells.moves(slot).sides() {
            let next = side.of(slot, &layer_cells.grid);
            let gain = chooser.static_gain(side);
            let Some(to) = layer_cells.ids[next].filter(|_| gain.is_finite() && may_enter(next) && !is_shut(next))
            else {
                continue;
            };
            choices.wishes = Moves::by(|other| choices.wishes.allows(other) || other == side && gain > 0.0);
            if self.state.occupant(to).is_none() {
                let sum = self.site.scene().floor_field.k_s * gain
                    + chooser.undirected(next, to)
                    + chooser.directed(next, side, chooser.occupied_around(next));
                choices.steps[side as usize] = Some(Move { to, chance: sum });
            }
        }
        choices.normalised()
    }

    /// The person's own exit, and the nearest others of this floor that they would take. The pull of a whole row of
    /// lifeboats would outweigh the static field, and hold everyone at the middle of the row.
    fn exits_weighed(&self, person: &StepperReadOnlyItem, route: &Route, cells: CellRoutes, slot: usize) -> ExitSet {
        let acceptable = route.acceptable(&self.common.with(person.knowledge).closed, None);
        let mut weighed: ExitSet = route.exit.into_iter().collect();
        for _ in 1..self.site.scene().floor_field.exits_weighed {
            let here = self.state.sight(*person.layer).frontages.iter().map(|frontage| frontage.exit);
            let others = here.filter(|&exit| acceptable.contains(exit) && !weighed.contains(exit));
            let Some(nearest) = others.min_by_key(|&exit| cells.steps_to(exit.into(), slot).to_bits()) else { break };
            weighed.insert(nearest);
        }
        weighed
    }
}

impl CellChooser<'_> {
    /// S at the neighbour less S at the own cell.
    fn static_gain(&self, side: Side) -> f32 {
        match self.gate {
            Some(gate) => {
                let gain = self.cells.steps_to(gate, self.slot) - self.cells.steps_after(gate, self.slot, side);
                if self.goes_round_a_jam && gain.is_finite() {
                    self.heading.dot(side.unit()) / self.heading.abs().max_element().max(0.5)
                } else {
                    gain
                }
            }
            None => self.heading.dot(side.unit()),
        }
    }

    /// The terms that do not depend on the direction.
    fn undirected(&self, slot: usize, cell: CellId) -> f32 {
        let (Terms { site, state, air, .. }, centre) = (self.terms, self.layer_cells.grid.centre_of(slot));
        let weights = &site.scene().floor_field;
        let exposure_kw_m2 = air.and_then(|air| Some(air.exposure_kw_m2(air.cell_at(self.layer, centre)?)));
        let nearness = match (weights.variant, self.gate.zip(self.onward)) {
            (Variant::DirectionalFlow, Some((gate, onward))) => {
                // Past a portal, the field has ended.
                let steps = self.cells.steps_to(gate, slot).min(self.cells.steps_to(gate, self.slot) + 1.0);
                weights.k_e / (steps + onward).max(LEAST_DIVISOR)
            }
            _ => 0.0,
        };
        weights.k_d * state.trace_units(cell) - weights.k_f * exposure_kw_m2.unwrap_or(0.0) + nearness
    }

    /// The terms for what lies in one direction from a cell.
    fn directed(&self, slot: usize, side: Side, occupied: u64) -> f32 {
        let (weights, state) = (&self.terms.site.scene().floor_field, self.terms.state);
        let ahead = state.disc.quarters[side as usize];
        let count = |cells: u64| cells.count_ones() as f32;
        let visual = || {
            weights.k_v * count(state.sight(self.layer).discs[slot] & ahead & !occupied)
                + self.exits_towards(slot, side)
        };
        match weights.variant {
            Variant::Basic => 0.0,
            Variant::DirectionalFlow => weights.k_o / count(occupied & ahead).max(LEAST_DIVISOR),
            Variant::VisualField => visual(),
            Variant::RemainderVisualField => visual() + weights.k_rv * count(occupied & !ahead),
        }
    }

    /// The other people in sight of a cell, as a mask over the disc.
    fn occupied_around(&self, slot: usize) -> u64 {
        let (state, columns) = (self.terms.state, self.layer_cells.grid.columns as isize);
        let in_sight = state.sight(self.layer).discs.get(slot).copied().unwrap_or(0);
        set_bits(in_sight).fold(0, |occupied, bit| {
            let offset = state.disc.offsets[bit];
            let other = slot.wrapping_add_signed(offset.y as isize * columns + offset.x as isize);
            let is_taken =
                other != self.slot && self.layer_cells.ids[other].is_some_and(|cell| state.occupant(cell).is_some());
            occupied | u64::from(is_taken) << bit
        })
    }

    /// An exit lies in a direction if it is in that quarter of the plane and a step that way shortens the walk to it.
    /// Otherwise one behind a wall would hold people against the wall.
    fn exits_towards(&self, slot: usize, side: Side) -> f32 {
        let (weights, state) = (&self.terms.site.scene().floor_field, self.terms.state);
        let (here, next) = (self.layer_cells.grid.centre_of(self.slot), side.of(self.slot, &self.layer_cells.grid));
        let frontages = state.sight(self.layer).frontages.iter().filter(|frontage| self.exits.contains(frontage.exit));
        let steps = |exit: ExitId, slot| self.cells.steps_to(exit.into(), slot);
        frontages
            .filter(|frontage| lies_towards(here.max(frontage.bounds.min).min(frontage.bounds.max) - here, side))
            .filter(|frontage| {
                self.cells.moves(self.slot).allows(side) && steps(frontage.exit, next) < steps(frontage.exit, self.slot)
            })
            .map(|frontage| {
                weights.k_c * state.room_before(frontage.exit)
                    + weights.k_e / steps(frontage.exit, slot).max(LEAST_DIVISOR)
            })
            .sum()
    }
}

/// A cell that someone may pick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CellChance {
    /// Its centre, in plan coordinates.
    pub centre: Vec2,
    /// The chance that they do.
    pub chance: f32,
}

impl Simulation {
    /// The cells that a person would pick from if it were their turn now, their own first, by the code that moves
    /// everyone. Empty under other models, and for someone who is not going anywhere.
    pub(crate) fn cell_chances(&self, person: PersonId) -> Vec<CellChance> {
        let (world, site) = (&self.world, self.site());
        let people = world.try_query_filtered::<StepperReadOnly, Without<OffTheFloor>>();
        let (Some(mut state), Some(mut people)) = (world.get_resource::<CellState>().cloned(), people) else {
            return Vec::new();
        };
        let (routes, places) = (world.resource(), people.iter(world).map(|person| (*person.layer, person.position.0)));
        state.set_up(site, routes, world.resource(), places, *world.resource());
        let terms = Terms { site, routes, state: &state, common: world.resource(), air: world.get_resource() };
        let asked = people.iter(world).find(|other| *other.id == person && other.intent.speed_m_s > 0.0);
        asked.map_or_else(Vec::new, |person| terms.choices(&person).chances(person.position.0).collect())
    }
}

impl Choices {
    fn chances(self, here: Vec2) -> impl Iterator<Item = CellChance> {
        let steps = Side::ALL.into_iter().zip(self.steps);
        std::iter::once(CellChance { centre: here, chance: self.stay }).chain(steps.filter_map(move |(side, step)| {
            Some(CellChance { centre: here + side.unit() * CELL_M, chance: step?.chance })
        }))
    }
}
