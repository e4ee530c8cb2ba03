//! Exposure and smoke in every cell: `dE/dt = alpha laplacian(E) - beta E + sources`.

use std::sync::Arc;

use bevy::ecs::resource::Resource;
use bevy::math::{DVec2, Vec2};

use super::diffusion::{Diffusion, Lines};
use super::flues::Flue;
use crate::geometry::{Moves, Side, Walls};
use crate::scene::FireParameters;
use crate::sim::fabric::{CellId, Tiling};
use crate::sim::routes::Routes;
use crate::sim::{LayerId, Site};

/// The most exposure that people bear.
pub(crate) const UNBEARABLE_KW_M2: f32 = 2.5;

const EXTINCTION_M2_PER_KG_OF_SOOT: f64 = 8700.0;
/// Carbon monoxide at 20 °C.
const CO_KG_PER_M3: f64 = 1.165;
/// Exposure gained each second, as a share of the heat given off. At the default beta, three tenths are radiated.
const RADIATED_PER_S: f64 = 0.15;
/// The error of an implicit step falls with its length. With these, a pulse is within 2 % after a quarter of a minute.
const SUBSTEPS: u32 = 3;
/// Less than this is nothing. Left to fade for ever, it would become a subnormal number, which is slow.
const TRACE: f64 = 1e-30;

/// The air at one place.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Conditions {
    pub exposure_kw_m2: f32,
    pub extinction_per_m: f32,
    pub co_ppm: f32,
}

impl Conditions {
    /// Purser's dose of carbon monoxide for each second here. A dose of 1 incapacitates.
    pub fn co_dose_per_s(&self) -> f32 {
        if self.co_ppm > 1e-3 { 2.764e-5 / 60.0 * libm::powf(self.co_ppm, 1.036) } else { 0.0 }
    }
}

#[derive(Clone)]
struct LayerAir {
    /// The walls that `lines` stop at.
    walls: Arc<Walls>,
    lines: Lines,
    height_m: f64,
    /// False until anything has reached it.
    is_stirred: bool,
}

#[derive(Resource, Clone)]
pub(crate) struct Air {
    pub tiling: Arc<Tiling>,
    pub step_s: f64,
    parameters: FireParameters,
    /// By cell: exposure in kW/m², and the smoke of so many kg of fuel over each m².
    amounts: Vec<DVec2>,
    /// By cell, the smoke that the scene places; empty until there is some.
    placed: Vec<Conditions>,
    smoke_areas_placed: usize,
    /// By cell, the sides with no wall.
    openings: Vec<Moves>,
    layers: Vec<LayerAir>,
    flues: Vec<Flue>,
    transport: Transport,
}

/// How the two amounts spread and fade in a step.
#[derive(Clone)]
struct Transport {
    diffusion: Diffusion,
    /// In cells.
    longest_line: usize,
    /// The share that outlasts a step, and the share of what is released evenly during one.
    lasting: DVec2,
    lasting_of_new: DVec2,
}

impl Transport {
    fn new(parameters: &FireParameters, step_s: f64, cell_m: f32, longest_line: usize) -> Self {
        let spreads = [parameters.exposure, parameters.smoke];
        let fading = spreads.map(|spread| spread.beta * step_s);
        let rate = DVec2::from(spreads.map(|spread| spread.alpha)) * step_s / f64::from(cell_m * cell_m);
        Self {
            diffusion: Diffusion::new(rate / f64::from(SUBSTEPS), longest_line),
            longest_line,
            lasting: fading.map(|fading| libm::exp(-fading)).into(),
            lasting_of_new: fading.map(|fading| if fading > 0.0 { -libm::expm1(-fading) / fading } else { 1.0 }).into(),
        }
    }
}

