//! What happens at each exit.

use serde::Serialize;

use super::{clogging_factor, mean_flow_per_s, rounded, steady_flow_per_s};
use crate::sim::{Closure, ExitSite};

/// One exit's part in a run.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub(crate) struct ExitRecord {
    /// When each person left by it.
    pub departures_s: Vec<f64>,
    /// When it closed, if it is closed.
    pub closed_s: Option<f64>,
    /// Why it closed, if it is closed.
    pub closed_because: Option<Closure>,
}

impl ExitRecord {
    pub(super) fn set_closure(&mut self, why: Option<Closure>, time_s: f64) {
        (self.closed_because, self.closed_s) = (why, why.map(|_| time_s));
    }
}

/// The result at one exit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ExitSummary {
    /// Its name.
    pub name: String,
    /// How many left by it.
    pub count: usize,
    /// Its seats.
    pub capacity: Option<u32>,
    /// When the first left.
    pub first_s: Option<f64>,
    /// When the last left.
    pub last_s: Option<f64>,
    /// People per second, from the first to the last.
    pub flow_per_s: Option<f64>,
    /// People per second, between the 20 % and the 80 % passage.
    pub steady_flow_per_s: Option<f64>,
    /// How unevenly they left: `sqrt(sum (gap - mean gap)²) / mean gap`, which is 0 for clockwork.
    pub clogging_factor: Option<f64>,
    /// When it closed, if it is closed.
    pub closed_s: Option<f64>,
    /// Why it closed, if it is closed.
    pub closed_because: Option<Closure>,
}

impl ExitSummary {
    pub(super) fn of(exit: &ExitSite, record: &ExitRecord) -> Self {
        let rounded = |figure: Option<f64>| figure.map(rounded);
        Self {
            name: exit.name.clone(),
            count: record.departures_s.len(),
            capacity: exit.capacity,
            first_s: record.departures_s.first().copied(),
            last_s: record.departures_s.last().copied(),
            flow_per_s: rounded(mean_flow_per_s(&record.departures_s)),
            steady_flow_per_s: rounded(steady_flow_per_s(&record.departures_s)),
            clogging_factor: rounded(clogging_factor(&record.departures_s)),
            closed_s: record.closed_s,
            closed_because: record.closed_because,
        }
    }
}
