//! Who stands on which cell, and the traces that people have left: the dynamic field.

use std::sync::Arc;

use bevy::ecs::resource::Resource;
use bevy::math::Vec2;
use rand::RngExt;

use super::sight::{Disc, Sight};
use crate::scene::FloorFieldParameters;
use crate::sim::fabric::{CellId, Tiling};
use crate::sim::knowledge::KnownFires;
use crate::sim::routes::Routes;
use crate::sim::visitor::Visitor;
use crate::sim::{ExitId, LayerId, Site};

#[derive(Resource, Clone)]
pub(in crate::sim) struct Board {
    pub(super) tiling: Arc<Tiling>,
    pub(super) disc: Disc,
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

impl Board {
    pub fn new(site: &Site, tiling: &Arc<Tiling>) -> Self {
        Self {
            tiling: tiling.clone(),
            disc: Disc::new(site.scene().floor_field.sight_radius),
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
        people: impl Iterator<Item = (LayerId, Vec2)>,
        visitor: Visitor,
    ) {
        for layer in (0..site.fabric().layers.len() as u16).map(LayerId) {
            let walls = routes.walls(layer);
            let is_current = self.sights.get(layer.index()).is_some_and(|sight| Arc::ptr_eq(&sight.walls, walls));
            if let Some(cells) = routes.cells(layer, KnownFires::None).filter(|_| !is_current) {
                let sight = Arc::new(Sight::new(site, layer, self.tiling.sheet(layer), cells, walls, &self.disc));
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
        (self.disc, self.sights) = (Disc::new(site.scene().floor_field.sight_radius), Vec::new());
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
    pub(super) fn age_traces(&mut self, parameters: &FloorFieldParameters, routes: &Routes, luck: &mut impl RngExt) {
        let Self { tiling, traces, trace_units, .. } = self;
        traces.retain_mut(|unit| {
            trace_units[unit.index()] -= 1;
            let fate: f32 = luck.random();
            if fate < parameters.decay {
                return false;
            }
            let cell = tiling.cell(*unit);
            if let Some(cells) =
                routes.cells(cell.layer, KnownFires::None).filter(|_| fate < parameters.decay + parameters.diffusion)
            {
                let mut sides = cells.moves(cell.slot as usize).sides();
                let side = sides.nth((luck.random::<f32>() * sides.clone().count() as f32) as usize);
                *unit = side.and_then(|side| tiling.beside(*unit, side)).unwrap_or(*unit);
            }
            trace_units[unit.index()] += 1;
            true
        });
    }
}
