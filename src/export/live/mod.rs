//! The charts of runs so far. The window draws them, and saves them as they stand.

mod history;

use std::ops::RangeInclusive;
use std::path::Path;

use serde::Deserialize;

use super::chart::Weight;
use super::{Chart, as_text, write_table};
use crate::analysis::MEASURED_SPEEDS;
use crate::disk::{WriteError, write_whole};
pub(crate) use history::RunHistory;

/// More points in one trace would not show on any screen.
const MOST_DRAWN: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LiveChart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    /// Names for x = 0, 1, 2 and so on, if the axis is no scale.
    pub categories: Vec<String>,
    /// What the x and y axes cover at the least, so that the first few points do not fill the chart.
    pub least_spans: [RangeInclusive<f64>; 2],
    /// Whether each trace is an exit, in that exit's colour.
    pub is_by_exit: bool,
    /// Later ones lie on top.
    pub traces: Vec<Trace>,
}

impl LiveChart {
    pub fn of(topic: Topic, run: RunHistory) -> Self {
        let mut chart = Self { is_by_exit: topic.is_by_exit(), ..Self::about(topic, run.in_detail(topic)) };
        chart.traces.extend(topic.reference(1));
        chart
    }

    /// Several runs in one chart, each with its label, and each as a whole rather than by exit.
    pub fn side_by_side<'a>(topic: Topic, runs: impl IntoIterator<Item = (&'a str, RunHistory<'a>)>) -> Self {
        let labelled = |(label, run): (&'a str, RunHistory)| {
            run.as_a_whole(topic).into_iter().map(move |trace| Trace { label: trace.label_under(label), ..trace })
        };
        let traces = runs.into_iter().flat_map(labelled).enumerate().map(|(colour, trace)| Trace { colour, ..trace });
        let mut chart = Self::about(topic, traces.collect());
        chart.traces.extend(topic.reference(chart.traces.len()));
        chart
    }

    /// These traces under the topic's title and axes.
    pub fn about(topic: Topic, traces: Vec<Trace>) -> Self {
        let (title, y_label, y_end) = topic.description();
        let (x_label, x_end) =
            if topic == Topic::SpeedAndDensity { ("Density (people/m²)", 4.0) } else { ("Time (s)", 30.0) };
        let [title, x_label, y_label] = [title, x_label, y_label].map(str::to_owned);
        let least_spans = [0.0..=x_end, 0.0..=y_end];
        Self { title, x_label, y_label, categories: Vec::new(), least_spans, is_by_exit: false, traces }
    }

    /// The name of a place on the x axis, if it has one.
    pub fn category_at(&self, x: f64) -> Option<&str> {
        self.categories.get(x as usize).filter(|_| x >= 0.0 && x.fract() == 0.0).map(String::as_str)
    }

    /// A row for each point.
    pub fn write_csv(&self, path: &Path) -> Result<(), WriteError> {
        let x_cell = |x: f64| self.category_at(x).map_or_else(|| x.to_string(), as_text);
        let rows = (self.traces.iter())
            .flat_map(|trace| trace.points.iter().map(move |&[x, y]| (as_text(&trace.label), x_cell(x), y)));
        write_whole(path, |out| write_table(out, ["Series", &self.x_label, &self.y_label], rows))
    }

    pub fn write_svg(&self, path: &Path) -> Result<(), WriteError> {
        let blank = Chart::new(&self.title, &self.x_label, &self.y_label).with_columns(self.categories.clone());
        let add = |chart: Chart, trace: &Trace| {
            let (label, colour, points) = (trace.legend(), trace.colour, trace.drawn_points());
            match trace.style {
                TraceStyle::Line => chart.line(label, colour, points),
                TraceStyle::Dots => chart.dots(label, colour, points),
                TraceStyle::FaintLine => chart.line(label, colour, points).weighted(Weight::Faint),
                TraceStyle::FaintDots => chart.dots(label, colour, points).weighted(Weight::Faint),
                TraceStyle::BoldLine => chart.line(label, colour, points).weighted(Weight::Bold),
            }
        };
        self.traces.iter().fold(blank.starting_at_zero(), add).svg().write(path)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TraceStyle {
    Line,
    Dots,
    /// One run among many. It stays out of the legend.
    FaintLine,
    /// The same.
    FaintDots,
    /// The median of many runs.
    BoldLine,
}

impl TraceStyle {
    pub fn is_faint(self) -> bool {
        matches!(self, Self::FaintLine | Self::FaintDots)
    }

    pub fn is_dotted(self) -> bool {
        matches!(self, Self::Dots | Self::FaintDots)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trace {
    pub label: String,
    /// A number for [`crate::export::exit_colour`].
    pub colour: usize,
    pub style: TraceStyle,
    pub points: Vec<[f64; 2]>,
}

impl Trace {
    /// As many of its points as can be seen, with the last.
    pub fn drawn_points(&self) -> Vec<[f64; 2]> {
        self.points.rchunks(self.points.len() / MOST_DRAWN + 1).rev().filter_map(<[_]>::last).copied().collect()
    }

    /// Empty if it has no place in a legend.
    pub fn legend(&self) -> &str {
        if self.style.is_faint() { "" } else { &self.label }
    }

    /// The label of one of a variant's traces, where several variants share a chart.
    pub fn label_under(&self, variant: &str) -> String {
        match (variant, self.label.as_str()) {
            ("", only) | (only, "") => only.to_owned(),
            (variant, own) => format!("{variant} ({own})"),
        }
    }
}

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

    /// Its title, the label of its y axis, and how far that reaches before there is anything to show.
    fn description(self) -> (&'static str, &'static str, f64) {
        match self {
            Self::PeopleOut => ("People out", "People", 10.0),
            Self::OutByCrowd => ("People out by crowd", "People", 10.0),
            Self::Flow => ("Flow", "People/s", 1.5),
            Self::Gaps => ("Gaps between departures", "Gap (s)", 1.5),
            Self::SpeedAndDensity => ("Speed against density", "Speed (m/s)", 1.5),
            Self::Pressure => ("Pressure", "N/m", 100.0),
            Self::LaneOrder => ("Lane order", "Order", 1.0),
            Self::News => ("Who knows the news", "% of those inside", 100.0),
            Self::Dose => ("FED of smoke and heat", "FED", 0.05),
            Self::Casualties => ("Casualties", "People", 10.0),
        }
    }

    pub fn title(self) -> &'static str {
        self.description().0
    }

    /// Whether it is counted afresh at each moment, so that it is 0 once a run has ended. The others keep their value.
    pub fn dies_away(self) -> bool {
        matches!(self, Self::Flow | Self::Pressure)
    }

    /// Whether each series of a single run is an exit.
    fn is_by_exit(self) -> bool {
        matches!(self, Self::PeopleOut | Self::Flow | Self::Gaps)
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
