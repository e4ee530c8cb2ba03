//! The runs that have ended, and what they say. Each has its own place, so the order in which they end changes nothing.

use std::sync::OnceLock;

use super::EnsembleRun;
use crate::analysis::{Measure, Statistics};
use crate::export::counted;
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

impl EnsembleResults {
    /// The time to empty, unless there is no exit to leave by.
    pub fn usual_measure(&self) -> Measure {
        if self.runs_of(0).any(|run| !run.has_exits) { Measure::Speed } else { Measure::TimeToEmpty }
    }

    /// A sentence for each variant, and for two variants one on their difference.
    pub fn findings(&self, measure: Measure) -> Vec<String> {
        let variants = 0..self.labels.len();
        let difference = (self.labels.len() == 2).then(|| self.comparison([0, 1], measure)).flatten();
        variants.filter_map(|variant| self.finding(variant, measure)).chain(difference).collect()
    }

    /// For many variants: those with the least and the greatest median, and any runs that gave no value.
    pub fn extremes(&self, measure: Measure) -> Vec<String> {
        let mut medians: Vec<(usize, f64)> = (0..self.labels.len())
            .filter_map(|variant| Some((variant, self.statistics(variant, measure).median?)))
            .collect();
        medians.sort_by(|(_, a), (_, b)| a.total_cmp(b));
        let described =
            |(variant, median): (usize, f64)| format!("{} ({})", measure.with_unit(median), self.labels[variant]);
        let extremes = match medians[..] {
            [low, .., high] => {
                Some(format!("{}: the median goes from {} to {}.", measure.name(), described(low), described(high)))
            }
            _ => None,
        };
        let runs = (0..self.labels.len()).flat_map(|variant| self.runs_of(variant));
        let lacking = runs.filter(|run| run.measure(measure).is_none()).count();
        let gaps =
            (lacking > 0).then(|| format!("{}, so there is no dot for them.", lack(measure, lacking, self.done())));
        extremes.into_iter().chain(gaps).collect()
    }

    fn finding(&self, variant: usize, measure: Measure) -> Option<String> {
        let runs = Some(self.runs_of(variant).count()).filter(|&runs| runs > 0)?;
        let values = self.runs_of(variant).filter_map(|run| run.measure(measure));
        let (Statistics { count, least, median, .. }, greatest) =
            (self.statistics(variant, measure), values.reduce(f64::max));
        let mut sentences = Vec::new();
        if let (Some(median), Some(least), Some(greatest)) = (median, least, greatest) {
            let (name, [least, greatest]) = (measure.name(), [least, greatest].map(|end| measure.figure(end)));
            sentences.push(match runs {
                1 => format!("{name} {} in 1 run.", measure.with_unit(median)),
                _ => format!("{name} {} (median of {runs} runs; {least} to {greatest}).", measure.with_unit(median)),
            });
        }
        if count < runs {
            let share_out =
                self.statistics(variant, Measure::ShareOut).least.filter(|_| measure == Measure::TimeToEmpty);
            let worst = share_out.map(|share| format!("; at worst {} did", Measure::ShareOut.with_unit(share)));
            sentences.push(format!("{}{}.", lack(measure, runs - count, runs), worst.unwrap_or_default()));
        }
        let label = &self.labels[variant];
        Some(if label.is_empty() { sentences.join(" ") } else { format!("{label}: {}", sentences.join(" ")) })
    }

    fn comparison(&self, variants: [usize; 2], measure: Measure) -> Option<String> {
        let difference = self.difference(variants, measure);
        let (mean, interval) = (difference.mean?, difference.mean_interval?);
        let verdict = match interval.low > 0.0 || interval.high < 0.0 {
            true => "That is more than chance.",
            false => "That could be chance.",
        };
        let (size, way) = (measure.with_unit(mean.abs()), if mean < 0.0 { "lower" } else { "higher" });
        let (margin, seeds) = (measure.figure(interval.margin()), counted(difference.count, "seed", "seeds"));
        Some(format!("Seed for seed, the second is {size} {way} (95 % interval: ± {margin}, over {seeds}). {verdict}"))
    }
}

fn lack(measure: Measure, lacking: usize, runs: usize) -> String {
    let what = match measure {
        Measure::TimeToEmpty => "not everyone got out".to_owned(),
        _ => format!("there was no {} to measure", measure.name().to_lowercase()),
    };
    format!("In {lacking} of {} {what}", counted(runs, "run", "runs"))
}
