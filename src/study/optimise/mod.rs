//! Searches for the best places of doors and columns.
//!
//! A [`DesignSpace`] turns strings of bits into scenes, a [`SearchState`] proposes such strings, and an [`Evaluator`] runs
//! them. The search depends only on its seed and on the scores, so it resumes by starting again with the journal's runs
//! at hand.

mod design;
mod evaluator;
mod report;
mod results;
mod score;
mod search;
mod space;
mod wording;

use super::{Journal, Runner, Seeds, StudyError};
use crate::analysis::Statistics;
use crate::scene::{ExitKind, InputError, Scene};
use crate::sim::{FloorId, Site};
use design::Design;
use evaluator::{Candidate, DesignEntry, Evaluator};
use results::{DesignSummary, Finalist, Validation};
pub(crate) use results::{FitnessCurve, SearchResults};
pub(crate) use score::Score;
use score::{DesignRun, FitnessFunction, mean};
pub(crate) use search::Method;
use search::{Evaluated, SearchState};
use space::DesignSpace;

/// Unless the scene says otherwise, a design's runs hold about this many people in all...
const PEOPLE_PER_DESIGN: u32 = 1000;
/// ...and the number of designs times the head count is about this. A large crowd averages itself, and runs for long.
const DESIGNS_TIMES_PEOPLE: u32 = 60_000;
/// So many of the best by fitness are evaluated again.
const FINALISTS: usize = 3;

/// A search that is ready to run.
pub(crate) struct Optimisation {
    given: Site,
    space: DesignSpace,
    method: Method,
    budget: Budget,
}

impl Optimisation {
    pub fn new(site: &Site, method: Method) -> Result<Self, InputError> {
        if site.people() == 0 {
            return Err(InputError::plain("the scene has no people, so no design is better than another"));
        }
        let (space, mut budget) = (DesignSpace::of(site)?, Budget::for_site(site));
        if method == Method::Exhaustive {
            let (most, designs) = (budget.evaluations, search::every_design(&space.constraints));
            budget.evaluations = designs.take(most + 1).count();
            if budget.evaluations > most {
                let mend = "raise --evaluations, allow fewer doors or columns, or use another --method";
                return Err(InputError::plain(format!("there are more than {most} designs; {mend}")));
            }
        }
        Ok(Self { given: site.clone(), space, method, budget })
    }

    /// What the user should know before trusting the answer.
    pub fn warnings(&self) -> Vec<String> {
        let (shell, has_slots) = (self.space.shell(), !self.space.constraints.doors.bits.is_empty());
        let has_boats = self.given.exits().iter().any(|exit| exit.kind == ExitKind::Boat);
        let is_bound = shell.crowds().iter().any(|crowd| crowd.exit.is_some() || crowd.knows.is_some());
        let warnings = [
            (
                has_boats,
                "A new door in an outer wall is an exit without limits, even where it would lead into the sea.",
            ),
            (is_bound, "Crowds that are given an `exit` or a list in `knows` may pass the new doors by."),
        ];
        warnings.into_iter().filter(|&(holds, _)| holds && has_slots).map(|(_, text)| text.to_owned()).collect()
    }

    /// The floors that a design may change. There is at least one.
    pub fn floors(&self) -> Vec<FloorId> {
        self.space.floors()
    }

    /// What designs are compared with: the scene as it stands, or if that has no exit, the scene with one door.
    fn baseline(&self) -> Candidate {
        if self.given.scene().optimise.keep_exits || self.given.exits().is_empty() {
            Candidate::Changed(self.space.plainest())
        } else {
            Candidate::AsGiven
        }
    }
}

/// How many designs are evaluated, and on which seeds.
#[derive(Clone, Copy, Debug)]
struct Budget {
    pub evaluations: usize,
    /// Every design is run on these.
    pub common: Seeds,
    /// The search never sees these.
    pub fresh: Seeds,
}

impl Budget {
    pub fn for_site(site: &Site) -> Self {
        let (section, people) = (&site.scene().optimise, site.people().max(1));
        let count = section.seeds.unwrap_or((PEOPLE_PER_DESIGN / people).clamp(2, 20)) as usize;
        let common = Seeds { first: site.scene().seed, count };
        Self {
            evaluations: section.evaluations.unwrap_or((DESIGNS_TIMES_PEOPLE / people).clamp(100, 400)) as usize,
            common,
            fresh: Seeds {
                first: common.nth(count),
                count: section.fresh_seeds.map_or((5 * count).max(10), |count| count as usize),
            },
        }
    }
}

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
        search.breeding = section.into();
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

    fn summary(&self, Evaluated { number, design, score }: &Evaluated) -> DesignSummary {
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
