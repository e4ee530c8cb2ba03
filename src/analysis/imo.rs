//! A ship's total evacuation time, modelled on IMO MSC.1/Circ.1238.

use serde::{Deserialize, Serialize};

const SAFETY_FACTOR: f64 = 1.25;
/// Embarking overlaps with the walk to the boats, so only this share of it counts.
const LAUNCHING_SHARE: f64 = 2.0 / 3.0;

/// What the total needs besides the simulated time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ImoTerms {
    /// Embarking and launching together.
    pub launching_min: f64,
    pub limit_min: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct ImoTotal {
    #[serde(flatten)]
    pub terms: ImoTerms,
    /// `None` if too many runs did not finish.
    pub total_min: Option<f64>,
    pub within_limit: bool,
    pub enough_runs: bool,
}

impl ImoTerms {
    pub const FEWEST_RUNS: usize = 50;

    /// `p95_s` is the 95th percentile of so many runs, if there is one.
    pub fn total(self, p95_s: Option<f64>, runs: usize) -> ImoTotal {
        let total_min = p95_s.map(|p95_s| SAFETY_FACTOR * p95_s / 60.0 + LAUNCHING_SHARE * self.launching_min);
        let within_limit = total_min.is_some_and(|total_min| total_min <= self.limit_min);
        ImoTotal { terms: self, total_min, within_limit, enough_runs: runs >= Self::FEWEST_RUNS }
    }
}
