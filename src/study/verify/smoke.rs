//! Cases in smoke, modelled on those of NIST.

use super::runner::{Case, CaseRun, CaseRunner, CheckResults};
use crate::analysis::Fate;
use crate::scene::Override;

pub(super) const CASES: &[Case] =
    &[Case { scene: "nist-2-5", check: walk_in_smoke }, Case { scene: "nist-2-6", check: collapse }];

const TOLERANCE: f64 = 0.01;

fn walk_in_smoke(runner: &CaseRunner) -> CheckResults {
    let in_smoke = |extinction_per_m: f64| {
        let time_s = runner.run(&[Override::new("floors.0.smoke.0.extinction", extinction_per_m)])?.mean_time_s();
        let expected_s = 100.0 / (1.25 * (1.0 - 0.0807 * extinction_per_m).max(0.1));
        Ok(runner.row(
            format!("NIST 2.5: 100 m in smoke of {extinction_per_m} /m"),
            format!("{expected_s:.1} s within 1 %"),
            format!("{time_s:.1} s"),
            (time_s / expected_s - 1.0).abs() <= TOLERANCE,
        ))
    };
    [1.0, 7.5].into_iter().map(in_smoke).collect()
}

fn collapse(runner: &CaseRunner) -> CheckResults {
    let collapsed_s = |run: &CaseRun| match run.record.people[0]?.fate? {
        Fate::Injured { time_s, .. } => Some(time_s),
        Fate::Left { .. } => None,
    };
    let in_gas = |ppm: f64| {
        let time_s = runner.run(&[Override::new("floors.0.smoke.0.carbon_monoxide", ppm)])?.figures(collapsed_s).mean();
        let expected_s = 60.0 / (2.764e-5 * ppm.powf(1.036));
        Ok(runner.row(
            format!("NIST 2.6: {ppm} ppm of CO"),
            format!("down at {expected_s:.0} s within 1 %"),
            format!("{time_s:.0} s"),
            (time_s / expected_s - 1.0).abs() <= TOLERANCE,
        ))
    };
    [1000.0, 8000.0].into_iter().map(in_gas).collect()
}
