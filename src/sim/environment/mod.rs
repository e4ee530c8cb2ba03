//! Fire, smoke and hazards, and what they do to people.
//!
//! Burning cells give off heat. Each kind of environment makes of that, or of the scene, its share of the conditions.
//! None of this runs, or takes up memory, until a run has a fire or smoke.

mod atmosphere;
mod conditions;
mod detectors;
mod diffusion;
mod fds;
mod fed;
mod fire;
mod hazards;
mod heel;
mod hot_layer;
mod radiation;
mod set_smoke;

use std::any::Any;

use crate::sim::building::CellId;
use crate::sim::common::LayerId;

pub(crate) use atmosphere::{Atmosphere, FOLLOWED_S, HEAD_HEIGHT_M, ROUND_S, follow_walls, is_a_round};
pub(crate) use conditions::{Conditions, Doses, SmokeLayer, UNBEARABLE_KW_M2, WARM_KW_M2};
pub(crate) use detectors::{is_detected, raise_the_alarm};
pub(crate) use diffusion::{flame_spread_plugin, well_mixed_plugin};
pub(crate) use fds::{FdsResults, fds_plugin};
pub(crate) use fed::{Dose, react_to_smoke_and_heat, take_doses};
pub use fire::FireFrame;
pub(crate) use fire::{
    Burning, BurntOut, FireState, Fuel, burn, close_burnt_exits, flash_over, ignite, spawn_fires, start_fires,
};
pub(crate) use hazards::{Hazard, block_areas, spawn_hazards, start_hazards};
pub(crate) use heel::heel_plugin;
pub(crate) use hot_layer::{AirNetwork, hot_layer_plugin};
pub(crate) use radiation::radiation_plugin;
pub(crate) use set_smoke::set_smoke_plugin;

/// The share of its heat that a fire radiates.
const RADIATED: f64 = 0.3;

/// What a burning cell gives off in the coming round.
#[derive(Clone, Copy)]
pub(crate) struct Release {
    pub cell: CellId,
    pub heat_kj: f64,
    /// What it could give, with all the air that it needs.
    pub most_kj: f64,
}

/// The state of one kind of environment in a run. Its plugin adds it to the [`Atmosphere`], and its systems advance it.
pub(crate) trait Environment: Any + Send + Sync {
    /// What it adds to the air over a cell, at that height above the ground.
    fn conditions(&self, cell: CellId, height_m: f32) -> Conditions;

    /// The smoke under the ceiling, if it keeps smoke so and the cell has a ceiling.
    fn layer(&self, _cell: CellId) -> Option<SmokeLayer> {
        None
    }

    /// The same over any square of a layer's grid, such as furniture or a void, from ground at that elevation.
    fn layer_over(&self, _layer: LayerId, _slot: usize, _ground_m: f32) -> Option<SmokeLayer> {
        None
    }

    /// Whether it may have smoke at head height anywhere on a layer. It only saves looking.
    fn may_be_smoky(&self, _layer: LayerId) -> bool {
        true
    }

    fn release(&mut self, _release: Release) {}

    /// The heat by which flames spread to a cell.
    fn preheating_kw_m2(&self, _cell: CellId) -> f32 {
        0.0
    }

    /// The share of what a cell could give off that it has the air for.
    fn air_share(&self, _cell: CellId) -> f64 {
        1.0
    }

    /// The cells that the heat of smoke has lit in the last round.
    fn flashing_over(&self) -> &[CellId] {
        &[]
    }

    /// When what it knows comes to an end, if it does.
    fn known_until_s(&self) -> Option<f64> {
        None
    }

    /// When the last of its own sources starts, if it has any.
    fn last_start_s(&self) -> Option<f64> {
        None
    }

    /// Whether it may ever give anyone a dose.
    fn is_harmful(&self) -> bool;

    /// Until when it neither changes nor gives a dose, unless a fire starts. `None` if it does now.
    fn steady_until_s(&self, now_s: f64) -> Option<f64>;

    fn boxed_clone(&self) -> Box<dyn Environment>;
}

impl Clone for Box<dyn Environment> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}