impl Air {
    pub(super) fn new(site: &Site, routes: &Routes, step_s: f64) -> Self {
        let (tiling, parameters) = (site.air_cells().clone(), site.scene().fire);
        let layers = || (0..).map(LayerId).zip(&site.fabric().layers);
        let longest_line = layers().map(|(id, _)| tiling.sheet(id).grid).map(|grid| grid.columns.max(grid.rows)).max();
        let mut air = Self {
            step_s,
            parameters,
            amounts: vec![DVec2::ZERO; tiling.len()],
            placed: Vec::new(),
            smoke_areas_placed: 0,
            openings: vec![Moves::default(); tiling.len()],
            layers: Vec::from_iter(layers().map(|(id, layer)| LayerAir {
                walls: routes.walls(id).clone(),
                lines: Lines::default(),
                height_m: site.floor(layer.floor).height_m.into(),
                is_stirred: false,
            })),
            flues: Flue::all(site, routes, &tiling),
            transport: Transport::new(&parameters, step_s, tiling.cell_m, longest_line.unwrap_or(0)),
            tiling,
        };
        layers().for_each(|(id, _)| air.find_openings(id));
        air.place_smoke(site, 0.0);
        air
    }

    pub(in crate::sim) fn retune(&mut self, parameters: FireParameters) {
        self.transport = Transport::new(&parameters, self.step_s, self.tiling.cell_m, self.transport.longest_line);
        self.parameters = parameters;
    }

    /// Whether nothing has burnt and no smoke holds carbon monoxide, so that neither the air nor any dose changes.
    pub(in crate::sim) fn is_steady(&self, site: &Site) -> bool {
        let placed = &site.fabric().incidents.smoke[..self.smoke_areas_placed];
        self.layers.iter().all(|layer| !layer.is_stirred) && placed.iter().all(|smoke| smoke.co_ppm == 0.0)
    }

    pub fn cell_m2(&self) -> f64 {
        f64::from(self.tiling.cell_m * self.tiling.cell_m)
    }

    /// The cell whose air someone at the point breathes.
    #[inline]
    pub fn cell_at(&self, layer: LayerId, point: Vec2) -> Option<CellId> {
        let is_clear = |cell: &CellId| self.openings[cell.index()] == Moves::ALL;
        (self.tiling.cell_under(layer, point).filter(is_clear))
            .or_else(|| self.tiling.cell_near(layer, point, &self.layers[layer.index()].walls))
    }

    #[inline]
    pub fn exposure_kw_m2(&self, cell: CellId) -> f32 {
        self.amounts[cell.index()].x as f32
    }

    #[inline]
    pub fn conditions(&self, cell: CellId) -> Conditions {
        let DVec2 { x: exposure_kw_m2, y: fuel_kg_m2 } = self.amounts[cell.index()];
        let fuel_kg_m3 = fuel_kg_m2 / self.layers[self.tiling.cell(cell).layer.index()].height_m;
        let placed = self.placed.get(cell.index()).copied().unwrap_or_default();
        Conditions {
            exposure_kw_m2: exposure_kw_m2 as f32,
            extinction_per_m: placed.extinction_per_m
                + (fuel_kg_m3 * self.parameters.soot_yield * EXTINCTION_M2_PER_KG_OF_SOOT) as f32,
            co_ppm: placed.co_ppm + (fuel_kg_m3 * self.parameters.co_yield * (1e6 / CO_KG_PER_M3)) as f32,
        }
    }

    /// The cells beside this one with no wall between.
    #[inline]
    pub fn neighbours(&self, cell: CellId) -> impl Iterator<Item = (Side, CellId)> {
        self.openings[cell.index()].sides().filter_map(move |side| Some((side, self.tiling.beside(cell, side)?)))
    }

    /// Whether the smoke lets something of this contrast be seen. Walls are not looked at.
    pub fn is_clear_between(&self, layer: LayerId, from: Vec2, to: Vec2, contrast: f32) -> bool {
        let samples = (from.distance(to) / self.tiling.cell_m).ceil().max(1.0);
        let points = (0..samples as u32).map(|sample| from.lerp(to, (sample as f32 + 0.5) / samples));
        let cells = points.filter_map(|point| self.cell_at(layer, point));
        cells.map(|cell| self.conditions(cell).extinction_per_m).sum::<f32>() * from.distance(to) / samples <= contrast
    }

    /// Adds what a cell gives off during the coming step.
    pub(super) fn release(&mut self, cell: CellId, heat_kj: f64) {
        let fuel_kg = heat_kj / (1000.0 * self.parameters.heat_of_combustion);
        let released = DVec2::new(heat_kj * RADIATED_PER_S, fuel_kg) / self.cell_m2() * self.transport.lasting_of_new;
        self.amounts[cell.index()] += released;
        self.layers[self.tiling.cell(cell).layer.index()].is_stirred = true;
    }

