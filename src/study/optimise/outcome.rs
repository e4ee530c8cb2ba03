//! What a search found, as `optimise.json` holds it.

use serde::Serialize;

use super::design::Design;
use super::score::{DesignRun, Score};
use super::search::{Evaluated, Method};
use super::space::{AddedColumn, DoorOpening};
use crate::analysis::Statistics;
use crate::scene::Fitness;
use crate::study::Seeds;

#[derive(Serialize)]
pub(crate) struct SearchResults {
    pub scene: String,
    pub method: Method,
    pub fitness: Fitness,
    pub door_slots: usize,
    pub column_places: usize,
    /// The different designs that were evaluated, without the baseline.
    pub evaluations: usize,
    pub common_seeds: Seeds,
    pub fresh_seeds: Seeds,
    /// The scene as it stands, or with one door if it has none.
    pub baseline: Validation,
    /// The best on the common seeds.
    pub best: Finalist,
    pub runners_up: Vec<Finalist>,
    /// For NSGA-II, the designs that no other beats in time, doors and comfort alike.
    pub front: Vec<DesignSummary>,
    /// Those in the journal that another release made.
    pub runs_of_other_releases: usize,
    #[serde(skip)]
    pub(super) evaluated: Vec<Evaluated>,
}

/// A design as the search saw it.
#[derive(Clone, Serialize)]
pub(crate) struct DesignSummary {
    /// Its place in the order of evaluation, from 1. The baseline is 0.
    pub design: usize,
    pub openings: Vec<DoorOpening>,
    pub columns: Vec<AddedColumn>,
    pub search: Score,
    #[serde(skip)]
    pub(super) bits: Design,
}

#[derive(Serialize)]
pub(crate) struct Finalist {
    #[serde(flatten)]
    pub summary: DesignSummary,
    pub fresh: Score,
    #[serde(flatten)]
    pub validation: Validation,
    /// The baseline's time less its own, seed by seed. `None` unless all those runs finished.
    pub saves_s: Option<Statistics>,
    /// Its fitness less that of the best, seed by seed. `None` unless all those runs finished.
    pub behind_best: Option<Statistics>,
}

/// The runs on the fresh seeds.
#[derive(Serialize)]
pub(crate) struct Validation {
    /// The runs that left people inside.
    pub fresh_unfinished: usize,
    /// Of the other runs.
    pub fresh_time_s: Statistics,
}

impl Validation {
    pub(super) fn of(runs: &[DesignRun]) -> Self {
        let times_s: Vec<f64> = runs.iter().filter(|run| run.is_finished()).map(|run| run.time_s).collect();
        let fresh_unfinished = runs.len() - times_s.len();
        Self { fresh_unfinished, fresh_time_s: Statistics::of(times_s, fresh_unfinished) }
    }

    /// `None` unless every run finished.
    pub fn mean_s(&self) -> Option<f64> {
        self.fresh_time_s.mean.filter(|_| self.fresh_unfinished == 0)
    }
}

impl SearchResults {
    /// The best first.
    pub fn finalists(&self) -> impl Iterator<Item = &Finalist> {
        std::iter::once(&self.best).chain(&self.runners_up)
    }
}
