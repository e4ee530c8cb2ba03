//! The runs that have ended. Each has its own place, so the order in which they end changes nothing.

use std::sync::OnceLock;

use super::run::EnsembleRun;
use crate::analysis::{Measure, Statistics};
use crate::study::Seeds;

pub(crate) struct EnsembleResults {
    /// Of the variants.
    pub labels: Vec<String>,
    pub seeds: Seeds,
    /// Seed by seed, and within a seed by variant.
    runs: Vec<OnceLock<EnsembleRun>>,
}

pub(super) struct EnsembleJob<'a> {
    pub variant: usize,
    pub seed: u64,
    pub result: &'a OnceLock<EnsembleRun>,
}

impl EnsembleResults {
    pub(super) fn awaiting(labels: Vec<String>, seeds: Seeds) -> Self {
        Self { runs: (0..labels.len() * seeds.count).map(|_| OnceLock::new()).collect(), labels, seeds }
    }

    pub(super) fn job(&self, index: usize) -> Option<EnsembleJob<'_>> {
        let result = self.runs.get(index)?;
        Some(EnsembleJob {
            variant: index % self.labels.len(),
            seed: self.seeds.nth(index / self.labels.len()),
            result,
        })
    }

    /// How many runs have ended. Charts and findings change only when this does.
    pub fn done(&self) -> usize {
        self.runs.iter().filter_map(OnceLock::get).count()
    }

    /// How many runs there are to be.
    pub fn planned(&self) -> usize {
        self.runs.len()
    }

    /// In the order of their seeds.
    pub fn runs_of(&self, variant: usize) -> impl Iterator<Item = &EnsembleRun> + Clone {
        self.runs.iter().skip(variant).step_by(self.labels.len()).filter_map(OnceLock::get)
    }

    /// A run that never emptied ranks after all that did. Runs that lack any other measure are left out.
    pub fn statistics(&self, variant: usize, measure: Measure) -> Statistics {
        let values: Vec<Option<f64>> = self.runs_of(variant).map(|run| run.measure(measure)).collect();
        let unfinished = values.iter().filter(|value| value.is_none() && measure == Measure::TimeToEmpty).count();
        Statistics::of(values.into_iter().flatten().collect(), unfinished)
    }

    /// Of the second variant less the first, seed by seed.
    pub fn difference(&self, [first, second]: [usize; 2], measure: Measure) -> Statistics {
        let of_one_seed = |runs: &[OnceLock<EnsembleRun>]| {
            Some(runs[second].get()?.measure(measure)? - runs[first].get()?.measure(measure)?)
        };
        Statistics::of(self.runs.chunks(self.labels.len()).filter_map(of_one_seed).collect(), 0)
    }
}
