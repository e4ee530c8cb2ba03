//! What fire and smoke did in a run, and in all runs of a variant.

use serde::{Deserialize, Serialize};

use crate::analysis::{Summary, Tenability, most_of, rounded};

/// One run's figures, as the journal keeps them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct FireRun {
    /// The highest FED.
    pub highest_dose: f64,
    /// How many took an FED of 0.3 or more.
    pub overdosed: usize,
    /// `None` if every zone that had people in it stayed tenable.
    pub tightest: Option<ZoneMargin>,
}

/// A zone's ASET less its RSET.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ZoneMargin {
    pub name: String,
    pub floor: String,
    /// ASET.
    pub untenable_s: f64,
    /// RSET. `None` if someone is still in it.
    pub last_left_s: Option<f64>,
    pub margin_s: f64,
}

/// A run's margin is that of its tightest zone. A run without one ranks as the safest.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct FireResult {
    /// Those that have these figures.
    pub runs: usize,
    /// Those with a negative margin.
    pub untenable_runs: usize,
    pub least_margin_s: Option<f64>,
    /// The margin that 95 % of runs have at least.
    pub p05_margin_s: Option<f64>,
    pub median_margin_s: Option<f64>,
    /// In the run with the least margin.
    pub tightest: Option<ZoneMargin>,
    /// Of anyone in any run.
    pub highest_dose: f64,
    pub mean_highest_dose: f64,
    pub mean_overdosed: f64,
}

impl FireRun {
    /// `None` without fire or smoke.
    pub fn of(summary: &Summary) -> Option<Self> {
        let fire = summary.fire.as_ref()?;
        let margin = |zone: &Tenability| {
            Some(ZoneMargin {
                name: zone.name.clone(),
                floor: zone.floor.clone(),
                untenable_s: zone.untenable_s?,
                last_left_s: zone.last_left_s,
                margin_s: zone.margin_s?,
            })
        };
        let tightest = summary.tenability.iter().filter_map(margin).min_by(|a, b| a.margin_s.total_cmp(&b.margin_s));
        Some(Self { highest_dose: fire.highest_dose, overdosed: fire.overdosed, tightest })
    }

    pub fn margin_s(&self) -> Option<f64> {
        self.tightest.as_ref().map(|zone| zone.margin_s)
    }
}

/// Adds up a variant's runs, keeping only a margin from each.
#[derive(Default)]
pub(super) struct FireSums {
    runs: usize,
    margins_s: Vec<f64>,
    tightest: Option<ZoneMargin>,
    highest_dose: f64,
    sum_of_highest_doses: f64,
    overdosed: usize,
}

impl FireSums {
    pub fn add(&mut self, run: &FireRun) {
        self.runs += 1;
        self.margins_s.extend(run.margin_s());
        let zones = self.tightest.take().into_iter().chain(run.tightest.clone());
        self.tightest = zones.min_by(|a, b| a.margin_s.total_cmp(&b.margin_s));
        self.highest_dose = self.highest_dose.max(run.highest_dose);
        self.sum_of_highest_doses += run.highest_dose;
        self.overdosed += run.overdosed;
    }

    pub fn result(&self) -> Option<FireResult> {
        let (runs, mut margins_s) = (self.runs, self.margins_s.clone());
        margins_s.sort_by(f64::total_cmp);
        let ranked = |index: usize| margins_s.get(index).copied();
        (runs > 0).then(|| FireResult {
            runs,
            untenable_runs: margins_s.partition_point(|&margin_s| margin_s < 0.0),
            least_margin_s: ranked(0),
            p05_margin_s: ranked(runs - most_of(runs)),
            median_margin_s: ranked((runs - 1) / 2)
                .zip(ranked(runs / 2))
                .map(|(low, high)| rounded(low.midpoint(high))),
            tightest: self.tightest.clone(),
            highest_dose: self.highest_dose,
            mean_highest_dose: rounded(self.sum_of_highest_doses / runs as f64),
            mean_overdosed: rounded(self.overdosed as f64 / runs as f64),
        })
    }
}
