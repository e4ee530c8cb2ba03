//! A sweep's results in words, for the terminal and the report alike.

use super::Results;
use super::results::VariantResult;
use super::tally::Unfinished;
use crate::analysis::{ImoTerms, ImoTotal, Interval, Statistics};
use crate::export::{counted, figure};

/// With fewer runs, the 95th percentile is merely the slowest run.
const FEWEST_FOR_P95: usize = 20;

impl Results {
    /// The answer in a sentence or two.
    pub fn answer(&self) -> String {
        let mut sentences = Vec::new();
        match self.variants.as_slice() {
            _ if self.runs == 0 => return "There are no runs here.".to_owned(),
            [only] => sentences.extend([only.outcome()].into_iter().chain(only.imo.as_ref().map(imo_verdict))),
            _ => sentences.extend([self.comparison()].into_iter().chain(self.imo_count())),
        }
        sentences.join(" ")
    }

    /// What limits the answer.
    pub fn caveats(&self) -> Vec<String> {
        let made = || self.variants.iter().filter(|result| result.runs > 0);
        let (unfinished, fewest) = (self.unfinished(), made().map(|result| result.runs).min().unwrap_or(usize::MAX));
        let caveats = [
            (self.missing_runs > 0).then(|| {
                format!(
                    "This is only a part of the sweep: {} of its {} runs.",
                    self.runs,
                    self.runs + self.missing_runs
                )
            }),
            (unfinished > 0).then(|| {
                format!(
                    "{unfinished} of {} ended with people left inside: {}. A mean is of the finished runs alone, and \
                     so flatters a variant that has unfinished ones; the median and the 95th percentile rank them last.",
                    counted(self.runs, "run", "runs"),
                    self.why_unfinished()
                )
            }),
            (fewest < FEWEST_FOR_P95).then(|| {
                format!("With fewer than {FEWEST_FOR_P95} runs, the 95th percentile is only the slowest run.")
            }),
            made().any(|result| result.imo.is_some_and(|imo| !imo.enough_runs)).then(|| {
                format!(
                    "The IMO's method asks for at least {} runs, so the total is a first look.",
                    ImoTerms::FEWEST_RUNS
                )
            }),
        ];
        caveats.into_iter().flatten().collect()
    }

    pub(super) fn unfinished(&self) -> usize {
        self.variants.iter().map(|result| result.unfinished).sum()
    }

    fn why_unfinished(&self) -> String {
        let total = |runs: fn(Unfinished) -> usize| self.variants.iter().map(|result| runs(result.unfinished_by)).sum();
        let reasons: [(usize, &str); 3] = [
            (total(|by| by.no_way_out), "with someone injured or stranded"),
            (total(|by| by.time_limit), "cut off at the scene's duration"),
            (total(|by| by.stalled), "stalled"),
        ];
        let given = reasons.into_iter().filter(|&(runs, _)| runs > 0).map(|(runs, reason)| format!("{runs} {reason}"));
        given.collect::<Vec<_>>().join(", ")
    }

    /// The variant's values, each with the end of its field's path where a bare number would say little.
    pub fn label(&self, result: &VariantResult) -> String {
        let named = |(path, value): (&String, &String)| match path.rsplit('.').next() {
            Some(field) if !(path == "model" || path == "routing") => format!("{field} {value}"),
            _ => value.clone(),
        };
        match result.values.as_slice() {
            [] => result.model.to_owned(),
            values => self.varied.iter().zip(values).map(named).collect::<Vec<_>>().join(", "),
        }
    }

    /// The quickest and the slowest by their means, of the variants that finished in every run.
    pub(super) fn extremes(&self) -> Option<[&VariantResult; 2]> {
        let complete = || self.variants.iter().filter(|result| result.finished > 0 && result.unfinished == 0);
        let by_mean = |a: &&VariantResult, b: &&VariantResult| {
            a.time_s.mean.partial_cmp(&b.time_s.mean).unwrap_or(std::cmp::Ordering::Equal)
        };
        Some([complete().min_by(by_mean)?, complete().max_by(by_mean)?])
    }

    fn comparison(&self) -> String {
        let all = self.variants.len();
        let with_unfinished = self.variants.iter().filter(|result| result.unfinished > 0).count();
        let Some([quickest, slowest]) = self.extremes() else {
            return format!("In none of the {all} variants did everyone get out in every run.");
        };
        let described = |result: &VariantResult| format!("{} ({})", mean(&result.time_s), self.label(result));
        let range = match quickest.variant == slowest.variant {
            true => described(quickest),
            false => format!("from {} to {}", described(quickest), described(slowest)),
        };
        match with_unfinished {
            0 => format!("Across {all} variants, the mean time until everyone was out ran {range}."),
            some => format!(
                "In {some} of {all} variants, some runs ended with people left inside. \
                 In the rest, the mean time until everyone was out was {range}."
            ),
        }
    }

    fn imo_count(&self) -> Option<String> {
        let totals = || self.variants.iter().filter_map(|result| result.imo);
        let (within, limit_min) = (totals().filter(|imo| imo.within_limit).count(), totals().next()?.terms.limit_min);
        Some(format!("The IMO total is within its limit of {limit_min} min in {within} of {}.", totals().count()))
    }
}

impl VariantResult {
    fn outcome(&self) -> String {
        let (people, runs) = (counted(self.people as usize, "person", "people"), counted(self.runs, "run", "runs"));
        let p95 = self.time_s.p95.map(|p95_s| format!(", and within {p95_s:.1} s in 95 % of runs")).unwrap_or_default();
        match (self.finished, self.unfinished) {
            (0, _) => {
                format!("Of {runs}, none got everyone out. On average {:.1} of {people} left.", self.mean.evacuated)
            }
            (1, 0) => format!("In the one run, {people} got out in {}.", mean(&self.time_s)),
            (_, 0) => format!("Over {runs}, {people} got out in {} on average{p95}.", mean(&self.time_s)),
            (finished, _) => {
                format!("Only {finished} of {runs} got all {people} out. Those took {} on average.", mean(&self.time_s))
            }
        }
    }
}

fn imo_verdict(imo: &ImoTotal) -> String {
    let limit = format!("its limit of {} min", imo.terms.limit_min);
    match imo.total_min {
        Some(total_min) if imo.within_limit => format!("The IMO total is {total_min:.1} min, within {limit}."),
        Some(total_min) => format!("The IMO total is {total_min:.1} min, over {limit}."),
        None => format!("Too many runs are unfinished for the IMO total to meet {limit}."),
    }
}

/// With the margin of its confidence interval.
pub(super) fn mean(times_s: &Statistics) -> String {
    let margin = |interval: Interval| format!(" ± {:.1}", interval.margin());
    format!("{}{} s", figure(times_s.mean, 1), times_s.mean_interval.map(margin).unwrap_or_default())
}
