//! What a chart of a run can be about.

use serde::Deserialize;

use super::{Trace, TraceStyle};
use crate::analysis::MEASURED_SPEEDS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub(crate) enum Topic {
    #[default]
    PeopleOut,
    OutByCrowd,
    Flow,
    Gaps,
    SpeedAndDensity,
    Pressure,
    LaneOrder,
    News,
    Dose,
    Casualties,
}

impl Topic {
    pub const ALL: [Self; 10] = [
        Self::PeopleOut,
        Self::OutByCrowd,
        Self::Flow,
        Self::Gaps,
        Self::SpeedAndDensity,
        Self::Pressure,
        Self::LaneOrder,
        Self::News,
        Self::Dose,
        Self::Casualties,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::PeopleOut => "People out",
            Self::OutByCrowd => "People out by crowd",
            Self::Flow => "Flow",
            Self::Gaps => "Gaps between departures",
            Self::SpeedAndDensity => "Speed against density",
            Self::Pressure => "Pressure",
            Self::LaneOrder => "Lane order",
            Self::News => "Who knows the news",
            Self::Dose => "FED of smoke and heat",
            Self::Casualties => "Casualties",
        }
    }

    /// Whether it is counted afresh at each moment, so that it is 0 once a run has ended. The others keep their value.
    pub fn dies_away(self) -> bool {
        matches!(self, Self::Flow | Self::Pressure)
    }

    /// Whether each series of a single run is an exit.
    pub(super) fn is_by_exit(self) -> bool {
        matches!(self, Self::PeopleOut | Self::Flow | Self::Gaps)
    }

    pub(super) fn x_label(self) -> &'static str {
        if self == Self::SpeedAndDensity { "Density (people/m²)" } else { "Time (s)" }
    }

    pub(super) fn y_label(self) -> &'static str {
        match self {
            Self::PeopleOut | Self::OutByCrowd | Self::Casualties => "People",
            Self::Flow => "People/s",
            Self::Gaps => "Gap (s)",
            Self::SpeedAndDensity => "Speed (m/s)",
            Self::Pressure => "N/m",
            Self::LaneOrder => "Order",
            Self::News => "% of those inside",
            Self::Dose => "FED",
        }
    }

    /// How far the x and the y axis reach before there is anything to show.
    pub(super) fn least_ends(self) -> [f64; 2] {
        match self {
            Self::SpeedAndDensity => [4.0, 1.5],
            Self::PeopleOut | Self::OutByCrowd | Self::Casualties => [30.0, 10.0],
            Self::Flow | Self::Gaps => [30.0, 1.5],
            Self::Pressure | Self::News => [30.0, 100.0],
            Self::LaneOrder => [30.0, 1.0],
            Self::Dose => [30.0, 0.05],
        }
    }

    /// What was measured in real crowds.
    pub fn reference(self, colour: usize) -> Option<Trace> {
        (self == Self::SpeedAndDensity).then(|| Trace {
            label: "Measured in Jülich".to_owned(),
            colour,
            style: TraceStyle::Dots,
            points: MEASURED_SPEEDS.map(|pace| [pace.density_per_m2, pace.speed_m_s]).into(),
        })
    }
}
