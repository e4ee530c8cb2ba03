//! Carries a search out.

use super::budget::Budget;
use super::design::Design;
use super::evaluator::{Candidate, DesignEntry, Evaluator};
use super::outcome::{DesignSummary, Finalist, SearchResults, Validation};
use super::score::{DesignRun, FitnessFunction, Score, mean};
use super::search::{self, Evaluated, SearchState};
use super::{Method, Optimisation};
use crate::analysis::Statistics;
use crate::scene::Scene;
use crate::study::{Journal, Runner, StudyError};

/// So many of the best by fitness are evaluated again.
const FINALISTS: usize = 3;

/// Is told of each design as it is evaluated, and for one that is the best so far, of its scene.
pub(crate) type SearchObserver<'a> = dyn FnMut(Score, Option<Scene>) + 'a;

impl Optimisation {
    pub fn run(
        &self,
        runner: &Runner,
        journal: &Journal<DesignEntry>,
        observer: &mut SearchObserver,
    ) -> Result<SearchResults, StudyError> {
        let evaluator = Evaluator::new(&self.given, &self.space, runner, journal)?;
        let (Budget { evaluations, common, .. }, section) = (self.budget, &self.given.scene().optimise);
        runner.start_stage("Searching", ((evaluations + 1) * common.count) as u64);
        let baseline_runs = evaluator.runs(&[self.baseline()], common)?.concat();
        let function = FitnessFunction {
            fitness: section.fitness,
            door_cost_s: section.door_cost,
            slots: self.space.constraints.doors.bits.len(),
            baseline_s: mean(&baseline_runs, |run| run.time_s).max(self.given.step_s()),
        };
        let score =
            |design: &Design, runs: &[DesignRun]| function.score(self.space.constraints.doors.count_in(design), runs);

        let mut best: Option<Score> = None;
        let mut scoring = |designs: &[Design]| {
            let candidates: Vec<Candidate> = designs.iter().cloned().map(Candidate::Changed).collect();
            let runs = evaluator.runs(&candidates, common)?;
            let scores: Vec<Score> = designs.iter().zip(&runs).map(|(design, runs)| score(design, runs)).collect();
            for (design, &score) in designs.iter().zip(&scores) {
                let is_best = best.is_none_or(|best| score.beats(&best));
                if is_best {
                    best = Some(score);
                    runner.set_message(format!("best: {}", score.in_words()));
                }
                observer(score, is_best.then(|| self.space.scene_of(design)));
            }
            Ok(scores)
        };
        let mut search = SearchState::new(&self.space.constraints, common.first, evaluations, &mut scoring);
        if let Candidate::Changed(design) = self.baseline() {
            search.add_baseline(design.clone(), score(&design, &baseline_runs));
        }
        let evaluated: Vec<Evaluated> = search.run(self.method)?;
        self.validate(evaluated, &function, &evaluator, runner)
    }

    /// The best designs are run again on fresh seeds, for the search picked them partly for their luck.
    fn validate(
        &self,
        evaluated: Vec<Evaluated>,
        function: &FitnessFunction,
        evaluator: &Evaluator,
        runner: &Runner,
    ) -> Result<SearchResults, StudyError> {
        let mut front = if self.method == Method::Nsga2 { search::front(&evaluated) } else { Vec::new() };
        front.sort_by(|a, b| a.score.doors.cmp(&b.score.doors).then(a.score.time_s.total_cmp(&b.score.time_s)));
        let shortlist = shortlist(&evaluated, &front);
        let mut candidates: Vec<Candidate> =
            shortlist.iter().map(|evaluated| Candidate::Changed(evaluated.design.clone())).collect();
        let baseline =
            candidates.iter().position(|candidate| *candidate == self.baseline()).unwrap_or(candidates.len());
        candidates.extend((baseline == candidates.len()).then(|| self.baseline()));

        let fresh_seeds = self.budget.fresh;
        runner.start_stage("Judging again", (candidates.len() * fresh_seeds.count) as u64);
        let runs = evaluator.runs(&candidates, fresh_seeds)?;
        let fitnesses = |place: usize| -> Option<Vec<f64>> {
            runs[place].chunks(1).map(|run| function.score(shortlist[place].score.doors, run).fitness()).collect()
        };
        let times_s = |place: usize| runs[place].iter().map(|run| run.is_finished().then_some(run.time_s)).collect();
        let finalist = |place: usize| Finalist {
            summary: self.summary(shortlist[place]),
            fresh: function.score(shortlist[place].score.doors, &runs[place]),
            validation: Validation::of(&runs[place]),
            saves_s: differences(times_s(baseline), times_s(place)),
            behind_best: differences(fitnesses(place), fitnesses(0)),
        };
        Ok(SearchResults {
            scene: self.given.scene().name.clone(),
            method: self.method,
            fitness: function.fitness,
            door_slots: function.slots,
            column_places: self.space.constraints.columns.bits.len(),
            evaluations: evaluated.last().map_or(0, |last| last.number),
            common_seeds: self.budget.common,
            fresh_seeds,
            baseline: Validation::of(&runs[baseline]),
            best: finalist(0),
            runners_up: (1..shortlist.len()).map(finalist).collect(),
            front: front.iter().map(|evaluated| self.summary(evaluated)).collect(),
            runs_of_other_releases: evaluator.runs_of_other_releases,
            evaluated,
        })
    }

    pub(super) fn summary(&self, Evaluated { number, design, score }: &Evaluated) -> DesignSummary {
        let (openings, columns) = (self.space.openings(design), self.space.columns(design));
        DesignSummary { design: *number, openings, columns, search: *score, bits: design.clone() }
    }
}

/// The best by fitness. If there is a front, the very best and then the fastest for each number of doors.
fn shortlist<'a>(evaluated: &'a [Evaluated], front: &'a [Evaluated]) -> Vec<&'a Evaluated> {
    let mut ranked: Vec<&Evaluated> = evaluated.iter().collect();
    ranked.sort_by(|a, b| a.score.compare(&b.score));
    ranked.truncate(if front.is_empty() { FINALISTS } else { 1 });
    let best = ranked[0].number;
    let fastest = front.chunk_by(|a, b| a.score.doors == b.score.doors).map(|alike| &alike[0]);
    ranked.extend(fastest.filter(|evaluated| evaluated.number != best));
    ranked
}

fn differences(these: Option<Vec<f64>>, those: Option<Vec<f64>>) -> Option<Statistics> {
    Some(Statistics::of(these?.iter().zip(those?).map(|(this, that)| this - that).collect(), 0))
}
