//! The end of a search: the best designs are run again on fresh seeds, for the search picked them partly for their luck.

use serde::Serialize;

use super::effort::Seeds;
use super::judge::{Judge, Plan};
use super::score::{Run, Scale, Score};
use super::search::{self, Judged};
use super::space::{Column, Opening};
use super::{Method, Optimisation};
use crate::analysis::Statistics;
use crate::scene::Fitness;
use crate::study::{Runner, StudyError};

/// So many of the best by fitness are judged again.
const FINALISTS: usize = 3;

/// What a search found. This is `optimise.json`.
#[derive(Serialize)]
pub(crate) struct Outcome {
    pub scene: String,
    pub method: Method,
    pub fitness: Fitness,
    pub door_slots: usize,
    pub column_places: usize,
    /// The different designs that were judged, without the baseline.
    pub evaluations: usize,
    pub common_seeds: Seeds,
    pub fresh_seeds: Seeds,
    /// The scene as it stands, or with one door if it has none.
    pub baseline: Retrial,
    /// The best on the common seeds.
    pub best: Finalist,
    pub runners_up: Vec<Finalist>,
    /// For NSGA-II, the designs that no other beats in time, doors and comfort alike.
    pub front: Vec<Listing>,
    #[serde(skip)]
    pub(super) judged: Vec<Judged>,
}

/// A design as the search saw it.
#[derive(Clone, Serialize)]
pub(crate) struct Listing {
    /// Its place in the order of judging, from 1. The baseline is 0.
    pub design: usize,
    pub openings: Vec<Opening>,
    pub columns: Vec<Column>,
    pub search: Score,
    #[serde(skip)]
    pub(super) bits: super::Design,
}

#[derive(Serialize)]
pub(crate) struct Finalist {
    #[serde(flatten)]
    pub listing: Listing,
    pub fresh: Score,
    #[serde(flatten)]
    pub retrial: Retrial,
    /// The baseline's time less its own, seed by seed. `None` unless all those runs finished.
    pub saves_s: Option<Statistics>,
    /// Its fitness less that of the best, seed by seed. `None` unless all those runs finished.
    pub behind_best: Option<Statistics>,
}

/// The runs on the fresh seeds.
#[derive(Serialize)]
pub(crate) struct Retrial {
    /// The runs that left people inside.
    pub fresh_unfinished: usize,
    /// Of the other runs.
    pub fresh_time_s: Statistics,
}

impl Retrial {
    fn of(runs: &[Run]) -> Self {
        let times_s: Vec<f64> = runs.iter().filter(|run| run.is_finished()).map(|run| run.time_s).collect();
        let fresh_unfinished = runs.len() - times_s.len();
        Self { fresh_unfinished, fresh_time_s: Statistics::of(times_s, fresh_unfinished) }
    }

    /// `None` unless every run finished.
    pub fn mean_s(&self) -> Option<f64> {
        self.fresh_time_s.mean.filter(|_| self.fresh_unfinished == 0)
    }
}

impl Outcome {
    pub(super) fn reach(
        study: &Optimisation,
        judged: Vec<Judged>,
        scale: &Scale,
        judge: &Judge,
        runner: &Runner,
    ) -> Result<Self, StudyError> {
        let mut front = if study.method == Method::Nsga2 { search::front(&judged) } else { Vec::new() };
        front.sort_by(|a, b| a.score.doors.cmp(&b.score.doors).then(a.score.time_s.total_cmp(&b.score.time_s)));
        let shortlist = shortlist(&judged, &front);
        let mut plans: Vec<Plan> = shortlist.iter().map(|judged| Plan::Changed(judged.design.clone())).collect();
        let baseline = plans.iter().position(|plan| *plan == study.baseline()).unwrap_or(plans.len());
        plans.extend((baseline == plans.len()).then(|| study.baseline()));

        let fresh_seeds = study.effort.fresh;
        runner.start_stage("Judging again", plans.len() as u64 * u64::from(fresh_seeds.count));
        let runs = judge.runs(&plans, fresh_seeds)?;
        let fitnesses = |place: usize| -> Option<Vec<f64>> {
            runs[place].chunks(1).map(|run| scale.score(shortlist[place].score.doors, run).fitness()).collect()
        };
        let times_s = |place: usize| runs[place].iter().map(|run| run.is_finished().then_some(run.time_s)).collect();
        let finalist = |place: usize| Finalist {
            listing: study.listing(shortlist[place]),
            fresh: scale.score(shortlist[place].score.doors, &runs[place]),
            retrial: Retrial::of(&runs[place]),
            saves_s: differences(times_s(baseline), times_s(place)),
            behind_best: differences(fitnesses(place), fitnesses(0)),
        };
        Ok(Self {
            scene: study.given.scene().name.clone(),
            method: study.method,
            fitness: scale.fitness,
            door_slots: scale.slots,
            column_places: study.space.rules.columns.bits.len(),
            evaluations: judged.last().map_or(0, |last| last.number),
            common_seeds: study.effort.common,
            fresh_seeds,
            baseline: Retrial::of(&runs[baseline]),
            best: finalist(0),
            runners_up: (1..shortlist.len()).map(finalist).collect(),
            front: front.iter().map(|judged| study.listing(judged)).collect(),
            judged,
        })
    }

    /// The best first.
    pub fn finalists(&self) -> impl Iterator<Item = &Finalist> {
        std::iter::once(&self.best).chain(&self.runners_up)
    }
}

impl Optimisation {
    pub(super) fn listing(&self, Judged { number, design, score }: &Judged) -> Listing {
        let (openings, columns) = (self.space.openings(design), self.space.columns(design));
        Listing { design: *number, openings, columns, search: *score, bits: design.clone() }
    }
}

/// The best by fitness. If there is a front, the very best and then the fastest for each number of doors.
fn shortlist<'a>(judged: &'a [Judged], front: &'a [Judged]) -> Vec<&'a Judged> {
    let mut ranked: Vec<&Judged> = judged.iter().collect();
    ranked.sort_by(|a, b| a.score.compare(&b.score));
    ranked.truncate(if front.is_empty() { FINALISTS } else { 1 });
    let best = ranked[0].number;
    let fastest = front.chunk_by(|a, b| a.score.doors == b.score.doors).map(|alike| &alike[0]);
    ranked.extend(fastest.filter(|judged| judged.number != best));
    ranked
}

fn differences(these: Option<Vec<f64>>, those: Option<Vec<f64>>) -> Option<Statistics> {
    Some(Statistics::of(these?.iter().zip(those?).map(|(this, that)| this - that).collect(), 0))
}
