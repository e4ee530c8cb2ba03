//! The parameters that count under any movement model.

use serde::{Deserialize, Serialize};

use super::validator::{SHARE, Validator, allowed, section};
use super::{FieldPath, RADIUS_M, SPEED_M_S};

section! {
    /// Factors on what each person has drawn from their crowd and profile. The results stay within the fields' ranges.
    #[derive(Copy)]
    pub struct Factors {
        /// On the desired speed, on the level and on stairs.
        speed: f32 = 1.0, number(allowed(0.05, 20.0, ""));
        /// On the radius.
        size: f32 = 1.0, number(allowed(0.25, 3.0, ""));
    }
}

impl Factors {
    pub(crate) fn speed_m_s(self, drawn_m_s: f32) -> f32 {
        SPEED_M_S.scaled(drawn_m_s, self.speed)
    }

    pub(crate) fn radius_m(self, drawn_m: f32) -> f32 {
        RADIUS_M.scaled(drawn_m, self.size)
    }
}

section! {
    /// Injury by crowd pressure. The injured stay where they are, as obstacles.
    #[derive(Copy)]
    pub struct Crush {
        /// Whether anyone is injured. Pressure is measured either way.
        injuries: bool = false;
        /// The contact force per metre of a body's circumference that injures, in N/m.
        pressure: f32 = 1600.0, number(allowed(1.0, 1e6, " N/m"));
        /// The time over which pressure is averaged, in seconds.
        averaging_time: f32 = 1.0, number(allowed(0.0, 60.0, " s"));
    }
}

section! {
    /// How people learn of exits that they do not know.
    #[derive(Copy)]
    pub struct Wayfinding {
        /// A sign, or an exit itself, can be made out from this far, in metres.
        sign_range: f32 = 15.0, number(allowed(0.0, 100.0, " m"));
        /// The chance of noticing a sign in each second that it is in sight.
        notice_chance: f32 = 0.4, number(SHARE);
        /// Staff tell those within this many metres, and people follow those within it.
        talking_range: f32 = 4.0, number(allowed(0.5, 20.0, " m"));
    }
}

section! {
    /// How fires burn, and what they do to the air.
    #[derive(Copy)]
    #[serde(rename = "FireModel")]
    pub struct FireParameters {
        /// The mean fuel on the floor, in MJ/m².
        fuel: f64 = 300.0, number(allowed(0.1, 100_000.0, " MJ/m2"));
        /// By what share of that the fuel varies from place to place, at most.
        unevenness: f64 = 0.6, number(allowed(0.0, 0.95, ""));
        /// The most heat that burning floor of mean fuel gives off, in kW/m².
        burning_rate: f64 = 400.0, number(allowed(10.0, 10_000.0, " kW/m2"));
        /// No fire grows past this, in kW.
        peak_output: f64 = 20_000.0, number(allowed(1.0, 1e6, " kW"));
        /// The exposure at which floor beside flames catches, in kW/m².
        ignition: f64 = 10.0, number(allowed(0.1, 1e6, " kW/m2"));
        /// In MJ/kg.
        heat_of_combustion: f64 = 20.0, number(allowed(1.0, 150.0, " MJ/kg"));
        /// Soot per fuel burnt, in kg/kg.
        soot_yield: f64 = 0.07, number(allowed(0.0, 1.0, " kg/kg"));
        /// Carbon monoxide per fuel burnt, in kg/kg.
        co_yield: f64 = 0.04, number(allowed(0.0, 1.0, " kg/kg"));
        /// How exposure to the heat spreads and fades.
        exposure: Spread = Spread { alpha: 0.8, beta: 0.5 };
        /// How smoke does.
        smoke: Spread = Spread { alpha: 4.0, beta: 0.002 };
        /// The speed at which smoke rises through a stair, in m/s.
        draught: f64 = 1.0, number(allowed(0.0, 100.0, " m/s"));
        /// People keep this far from flames if there is another way, in metres.
        berth: f32 = 3.0, number(allowed(0.0, 20.0, " m"));
    }
}

impl FireParameters {
    pub(super) fn check(&self, path: &FieldPath, check: &mut Validator) {
        self.check_ranges(path, check);
        for (name, spread) in [("exposure", self.exposure), ("smoke", self.smoke)] {
            check.number(path.field(name).field("alpha"), spread.alpha, allowed(0.0, 1e6, " m2/s"));
            check.number(path.field(name).field("beta"), spread.beta, allowed(0.0, 1e6, " /s"));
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
