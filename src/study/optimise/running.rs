//! Carries a search out.

use super::design::Design;
use super::effort::Effort;
use super::judge::{Entry, Judge, Plan};
use super::outcome::{Finalist, Listing, Retrial, SearchResults};
use super::score::{Run, Scale, Score, mean};
use super::search::{self, Judged, Search};
use super::{Method, Optimisation};
use crate::analysis::Statistics;
use crate::scene::Scene;
use crate::study::{Journal, Runner, StudyError};

/// So many of the best by fitness are judged again.
const FINALISTS: usize = 3;

/// Is told of each design as it is judged, and for one that is the best so far, of its scene.
pub(crate) type SearchObserver<'a> = dyn FnMut(Score, Option<Scene>) + 'a;

impl Optimisation {
    pub fn run(
        &self,
        runner: &Runner,
        journal: &Journal<Entry>,
        observer: &mut SearchObserver,
    ) -> Result<SearchResults, StudyError> {
        let judge = Judge::new(&self.given, &self.space, runner, journal)?;
        let (Effort { evaluations, common, .. }, section) = (self.effort, &self.given.scene().optimise);
        runner.start_stage("Searching", ((evaluations + 1) * common.count) as u64);
        let baseline_runs = judge.runs(&[self.baseline()], common)?.concat();
        let scale = Scale {
            fitness: section.fitness,
            door_cost_s: section.door_cost,
            slots: self.space.rules.doors.bits.len(),
            baseline_s: mean(&baseline_runs, |run| run.time_s).max(self.given.step_s()),
        };
        let score = |design: &Design, runs: &[Run]| scale.score(self.space.rules.doors.count_in(design), runs);

        let mut best: Option<Score> = None;
        let mut scoring = |designs: &[Design]| {
            let plans: Vec<Plan> = designs.iter().cloned().map(Plan::Changed).collect();
            let runs = judge.runs(&plans, common)?;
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
        let mut search = Search::new(&self.space.rules, common.first, evaluations, &mut scoring);
        if let Plan::Changed(design) = self.baseline() {
            search.add_baseline(design.clone(), score(&design, &baseline_runs));
        }
        let judged: Vec<Judged> = search.run(self.method)?;
        self.judge_again(judged, &scale, &judge, runner)
    }

    /// The best designs are run again on fresh seeds, for the search picked them partly for their luck.
    fn judge_again(
        &self,
        judged: Vec<Judged>,
        scale: &Scale,
        judge: &Judge,
        runner: &Runner,
    ) -> Result<SearchResults, StudyError> {
        let mut front = if self.method == Method::Nsga2 { search::front(&judged) } else { Vec::new() };
        front.sort_by(|a, b| a.score.doors.cmp(&b.score.doors).then(a.score.time_s.total_cmp(&b.score.time_s)));
        let shortlist = shortlist(&judged, &front);
        let mut plans: Vec<Plan> = shortlist.iter().map(|judged| Plan::Changed(judged.design.clone())).collect();
        let baseline = plans.iter().position(|plan| *plan == self.baseline()).unwrap_or(plans.len());
        plans.extend((baseline == plans.len()).then(|| self.baseline()));

        let fresh_seeds = self.effort.fresh;
        runner.start_stage("Judging again", (plans.len() * fresh_seeds.count) as u64);
        let runs = judge.runs(&plans, fresh_seeds)?;
        let fitnesses = |place: usize| -> Option<Vec<f64>> {
            runs[place].chunks(1).map(|run| scale.score(shortlist[place].score.doors, run).fitness()).collect()
        };
        let times_s = |place: usize| runs[place].iter().map(|run| run.is_finished().then_some(run.time_s)).collect();
        let finalist = |place: usize| Finalist {
            listing: self.listing(shortlist[place]),
            fresh: scale.score(shortlist[place].score.doors, &runs[place]),
            retrial: Retrial::of(&runs[place]),
            saves_s: differences(times_s(baseline), times_s(place)),
            behind_best: differences(fitnesses(place), fitnesses(0)),
        };
        Ok(SearchResults {
            scene: self.given.scene().name.clone(),
            method: self.method,
            fitness: scale.fitness,
            door_slots: scale.slots,
            column_places: self.space.rules.columns.bits.len(),
            evaluations: judged.last().map_or(0, |last| last.number),
            common_seeds: self.effort.common,
            fresh_seeds,
            baseline: Retrial::of(&runs[baseline]),
            best: finalist(0),
            runners_up: (1..shortlist.len()).map(finalist).collect(),
            front: front.iter().map(|judged| self.listing(judged)).collect(),
            runs_of_other_releases: judge.runs_of_other_releases,
            judged,
        })
    }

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
