//! A sweep's results in words, for the terminal and the report alike.

use super::SweepResults;
use super::results::{Unfinished, VariantResult};
use crate::analysis::{Interval, Statistics};
use crate::export::{counted, figure};
use crate::study::imo::Verdict;
use crate::study::journal::caveat_on_other_releases;
use crate::study::reporting::PRESET_PATH;

/// With fewer runs, the 95th percentile is merely the slowest run.
const FEWEST_FOR_P95: usize = 20;

impl SweepResults {
    /// The answer in a sentence or two.
    pub fn answer(&self) -> String {
        let (times, imo) = match self.variants.as_slice() {
            _ if self.runs == 0 => return "There are no runs here.".to_owned(),
            [only] => (only.outcome(), only.imo.as_ref().map(Verdict::in_words)),
            _ => (self.comparison(), self.imo_count()),
        };
        let sentences = [Some(times), self.refuges(), self.fire(), imo, self.flows()];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// What limits the answer.
    pub fn caveats(&self) -> Vec<String> {
        let made = || self.variants.iter().filter(|result| result.runs > 0);
        let (unfinished, fewest) = (self.unfinished(), made().map(|result| result.runs).min().unwrap_or(usize::MAX));
        let planned = self.runs + self.missing_runs;
        let caveats = [
            caveat_on_other_releases(self.runs_of_other_releases),
            (self.missing_runs > 0).then(|| format!("This is only a part of the sweep: {} of its {planned} runs.", self.runs)),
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
            (self.preset.as_ref())
                .map(|preset| format!("To get a row again with `muster run`, add --set {PRESET_PATH}={preset}.")),
            self.imo_command.as_ref().map(|command| {
                format!("This makes everyone one of the circular's passengers by day, for an IMO verdict:\n{command}")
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
            (total(|by| by.no_way_out), "with someone trapped, stranded, overcome or injured"),
            (total(|by| by.time_limit), "out of time"),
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
        let verdicts = || self.variants.iter().filter_map(|result| result.imo.as_ref());
        let count = |verdict: Option<bool>| verdicts().filter(|imo| imo.within_limit == verdict).count();
        let (first, all) = (verdicts().next()?, verdicts().count());
        if verdicts().all(|imo| imo.within_limit.is_none() && imo.no_verdict == first.no_verdict) {
            return Some(format!("There is no IMO verdict. {}", first.objections_in_words()));
        }
        let congested = verdicts().filter(|imo| imo.congestion.is_some()).count();
        let rest = [
            (count(Some(false)), "It is over the limit in"),
            (count(None), "There is no verdict for"),
            (congested, "Congestion is significant in"),
        ];
        let rest: String =
            rest.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!(" {what} {count}.")).collect();
        let (limit_min, within) = (first.total.terms.limit_min, count(Some(true)));
        Some(format!("The IMO total is within its limit of {limit_min} min in {within} of {all}.{rest}"))
    }

    /// What the doors carry, for a ship whose variants agree in that.
    fn flows(&self) -> Option<String> {
        let flows = self.variants.iter().find(|result| result.imo.is_some())?.flows;
        let is_said = |imo: &Verdict| imo.objections_in_words().contains(flows.in_words());
        let is_news =
            self.variants.iter().all(|result| result.flows == flows && !result.imo.as_ref().is_some_and(is_said));
        is_news.then(|| flows.in_words().to_owned())
    }

    fn fire(&self) -> Option<String> {
        let fires = || self.variants.iter().filter_map(|result| result.fire.as_ref());
        let highest_dose = fires().map(|fire| fire.highest_dose).reduce(f64::max)?;
        let [runs, untenable] = fires().fold([0, 0], |[runs, bad], fire| [runs + fire.runs, bad + fire.untenable_runs]);
        let tightest =
            fires().filter_map(|fire| fire.tightest.as_ref()).min_by(|a, b| a.margin_s.total_cmp(&b.margin_s));
        let margin = tightest.map_or_else(
            || "Every zone with people in it stayed tenable.".to_owned(),
            |zone| format!("The least margin, ASET less RSET, was {:.0} s, in {}.", zone.margin_s, zone.name),
        );
        let exposure = match untenable {
            0 => String::new(),
            _ => format!("In {untenable} of {}, people were in untenable air. ", counted(runs, "run", "runs")),
        };
        Some(format!("{exposure}{margin} The highest FED was {highest_dose:.2}."))
    }

    fn refuges(&self) -> Option<String> {
        let most = self.variants.iter().map(|result| result.mean.at_refuge).fold(0.0, f64::max);
        let how_many = if self.variants.len() > 1 { "up to " } else { "" };
        (most > 0.0).then(|| format!("Those who get to a refuge count as out: {how_many}{most:.1} a run."))
    }

    pub(super) fn has_fire(&self) -> bool {
        self.variants.iter().any(|result| result.fire.is_some())
    }

    pub(super) fn has_refuges(&self) -> bool {
        self.variants.iter().any(|result| result.mean.at_refuge > 0.0)
    }
}

impl VariantResult {
    pub const FIRE_COLUMNS: [&str; 7] = [
        "Untenable runs",
        "Least margin (s)",
        "In 95 % of runs",
        "Median",
        "Highest FED",
        "People over 0.3",
        "Tightest zone",
    ];
    pub const IMO_COLUMNS: [&str; 5] =
        ["Assembly time (min)", "Total (min)", "Limit (min)", "Congested runs", "Verdict"];

    pub fn fire_cells(&self) -> Option<[String; 7]> {
        let fire = self.fire.as_ref()?;
        Some([
            format!("{} of {}", fire.untenable_runs, fire.runs),
            figure(fire.least_margin_s, 0),
            figure(fire.p05_margin_s, 0),
            figure(fire.median_margin_s, 0),
            format!("{:.2}", fire.highest_dose),
            format!("{:.1}", fire.mean_overdosed),
            fire.tightest.as_ref().map_or("-", |zone| &zone.name).to_owned(),
        ])
    }

    pub fn imo_cells(&self) -> Option<[String; 5]> {
        let imo = self.imo.as_ref()?;
        let reasons: Vec<&str> = imo.no_verdict.iter().map(|objection| objection.reason.in_words()).collect();
        Some([
            figure(imo.total.assembly_s.map(|assembly_s| assembly_s / 60.0), 1),
            figure(imo.total.total_min, 1),
            imo.total.terms.limit_min.to_string(),
            imo.congested_runs.map_or_else(|| "-".to_owned(), |runs| format!("{runs} of {}", self.runs)),
            match imo.within_limit {
                Some(true) => "within the limit".to_owned(),
                Some(false) => "over the limit".to_owned(),
                None => format!("none: {}", reasons.join(", ")),
            },
        ])
    }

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

/// With the margin of its confidence interval.
pub(super) fn mean(times_s: &Statistics) -> String {
    let margin = |interval: Interval| format!(" ± {:.1}", interval.margin());
    format!("{}{} s", figure(times_s.mean, 1), times_s.mean_interval.map(margin).unwrap_or_default())
}
