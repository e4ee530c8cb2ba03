//! One run, and what is kept of it.

use std::collections::BTreeMap;

use crate::analysis::{Measure, Record, Trends};
use crate::export::{RunHistory, Topic, Trace};
use crate::sim::Simulation;

/// No run is followed for longer.
const LONGEST_S: f64 = 7200.0;

#[derive(Debug, PartialEq)]
pub(crate) struct EnsembleRun {
    pub seed: u64,
    /// Those that the run has.
    pub measures: BTreeMap<Measure, f64>,
    pub(super) has_exits: bool,
    pub(super) traces: BTreeMap<Topic, Vec<Trace>>,
}

impl EnsembleRun {
    /// `None` if it was given up.
    pub(super) fn of(mut simulation: Simulation, goes_on: impl Fn() -> bool) -> Option<Self> {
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
