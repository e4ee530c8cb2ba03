//! A chart of lines, dots, bars and intervals.

mod drawing;

/// A colour is a number for [`super::colours::exit_colour`]. An empty label stays out of the legend.
#[derive(Default)]
#[must_use]
pub(crate) struct Chart {
    title: String,
    x_label: String,
    y_label: String,
    series: Vec<Series>,
    rules: Vec<ReferenceLine>,
    /// Names for the heights 0, -1, -2 and so on, in place of a scale.
    rows: Vec<String>,
    /// Names for the places 0, 1, 2 and so on along the x axis, in place of a scale.
    columns: Vec<String>,
    starts_at_zero: bool,
}

struct Series {
    label: String,
    colour: usize,
    data: SeriesData,
    weight: Weight,
}

/// How much a line or its dots stand out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weight {
    Faint,
    Plain,
    Bold,
}

enum SeriesData {
    Line(Vec<[f64; 2]>),
    Dots(Vec<[f64; 2]>),
    /// Two opposite corners each.
    Bars(Vec<[[f64; 2]; 2]>),
    /// Two ends at each station along it.
    Band(Vec<[[f64; 2]; 2]>),
    /// Two ends each.
    Whiskers(Vec<[[f64; 2]; 2]>),
}

/// A dashed line across the chart, such as a limit.
struct ReferenceLine {
    label: String,
    /// 0 if `at` is an x, 1 if it is a y.
    axis: usize,
    at: f64,
}

impl Chart {
    pub fn new(title: impl Into<String>, x_label: impl Into<String>, y_label: impl Into<String>) -> Self {
        Self { title: title.into(), x_label: x_label.into(), y_label: y_label.into(), ..Self::default() }
    }

    pub fn line(self, label: impl Into<String>, colour: usize, points: Vec<[f64; 2]>) -> Self {
        self.with(label, colour, SeriesData::Line(finite(points)))
    }

    pub fn dots(self, label: impl Into<String>, colour: usize, points: Vec<[f64; 2]>) -> Self {
        self.with(label, colour, SeriesData::Dots(finite(points)))
    }

    /// Each bar is `[from, to, height]`.
    pub fn bars(self, label: impl Into<String>, colour: usize, bars: Vec<[f64; 3]>) -> Self {
        self.with(label, colour, SeriesData::Bars(standing_on(0.0, bars))).starting_at_zero()
    }

    /// Bars of `[from, to, height]` in one of the named rows, which is 1 high.
    pub fn bars_in_row(self, row: usize, colour: usize, bars: Vec<[f64; 3]>) -> Self {
        self.with("", colour, SeriesData::Bars(standing_on(-(row as f64), bars)))
    }

    /// A pale area through `[y, low, high]`.
    pub fn level_band(self, colour: usize, spans: Vec<[f64; 3]>) -> Self {
        self.with("", colour, SeriesData::Band(level(spans)))
    }

    /// An upright interval at each `[x, low, high]`.
    pub fn whiskers(self, colour: usize, spans: Vec<[f64; 3]>) -> Self {
        self.with("", colour, SeriesData::Whiskers(upright(spans)))
    }

    /// A level interval at each `[y, low, high]`.
    pub fn level_whiskers(self, colour: usize, spans: Vec<[f64; 3]>) -> Self {
        self.with("", colour, SeriesData::Whiskers(level(spans)))
    }

    pub fn rule_x(mut self, label: impl Into<String>, x: f64) -> Self {
        self.rules.push(ReferenceLine { label: label.into(), axis: 0, at: x });
        self
    }

    pub fn rule_y(mut self, label: impl Into<String>, y: f64) -> Self {
        self.rules.push(ReferenceLine { label: label.into(), axis: 1, at: y });
        self
    }

    /// Names the heights 0, -1, -2 and so on, which makes a list from the top down.
    pub fn with_rows(self, rows: Vec<String>) -> Self {
        Self { rows, ..self }
    }

