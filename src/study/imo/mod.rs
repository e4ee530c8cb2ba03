//! A ship's verdict by IMO MSC.1/Circ.1533, or the reasons why there is none.

mod assembly;

use std::collections::BTreeSet;

use serde::Serialize;

use super::reporting::DesignFlows;
use crate::analysis::{ImoTerms, ImoTotal};
use crate::export::counted;
use crate::scene::{Distribution, ResolvedProfile, Role};
use crate::sim::Site;
use assembly::Congestion;
pub(super) use assembly::{Assembly, AssemblyObserver};

/// Congestion is significant if it lasts for more than this share of a run's assembly time.
const SIGNIFICANT_SHARE: f64 = 0.1;
/// A group may be so far from its share of the passengers or of the crew, or else by one person.
const SHARE_TOLERANCE: f32 = 0.01;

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
        let valid_min = total.total_min.filter(|_| no_verdict.is_empty());
        Self {
            total,
            within_limit: valid_min.map(|total_min| total_min <= terms.limit_min),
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

/// How a scene's people compare with the circular's, going by what they are like and not by what they are called.
pub(crate) struct ImoPopulation {
    /// Empty if they are the same.
    pub objections: Vec<Objection>,
    /// Values for `--set` that make everyone one of the circular's passengers by day.
    pub remedy: BTreeSet<String>,
}

/// The passengers or the crew of the circular, with how many of each group a scene has.
struct PopulationGroups {
    groups: Vec<ResolvedProfile>,
    counts: Vec<f32>,
}

impl ImoPopulation {
    pub fn of(site: &Site) -> Self {
        let [day, night] = ["ship-day", "ship-night"].map(|profile| ResolvedProfile::all_built_into(profile)[0].delay);
        let (mut passengers, mut crew) = (PopulationGroups::of("ship-passengers"), PopulationGroups::of("ship-crew"));
        let (mut foreign_profile, mut delays, mut crew_delays) = (None, Vec::new(), Vec::new());
        let mut remedy = BTreeSet::new();
        for crowd in site.crowds().iter().filter(|crowd| crowd.description.role != Role::Responder) {
            for kind in crowd.kinds.iter().filter(|kind| kind.share > 0.0) {
                let count = kind.share * crowd.count as f32;
                // The crew walk as the youngest passengers do, so only their name tells them apart.
                if crew.groups.iter().any(|group| group.name == kind.name) && crew.add(kind, count) {
                    crew_delays.push(kind.delay);
                } else {
                    delays.push(kind.delay);
                    if !passengers.add(kind, count) {
                        foreign_profile.get_or_insert(&kind.name);
                    }
                }
            }
            let (path, own) = (for_every_item(&crowd.path.to_string()), &crowd.description);
            let overruled = [("speed", own.speed), ("radius", own.radius), ("delay", own.delay)];
            remedy.insert(format!("{path}.profile=ship-day"));
            remedy.extend(overruled.iter().filter_map(|(field, value)| value.map(|_| format!("{path}.{field}=None"))));
        }
        let factors = site.scene().factors;
        let unlike = if let Some(name) = foreign_profile {
            Some(format!("Those of the profile `{name}` have other speeds or smaller bodies than any of its groups."))
        } else if factors.speed != 1.0 || factors.size < 1.0 {
            Some("The scene's `factors` change their speeds or shrink them.".to_owned())
        } else if delays.is_empty() {
            Some("There are no passengers.".to_owned())
        } else {
            let misfit = passengers.misfit().or(crew.misfit());
            misfit.map(|name| format!("The group `{name}` does not have its share."))
        };
        // Crew who are on duty need no time.
        let is_case = |case: Distribution| {
            delays.iter().all(|&delay| delay == case)
                && crew_delays.iter().all(|delay| [case, Distribution::Fixed(0.0)].contains(delay))
        };
        let objections = [
            unlike.map(|how| Reason::People.because(format!("The people are not the circular's. {how}"))),
            (!is_case(day) && !is_case(night)).then(|| {
                Reason::Delays
                    .because("The pre-movement times are not all the circular's for the day, or for the night.")
            }),
        ];
        Self { objections: objections.into_iter().flatten().collect(), remedy }
    }
}

impl PopulationGroups {
    fn of(profile: &str) -> Self {
        let groups = ResolvedProfile::all_built_into(profile);
        Self { counts: vec![0.0; groups.len()], groups }
    }

    /// Returns whether they belong to a group. Smaller bodies would get through doors faster.
    fn add(&mut self, kind: &ResolvedProfile, count: f32) -> bool {
        let gait = |kind: &ResolvedProfile| (kind.speed, kind.stairs_up, kind.stairs_down, kind.uses_stairs);
        let is_theirs = |group: &ResolvedProfile| {
            let (own, usual) = (kind.radius.support(), group.radius.support());
            gait(kind) == gait(group) && own.start() + own.end() >= usual.start() + usual.end() - 1e-3
        };
        self.groups.iter().position(is_theirs).inspect(|&group| self.counts[group] += count).is_some()
    }

    /// The name of a group that has too many or too few.
    fn misfit(&self) -> Option<&str> {
        let total: f32 = self.counts.iter().sum();
        let is_off = |(group, count): &(&ResolvedProfile, &f32)| {
            (*count - group.share * total).abs() > (SHARE_TOLERANCE * total).max(1.0)
        };
        self.groups.iter().zip(&self.counts).find(is_off).map(|(group, _)| group.name.as_str())
    }
}

/// `floors[0].crowds[2]` gives `floors.*.crowds.*`.
fn for_every_item(path: &str) -> String {
    path.replace(|letter: char| letter.is_ascii_digit(), "").replace("[]", ".*")
}
