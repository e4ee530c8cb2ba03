//! Spreads a study's runs over the threads, and shows how far it has come.

use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::StudyError;
use crate::sim::{Simd, Simulation};

const REDRAW_EVERY: Duration = Duration::from_millis(250);
/// Where there is no terminal to draw a bar in, as in a cluster's log, a line is written this often.
const LOG_EVERY: Duration = Duration::from_secs(10);

pub(crate) struct Runner {
    simd: Simd,
    is_interrupted: Box<dyn Fn() -> bool + Send + Sync>,
    bar: ProgressBar,
    /// `None` if the caller shows the progress.
    last_logged: Option<Mutex<Instant>>,
}

impl Runner {
    pub fn new(simd: Simd, is_interrupted: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        let template = "{prefix} {bar:16} {pos}/{len} runs, {eta} left  {wide_msg}";
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::new(0).with_style(style);
        Self { simd, is_interrupted: Box::new(is_interrupted), bar, last_logged: Some(Mutex::new(Instant::now())) }
    }

    /// Counts the runs on this bar, and prints nothing of its own.
    pub fn counting_on(mut self, bar: ProgressBar) -> Self {
        (self.bar, self.last_logged) = (bar, None);
        self
    }

    /// Starts the bar afresh.
    pub fn start_stage(&self, name: &str, expected_runs: u64) {
        // Each of these draws the bar, and with no length it would be full.
        self.bar.set_length(expected_runs);
        self.bar.set_prefix(name.to_owned());
        self.bar.set_message("");
        self.bar.reset();
        self.bar.enable_steady_tick(REDRAW_EVERY);
    }

    pub fn set_message(&self, message: impl Into<String>) {
        self.bar.set_message(message.into());
    }

    /// Counts runs that need not be made, without taking them for a sign of speed.
    pub fn skip(&self, runs: u64) {
        self.bar.inc(runs);
        self.bar.reset_eta();
    }

    /// Clears the bar, so that results can be printed.
    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }

    /// Runs to the end. `observe` sees the start and every step.
    pub fn simulate(&self, simulation: Simulation, observe: impl FnMut(&Simulation)) -> Result<Simulation, StudyError> {
        self.simulate_while(simulation, |_| true, observe)
    }

    /// The same, but no further than `goes_on` allows.
    pub fn simulate_while(
        &self,
        simulation: Simulation,
        goes_on: impl Fn(&Simulation) -> bool,
        mut observe: impl FnMut(&Simulation),
    ) -> Result<Simulation, StudyError> {
        let mut simulation = simulation.with_simd(self.simd);
        observe(&simulation);
        while simulation.ending().is_none() && goes_on(&simulation) {
            if (self.is_interrupted)() {
                return Err(StudyError::Interrupted);
            }
            simulation.step();
            observe(&simulation);
        }
        self.count_run();
        Ok(simulation)
    }

    /// Does the jobs on all threads of the current pool, until one fails. `work` must not use this method again,
    /// and the iterator must not use the pool.
    ///
    /// Each thread takes one job at a time. With a parallel iterator, a thread that waits within a step would start
    /// another whole run on top of the first, and hold both in memory. Threads that find no job left help the others.
    pub fn for_each<Job>(
        &self,
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(Job) -> Result<(), StudyError> + Sync,
    ) -> Result<(), StudyError> {
        let (jobs, has_failed) = (Mutex::new(jobs.fuse()), AtomicBool::new(false));
        let next_job = || jobs.lock().ok().filter(|_| !has_failed.load(Ordering::Relaxed))?.next();
        let outcomes = rayon::broadcast(|_| {
            let outcome = std::iter::from_fn(next_job).try_for_each(&work);
            has_failed.fetch_or(outcome.is_err(), Ordering::Relaxed);
            outcome
        });
        outcomes.into_iter().collect()
    }

    /// As [`Self::for_each`], with the results in the order of the jobs.
    pub fn map<Job: Sync, Outcome: Send>(
        &self,
        jobs: &[Job],
        work: impl Fn(&Job) -> Result<Outcome, StudyError> + Sync,
    ) -> Result<Vec<Outcome>, StudyError> {
        let mut outcomes: Vec<Option<Outcome>> = jobs.iter().map(|_| None).collect();
        self.for_each(jobs.iter().zip(&mut outcomes), |(job, outcome)| {
            *outcome = Some(work(job)?);
            Ok(())
        })?;
        Ok(outcomes.into_iter().flatten().collect())
    }

    fn count_run(&self) {
        self.bar.inc(1);
        if self.bar.is_hidden()
            && let Some(Ok(mut last_logged)) = self.last_logged.as_ref().map(Mutex::try_lock)
            && last_logged.elapsed() >= LOG_EVERY
        {
            *last_logged = Instant::now();
            let (done, all) = (self.bar.position(), self.bar.length().unwrap_or(0));
            let line = format!("{}: {done} of {all} runs  {}", self.bar.prefix(), self.bar.message());
            writeln!(std::io::stderr(), "{}", line.trim_end()).ok();
        }
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        self.finish();
    }
}
