//! Burning cells. A fire's growth curve says how much heat it wants to give off, and it takes in as much floor as that
//! needs, where there is fuel and no wall.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use fixedbitset::FixedBitSet;
use noise::{NoiseFn, Perlin};
use rand::RngExt;

use super::air::{Air, UNBEARABLE_KW_M2};
use crate::scene::{FireParameters, Growth};
use crate::sim::clock::Clock;
use crate::sim::events::Events;
use crate::sim::exits::ExitState;
use crate::sim::navigation::Routes;
use crate::sim::random::{Purpose, Seed};
use crate::sim::site::CellId;
use crate::sim::{ExitId, FireId, FloorId, Happening, Site, StairId};

/// A cell takes this long to come to its full rate.
const KINDLING_S: f64 = 10.0;
/// What each burning neighbour adds to a cell's exposure, by the touch of its flames.
const TOUCH_KW_M2: f64 = 20.0;
/// A cell goes out with this share of its fuel left.
const EMBERS: f64 = 0.002;
/// The size of a patch of rich or poor fuel.
const PATCH_M: f64 = 2.3;
/// A fire that is set on furniture takes the nearest floor within this many cells.
const SEARCH_CELLS: u32 = 60;

/// A fire, from before it starts until after it is out.
#[derive(Component, Clone, Debug)]
pub(crate) struct Blaze {
    pub floor: FloorId,
    pub at: Vec2,
    pub start_s: f64,
    growth: Growth,
    pub has_started: bool,
    is_out: bool,
    /// Over the last step.
    output_kw: f64,
    peak_kw: f64,
    released_kj: f64,
}

#[derive(Component, Clone, Copy, Debug)]
pub(crate) struct Burning {
    pub fire: FireId,
    pub cell: CellId,
    caught_s: f64,
    full_rate_kw: f64,
    first_fuel_kj: f64,
    fuel_kj: f64,
    output_kw: f64,
}

#[derive(Component, Clone, Copy, Debug)]
pub(crate) struct BurntOut(pub CellId);

/// The cells that burn or have burnt, and the fuel that waits in the others.
#[derive(Resource)]
pub(crate) struct Caught {
    cells: FixedBitSet,
    fuel: Perlin,
}

/// One fire at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FireFrame {
    /// Which it is.
    pub id: FireId,
    /// The floor that it started on.
    pub floor: FloorId,
    /// Where, in plan coordinates.
    pub position: Vec2,
    /// When.
    pub started_s: f64,
    /// Over the last half second; zero once it is out.
    pub heat_output_kw: f32,
    /// The highest so far.
    pub peak_output_kw: f32,
    /// All that it has given off.
    pub heat_released_mj: f64,
}

/// A square of floor that burns or has burnt.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flame {
    /// The floor that it is on; on a stair, the nearer one.
    pub floor: FloorId,
    /// The stair that it is on.
    pub stair: Option<StairId>,
    /// Its centre, in plan coordinates.
    pub position: Vec2,
    /// The height of the ground.
    pub elevation_m: f32,
    /// Its side.
    pub cell_m: f32,
    /// Up to 1, for mean fuel at its full rate or more. It is 0 only when burnt out.
    pub intensity: f32,
}

impl Flame {
    pub(in crate::sim) fn on(cell: CellId, burning: Option<&Burning>, air: &Air, site: &Site) -> Self {
        let (cell, full_kw) = (air.tiling.cell(cell), site.scene().fire.burning_rate * air.cell_m2());
        let footing = cell.layer.into();
        Self {
            floor: site.floor_at(footing, cell.centre),
            stair: site.layer(cell.layer).stair,
            position: cell.centre,
            elevation_m: site.height_at(footing, cell.centre),
            cell_m: air.tiling.cell_m,
            intensity: burning.map_or(0.0, |burning| (burning.output_kw / full_kw).clamp(0.01, 1.0) as f32),
        }
    }
}

impl Blaze {
    pub fn new(floor: FloorId, at: Vec2, start_s: f64, growth: Growth) -> Self {
        let (has_started, is_out) = (false, false);
        Self { floor, at, start_s, growth, has_started, is_out, output_kw: 0.0, peak_kw: 0.0, released_kj: 0.0 }
    }

