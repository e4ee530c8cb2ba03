//! A whole run in one figure.

use serde::{Deserialize, Serialize};

use super::statistics::mean;
use super::{Record, Trends, finished_s, steady_flow_per_s};
use crate::sim::{PersonId, Simulation};

/// Lane order is averaged over so many of the last samples.
const SETTLED_SAMPLES: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all(serialize = "snake_case"))]
pub(crate) enum Measure {
    /// Only a run in which everyone got out has one.
    #[default]
    TimeToEmpty,
    /// Through all exits, between the 20 % and the 80 % departure.
    Flow,
    LongestGap,
    ShareOut,
    /// Of those who left.
    BusiestExit,
    /// How much later than the others the scene's first crowd leaves, on average.
    FirstCrowdLag,
    /// In the first measured area, or else of everyone who is leaving.
    Speed,
    LaneOrder,
    PeakPressure,
    Casualties,
    HighestDose,
}

impl Measure {
    pub const ALL: [Self; 11] = [
        Self::TimeToEmpty,
        Self::Flow,
        Self::LongestGap,
        Self::ShareOut,
        Self::BusiestExit,
        Self::FirstCrowdLag,
        Self::Speed,
        Self::LaneOrder,
        Self::PeakPressure,
        Self::Casualties,
        Self::HighestDose,
    ];

    /// Its name, its unit, and as many decimals as mean something.
    fn description(self) -> (&'static str, Option<&'static str>, usize) {
        match self {
            Self::TimeToEmpty => ("Time to empty", Some("s"), 1),
            Self::Flow => ("Flow", Some("people/s"), 2),
            Self::LongestGap => ("Longest gap", Some("s"), 1),
            Self::ShareOut => ("Share out", Some("%"), 1),
            Self::BusiestExit => ("Share of the busiest exit", Some("%"), 1),
            Self::FirstCrowdLag => ("Lag of the first crowd", Some("s"), 1),
            Self::Speed => ("Speed", Some("m/s"), 2),
            Self::LaneOrder => ("Lane order", None, 2),
            Self::PeakPressure => ("Peak pressure", Some("N/m"), 0),
            Self::Casualties => ("Casualties", None, 1),
            Self::HighestDose => ("Highest FED", None, 3),
        }
    }

    pub fn name(self) -> &'static str {
        self.description().0
    }

    /// For an axis: "Flow (people/s)".
    pub fn label(self) -> String {
        let (name, unit, _) = self.description();
        unit.map_or_else(|| name.to_owned(), |unit| format!("{name} ({unit})"))
    }

    pub fn figure(self, value: f64) -> String {
        let (.., decimals) = self.description();
        format!("{value:.decimals$}")
    }

    pub fn with_unit(self, value: f64) -> String {
        let (_, unit, _) = self.description();
        unit.map_or_else(|| self.figure(value), |unit| format!("{} {unit}", self.figure(value)))
    }

    /// `None` if the run has no such thing.
    pub fn of(self, simulation: &Simulation, record: &Record, trends: &Trends) -> Option<f64> {
        let per_cent = |part: usize, whole: usize| (whole > 0).then(|| 100.0 * part as f64 / whole as f64);
        match self {
            Self::TimeToEmpty => finished_s(simulation),
            Self::Flow => steady_flow_per_s(&record.departures_s()),
            Self::LongestGap => {
                // Stragglers leave gaps that no jam has caused.
                let times_s = record.departures_s();
                let but_the_last_fifth = &times_s[..times_s.len() - times_s.len() / 5];
                but_the_last_fifth.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::max)
            }
            Self::ShareOut => per_cent(record.evacuated(), simulation.site().people() as usize),
            Self::BusiestExit => {
                per_cent(record.exits.iter().map(|exit| exit.departures_s.len()).max()?, record.evacuated())
            }
            Self::FirstCrowdLag => first_crowd_lag_s(simulation, record),
            Self::Speed => record.areas.first().map_or_else(|| trends.mean_speed_m_s(), |area| area.mean_speed_m_s()),
            Self::LaneOrder => mean(trends.samples.iter().rev().take(SETTLED_SAMPLES).filter_map(|at| at.lane_order)),
            Self::PeakPressure => Some(simulation.peak_pressure_n_m().into()),
            Self::Casualties => Some(simulation.headcount().casualties.into()),
            Self::HighestDose => trends.samples.last().map(|sample| sample.highest_fed),
        }
    }
}

fn first_crowd_lag_s(simulation: &Simulation, record: &Record) -> Option<f64> {
    let site = simulation.site();
    let mean_s = |of_the_first: bool| {
        let is_meant = |person| (site.crowd_name(person) == site.crowd_name(PersonId(0))) == of_the_first;
        mean(record.departures().filter(|&(person, _)| is_meant(person)).map(|(_, time_s)| time_s))
    };
    Some(mean_s(true)? - mean_s(false)?)
}
