//! The standard cases and the measured crowds and fires. Each is a bundled scene, run with the default parameters.

mod conveyances;
mod design;
mod fires;
mod measured;
mod rooms;
mod standard;

use rayon::prelude::*;
use serde::Serialize;

use crate::analysis::Record;
use crate::scene::{BundledScene, InputError, Override, suggestion};
use crate::sim::{Ending, Frame, Simd, Simulation, Site};

/// Which cases to run, and how.
pub(crate) struct Verification<'a> {
    /// The scenes of the cases; all if empty.
    pub scenes: &'a [String],
    /// Made to each scene before the case's own.
    pub changes: &'a [Override],
    /// They count from the scene's.
    pub seeds: u64,
    pub simd: Simd,
}

impl Verification<'_> {
    pub fn case_count(&self) -> usize {
        self.cases().count()
    }

    /// Calls `on_done` after each case.
    pub fn run(&self, on_done: impl Fn() + Sync) -> CheckResults {
        if let Some(unknown) = self.scenes.iter().find(|name| all_cases().all(|case| case.scene != *name)) {
            let help = suggestion(unknown, all_cases().map(|case| case.scene));
            return Err(InputError::plain(format!("no case has the scene `{unknown}`; {help}")));
        }
        let Self { changes, seeds, simd, .. } = *self;
        let run =
            |case: &Case| (case.check)(&CaseRunner { scene: case.scene, changes, seeds, simd }).inspect(|_| on_done());
        let rows: Vec<Vec<CheckResult>> =
            Vec::from_iter(self.cases()).into_par_iter().map(run).collect::<Result<_, _>>()?;
        Ok(rows.concat())
    }

    fn cases(&self) -> impl Iterator<Item = &'static Case> {
        all_cases().filter(|case| self.scenes.is_empty() || self.scenes.iter().any(|name| name == case.scene))
    }
}

fn all_cases() -> impl Iterator<Item = &'static Case> {
    [standard::CASES, measured::CASES, design::CASES, conveyances::CASES, rooms::CASES, fires::CASES]
        .into_iter()
        .flatten()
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
    /// Where a figure is expected: how far off the result is, in tolerances. It passes from -1 to 1.
    pub deviation: Option<f64>,
}

type CheckResults = Result<Vec<CheckResult>, InputError>;

/// A scene, and how to check it.
struct Case {
    pub scene: &'static str,
    pub check: fn(&CaseRunner) -> CheckResults,
}

struct CaseRunner<'a> {
    pub changes: &'a [Override],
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

impl CaseRunner<'_> {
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
        Ok(self.seeds_of(&site).map(run).collect())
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
            deviation: None,
        }
    }

    /// A figure that is to be within a share of what is expected.
    fn within(&self, name: impl Into<String>, figure: f64, expected: f64, unit: &str, tolerance: f64) -> CheckResult {
        let error = figure / expected - 1.0;
        let expected = format!("{expected:.2} {unit} within {:.0} %", 100.0 * tolerance);
        let row =
            self.row(name, expected, format!("{figure:.2} {unit} ({:+.0} %)", 100.0 * error), error.abs() <= tolerance);
        CheckResult { deviation: Some(error / tolerance), ..row }
    }

    /// A figure that is to lie in a range.
    fn between(&self, name: impl Into<String>, figure: f64, [least, most]: [f64; 2], unit: &str) -> CheckResult {
        let deviation = (2.0 * figure - least - most) / (most - least);
        let row = self.row(
            name,
            format!("{least:.2} to {most:.2} {unit}"),
            format!("{figure:.2} {unit}"),
            deviation.abs() <= 1.0,
        );
        CheckResult { deviation: Some(deviation), ..row }
    }

    /// The result of a case that makes one comparison.
    fn only_row(&self, name: &str, expected: &str, measured: String, passed: bool) -> CheckResults {
        Ok(vec![self.row(name, expected, measured, passed)])
    }

    fn seeds_of(&self, site: &Site) -> impl ParallelIterator<Item = u64> {
        (0..self.seeds).into_par_iter().map(|number| site.scene().seed.wrapping_add(number))
    }

    fn site(&self, changes: &[Override]) -> Result<Site, InputError> {
        let mut document = BundledScene::find(self.scene).expect("every case is bundled").document()?;
        self.changes.iter().chain(changes).try_for_each(|change| document.set(change))?;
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
        Ok(CaseRuns(self.seeds_of(&site).map(run).collect()))
    }
}

/// "1.2, 3.4".
fn listed(figures: &[f64], decimals: usize) -> String {
    figures.iter().map(|figure| format!("{figure:.decimals$}")).collect::<Vec<_>>().join(", ")
}

fn rises(figures: &[f64]) -> bool {
    figures.windows(2).all(|pair| pair[0] < pair[1] && pair[1].is_finite())
}
