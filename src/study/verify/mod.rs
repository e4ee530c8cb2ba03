//! The standard cases and the measured crowds. Each is a bundled scene, run with the default parameters.

mod measured;
mod rooms;
mod smoke;
mod standard;
mod trial;

use rayon::prelude::*;
use serde::Serialize;

use crate::scene::InputError;
use crate::sim::Simd;
use trial::Lab;

/// One comparison of a result with what it should be.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Row {
    pub name: String,
    /// The bundled scene that shows it.
    pub scene: &'static str,
    pub expected: String,
    pub measured: String,
    pub passed: bool,
    /// A miss that the manual explains. It does not fail the command.
    pub known_miss: bool,
}

type Rows = Result<Vec<Row>, InputError>;

/// A scene, and how to judge it.
struct Case {
    scene: &'static str,
    judge: fn(&Lab) -> Rows,
}

pub(crate) fn case_count() -> usize {
    standard::CASES.len() + smoke::CASES.len() + measured::CASES.len() + rooms::CASES.len()
}

/// Runs every case with seeds from 1, and calls `on_done` after each case.
pub(crate) fn verify(seeds: u64, simd: Simd, on_done: impl Fn() + Sync) -> Rows {
    let cases = standard::CASES.par_iter().chain(smoke::CASES).chain(measured::CASES).chain(rooms::CASES);
    let rows: Vec<Vec<Row>> = cases
        .map(|case| (case.judge)(&Lab { scene: case.scene, seeds, simd }).inspect(|_| on_done()))
        .collect::<Result<_, _>>()?;
    Ok(rows.concat())
}
