//! Factors on everyone's speed and size, which can change in the middle of a run.

use serde::{Deserialize, Serialize};

use super::{RADIUS_M, SPEED_M_S};

/// Factors on what each person has drawn from their crowd and profile. The results stay within the fields' ranges.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Factors {
    /// On the desired speed, on the level and on stairs.
    pub speed: f32,
    /// On the radius.
    pub size: f32,
}

impl Default for Factors {
    fn default() -> Self {
        Self { speed: 1.0, size: 1.0 }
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
