//! The standard cases and the measured crowds. Each is a bundled scene, run with the default parameters.

mod design;
mod measured;
mod rooms;
mod runner;
mod smoke;
mod standard;

use rayon::prelude::*;

use crate::sim::Simd;
use runner::{CaseRunner, CheckResult, CheckResults};

pub(crate) fn case_count() -> usize {
    standard::CASES.len() + smoke::CASES.len() + measured::CASES.len() + design::CASES.len() + rooms::CASES.len()
}

/// Runs every case with seeds from 1, and calls `on_done` after each case.
pub(crate) fn verify(seeds: u64, simd: Simd, on_done: impl Fn() + Sync) -> CheckResults {
    let cases =
        standard::CASES.par_iter().chain(smoke::CASES).chain(measured::CASES).chain(design::CASES).chain(rooms::CASES);
    let rows: Vec<Vec<CheckResult>> = cases
        .map(|case| (case.check)(&CaseRunner { scene: case.scene, seeds, simd }).inspect(|_| on_done()))
        .collect::<Result<_, _>>()?;
    Ok(rows.concat())
}
