//! When people left by each exit or arrived at each place, and the flow that such times make.

use std::collections::BTreeMap;

use serde::Serialize;

use super::rounded;
use crate::sim::{Closure, ExitSite, PersonId};

/// One exit's part in a run.
#[derive(Clone, Debug, Default, PartialEq)]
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

/// One place's part in a run.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PlaceRecord {
    /// When each person first arrived. Responders are left out.
    pub arrivals_s: BTreeMap<PersonId, f64>,
}

impl PlaceRecord {
    /// When the last person to come arrived.
    pub fn last_s(&self) -> Option<f64> {
        self.arrivals_s.values().copied().reduce(f64::max)
    }
}

/// The arrivals at one place of those who were making for it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PlaceSummary {
    /// Its name.
    pub name: String,
    /// How many arrived. Each person counts once, and responders do not.
    pub count: usize,
    /// When the first arrived.
    pub first_s: Option<f64>,
    /// When the last did.
    pub last_s: Option<f64>,
}

impl PlaceSummary {
    pub(super) fn of(name: &str, record: &PlaceRecord) -> Self {
        Self {
            name: name.to_owned(),
            count: record.arrivals_s.len(),
            first_s: record.arrivals_s.values().copied().reduce(f64::min),
            last_s: record.last_s(),
        }
    }
}

/// People per second from the first to the last, of times in rising order. `None` unless two passed at different times.
pub(crate) fn mean_flow_per_s(times_s: &[f64]) -> Option<f64> {
    let span_s = times_s.last()? - times_s.first()?;
    (span_s > 0.0).then(|| (times_s.len() - 1) as f64 / span_s)
}

/// People per second between the 20 % and the 80 % passage, which leaves out the first rush and the stragglers.
pub(crate) fn steady_flow_per_s(times_s: &[f64]) -> Option<f64> {
    let fifth = times_s.len() / 5;
    mean_flow_per_s(&times_s[fifth..times_s.len() - fifth])
}

/// How unevenly people passed: `sqrt(sum (gap - mean gap)²) / mean gap`, which is 0 for clockwork.
///
/// The sum is not divided by the number of gaps, so compare only streams of about equal size.
pub(crate) fn clogging_factor(times_s: &[f64]) -> Option<f64> {
    let mean_gap_s = 1.0 / mean_flow_per_s(times_s)?;
    let squares: f64 = times_s.windows(2).map(|pair| (pair[1] - pair[0] - mean_gap_s).powi(2)).sum();
    Some(squares.sqrt() / mean_gap_s)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_match_values_worked_from_their_definitions() {
        // Gaps of 1, 1 and 4 s: the mean is 2, and the squared deviations add up to 6.
        let times_s = [10.0, 11.0, 12.0, 16.0];
        assert_eq!(mean_flow_per_s(&times_s), Some(0.5));
        assert_eq!(clogging_factor(&times_s), Some(6.0_f64.sqrt() / 2.0));
        assert_eq!(steady_flow_per_s(&[0.0, 10.0, 10.5, 11.0, 50.0]), Some(2.0));
    }

    #[test]
    fn too_few_passages_give_no_figure() {
        for times_s in [&[][..], &[3.0], &[3.0, 3.0]] {
            assert_eq!((steady_flow_per_s(times_s), clogging_factor(times_s)), (None, None));
        }
    }
}
