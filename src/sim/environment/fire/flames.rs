//! Burning cells. A fire's growth curve says how much heat it wants to give off, and it takes in as much floor as that
//! needs, where there is fuel and no wall.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::fuel::Fuel;
use crate::scene::{FireParameters, Growth};
use crate::sim::building::{CellId, LiveWalls};
use crate::sim::common::{Clock, Events, FireId, FloorId, Happening, copied};
use crate::sim::environment::atmosphere::Atmosphere;
use crate::sim::site::Site;

/// A cell takes this long to come to its full rate.
const KINDLING_S: f64 = 10.0;
/// A cell goes out with this share of its fuel left.
const EMBERS: f64 = 0.002;
/// A fire that is set on furniture takes the nearest floor within this many cells.
const SEARCH_CELLS: u32 = 60;

/// A fire, from before it starts until after it is out.
#[derive(Component, Clone, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct FireState {
    pub floor: FloorId,
    pub at: Vec2,
    pub start_s: f64,
    growth: Growth,
    pub has_started: bool,
    pub is_out: bool,
    /// Over the last step.
    output_kw: f64,
    peak_kw: f64,
    released_kj: f64,
}

#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Burning {
    pub fire: FireId,
    pub cell: CellId,
    caught_s: f64,
    full_rate_kw: f64,
    first_fuel_kj: f64,
    fuel_kj: f64,
    pub output_kw: f64,
}

#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct BurntOut(pub CellId);

impl FireState {
    pub fn new(floor: FloorId, at: Vec2, start_s: f64, growth: Growth) -> Self {
        let (has_started, is_out) = (false, false);
        Self { floor, at, start_s, growth, has_started, is_out, output_kw: 0.0, peak_kw: 0.0, released_kj: 0.0 }
    }

    /// The mean of the growth curve over the step that ends at that time.
    fn wanted_kw(&self, now_s: f64, step_s: f64, parameters: &FireParameters) -> f64 {
        let released_kj = |age_s: f64| self.growth.output_kw(age_s) * age_s.max(0.0) / 3.0;
        let age_s = now_s - self.start_s;
        ((released_kj(age_s) - released_kj(age_s - step_s)) / step_s).min(parameters.peak_output)
    }
}

impl Burning {
    /// `area_m2` is the area of mean fuel that the cell is worth.
    fn new(fire: FireId, cell: CellId, area_m2: f64, caught_s: f64, parameters: &FireParameters) -> Self {
        let (full_rate_kw, fuel_kj) = (area_m2 * parameters.burning_rate, area_m2 * parameters.fuel * 1000.0);
        Self { fire, cell, caught_s, full_rate_kw, first_fuel_kj: fuel_kj, fuel_kj, output_kw: 0.0 }
    }

    pub fn retune(&mut self, before: &FireParameters, now: &FireParameters) {
        self.full_rate_kw *= now.burning_rate / before.burning_rate;
        self.first_fuel_kj *= now.fuel / before.fuel;
        self.fuel_kj *= now.fuel / before.fuel;
    }

    fn available_kw(&self, now_s: f64, step_s: f64) -> f64 {
        (self.full_rate_kw * ((now_s - self.caught_s) / KINDLING_S).min(1.0)).min(self.fuel_kj / step_s)
    }

    /// What it can still give when cells that catch now have come to their full rate.
    fn lasting_kw(&self) -> f64 {
        self.full_rate_kw.min(self.fuel_kj / (2.0 * KINDLING_S))
    }
}

pub(crate) fn ignite(
    (site, walls, clock, air): (Res<Site>, Res<LiveWalls>, Res<Clock>, Res<Atmosphere>),
    mut fuel: ResMut<Fuel>,
    mut events: ResMut<Events>,
    mut fires: Query<(&FireId, &mut FireState)>,
    mut commands: Commands,
) {
    for (&fire, mut state) in fires.iter_mut().filter(|(_, state)| !state.has_started && state.start_s <= clock.now_s())
    {
        state.has_started = true;
        events.record(&clock, Happening::FireStarted { fire });
        let (layer, layer_cells) = (state.floor.into(), air.tiling.layer_cells(state.floor.into()));
        let beside = || {
            layer_cells.ids
                [layer_cells.grid.nearest(state.at, SEARCH_CELLS, |&slot| layer_cells.ids[slot].is_some())?]
        };
        let cell = air.tiling.cell_near(layer, state.at, walls.on(layer)).or_else(beside);
        if let Some((cell, area_m2)) = cell.zip(cell.and_then(|cell| fuel.light(cell, &air))) {
            commands.spawn(Burning::new(fire, cell, area_m2, state.start_s, &site.scene().fire));
        }
    }
}

pub(crate) fn burn(
    (site, clock): (Res<Site>, Res<Clock>),
    (mut air, mut fuel, mut events): (ResMut<Atmosphere>, ResMut<Fuel>, ResMut<Events>),
    mut fires: Query<(&FireId, &mut FireState)>,
    mut cells: Query<(Entity, &mut Burning)>,
    mut commands: Commands,
) {
    let (parameters, now_s, step_s) = (&site.scene().fire, clock.now_s(), air.step_s);
    for (&fire, mut state) in fires.iter_mut().filter(|(_, state)| state.has_started && !state.is_out) {
        let own = || cells.iter().map(|(_, burning)| burning).filter(|burning| burning.fire == fire);
        if own().next().is_none() {
            (state.is_out, state.output_kw) = (true, 0.0);
            events.record(&clock, Happening::FireOut { fire });
            continue;
        }
        let mut lacking_kw =
            state.wanted_kw(now_s + KINDLING_S, step_s, parameters) - own().map(Burning::lasting_kw).sum::<f64>();
        if lacking_kw > 0.0 {
            for cell in fuel.ignitable(own().map(|burning| burning.cell), &air) {
                let Some(area_m2) = fuel.light(cell, &air) else { continue };
                let burning = Burning::new(fire, cell, area_m2, now_s, parameters);
                lacking_kw -= burning.lasting_kw();
                commands.spawn(burning);
                if lacking_kw <= 0.0 {
                    break;
                }
            }
        }

        let available_kw: f64 = own().map(|burning| burning.available_kw(now_s, step_s)).sum();
        state.output_kw = state.wanted_kw(now_s, step_s, parameters).min(available_kw);
        state.peak_kw = state.peak_kw.max(state.output_kw);
        state.released_kj += state.output_kw * step_s;
        let share = state.output_kw / available_kw.max(f64::MIN_POSITIVE);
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

impl FireState {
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
}
