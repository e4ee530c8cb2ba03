//! Who stands on which cell, and the traces that people have left: the dynamic field.

use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;

use super::sight::{Sight, SightDisc};
use crate::scene::FloorFieldParameters;
use crate::sim::agents::VisitorPresence;
use crate::sim::building::{CellId, LiveWalls, Tiling};
use crate::sim::common::{ExitId, LayerId, copied};
use crate::sim::navigation::{KnownFires, Routes};
use crate::sim::site::Site;

#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(super) struct CellState {
    pub(super) tiling: Arc<Tiling>,
    pub(super) disc: SightDisc,
    /// By layer.
    sights: Vec<Arc<Sight>>,
    /// By cell: the occupant's place in the step's list.
    occupants: Vec<Option<u32>>,
    occupied: Vec<CellId>,
    /// By exit: the empty cells before it.
    room_before: Vec<f32>,
    /// Where each unit of the dynamic field is, and how many are on each cell.
    traces: Vec<CellId>,
    trace_units: Vec<u32>,
}

impl CellState {
    pub fn new(site: &Site, tiling: &Arc<Tiling>) -> Self {
        Self {
            tiling: tiling.clone(),
            disc: SightDisc::new(site.scene().floor_field.sight_radius),
            sights: Vec::new(),
            occupants: vec![None; tiling.len()],
            occupied: Vec::new(),
            room_before: vec![0.0; site.exits().len()],
            traces: Vec::new(),
            trace_units: vec![0; tiling.len()],
        }
    }

    /// Brings it up to date with the walls and with where everyone stands.
    pub(super) fn set_up(
        &mut self,
        site: &Site,
        routes: &Routes,
        walls: &LiveWalls,
        people: impl Iterator<Item = (LayerId, Vec2)>,
        visitor: VisitorPresence,
    ) {
        for layer in (0..site.building().layers.len() as u16).map(LayerId) {
            let walls = walls.on(layer);
            let is_current = self.sights.get(layer.index()).is_some_and(|sight| Arc::ptr_eq(&sight.walls, walls));
            if let Some(cells) = routes.cells(layer, KnownFires::None).filter(|_| !is_current) {
                let sight = Arc::new(Sight::new(site, layer, self.tiling.layer_cells(layer), cells, walls, &self.disc));
                self.sights.splice(layer.index()..self.sights.len().min(layer.index() + 1), [sight]);
            }
        }
        self.occupied.drain(..).for_each(|cell| self.occupants[cell.index()] = None);
        for (index, (layer, position)) in (0..).zip(people.chain(visitor.0.map(|body| (body.layer, body.position)))) {
            if let Some(cell) = self.tiling.cell_under(layer, position) {
                self.occupants[cell.index()].get_or_insert(index);
                self.occupied.push(cell);
            }
        }
        for frontage in self.sights.iter().flat_map(|sight| &sight.frontages) {
            let empty = frontage.cells.iter().filter(|cell| self.occupants[cell.index()].is_none());
            self.room_before[frontage.exit.index()] = empty.count() as f32;
        }
    }

    /// How far people see may have changed.
    pub fn look_afresh(&mut self, site: &Site) {
        (self.disc, self.sights) = (SightDisc::new(site.scene().floor_field.sight_radius), Vec::new());
    }

    pub(super) fn sight(&self, layer: LayerId) -> &Sight {
        &self.sights[layer.index()]
    }

    #[inline]
    pub(super) fn occupant(&self, cell: CellId) -> Option<usize> {
        self.occupants[cell.index()].map(|index| index as usize)
    }

    pub(super) fn room_before(&self, exit: ExitId) -> f32 {
        self.room_before[exit.index()]
    }

    /// Where someone stands who has stepped to this point. Past the end of a loop, that is at its other end.
    pub(super) fn centre_after(&self, layer: LayerId, point: Vec2) -> Vec2 {
        let cell = self.tiling.cell_under(layer, point).map(|cell| self.tiling.cell(cell));
        cell.filter(|cell| cell.layer == layer).map_or(point, |cell| cell.centre)
    }

    #[inline]
    pub fn trace_units(&self, cell: CellId) -> f32 {
        self.trace_units[cell.index()] as f32
    }

    pub(super) fn leave_trace(&mut self, cell: CellId) {
        self.traces.push(cell);
        self.trace_units[cell.index()] += 1;
    }

    /// Each unit vanishes, moves to a neighbour, or stays.
    pub(super) fn age_traces(&mut self, parameters: &FloorFieldParameters, routes: &Routes, rng: &mut impl RngExt) {
        let Self { tiling, traces, trace_units, .. } = self;
        traces.retain_mut(|unit| {
            trace_units[unit.index()] -= 1;
            let fate: f32 = rng.random();
            if fate < parameters.decay {
                return false;
            }
            let cell = tiling.cell(*unit);
            if let Some(cells) =
                routes.cells(cell.layer, KnownFires::None).filter(|_| fate < parameters.decay + parameters.diffusion)
            {
                let mut sides = cells.moves(cell.slot as usize).sides();
                let side = sides.nth((rng.random::<f32>() * sides.clone().count() as f32) as usize);
                *unit = side.and_then(|side| tiling.beside(*unit, side)).unwrap_or(*unit);
            }
            trace_units[unit.index()] += 1;
            true
        });
    }
}
