//! A sweep: every variant of a scene, over many seeds.
//!
//! Runs go into the journal in whatever order they finish. The results are always read back from there, in a fixed
//! order, so they are the same however the runs were spread over threads, shards and attempts.

mod entry;
mod files;
mod merge;
mod report;
mod results;
mod variants;
mod wording;

use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::journal::Offset;
use super::{Journal, Runner, StudyError};
pub(crate) use entry::SweepRequest;
use entry::{PerRun, RunId, SweepEntry, SweepRun, run_ids};
pub(crate) use merge::merge;
pub(crate) use results::{SweepResults, VariantResult};
pub(crate) use variants::{Axis, Variants};

const MOST_RUNS: u64 = 100_000_000;
/// Variants are prepared a few at a time: enough to give each thread this many runs, so that few wait at the end.
const RUNS_PER_THREAD: usize = 64;
/// But no more than this many for each thread, for the sake of memory.
const SITES_PER_THREAD: usize = 4;

pub(crate) struct Sweep {
    variants: Variants,
    request: SweepRequest,
    folder: PathBuf,
    journal: Journal<SweepEntry>,
}

impl Sweep {
    /// Begins the sweep in the folder, or takes it up again.
    pub fn open(variants: Variants, request: SweepRequest, folder: &Path) -> Result<Self, StudyError> {
        let runs = variants.all.len() as u64 * u64::from(request.seeds);
        if runs > MOST_RUNS {
            return Err(StudyError::refusal(format!("{runs} runs are past the limit of {MOST_RUNS}")));
        }
        let journal = Journal::open(folder, &variants.identity(), &files::NAMES)?;
        let mut earlier = None;
        journal.read(|entry, _| {
            if let SweepEntry::Request(request) = entry {
                earlier = Some(request);
            }
        })?;
        match earlier {
            Some(SweepRequest { seeds, .. }) if seeds > request.seeds => {
                let held = format!("{} holds this sweep with {seeds} seeds", folder.display());
                return Err(StudyError::refusal(format!("{held}; ask for as many or more, or choose another --out")));
            }
            Some(earlier) if earlier == request => {}
            _ => journal.append(&SweepEntry::Request(request.clone()))?,
        }
        Ok(Self { variants, request, folder: folder.to_owned(), journal })
    }

    pub fn warnings(&self) -> Result<Vec<String>, StudyError> {
        self.journal.warnings()
    }

    /// Makes those of the shard's runs that the journal lacks, and returns how many it had.
    pub fn run(&self, shard: Shard, runner: &Runner) -> Result<usize, StudyError> {
        let (offsets, seeds) = (self.offsets()?, self.request.seeds);
        let in_shard = |variant: usize| run_ids(variant, seeds).filter(move |&id| shard.holds(id, seeds));
        let missing = |variant: usize| in_shard(variant).filter(|&id| offsets.get(id).is_none());
        let all = || 0..self.variants.all.len();
        let (wanted, to_make) = (all().flat_map(in_shard).count(), all().flat_map(missing).count());
        runner.start_stage("Sweep", wanted as u64);
        runner.skip((wanted - to_make) as u64);

        let unfinished: Vec<usize> = all().filter(|&variant| missing(variant).next().is_some()).collect();
        let threads = rayon::current_num_threads();
        let at_a_time = (RUNS_PER_THREAD * threads * unfinished.len()).div_ceil(to_make.max(1));
        for batch in unfinished.chunks(at_a_time.clamp(1, SITES_PER_THREAD * threads)) {
            let sites = runner.map(batch, |&variant| Ok(self.variants.site(variant)?))?;
            let jobs = batch.iter().zip(&sites).flat_map(|(&variant, site)| missing(variant).map(move |id| (id, site)));
            runner.for_each(jobs, |(id, site)| {
                let seed = self.variants.all[id.variant].seed(id.repeat);
                self.journal.append(&SweepEntry::Run(Box::new(SweepRun::make(id, site, seed, runner)?)))
            })?;
        }
        runner.finish();
        Ok(wanted - to_make)
    }

    /// Writes the tables, the charts and the report of the runs that the journal has.
    pub fn write_results(&self) -> Result<SweepResults, StudyError> {
        let offsets = self.offsets()?;
        let runs_of = |variant: usize| {
            let entries = run_ids(variant, self.request.seeds).filter_map(|id| offsets.get(id));
            entries.filter_map(|offset| match self.journal.entry_at(offset) {
                Ok(SweepEntry::Run(run)) => Some(Ok(*run)),
                Ok(SweepEntry::Request(_)) => None,
                Err(error) => Some(Err(error)),
            })
        };
        let results = SweepResults::of(&self.variants, &self.request, runs_of)?;
        files::write_runs(&self.folder, &self.variants, &results, (0..self.variants.all.len()).flat_map(runs_of))?;
        files::write_summaries(&self.folder, &results)?;
        report::write(&self.folder, &self.variants, &results, &self.request.command)?;
        Ok(results)
    }

    fn offsets(&self) -> Result<PerRun<Offset>, StudyError> {
        let mut offsets = PerRun::new();
        self.journal.read(|entry, offset| {
            if let SweepEntry::Run(run) = entry {
                offsets.note(run.id, offset);
            }
        })?;
        Ok(offsets)
    }
}

/// One of the parts into which a sweep is split.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shard {
    /// From 1.
    number: u32,
    count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// The runs are dealt out like cards, so that each shard gets its share of the slow variants.
    fn holds(self, id: RunId, seeds: u32) -> bool {
        let position = id.variant as u64 * u64::from(seeds) + u64::from(id.repeat);
        position % u64::from(self.count) + 1 == u64::from(self.number)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse().ok();
        let shard = text.split_once('/').and_then(|(k, n)| Some(Self { number: number(k)?, count: number(n)? }));
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected K/N with K from 1 to N, such as 2/8")
    }
}