    pub fn with_columns(self, columns: Vec<String>) -> Self {
        Self { columns, ..self }
    }

    /// Of the line or the dots that were added last.
    pub fn weighted(mut self, weight: Weight) -> Self {
        self.series.last_mut().into_iter().for_each(|series| series.weight = weight);
        self
    }

    pub fn starting_at_zero(self) -> Self {
        Self { starts_at_zero: true, ..self }
    }

    fn with(mut self, label: impl Into<String>, colour: usize, data: SeriesData) -> Self {
        self.series.push(Series { label: label.into(), colour, data, weight: Weight::Plain });
        self
    }

    fn has_bars(&self) -> bool {
        self.series.iter().any(|series| matches!(series.data, SeriesData::Bars(_)))
    }

    /// Every x for axis 0, and every y for axis 1.
    fn values(&self, axis: usize) -> Vec<f64> {
        let data = self.series.iter().flat_map(|series| series.data.corners()).map(|corner| corner[axis]);
        let rules = self.rules.iter().filter(|rule| rule.axis == axis && rule.at.is_finite()).map(|rule| rule.at);
        data.chain(rules).chain((axis == 1 && self.starts_at_zero).then_some(0.0)).collect()
    }

    /// Few enough that an axis of counts has no fractions on it.
    fn most_ticks(&self, axis: usize) -> usize {
        const USUAL: usize = 10;
        if axis == 0 && !self.columns.is_empty() {
            return self.columns.len();
        }
        let range = self.range(axis);
        let whole_numbers = (range.end.floor() - range.start.ceil()) as usize + 1;
        if self.values(axis).iter().all(|value| value.fract() == 0.0) { whole_numbers.min(USUAL) } else { USUAL }
    }

    /// What an axis must cover to show everything, with a little padding.
    fn range(&self, axis: usize) -> std::ops::Range<f64> {
        if axis == 1 && !self.rows.is_empty() {
            return 0.5 - self.rows.len() as f64..if self.has_bars() { 1.0 } else { 0.5 };
        }
        if axis == 0 && !self.columns.is_empty() {
            return -0.5..self.columns.len() as f64 - 0.5;
        }
        let values = self.values(axis);
        let [low, high] = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(0.0));
        let padding = if high - low > 1e-9 * high.abs() { 0.04 * (high - low) } else { (0.04 * high.abs()).max(1.0) };
        let has_dots = self.series.iter().any(|series| matches!(series.data, SeriesData::Dots(_)));
        let ends_at_zero = low == 0.0 && (!has_dots || axis == 1 && self.starts_at_zero);
        (if ends_at_zero { 0.0 } else { low - padding })..high + padding
    }
}

impl SeriesData {
    fn corners(&self) -> Vec<[f64; 2]> {
        match self {
            Self::Line(points) | Self::Dots(points) => points.clone(),
            Self::Band(ends) => {
                ends.iter().map(|[low, _]| *low).chain(ends.iter().rev().map(|[_, high]| *high)).collect()
            }
            Self::Bars(ends) | Self::Whiskers(ends) => ends.as_flattened().to_vec(),
        }
    }
}

fn finite<const N: usize>(mut points: Vec<[f64; N]>) -> Vec<[f64; N]> {
    points.retain(|point| point.iter().all(|value| value.is_finite()));
    points
}

fn standing_on(base: f64, bars: Vec<[f64; 3]>) -> Vec<[[f64; 2]; 2]> {
    let bars = finite(bars).into_iter().filter(|&[.., height]| height != 0.0);
    bars.map(|[from, to, height]| [[from, base], [to, base + height]]).collect()
}

fn upright(spans: Vec<[f64; 3]>) -> Vec<[[f64; 2]; 2]> {
    finite(spans).into_iter().map(|[x, low, high]| [[x, low], [x, high]]).collect()
}

fn level(spans: Vec<[f64; 3]>) -> Vec<[[f64; 2]; 2]> {
    finite(spans).into_iter().map(|[y, low, high]| [[low, y], [high, y]]).collect()
}
