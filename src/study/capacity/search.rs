//! Finds the head count.
//!
//! A count that fails is known after two runs, and one that passes needs them all. So the search overshoots with single
//! runs and comes back from above. It picks the highest count that passed, which favours lucky seeds; the answer must
//! therefore pass again on seeds that played no part in choosing it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::run::{CapacityRun, LimitingFactor};
use crate::analysis::most_of;
use crate::scene::{Document, InputError, MOST_PEOPLE};
use crate::sim::Site;
use crate::study::{Journal, Runner, StudyError};

/// The fewest runs of which 95 % are not all.
pub(super) const SEARCH_SEEDS: u64 = 20;

#[derive(Default)]
pub(super) struct CapacitySearch {
    /// On the same seeds each, in the order in which they were made.
    pub trials: Vec<Trial>,
    /// On fresh seeds each. Only the last can have passed.
    pub checks: Vec<Trial>,
    /// A run or two with each of a few lower counts, which only show how the time grows.
    pub samples: Vec<Trial>,
}

/// Chance alone moves the answer by more than 1 %.
fn resolution(people: u32) -> u32 {
    (people / 100).max(1)
}

impl CapacitySearch {
    /// Tries counts from `least` upward, beginning with `start`.
    pub fn make(trials: &mut TrialRunner, least: u32, start: u32, check_seeds: u64) -> Result<Self, StudyError> {
        let (mut search, search_seeds) = (Self::default(), SEARCH_SEEDS.min(check_seeds));
        let mut people = start;
        while search.lowest_failure().is_none() {
            if !trials.try_with(people, 0..1, "Scouting")?.has_passed() {
                search.trials.push(trials.try_with(people, 0..search_seeds, "Trying")?);
            }
            if people == MOST_PEOPLE && search.lowest_failure().is_none() {
                return Err(StudyError::refusal(format!("even {MOST_PEOPLE} people, the limit, get out in time")));
            }
            people = (2 * people).min(MOST_PEOPLE);
        }
        while let Some(people) = search.next_count(least) {
            search.trials.push(trials.try_with(people, 0..search_seeds, "Trying")?);
        }

        let mut candidate = search.highest_pass();
        while let Some(people) = candidate {
            let round = search.checks.len() as u32;
            let first = search_seeds + u64::from(round) * check_seeds;
            let check = trials.try_with(people, first..first + check_seeds, "Checking")?;
            candidate = (!check.has_passed()).then(|| step_down(people, round, least)).flatten();
            search.checks.push(check);
        }
        let capacity = search.answer().map_or(0, |check| check.people);
        let mut lower: Vec<u32> =
            (1..5).map(|fifths| capacity * fifths / 5).filter(|&people| people >= least).collect();
        lower.dedup();
        for people in lower {
            search.samples.push(trials.try_with(people, 0..2, "Sampling")?);
        }
        Ok(search)
    }

    /// Every trial, with the name of its stage.
    pub fn stages(&self) -> impl Iterator<Item = (&'static str, &Trial)> {
        let stages = [("search", &self.trials), ("check", &self.checks), ("sample", &self.samples)];
        stages.into_iter().flat_map(|(name, trials)| trials.iter().map(move |trial| (name, trial)))
    }

    /// The check that passed.
    pub fn answer(&self) -> Option<&Trial> {
        self.checks.last().filter(|check| check.has_passed())
    }

    pub fn lowest_failure(&self) -> Option<&Trial> {
        self.trials.iter().chain(&self.checks).filter(|trial| !trial.has_passed()).min_by_key(|trial| trial.people)
    }

    fn highest_pass(&self) -> Option<u32> {
        self.trials.iter().filter(|trial| trial.has_passed()).map(|trial| trial.people).max()
    }

    fn next_count(&self, least: u32) -> Option<u32> {
        let failure = self.lowest_failure()?;
        match self.highest_pass() {
            Some(passed) => (failure.people - passed > resolution(passed)).then(|| passed.midpoint(failure.people)),
            None => {
                let lower = step_down(failure.people, self.trials.len() as u32 - 1, least)?;
                Some(lower.min(failure.might_suit()).max(least))
            }
        }
    }
}

