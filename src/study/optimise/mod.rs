//! Searches for the best places of doors and columns.
//!
//! A [`Space`] turns strings of bits into scenes, a [`Search`] proposes such strings, and a [`Judge`] runs them. The
//! search depends only on its seed and on the scores, so it resumes by starting again with the journal's runs at hand.

mod charts;
mod design;
mod effort;
mod files;
mod judge;
mod outcome;
mod report;
mod score;
mod search;
mod space;
mod wording;

use std::path::Path;

use super::{Identity, Journal, Runner, StudyError};
use crate::export::counted;
use crate::scene::{ExitKind, InputError, Scene};
use crate::sim::{FloorId, Site};
#[cfg(feature = "view")]
pub(crate) use charts::Curve;
use design::Design;
use effort::Effort;
use judge::{Judge, Plan};
pub(crate) use outcome::Outcome;
use score::Scale;
pub(crate) use score::Score;
pub(crate) use search::Method;
use search::{Judged, Search};
use space::Space;

/// Is told of each design as it is judged, and for one that is the best so far, of its scene.
pub(crate) type Watcher<'a> = dyn FnMut(Score, Option<Scene>) + 'a;

/// A search that is ready to run.
pub(crate) struct Optimisation {
    given: Site,
    space: Space,
    method: Method,
    effort: Effort,
}

impl Optimisation {
    pub fn new(site: &Site, method: Method) -> Result<Self, InputError> {
        if site.people() == 0 {
            return Err(InputError::plain("the scene has no people, so no design is better than another"));
        }
        let (space, mut effort) = (Space::of(site)?, Effort::for_site(site));
        if method == Method::Exhaustive {
            let (most, designs) = (effort.evaluations, search::every_design(&space.rules));
            effort.evaluations = designs.take(most + 1).count();
            if effort.evaluations > most {
                let mend = "raise --evaluations, allow fewer doors or columns, or use another --method";
                return Err(InputError::plain(format!("there are more than {most} designs; {mend}")));
            }
        }
        Ok(Self { given: site.clone(), space, method, effort })
    }

    /// What the user should know before trusting the answer.
    pub fn warnings(&self) -> Vec<String> {
        let (shell, has_slots) = (self.space.shell(), !self.space.rules.doors.bits.is_empty());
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

    /// Begins the study in the folder, or takes it up again. More evaluations or fresh seeds only carry it further.
    pub fn open_journal(&self, folder: &Path) -> Result<Journal<judge::Entry>, StudyError> {
        let mut scene = self.given.scene().clone();
        (scene.optimise.evaluations, scene.optimise.seeds, scene.optimise.fresh_seeds) = (None, None, None);
        let identity = Identity::new("optimise", &scene).with("--method", self.method.flag_name());
        Journal::open(folder, &identity.with("--seeds", self.effort.common.count), &files::NAMES)
    }

    pub fn run(
        &self,
        runner: &Runner,
        journal: &Journal<judge::Entry>,
        watcher: &mut Watcher,
    ) -> Result<Outcome, StudyError> {
        let judge = Judge::new(&self.given, &self.space, runner, journal)?;
        let (Effort { evaluations, common, .. }, section) = (self.effort, &self.given.scene().optimise);
        runner.start_stage("Searching", (evaluations as u64 + 1) * u64::from(common.count));
        let baseline_runs = judge.runs(&[self.baseline()], common)?.concat();
        let scale = Scale {
            fitness: section.fitness,
            door_cost_s: section.door_cost,
            slots: self.space.rules.doors.bits.len(),
            baseline_s: score::mean(&baseline_runs, |run| run.time_s).max(self.given.step_s()),
        };
        let score = |design: &Design, runs: &[score::Run]| scale.score(self.space.rules.doors.count_in(design), runs);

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
                watcher(score, is_best.then(|| self.space.scene_of(design)));
            }
            Ok(scores)
        };
        let mut search = Search::new(&self.space.rules, common.first, evaluations, &mut scoring);
        if let Plan::Changed(design) = self.baseline() {
            search.add_baseline(design.clone(), score(&design, &baseline_runs));
        }
        let judged: Vec<Judged> = search.run(self.method)?;
        Outcome::reach(self, judged, &scale, &judge, runner)
    }

    /// The floors that a design may change. There is at least one.
    pub fn floors(&self) -> Vec<FloorId> {
        self.space.floors()
    }

    /// What the search is going to do, in a sentence.
    pub fn announcement(&self) -> String {
        let Effort { evaluations, common, .. } = self.effort;
        format!(
            "{}: up to {}, each on {}",
            self.places_in_words(),
            counted(evaluations, "design", "designs"),
            counted(common.count as usize, "seed", "seeds")
        )
    }

    /// What designs are compared with: the scene as it stands, or if that has no exit, the scene with one door.
    fn baseline(&self) -> Plan {
        if self.given.scene().optimise.keep_exits || self.given.exits().is_empty() {
            Plan::Changed(self.space.plainest())
        } else {
            Plan::AsGiven
        }
    }
}