    /// Lets what was there before a step fade. Call it before that step's releases.
    pub(super) fn fade(&mut self) {
        for (id, _) in (0..).map(LayerId).zip(&self.layers).filter(|(_, layer)| layer.is_stirred) {
            for amount in &mut self.amounts[self.tiling.sheet(id).own.clone()] {
                let faded = *amount * self.transport.lasting;
                *amount = DVec2::select(faded.cmpgt(DVec2::splat(TRACE)), faded, DVec2::ZERO);
            }
        }
    }

    /// Spreads what there is for one step.
    pub(super) fn advance(&mut self, site: &Site, routes: &Routes, now_s: f64) {
        self.follow_walls(site, routes);
        self.place_smoke(site, now_s);
        let cell_m2 = self.cell_m2();
        for flue in &self.flues {
            let cell_m3 = |layer: LayerId| cell_m2 * self.layers[layer.index()].height_m;
            if flue.draw(&mut self.amounts, self.parameters.draught * self.step_s, cell_m3) {
                flue.layers().into_iter().for_each(|layer| self.layers[layer.index()].is_stirred = true);
            }
        }
        for layer in self.layers.iter().filter(|layer| layer.is_stirred) {
            (0..SUBSTEPS).for_each(|_| self.transport.diffusion.step(&layer.lines, &mut self.amounts));
        }
    }

    fn follow_walls(&mut self, site: &Site, routes: &Routes) {
        let mut has_changed = false;
        for layer in (0..self.layers.len() as u16).map(LayerId) {
            if !Arc::ptr_eq(&self.layers[layer.index()].walls, routes.walls(layer)) {
                self.layers[layer.index()].walls = routes.walls(layer).clone();
                self.find_openings(layer);
                has_changed = true;
            }
        }
        if has_changed {
            self.flues = Flue::all(site, routes, &self.tiling);
        }
    }

    fn find_openings(&mut self, layer: LayerId) {
        let (tiling, LayerAir { walls, lines, .. }) = (&*self.tiling, &mut self.layers[layer.index()]);
        let (sheet, openings) = (tiling.sheet(layer), &mut self.openings);
        for cell in tiling.cells_of(layer) {
            let slot = tiling.cell(cell).slot as usize;
            // Always from the lower slot to the higher, so that both cells come to the same verdict.
            let is_open = |next: usize| {
                sheet.ids[next].is_some()
                    && !walls.block(sheet.grid.centre_of(slot.min(next)), sheet.grid.centre_of(slot.max(next)))
            };
            openings[cell.index()] = Moves::by(|side| is_open(side.of(slot, &sheet.grid)));
        }
        // Lines end at seams, where the flues take over.
        let next = |cell: CellId, side: Side| {
            let slot = side.of(tiling.cell(cell).slot as usize, &sheet.grid);
            let is_own = |next: &CellId| (tiling.cell(*next).layer, tiling.cell(*next).slot as usize) == (layer, slot);
            sheet.ids[slot].filter(|next| openings[cell.index()].allows(side) && is_own(next))
        };
        *lines = Lines::default();
        for side in [Side::East, Side::North] {
            for first in tiling.cells_of(layer).filter(|&cell| next(cell, side.opposite()).is_none()) {
                lines.add(std::iter::successors(Some(first), |&cell| next(cell, side)).map(CellId::index));
            }
        }
    }

    fn place_smoke(&mut self, site: &Site, now_s: f64) {
        let waiting = &site.fabric().incidents.smoke[self.smoke_areas_placed..];
        for smoke in waiting.iter().take_while(|smoke| smoke.start_s <= now_s) {
            self.placed.resize(self.tiling.len(), Conditions::default());
            for cell in self.tiling.cells_in(LayerId(smoke.floor as u16), &smoke.area) {
                self.placed[cell.index()].extinction_per_m += smoke.extinction_per_m;
                self.placed[cell.index()].co_ppm += smoke.co_ppm;
            }
            self.smoke_areas_placed += 1;
        }
    }
}

#[cfg(test)]
mod tests;
