//! Tries one head count on some seeds.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::run::{CapacityRun, LimitingFactor};
use crate::analysis::most_of;
use crate::scene::{Document, InputError};
use crate::sim::Site;
use crate::study::{Journal, Runner, StudyError};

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
