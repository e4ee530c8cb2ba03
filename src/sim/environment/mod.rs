//! Fire, smoke and hazards, and what they do to people. This is a teaching model, not fluid dynamics.
//!
//! Burning cells give off heat. Each kind of environment makes of that, or of the scene, its share of the conditions.
//! None of this runs, or takes up memory, until a run has a fire or smoke.

mod atmosphere;
mod diffusion;
mod fed;
mod fire;
mod hazards;
mod set_smoke;

use std::any::Any;

use crate::sim::building::CellId;

pub(crate) use atmosphere::{Atmosphere, ROUND_S, follow_walls, is_a_round};
pub(crate) use diffusion::diffusion_plugin;
pub(crate) use fed::{Dose, react_to_smoke_and_heat, take_doses};
pub use fire::FireFrame;
pub(crate) use fire::{Burning, BurntOut, FireState, Fuel, burn, close_burnt_exits, ignite, spawn_fires, start_fires};
pub(crate) use hazards::{Hazard, block_areas, spawn_hazards, start_hazards};
pub(crate) use set_smoke::set_smoke_plugin;

/// The most exposure that people bear.
pub(crate) const UNBEARABLE_KW_M2: f32 = 2.5;
/// Nobody minds less than this.
pub(crate) const WARM_KW_M2: f32 = 0.2;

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

/// The state of one kind of environment in a run. Its plugin adds it to the [`Atmosphere`], and its systems advance it.
pub(crate) trait Environment: Any + Send + Sync {
    /// What it adds to the air over a cell, at that height above the ground.
    fn conditions(&self, cell: CellId, height_m: f32) -> Conditions;

    /// Takes up what a burning cell gives off in the coming round.
    fn release(&mut self, _cell: CellId, _heat_kj: f64) {}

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
