//! A ship's verdict by IMO MSC.1/Circ.1533, or the reasons why there is none.

mod assembly;
mod population;

use serde::Serialize;

use super::flows::DesignFlows;
use crate::analysis::{ImoTerms, ImoTotal};
use crate::export::counted;
use assembly::Congestion;
pub(super) use assembly::{Assembly, AssemblyObserver};
pub(super) use population::ImoPopulation;

/// Congestion is significant if it lasts for more than this share of a run's assembly time.
const SIGNIFICANT_SHARE: f64 = 0.1;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Verdict {
    #[serde(flatten)]
    pub total: ImoTotal,
    /// `None` if there is no verdict.
    pub within_limit: Option<bool>,
    /// Empty if there is one.
    pub no_verdict: Vec<Objection>,
    /// `None` unless the scene is the circular's.
    pub congested_runs: Option<usize>,
    /// The longest that was significant.
    pub congestion: Option<Congestion>,
}

impl Verdict {
    /// `runs` are in the order of their seeds, and `None` where another release made them.
    pub(super) fn of(terms: ImoTerms, people: &[Objection], flows: DesignFlows, runs: &[Option<Assembly>]) -> Self {
        let known: Option<Vec<&Assembly>> = runs.iter().map(Option::as_ref).collect();
        let mut no_verdict = people.to_vec();
        // People who are not the circular's keep the usual preset, and that is no second fault.
        no_verdict.extend((people.is_empty() && !flows.design_flows).then(|| Reason::Flows.because(flows.in_words())));
        no_verdict
            .extend(known.is_none().then(|| Reason::OtherRelease.because("Another release made some of the runs.")));
        let (is_the_circulars, runs) = (no_verdict.is_empty(), known.unwrap_or_default());

        let mut total = terms.total(&runs.iter().map(|run| run.time_s).collect::<Vec<_>>());
        total.total_min = total.total_min.filter(|_| is_the_circulars);
        no_verdict.extend(is_the_circulars.then(|| objection_to(&runs, total)).flatten());
        let congested = || runs.iter().filter(|_| is_the_circulars).filter_map(|run| significant_congestion(run));
        Self {
            total,
            within_limit: total
                .total_min
                .filter(|_| no_verdict.is_empty())
                .map(|total_min| total_min <= terms.limit_min),
            no_verdict,
            congested_runs: is_the_circulars.then(|| congested().count()),
            congestion: congested().max_by(|a, b| a.duration_s.total_cmp(&b.duration_s)).cloned(),
        }
    }

    pub fn in_words(&self) -> String {
        let limit = format!("its limit of {} min", self.total.terms.limit_min);
        let verdict = match self.within_limit.zip(self.total.total_min) {
            Some((true, total_min)) => format!("The IMO total is {total_min:.1} min, within {limit}."),
            Some((false, total_min)) => format!("The IMO total is {total_min:.1} min, over {limit}."),
            None => format!("There is no IMO verdict. {}", self.objections_in_words()),
        };
        match (self.congested_runs, &self.congestion) {
            (Some(runs), Some(Congestion { place, duration_s })) => format!(
                "{verdict} Congestion is significant in {}, for up to {duration_s:.0} s at {place}.",
                counted(runs, "run", "runs")
            ),
            _ if self.within_limit.is_some() => format!("{verdict} No congestion is significant."),
            _ => verdict,
        }
    }

    pub fn objections_in_words(&self) -> String {
        self.no_verdict.iter().map(|objection| objection.why.as_str()).collect::<Vec<_>>().join(" ")
    }
}

fn objection_to(runs: &[&Assembly], total: ImoTotal) -> Option<Objection> {
    let (fewest, plenty) = (ImoTerms::FEWEST_RUNS, ImoTerms::PLENTY_OF_RUNS);
    if total.assembly_s.is_none() {
        let unfinished = runs.iter().filter(|run| run.time_s.is_none()).count();
        let share = format!("{unfinished} of {}", counted(runs.len(), "run", "runs"));
        Some(Reason::Unfinished.because(format!("In {share}, someone never reached a station or an exit.")))
    } else if !total.enough_runs {
        Some(Reason::TooFewRuns.because(format!("The circular asks for at least {fewest} runs: use --seeds {fewest}.")))
    } else if !total.converged {
        let more = ((runs.len() / fewest + 1) * fewest).min(plenty);
        Some(Reason::NotConverged.because(format!("The assembly time has not converged: use --seeds {more}.")))
    } else {
        None
    }
}

fn significant_congestion(run: &Assembly) -> Option<&Congestion> {
    let time_s = run.time_s?;
    run.congestion.as_ref().filter(|congestion| congestion.duration_s > SIGNIFICANT_SHARE * time_s)
}

/// Why a ship gets no verdict.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Objection {
    pub reason: Reason,
    /// In a sentence.
    pub why: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Reason {
    People,
    Delays,
    Flows,
    OtherRelease,
    Unfinished,
    TooFewRuns,
    NotConverged,
}

impl Reason {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::People => "other people",
            Self::Delays => "other pre-movement times",
            Self::Flows => "other flows",
            Self::OtherRelease => "runs of another release",
            Self::Unfinished => "unfinished runs",
            Self::TooFewRuns => "too few runs",
            Self::NotConverged => "not converged",
        }
    }

    fn because(self, why: impl Into<String>) -> Objection {
        Objection { reason: self, why: why.into() }
    }
}
