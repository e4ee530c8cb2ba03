//! Many seeds in the background, so that nobody learns from one lucky run.

mod charts;
mod results;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering, fence};
use std::sync::{Arc, OnceLock};

use super::Seeds;
use crate::analysis::{Measure, Record, Trends};
use crate::background::{self, Urgency};
use crate::export::{RunHistory, Topic, Trace};
use crate::scene::InputError;
use crate::sim::{Command, LoggedCommand, Simd, Simulation, Site};
pub(crate) use charts::SettingAxis;
pub(crate) use results::EnsembleResults;

/// No run is followed for longer.
const LONGEST_S: f64 = 7200.0;

/// One set-up, to be run with every seed.
pub(crate) struct EnsembleVariant {
    label: String,
    site: Box<dyn FnOnce() -> Result<Site, InputError> + Send>,
    commands: Vec<LoggedCommand>,
}

impl EnsembleVariant {
    /// The run's site, and all that was done to it.
    pub fn of_run(label: impl Into<String>, run: &Simulation) -> Self {
        let site = run.given_site().clone();
        Self { commands: run.script().to_vec(), ..Self::to_build(label, || Ok(site)) }
    }

    #[must_use]
    pub fn with_commands(self, commands: impl IntoIterator<Item = Command>) -> Self {
        Self { commands: commands.into_iter().map(|command| LoggedCommand { tick: 0, command }).collect(), ..self }
    }

    /// With a site that is built in the background.
    pub fn to_build(
        label: impl Into<String>,
        site: impl FnOnce() -> Result<Site, InputError> + Send + 'static,
    ) -> Self {
        Self { label: label.into(), site: Box::new(site), commands: Vec::new() }
    }
}

/// What does the runs. It changes the speed, never the results.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Workers {
    pub threads: usize,
    pub simd: Simd,
}

/// Runs that are under way or done. Nothing here waits for them, and they stop when it is dropped.
pub(crate) struct Ensemble {
    /// The work holds it too, for as long as it goes on.
    shared: Arc<Shared>,
}

struct Shared {
    results: EnsembleResults,
    error: OnceLock<InputError>,
    is_stopped: AtomicBool,
}

impl Ensemble {
    /// Runs every variant with every seed, seed by seed.
    pub fn start(variants: Vec<EnsembleVariant>, seeds: Seeds, workers: Workers) -> Self {
        let results = EnsembleResults::awaiting(variants.iter().map(|variant| variant.label.clone()).collect(), seeds);
        let shared = Arc::new(Shared { results, error: OnceLock::new(), is_stopped: AtomicBool::new(false) });
        let own = Arc::clone(&shared);
        let started = background::spawn(Urgency::Long, workers.threads, move || {
            if let Err(error) = own.run_all(variants, workers.simd) {
                own.error.get_or_init(|| error);
            }
        });
        if let Err(cause) = started {
            shared.error.get_or_init(|| InputError::plain(format!("cannot start the threads: {cause}")));
        }
        Self { shared }
    }

    /// Of the runs that have ended so far.
    pub fn results(&self) -> &EnsembleResults {
        &self.shared.results
    }

    pub fn is_running(&self) -> bool {
        let is_running = Arc::strong_count(&self.shared) > 1;
        // Whoever learns that it has ended then sees all its results.
        fence(Ordering::Acquire);
        is_running
    }

    /// Why there will be no results.
    pub fn error(&self) -> Option<&InputError> {
        self.shared.error.get()
    }
}

impl Drop for Ensemble {
    fn drop(&mut self) {
        self.shared.is_stopped.store(true, Ordering::Relaxed);
    }
}

impl Shared {
    fn run_all(&self, variants: Vec<EnsembleVariant>, simd: Simd) -> Result<(), InputError> {
        let goes_on = || !self.is_stopped.load(Ordering::Relaxed);
        let mut built = Vec::new();
        for variant in variants.into_iter().take_while(|_| goes_on()) {
            built.push(((variant.site)()?, variant.commands));
        }
        // Each thread takes one whole run at a time, for the reason that `Runner::for_each` gives.
        let next = AtomicUsize::new(0);
        rayon::broadcast(|_| {
            while goes_on()
                && let Some(job) = self.results.job(next.fetch_add(1, Ordering::Relaxed))
            {
                let (site, commands) = &built[job.variant];
                let mut simulation = Simulation::on_site(site, job.seed).with_simd(simd);
                simulation.plan(commands);
                if let Some(run) = EnsembleRun::of(simulation, goes_on) {
                    job.result.get_or_init(|| run);
                }
            }
        });
        Ok(())
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct EnsembleRun {
    pub seed: u64,
    /// Those that the run has.
    pub measures: BTreeMap<Measure, f64>,
    has_exits: bool,
    traces: BTreeMap<Topic, Vec<Trace>>,
}

impl EnsembleRun {
    /// `None` if it was given up.
    fn of(mut simulation: Simulation, goes_on: impl Fn() -> bool) -> Option<Self> {
        let site = simulation.site().clone();
        let (mut record, mut trends) = (Record::start(&simulation), Trends::default());
        while simulation.ending().is_none() && simulation.time_s() < LONGEST_S {
            goes_on().then(|| simulation.step())?;
            record.observe(&simulation);
            trends.observe(&simulation);
        }
        let history = RunHistory { site: &site, record: &record, trends: &trends, now_s: simulation.time_s() };
        let measured = |measure: Measure| Some((measure, measure.of(&simulation, &record, &trends)?));
        Some(Self {
            seed: simulation.seed(),
            measures: Measure::ALL.into_iter().filter_map(measured).collect(),
            has_exits: !site.exits().is_empty(),
            traces: Topic::ALL.map(|topic| (topic, history.as_a_whole(topic))).into(),
        })
    }

    pub fn measure(&self, measure: Measure) -> Option<f64> {
        self.measures.get(&measure).copied()
    }
}
