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

    pub fn name(self) -> &'static str {
        match self {
            Self::TimeToEmpty => "Time to empty",
            Self::Flow => "Flow",
            Self::LongestGap => "Longest gap",
            Self::ShareOut => "Share out",
            Self::BusiestExit => "Share of the busiest exit",
            Self::FirstCrowdLag => "Lag of the first crowd",
            Self::Speed => "Speed",
            Self::LaneOrder => "Lane order",
            Self::PeakPressure => "Peak pressure",
            Self::Casualties => "Casualties",
            Self::HighestDose => "Highest FED",
        }
    }

    fn unit(self) -> Option<&'static str> {
        match self {
            Self::TimeToEmpty | Self::LongestGap | Self::FirstCrowdLag => Some("s"),
            Self::Flow => Some("people/s"),
            Self::ShareOut | Self::BusiestExit => Some("%"),
            Self::Speed => Some("m/s"),
            Self::PeakPressure => Some("N/m"),
            Self::LaneOrder | Self::Casualties | Self::HighestDose => None,
        }
    }

    /// For an axis: "Flow (people/s)".
    pub fn label(self) -> String {
        self.unit().map_or_else(|| self.name().to_owned(), |unit| format!("{} ({unit})", self.name()))
    }

    /// With as many decimals as mean something.
    pub fn figure(self, value: f64) -> String {
        let decimals = match self {
            Self::PeakPressure => 0,
            Self::Flow | Self::Speed | Self::LaneOrder => 2,
            Self::HighestDose => 3,
            _ => 1,
        };
        format!("{value:.decimals$}")
    }

    pub fn with_unit(self, value: f64) -> String {
        self.unit().map_or_else(|| self.figure(value), |unit| format!("{} {unit}", self.figure(value)))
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