    pub fn frame(&self, id: FireId) -> FireFrame {
        FireFrame {
            id,
            floor: self.floor,
            position: self.at,
            started_s: self.start_s,
            heat_output_kw: self.output_kw as f32,
            peak_output_kw: self.peak_kw as f32,
            heat_released_mj: self.released_kj / 1000.0,
        }
    }

    /// The mean of the growth curve over the step that ends at that time.
    fn wanted_kw(&self, now_s: f64, step_s: f64, parameters: &FireParameters) -> f64 {
        let released_kj = |age_s: f64| self.growth.output_kw(age_s) * age_s.max(0.0) / 3.0;
        let age_s = now_s - self.start_s;
        ((released_kj(age_s) - released_kj(age_s - step_s)) / step_s).min(parameters.peak_output)
    }
}

impl Burning {
    fn available_kw(&self, now_s: f64, step_s: f64) -> f64 {
        (self.full_rate_kw * ((now_s - self.caught_s) / KINDLING_S).min(1.0)).min(self.fuel_kj / step_s)
    }

    /// What it can still give when cells that catch now have come to their full rate.
    fn lasting_kw(&self) -> f64 {
        self.full_rate_kw.min(self.fuel_kj / (2.0 * KINDLING_S))
    }
}

impl Caught {
    pub(super) fn new(air: &Air, seed: &Seed) -> Self {
        Self {
            cells: FixedBitSet::with_capacity(air.tiling.len()),
            fuel: Perlin::new(seed.stream(Purpose::Fuel, 0).random()),
        }
    }

    /// The cell's fuel as a multiple of the mean.
    fn richness(&self, cell: CellId, air: &Air, parameters: &FireParameters) -> f64 {
        let cell = air.tiling.cell(cell);
        let place = cell.centre.as_dvec2() / PATCH_M + 37.3 * f64::from(cell.layer.0);
        1.0 + parameters.unevenness * (1.5 * self.fuel.get(place.to_array())).clamp(-1.0, 1.0)
    }

    fn light(
        &mut self,
        cell: CellId,
        fire: FireId,
        now_s: f64,
        air: &Air,
        parameters: &FireParameters,
    ) -> Option<Burning> {
        let area_m2 = air.cell_m2() * self.richness(cell, air, parameters);
        let (full_rate_kw, fuel_kj) = (area_m2 * parameters.burning_rate, area_m2 * parameters.fuel * 1000.0);
        let burning =
            Burning { fire, cell, caught_s: now_s, full_rate_kw, first_fuel_kj: fuel_kj, fuel_kj, output_kw: 0.0 };
        (!self.cells.put(cell.index())).then_some(burning)
    }

    /// The cells beside the flames that are hot enough to catch, the readiest first.
    fn tinder(&self, burning: impl Iterator<Item = CellId>, air: &Air, parameters: &FireParameters) -> Vec<CellId> {
        let beside = burning.flat_map(|cell| air.neighbours(cell)).map(|(_, cell)| cell);
        let mut touched: Vec<CellId> = beside.filter(|cell| !self.cells[cell.index()]).collect();
        touched.sort_unstable();
        let mut ready: Vec<(f64, CellId)> = (touched.chunk_by(|a, b| a == b))
            .map(|touches| (f64::from(air.exposure_kw_m2(touches[0])) + TOUCH_KW_M2 * touches.len() as f64, touches[0]))
            .filter(|&(heat_kw_m2, _)| heat_kw_m2 >= parameters.ignition)
            .map(|(heat_kw_m2, cell)| (heat_kw_m2 * self.richness(cell, air, parameters), cell))
            .collect();
        ready.sort_by(|a, b| b.0.total_cmp(&a.0));
        ready.into_iter().map(|(_, cell)| cell).collect()
    }
}

