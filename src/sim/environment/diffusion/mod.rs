//! A fire's heat and smoke, well mixed from floor to ceiling: `dE/dt = alpha laplacian(E) - beta E + sources`.

mod solver;
#[cfg(test)]
mod tests;
mod vents;

use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::DVec2;

use super::atmosphere::Atmosphere;
use super::fire::Fuel;
use super::{Conditions, Environment};
use crate::geometry::Side;
use crate::scene::FireParameters;
use crate::sim::building::{CellId, LayerCells, Tiling};
use crate::sim::common::{LayerId, RunBuilder, Slot};
use crate::sim::site::Site;
use solver::{Diffusion, Lines};
use vents::VerticalVent;

const EXTINCTION_M2_PER_KG_OF_SOOT: f64 = 8700.0;
/// Carbon monoxide at 20 °C.
const CO_KG_PER_M3: f64 = 1.165;
/// Exposure gained each second, as a share of the heat given off. At the default beta, three tenths are radiated.
const RADIATED_PER_S: f64 = 0.15;
/// The error of an implicit step falls with its length. With these, a pulse is within 2 % after a quarter of a minute.
const SUBSTEPS: u32 = 3;
/// Less than this is nothing. Left to fade for ever, it would become a subnormal number, which is slow.
const TRACE: f64 = 1e-30;

pub(crate) fn diffusion_plugin(run: &mut RunBuilder) {
    let retune = |site: Res<Site>, mut air: ResMut<Atmosphere>| {
        air.update(|field: &mut SmokeField, air| field.retune(site.scene().fire, air))
    };
    let fade = |mut air: ResMut<Atmosphere>| air.update(|field: &mut SmokeField, _| field.fade());
    let spread = |site: Res<Site>, mut air: ResMut<Atmosphere>| {
        air.update(|field: &mut SmokeField, air| field.spread(&site, air))
    };
    run.on_start(start_with_the_first_fire)
        .add_systems(Slot::Commands, (start_with_the_first_fire, retune.run_if(resource_exists::<Atmosphere>)).chain())
        .add_systems(Slot::BeforeBurning, fade)
        .add_systems(Slot::AfterBurning, spread);
}

fn start_with_the_first_fire(world: &mut World) {
    if world.contains_resource::<Fuel>() && !world.resource::<Atmosphere>().has::<SmokeField>() {
        let field = SmokeField::new(world.resource(), world.resource());
        world.resource_mut::<Atmosphere>().add(field);
    }
}

#[derive(Clone)]
struct SmokeField {
    tiling: Arc<Tiling>,
    parameters: FireParameters,
    /// By cell: exposure in kW/m², and the smoke of so many kg of fuel over each m².
    amounts: Vec<DVec2>,
    layers: Vec<LayerAir>,
    vents: Vec<VerticalVent>,
    transport: Transport,
}

#[derive(Clone)]
struct LayerAir {
    /// Of the openings that `lines` run through.
    revision: u32,
    lines: Lines,
    height_m: f64,
    /// False until anything has reached it.
    is_stirred: bool,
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

impl Environment for SmokeField {
    fn conditions(&self, cell: CellId, _: f32) -> Conditions {
        let DVec2 { x: exposure_kw_m2, y: fuel_kg_m2 } = self.amounts[cell.index()];
        let fuel_kg_m3 = fuel_kg_m2 / self.layers[self.tiling.cell(cell).layer.index()].height_m;
        Conditions {
            exposure_kw_m2: exposure_kw_m2 as f32,
            extinction_per_m: (fuel_kg_m3 * self.parameters.soot_yield * EXTINCTION_M2_PER_KG_OF_SOOT) as f32,
            co_ppm: (fuel_kg_m3 * self.parameters.co_yield * (1e6 / CO_KG_PER_M3)) as f32,
        }
    }

    fn release(&mut self, cell: CellId, heat_kj: f64) {
        let fuel_kg = heat_kj / (1000.0 * self.parameters.heat_of_combustion);
        let released = DVec2::new(heat_kj * RADIATED_PER_S, fuel_kg) / self.tiling.cell_m2();
        self.amounts[cell.index()] += released * self.transport.lasting_of_new;
        self.layers[self.tiling.cell(cell).layer.index()].is_stirred = true;
    }

