//! Fires, smoke and hazards, and the parameters of the fire model.

use serde::{Deserialize, Serialize};

use super::{Point, Shape};

/// Where and when a fire starts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Fire {
    /// Where it starts. On a piece of furniture or a wall, the floor beside it catches.
    pub at: Point,
    /// When it starts, in seconds.
    #[serde(default)]
    pub start: f64,
    /// How fast it grows.
    #[serde(default)]
    pub growth: Growth,
}

/// The standard growth classes of design fires.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Growth {
    /// 1 MW after about 600 s.
    Slow,
    /// 1 MW after about 300 s.
    #[default]
    Medium,
    /// 1 MW after about 150 s.
    Fast,
    /// 1 MW after about 75 s.
    UltraFast,
}

impl Growth {
    /// The heat output after so many seconds, in kW.
    pub(crate) fn output_kw(self, age_s: f64) -> f64 {
        let kw_per_s2 = match self {
            Self::Slow => 0.00293,
            Self::Medium => 0.01172,
            Self::Fast => 0.0469,
            Self::UltraFast => 0.1876,
        };
        kw_per_s2 * age_s * age_s
    }
}

/// Smoke of a set thickness that stays in its area, besides any from fires.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Smoke {
    /// Where it hangs.
    pub area: Shape,
    /// K, in 1/m.
    #[serde(default)]
    pub extinction: f32,
    /// In parts per million.
    #[serde(default)]
    pub carbon_monoxide: f32,
    /// When it appears, in seconds.
    #[serde(default)]
    pub start: f64,
}

/// An area that turns into an obstacle, as by a collapse. Whoever is in it then is a casualty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Hazard {
    /// What it blocks.
    pub area: Shape,
    /// When, in seconds.
    #[serde(default)]
    pub start: f64,
}

/// How fires burn, and what they do to the air.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "FireModel", default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FireParameters {
    /// The mean fuel on the floor, in MJ/m².
    pub fuel: f64,
    /// By what share of that the fuel varies from place to place, at most.
    pub unevenness: f64,
    /// The most heat that burning floor of mean fuel gives off, in kW/m².
    pub burning_rate: f64,
    /// No fire grows past this, in kW.
    pub peak_output: f64,
    /// The exposure at which floor beside flames catches, in kW/m².
    pub ignition: f64,
    /// In MJ/kg.
    pub heat_of_combustion: f64,
    /// Soot per fuel burnt, in kg/kg.
    pub soot_yield: f64,
    /// Carbon monoxide per fuel burnt, in kg/kg.
    pub co_yield: f64,
    /// How exposure to the heat spreads and fades.
    pub exposure: Spread,
    /// How smoke does.
    pub smoke: Spread,
    /// The speed at which smoke rises through a stair, in m/s.
    pub draught: f64,
    /// People keep this far from flames if there is another way, in metres.
    pub berth: f32,
}

impl Default for FireParameters {
    fn default() -> Self {
        Self {
            fuel: 300.0,
            unevenness: 0.6,
            burning_rate: 400.0,
            peak_output: 20_000.0,
            ignition: 10.0,
            heat_of_combustion: 20.0,
            soot_yield: 0.07,
            co_yield: 0.04,
            exposure: Spread { alpha: 0.8, beta: 0.5 },
            smoke: Spread { alpha: 4.0, beta: 0.002 },
            draught: 1.0,
            berth: 3.0,
        }
    }
}

/// The coefficients of `dE/dt = alpha laplacian(E) - beta E + sources`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Spread {
    /// Diffusion, in m²/s.
    pub alpha: f64,
    /// Attenuation, in 1/s.
    pub beta: f64,
}