pub(in crate::sim) fn ignite(
    (site, routes, clock, air): (Res<Site>, Res<Routes>, Res<Clock>, Res<Air>),
    mut caught: ResMut<Caught>,
    mut events: ResMut<Events>,
    mut fires: Query<(&FireId, &mut Blaze)>,
    mut commands: Commands,
) {
    for (&fire, mut blaze) in fires.iter_mut().filter(|(_, blaze)| !blaze.has_started && blaze.start_s <= clock.now_s())
    {
        blaze.has_started = true;
        events.record(&clock, Happening::FireStarted { fire });
        let (layer, sheet) = (blaze.floor.into(), air.tiling.sheet(blaze.floor.into()));
        let beside = || sheet.ids[sheet.grid.nearest(blaze.at, SEARCH_CELLS, |&slot| sheet.ids[slot].is_some())?];
        let cell = air.tiling.cell_near(layer, blaze.at, routes.walls(layer)).or_else(beside);
        if let Some(burning) = cell.and_then(|cell| caught.light(cell, fire, blaze.start_s, &air, &site.scene().fire)) {
            commands.spawn(burning);
        }
    }
}

pub(in crate::sim) fn burn(
    (site, clock): (Res<Site>, Res<Clock>),
    (mut air, mut caught, mut events): (ResMut<Air>, ResMut<Caught>, ResMut<Events>),
    mut fires: Query<(&FireId, &mut Blaze)>,
    mut cells: Query<(Entity, &mut Burning)>,
    mut commands: Commands,
) {
    let (parameters, now_s, step_s) = (&site.scene().fire, clock.now_s(), air.step_s);
    air.fade();
    for (&fire, mut blaze) in fires.iter_mut().filter(|(_, blaze)| blaze.has_started && !blaze.is_out) {
        let own = || cells.iter().map(|(_, burning)| burning).filter(|burning| burning.fire == fire);
        if own().next().is_none() {
            (blaze.is_out, blaze.output_kw) = (true, 0.0);
            events.record(&clock, Happening::FireOut { fire });
            continue;
        }
        let mut lacking_kw =
            blaze.wanted_kw(now_s + KINDLING_S, step_s, parameters) - own().map(Burning::lasting_kw).sum::<f64>();
        if lacking_kw > 0.0 {
            for cell in caught.tinder(own().map(|burning| burning.cell), &air, parameters) {
                let Some(burning) = caught.light(cell, fire, now_s, &air, parameters) else { continue };
                lacking_kw -= burning.lasting_kw();
                commands.spawn(burning);
                if lacking_kw <= 0.0 {
                    break;
                }
            }
        }

        let available_kw: f64 = own().map(|burning| burning.available_kw(now_s, step_s)).sum();
        blaze.output_kw = blaze.wanted_kw(now_s, step_s, parameters).min(available_kw);
        blaze.peak_kw = blaze.peak_kw.max(blaze.output_kw);
        blaze.released_kj += blaze.output_kw * step_s;
        let share = blaze.output_kw / available_kw.max(f64::MIN_POSITIVE);
        for (entity, mut burning) in cells.iter_mut().filter(|(_, burning)| burning.fire == fire) {
            burning.output_kw = share * burning.available_kw(now_s, step_s);
            burning.fuel_kj -= burning.output_kw * step_s;
            air.release(burning.cell, burning.output_kw * step_s);
            if burning.fuel_kj <= EMBERS * burning.first_fuel_kj {
                commands.entity(entity).remove::<Burning>().insert(BurntOut(burning.cell));
            }
        }
    }
}

/// The fire has reached an exit when flames or unbearable heat are on any part of it.
pub(in crate::sim) fn close_exits(
    (site, air, caught): (Res<Site>, Res<Air>, Res<Caught>),
    mut cells_by_exit: Local<Vec<Vec<CellId>>>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
) {
    if cells_by_exit.is_empty() {
        cells_by_exit.extend(site.exits().iter().map(|exit| air.tiling.cells_in(exit.floor.into(), &exit.area)));
    }
    let is_reached = |&cell: &CellId| {
        air.exposure_kw_m2(cell) >= UNBEARABLE_KW_M2
            || caught.cells[cell.index()]
            || air.neighbours(cell).any(|(_, beside)| caught.cells[beside.index()])
    };
    for (exit, mut state) in exits.iter_mut().filter(|(_, state)| !state.is_burnt) {
        state.is_burnt = cells_by_exit[exit.index()].iter().any(is_reached);
    }
}