    fn is_harmful(&self) -> bool {
        true
    }

    fn steady_until_s(&self, _: f64) -> Option<f64> {
        self.layers.iter().all(|layer| !layer.is_stirred).then_some(f64::INFINITY)
    }

    fn boxed_clone(&self) -> Box<dyn Environment> {
        Box::new(self.clone())
    }
}

impl SmokeField {
    fn new(site: &Site, air: &Atmosphere) -> Self {
        let (tiling, parameters, layers) = (air.tiling.clone(), site.scene().fire, || site.building().layer_ids());
        let longest_line = layers().map(|id| tiling.layer_cells(id).grid).map(|grid| grid.columns.max(grid.rows)).max();
        let layer = |id: LayerId| LayerAir {
            revision: air.revisions[id.index()],
            lines: lines_of(id, air),
            height_m: site.floor(site.layer(id).floor).height_m.into(),
            is_stirred: false,
        };
        Self {
            parameters,
            amounts: vec![DVec2::ZERO; tiling.len()],
            layers: layers().map(layer).collect(),
            vents: VerticalVent::all(site, air),
            transport: Transport::new(&parameters, air.step_s, tiling.cell_m, longest_line.unwrap_or(0)),
            tiling,
        }
    }

    fn retune(&mut self, parameters: FireParameters, air: &Atmosphere) {
        if std::mem::replace(&mut self.parameters, parameters) != parameters {
            self.transport = Transport::new(&parameters, air.step_s, self.tiling.cell_m, self.transport.longest_line);
        }
    }

    /// Lets what was there before a step fade.
    fn fade(&mut self) {
        for (id, _) in (0..).map(LayerId).zip(&self.layers).filter(|(_, layer)| layer.is_stirred) {
            for amount in &mut self.amounts[self.tiling.layer_cells(id).own.clone()] {
                let faded = *amount * self.transport.lasting;
                *amount = DVec2::select(faded.cmpgt(DVec2::splat(TRACE)), faded, DVec2::ZERO);
            }
        }
    }

    /// Spreads what there is for one round.
    fn spread(&mut self, site: &Site, air: &Atmosphere) {
        let mut have_walls_changed = false;
        for ((id, layer), &revision) in (0..).map(LayerId).zip(&mut self.layers).zip(&air.revisions) {
            if layer.revision != revision {
                (layer.revision, layer.lines, have_walls_changed) = (revision, lines_of(id, air), true);
            }
        }
        if have_walls_changed {
            self.vents = VerticalVent::all(site, air);
        }
        for vent in &self.vents {
            let cell_m3 = |layer: LayerId| self.tiling.cell_m2() * self.layers[layer.index()].height_m;
            if vent.draw(&mut self.amounts, self.parameters.draught * air.step_s, cell_m3) {
                vent.layers().into_iter().for_each(|layer| self.layers[layer.index()].is_stirred = true);
            }
        }
        for layer in self.layers.iter().filter(|layer| layer.is_stirred) {
            (0..SUBSTEPS).for_each(|_| self.transport.diffusion.step(&layer.lines, &mut self.amounts));
        }
    }
}

/// Lines end at walls, and at seams, where the vents take over.
fn lines_of(layer: LayerId, Atmosphere { tiling, openings, .. }: &Atmosphere) -> Lines {
    let (LayerCells { grid, ids, .. }, mut lines) = (tiling.layer_cells(layer), Lines::default());
    let next = |cell: CellId, side: Side| {
        let slot = side.of(tiling.cell(cell).slot as usize, grid);
        let is_own = |next: &CellId| (tiling.cell(*next).layer, tiling.cell(*next).slot as usize) == (layer, slot);
        ids[slot].filter(|next| openings[cell.index()].allows(side) && is_own(next))
    };
    for side in [Side::East, Side::North] {
        for first in tiling.cells_of(layer).filter(|&cell| next(cell, side.opposite()).is_none()) {
            lines.add(std::iter::successors(Some(first), |&cell| next(cell, side)).map(CellId::index));
        }
    }
    lines
}
