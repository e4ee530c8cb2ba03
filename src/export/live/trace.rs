//! One line, or one set of dots.

/// More points in one trace would not show on any screen.
const MOST_DRAWN: usize = 2000;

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
    /// A number for [`crate::export::colours::exit_colour`].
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
