//! Adds up a variant's runs one at a time, keeping little more than a time from each.

use serde::Serialize;

use super::entry::{CURVE_STEPS, SweepRun};
use super::fire::FireSums;
use crate::analysis::rounded;
use crate::sim::Ending;
use crate::study::imo::Assembly;

#[derive(Default)]
pub(super) struct VariantSums {
    pub runs: usize,
    pub endings: Unfinished,
    /// By repeat. `None` for a run that is missing or unfinished.
    pub times_s: Vec<Option<f64>>,
    pub fire: FireSums,
    /// For a ship, in the order of the seeds. `None` for a run of another release.
    pub assemblies: Vec<Option<Assembly>>,
    pub runs_of_other_releases: usize,
    sum_of_first_out_s: f64,
    sums: MeanHeadcount,
    exit_counts: Vec<u64>,
    curve: Vec<CurveSum>,
}

/// The runs that ended with people left inside, by why they ended.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Unfinished {
    pub no_way_out: usize,
    pub time_limit: usize,
    pub stalled: usize,
}

/// Where people were at the end.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct MeanHeadcount {
    pub evacuated: f64,
    pub casualties: f64,
    pub stranded: f64,
    pub inside: f64,
    /// Those of the stranded who wait at a refuge.
    pub at_refuge: f64,
}

/// When a share of the people was out.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct CurvePoint {
    pub share_out: f64,
    pub mean_s: f64,
    pub earliest_s: f64,
    pub latest_s: f64,
}

struct CurveSum {
    sum_s: f64,
    earliest_s: f64,
    latest_s: f64,
}

impl VariantSums {
    pub fn add(&mut self, run: &SweepRun, is_ship: bool) {
        match run.ended {
            _ if run.everyone_out_s().is_some() => {}
            Some(Ending::NoWayOut) => self.endings.no_way_out += 1,
            Some(Ending::Stalled) => self.endings.stalled += 1,
            _ => self.endings.time_limit += 1,
        }
        self.times_s.resize(run.id.repeat as usize, None);
        self.times_s.push(run.everyone_out_s());
        self.sums.evacuated += f64::from(run.headcount.evacuated);
        self.sums.casualties += f64::from(run.headcount.casualties);
        self.sums.stranded += f64::from(run.headcount.stranded);
        self.sums.inside += f64::from(run.headcount.inside);
        self.sums.at_refuge += f64::from(run.at_refuge);
        run.fire.iter().for_each(|fire| self.fire.add(fire));
        self.assemblies.extend(is_ship.then(|| run.assembly.clone().filter(|_| run.revision.is_current())));
        self.runs_of_other_releases += usize::from(!run.revision.is_current());
        self.sum_of_first_out_s += run.first_out_s.or(run.curve_s.first().copied()).unwrap_or(0.0);
        self.exit_counts.resize(run.exit_counts.len(), 0);
        self.exit_counts.iter_mut().zip(&run.exit_counts).for_each(|(sum, &count)| *sum += u64::from(count));

        if self.runs == 0 {
            self.curve.resize_with(CURVE_STEPS, || CurveSum { sum_s: 0.0, earliest_s: f64::MAX, latest_s: 0.0 });
        }
        // The curve goes only as far as every run went. Beyond that it would show the lucky ones alone.
        self.curve.truncate(run.curve_s.len());
        for (spread, &time_s) in self.curve.iter_mut().zip(&run.curve_s) {
            spread.sum_s += time_s;
            (spread.earliest_s, spread.latest_s) = (spread.earliest_s.min(time_s), spread.latest_s.max(time_s));
        }
        self.runs += 1;
    }

    pub fn finished_s(&self) -> impl Iterator<Item = f64> + '_ {
        self.times_s.iter().flatten().copied()
    }

    pub fn mean_headcount(&self) -> MeanHeadcount {
        let MeanHeadcount { evacuated, casualties, stranded, inside, at_refuge } = self.sums;
        let [evacuated, casualties, stranded, inside, at_refuge] =
            [evacuated, casualties, stranded, inside, at_refuge].map(|sum| self.mean(sum));
        MeanHeadcount { evacuated, casualties, stranded, inside, at_refuge }
    }

    /// Where the curve starts, if there is one.
    pub fn mean_first_out_s(&self) -> Option<f64> {
        (!self.curve.is_empty()).then(|| self.mean(self.sum_of_first_out_s))
    }

    pub fn mean_exit_counts(&self) -> impl Iterator<Item = f64> + '_ {
        self.exit_counts.iter().map(|&sum| self.mean(sum as f64))
    }

    pub fn curve(&self) -> Vec<CurvePoint> {
        let point = |(step, &CurveSum { sum_s, earliest_s, latest_s }): (usize, &CurveSum)| CurvePoint {
            share_out: (step + 1) as f64 / CURVE_STEPS as f64,
            mean_s: self.mean(sum_s),
            earliest_s,
            latest_s,
        };
        self.curve.iter().enumerate().map(point).collect()
    }

    fn mean(&self, sum: f64) -> f64 {
        rounded(sum / self.runs.max(1) as f64)
    }
}
