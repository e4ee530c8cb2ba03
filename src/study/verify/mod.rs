//! The standard cases and the measured crowds. Each is a bundled scene, run with the default parameters.

mod measured;
mod rooms;
mod standard;

use rayon::prelude::*;
use serde::Serialize;

use crate::analysis::Record;
use crate::scene::{BundledScene, InputError, Override};
use crate::sim::{Ending, Frame, Simd, Simulation, Site};

pub(crate) fn case_count() -> usize {
    standard::CASES.len() + measured::CASES.len() + rooms::CASES.len()
}

/// Runs every case with seeds from 1, and calls `on_done` after each case.
pub(crate) fn verify(seeds: u64, simd: Simd, on_done: impl Fn() + Sync) -> CheckResults {
    let cases = standard::CASES.par_iter().chain(measured::CASES).chain(rooms::CASES);
    let rows: Vec<Vec<CheckResult>> = cases
        .map(|case| (case.check)(&CaseRunner { scene: case.scene, seeds, simd }).inspect(|_| on_done()))
        .collect::<Result<_, _>>()?;
    Ok(rows.concat())
}

/// One comparison of a result with what it should be.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct CheckResult {
    pub name: String,
    /// The bundled scene that shows it.
    pub scene: &'static str,
    pub expected: String,
    pub measured: String,
    pub passed: bool,
    /// A miss that the manual explains. It does not fail the command.
    pub known_miss: bool,
}

type CheckResults = Result<Vec<CheckResult>, InputError>;

/// A scene, and how to check it.
struct Case {
    pub scene: &'static str,
    pub check: fn(&CaseRunner) -> CheckResults,
}

struct CaseRunner {
    pub scene: &'static str,
    pub seeds: u64,
    pub simd: Simd,
}

/// One finished run.
struct CaseRun {
    pub simulation: Simulation,
    pub record: Record,
    /// The frame after every step, if they were asked for.
    pub frames: Vec<Frame>,
}

impl CaseRun {
    /// Infinite if anyone was left behind, so that such a run passes no limit.
    pub fn time_s(&self) -> f64 {
        if self.simulation.ending() == Some(Ending::EveryoneOut) { self.simulation.time_s() } else { f64::INFINITY }
    }

    pub fn count(&self, exit: usize) -> f64 {
        self.record.exits[exit].departures_s.len() as f64
    }
}

/// The greatest value of a figure in one run.
struct Peak {
    pub peak: f64,
    pub ending: Ending,
}

/// One figure for each seed. A figure that could not be measured is not a number, and fails every comparison.
struct PerSeed(Vec<f64>);

impl PerSeed {
    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    pub fn worst(&self) -> f64 {
        self.0.iter().copied().max_by(f64::total_cmp).filter(|_| !self.mean().is_nan()).unwrap_or(f64::NAN)
    }
}

struct CaseRuns(pub Vec<CaseRun>);

impl CaseRuns {
    pub fn figures(&self, figure: impl Fn(&CaseRun) -> Option<f64>) -> PerSeed {
        PerSeed(self.0.iter().map(|run| figure(run).unwrap_or(f64::NAN)).collect())
    }

    pub fn mean_time_s(&self) -> f64 {
        self.figures(|run| Some(run.time_s())).mean()
    }
}

impl CaseRunner {
    pub fn run(&self, changes: &[Override]) -> Result<CaseRuns, InputError> {
        self.runs(changes, false)
    }

    /// Keeps every frame, so it suits small scenes only.
    pub fn run_with_frames(&self, changes: &[Override]) -> Result<CaseRuns, InputError> {
        self.runs(changes, true)
    }

    /// Takes a figure at the start and after every step of each run, and keeps nothing but its greatest value.
    pub fn peaks(
        &self,
        changes: &[Override],
        figure: impl Fn(&Simulation) -> f64 + Sync,
    ) -> Result<Vec<Peak>, InputError> {
        let site = self.site(changes)?;
        let run = |seed| {
            let (mut simulation, mut peak) = (Simulation::on_site(&site, seed).with_simd(self.simd), f64::NEG_INFINITY);
            loop {
                peak = peak.max(figure(&simulation));
                match simulation.ending() {
                    Some(ending) => return Peak { peak, ending },
                    None => simulation.step(),
                }
            }
        };
        Ok((1..=self.seeds).into_par_iter().map(run).collect())
    }

    pub fn row(
        &self,
        name: impl Into<String>,
        expected: impl Into<String>,
        measured: String,
        passed: bool,
    ) -> CheckResult {
        CheckResult {
            name: name.into(),
            scene: self.scene,
            expected: expected.into(),
            measured,
            passed,
            known_miss: false,
        }
    }

    /// The result of a case that makes one comparison.
    fn only_row(&self, name: &str, expected: &str, measured: String, passed: bool) -> CheckResults {
        Ok(vec![self.row(name, expected, measured, passed)])
    }

    fn site(&self, changes: &[Override]) -> Result<Site, InputError> {
        let mut document = BundledScene::find(self.scene).expect("every case is bundled").document()?;
        changes.iter().try_for_each(|change| document.set(change))?;
        Site::new(&document.scene)
    }

    fn runs(&self, changes: &[Override], keeps_frames: bool) -> Result<CaseRuns, InputError> {
        let site = self.site(changes)?;
        let run = |seed| {
            let mut simulation = Simulation::on_site(&site, seed).with_simd(self.simd);
            let (mut record, mut frames) = (Record::start(&simulation), Vec::new());
            while simulation.ending().is_none() {
                simulation.step();
                record.observe(&simulation);
                frames.extend(keeps_frames.then(|| simulation.frame()));
            }
            CaseRun { simulation, record, frames }
        };
        Ok(CaseRuns((1..=self.seeds).into_par_iter().map(run).collect()))
    }
}

/// "1.2, 3.4".
fn listed(figures: &[f64], decimals: usize) -> String {
    figures.iter().map(|figure| format!("{figure:.decimals$}")).collect::<Vec<_>>().join(", ")
}

fn rises(figures: &[f64]) -> bool {
    figures.windows(2).all(|pair| pair[0] < pair[1] && pair[1].is_finite())
}
