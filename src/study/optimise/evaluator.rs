//! Runs designs, and keeps every run in the journal so that none is made twice.

use std::collections::HashMap;

use bevy::math::Vec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::design::Design;
use super::score::DesignRun;
use super::space::DesignSpace;
use crate::analysis::at_refuge;
use crate::scene::InputError;
use crate::sim::{Simulation, Site};
use crate::study::journal::Revision;
use crate::study::{Journal, Runner, Seeds, StudyError};

/// Velocities are compared this far apart, which leaves out the ringing of bodies in contact.
pub(super) const COMFORT_SAMPLE_S: f64 = 0.25;
/// Sites are prepared side by side, but a large one takes much memory.
const MOST_SITES_AT_ONCE: usize = 8;

/// Something to be run.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Candidate {
    /// The scene with its own exits, where designs do without them.
    AsGiven,
    Changed(Design),
}

/// The bits that a candidate sets, or `None` for the scene as given.
type DesignKey = Option<Vec<usize>>;

impl Candidate {
    fn key(&self) -> DesignKey {
        match self {
            Self::AsGiven => None,
            Self::Changed(design) => Some(design.ones().collect()),
        }
    }

    pub fn site(&self, given: &Site, space: &DesignSpace) -> Result<Site, InputError> {
        match self {
            Self::AsGiven => Ok(given.clone()),
            Self::Changed(design) => Site::new(&space.scene_of(design)),
        }
    }
}

/// A line of the journal.
#[derive(Serialize, Deserialize)]
pub(crate) struct DesignEntry {
    bits: DesignKey,
    seed: u64,
    run: DesignRun,
    #[serde(default)]
    revision: Revision,
}

pub(super) struct Evaluator<'a> {
    given: &'a Site,
    space: &'a DesignSpace,
    runner: &'a Runner,
    journal: &'a Journal<DesignEntry>,
    /// What earlier attempts finished, by candidate and seed.
    earlier: HashMap<(DesignKey, u64), DesignRun>,
    pub runs_of_other_releases: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        given: &'a Site,
        space: &'a DesignSpace,
        runner: &'a Runner,
        journal: &'a Journal<DesignEntry>,
    ) -> Result<Self, StudyError> {
        let (mut earlier, mut runs_of_other_releases) = (HashMap::new(), 0);
        journal.read(|DesignEntry { bits, seed, run, revision }, _| {
            earlier.insert((bits, seed), run);
            runs_of_other_releases += usize::from(!revision.is_current());
        })?;
        Ok(Self { given, space, runner, journal, earlier, runs_of_other_releases })
    }

    /// For each candidate, its runs in the order of the seeds.
    pub fn runs(&self, candidates: &[Candidate], seeds: Seeds) -> Result<Vec<Vec<DesignRun>>, StudyError> {
        let mut runs = Vec::new();
        for batch in candidates.chunks(rayon::current_num_threads().min(MOST_SITES_AT_ONCE)) {
            let is_known = |candidate: &Candidate| seeds.iter().all(|seed| self.stored(candidate, seed).is_some());
            let prepare =
                |candidate| if is_known(candidate) { None } else { candidate.site(self.given, self.space).ok() };
            let sites: Vec<Option<Site>> = batch.par_iter().map(prepare).collect();
            let jobs = batch.iter().zip(&sites).flat_map(|job| seeds.iter().map(move |seed| (job, seed)));
            let made = self.runner.map(&jobs.collect::<Vec<_>>(), |&((candidate, site), seed)| {
                self.run(candidate, site.as_ref(), seed)
            })?;
            runs.extend(made.chunks(seeds.count).map(<[DesignRun]>::to_vec));
        }
        Ok(runs)
    }

    fn stored(&self, candidate: &Candidate, seed: u64) -> Option<DesignRun> {
        self.earlier.get(&(candidate.key(), seed)).copied()
    }

    /// A design has no site if it cannot be built, as when its columns leave a crowd no room to start.
    fn run(&self, candidate: &Candidate, site: Option<&Site>, seed: u64) -> Result<DesignRun, StudyError> {
        let (None, Some(site)) = (self.stored(candidate, seed), site) else {
            self.runner.skip(1);
            let nobody_out = DesignRun {
                time_s: f64::INFINITY,
                left_inside: self.given.people(),
                at_refuge: 0,
                discomfort_m_s: 0.0,
            };
            return Ok(self.stored(candidate, seed).unwrap_or(nobody_out));
        };
        let mut discomfort = Discomfort { velocities: vec![Vec2::ZERO; site.ids() as usize], total_m_s: 0.0 };
        let simulation =
            self.runner.simulate(Simulation::on_site(site, seed), |simulation| discomfort.observe(simulation))?;
        let run = DesignRun {
            time_s: simulation.people_time_s(),
            left_inside: site.people() - simulation.headcount().evacuated,
            at_refuge: at_refuge(&simulation),
            discomfort_m_s: discomfort.total_m_s / f64::from(site.ids()),
        };
        self.journal.append(&DesignEntry { bits: candidate.key(), seed, run, revision: Revision::CURRENT })?;
        Ok(run)
    }
}

/// Adds up how much everyone has changed their velocity.
struct Discomfort {
    /// By person, at the last sample.
    velocities: Vec<Vec2>,
    total_m_s: f64,
}

impl Discomfort {
    fn observe(&mut self, simulation: &Simulation) {
        let steps_per_sample = (COMFORT_SAMPLE_S / simulation.site().step_s()).round().max(1.0) as u64;
        if simulation.tick().is_multiple_of(steps_per_sample) {
            for person in simulation.frame().people {
                let before = std::mem::replace(&mut self.velocities[person.id.index()], person.velocity);
                self.total_m_s += f64::from(before.distance(person.velocity));
            }
        }
    }
}