/// By 1 %, and by twice as much in each later round. `None` from the least count.
fn step_down(people: u32, round: u32, least: u32) -> Option<u32> {
    let step = resolution(people).saturating_mul(2_u32.saturating_pow(round)).min(people.div_ceil(2));
    (people > least).then(|| (people - step).max(least))
}

pub(super) struct Trial {
    pub people: u32,
    /// How many runs it was to have.
    pub planned: usize,
    /// In the order of their seeds, and no further than the one that made it fail.
    pub runs: Vec<CapacityRun>,
}

/// Makes runs, or finds them in the journal.
pub(super) struct TrialRunner<'a> {
    pub document: &'a Document,
    pub within_s: f64,
    pub runner: &'a Runner,
    pub journal: Option<&'a Journal<CapacityRun>>,
    /// By head count and seed.
    pub known: BTreeMap<(u32, u64), CapacityRun>,
}

fn misses_allowed(runs: usize) -> usize {
    runs - most_of(runs)
}

impl Trial {
    pub fn in_time(&self) -> usize {
        self.runs.iter().filter(|run| run.miss.is_none()).count()
    }

    pub fn has_passed(&self) -> bool {
        self.in_time() >= most_of(self.planned)
    }

    /// The fewest for whom one of its misses might have worked.
    pub fn might_suit(&self) -> u32 {
        self.runs.iter().filter_map(|run| Some(run.miss?.might_suit)).min().unwrap_or(self.people)
    }

    /// The commonest reason for its misses.
    pub fn limit(&self) -> Option<LimitingFactor> {
        let limits = || self.runs.iter().filter_map(|run| Some(run.miss?.limit));
        limits().max_by_key(|&limit| (limits().filter(|&other| other == limit).count(), limit))
    }
}

impl TrialRunner<'_> {
    pub fn site(&self, people: u32) -> Result<Site, InputError> {
        let mut document = self.document.clone();
        document.scene.people = Some(people);
        Site::of(&document)
    }

    /// `repeats` count from the scene's seed. Once it is sure to fail, no more runs are begun.
    pub fn try_with(&mut self, people: u32, repeats: Range<u64>, stage: &str) -> Result<Trial, StudyError> {
        let seeds: Vec<u64> = repeats.map(|repeat| self.document.scene.seed.wrapping_add(repeat)).collect();
        self.runner.start_stage(&format!("{stage} {people} people"), seeds.len() as u64);
        let (site, misses, allowed) = (self.site(people)?, AtomicUsize::new(0), misses_allowed(seeds.len()));
        let mut made: Vec<Option<CapacityRun>> = vec![None; seeds.len()];
        let jobs = seeds.iter().zip(&mut made).take_while(|_| misses.load(Ordering::Relaxed) <= allowed);
        self.runner.for_each(jobs, |(&seed, made)| {
            let run = made.insert(self.run(&site, seed)?);
            misses.fetch_add(run.miss.is_some().into(), Ordering::Relaxed);
            Ok(())
        })?;

        // Seeds are begun in order, so all before the deciding miss are there. Those after it depend on the threads.
        let (mut runs, mut misses) = (Vec::new(), 0);
        for run in made.into_iter().flatten() {
            self.known.insert((people, run.seed), run.clone());
            if misses <= allowed {
                misses += usize::from(run.miss.is_some());
                runs.push(run);
            }
        }
        Ok(Trial { people, planned: seeds.len(), runs })
    }

    fn run(&self, site: &Site, seed: u64) -> Result<CapacityRun, StudyError> {
        if let Some(run) = self.known.get(&(site.people(), seed)) {
            self.runner.skip(1);
            return Ok(run.clone());
        }
        let run = CapacityRun::make(site, seed, self.within_s, self.runner)?;
        self.journal.iter().try_for_each(|journal| journal.append(&run))?;
        Ok(run)
    }
}
