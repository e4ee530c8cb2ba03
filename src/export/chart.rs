//! A chart of lines, dots, bars and intervals, drawn as SVG.

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Svg, shortened};

const WIDTH_PX: i32 = 900;
const PLOT_HEIGHT_PX: i32 = 360;
const TITLE_PX: i32 = 44;
const X_SCALE_PX: i32 = 50;
const Y_SCALE_PX: i32 = 76;
const ROW_PX: i32 = 26;
const SWATCH_PX: i32 = 30;
/// The viewer chooses the font, so the width of text can only be guessed.
const LETTER_PX: i32 = 8;
const LONGEST_LABEL: usize = 48;
const LONGEST_TITLE: usize = 80;
const TEXT: RGBColor = RGBColor(40, 44, 52);
const GRID: RGBColor = RGBColor(228, 230, 234);

/// A colour is a number for [`crate::export::exit_colour`]. An empty label stays out of the legend.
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

    pub fn svg(&self) -> Svg {
        let legend = lay_out_legend(self);
        let row_px = if self.has_bars() { 2 * ROW_PX } else { ROW_PX };
        let plot_px = if self.rows.is_empty() { PLOT_HEIGHT_PX } else { row_px * (self.rows.len() as i32 + 1) };
        let chart_px = TITLE_PX + plot_px + X_SCALE_PX + 8;
        let height_px = chart_px + legend.last().map_or(0, |entry| entry.at_px.1 + ROW_PX + 4);
        let mut svg = String::new();
        {
            let page = SVGBackend::with_string(&mut svg, (WIDTH_PX as u32, height_px as u32)).into_drawing_area();
            let (above, below) = page.split_vertically(chart_px);
            (page.fill(&WHITE))
                .and_then(|()| draw_chart(self, &above))
                .and_then(|()| legend.iter().try_for_each(|entry| draw_legend_entry(entry, &below)))
                .and_then(|()| page.present())
                .expect("drawing into a string cannot fail");
        }
        Svg(svg)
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

type SvgArea<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type PlotArea<'a> = DrawingArea<SVGBackend<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type DrawResult = Result<(), DrawingAreaErrorKind<std::io::Error>>;

struct LegendEntry<'a> {
    series: &'a Series,
    label: String,
    /// From the legend's top left corner.
    at_px: (i32, i32),
}

fn text_style(size: u32, across: HPos, down: VPos) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&TEXT).pos(Pos::new(across, down))
}

fn text_px(text: &str) -> i32 {
    text.chars().map(|letter| if letter < '\u{2E80}' { LETTER_PX } else { 2 * LETTER_PX }).sum()
}

fn colour_of(series: &Series) -> RGBColor {
    let [red, green, blue] = exit_colour(series.colour);
    RGBColor(red, green, blue)
}

fn draw_chart(chart: &Chart, page: &SvgArea) -> DrawResult {
    let rows: Vec<String> = chart.rows.iter().map(|row| shortened(row, LONGEST_LABEL)).collect();
    let scale_px = rows.iter().map(|row| text_px(row) + 16).max().unwrap_or(Y_SCALE_PX).min(WIDTH_PX / 2);
    let title = shortened(&chart.title, LONGEST_TITLE);
    page.draw_text(&title, &text_style(22, HPos::Center, VPos::Center), (WIDTH_PX / 2, TITLE_PX / 2))?;
    let mut frame = ChartBuilder::on(page)
        .margin(8)
        .margin_top(TITLE_PX)
        .margin_right(24)
        .x_label_area_size(X_SCALE_PX)
        .y_label_area_size(scale_px)
        .build_cartesian_2d(chart.range(0), chart.range(1))?;
    // Adding zero turns -0 into 0.
    let figure = |value: &f64| ((value * 1e6).round() / 1e6 + 0.0).to_string();
    let column = |x: &f64| match chart.columns.get(*x as usize) {
        Some(name) if x.fract() == 0.0 => shortened(name, (WIDTH_PX / LETTER_PX) as usize / chart.columns.len()),
        _ if chart.columns.is_empty() => figure(x),
        _ => String::new(),
    };
    (frame.configure_mesh())
        .x_desc(shortened(&chart.x_label, LONGEST_TITLE))
        .y_desc(shortened(&chart.y_label, LONGEST_LABEL))
        .x_label_formatter(&column)
        .y_label_formatter(&figure)
        .x_labels(chart.most_ticks(0))
        .y_labels(if rows.is_empty() { chart.most_ticks(1) } else { 0 })
        .max_light_lines(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(GRID)
        .axis_style(TEXT)
        .label_style(("sans-serif", 18).into_font().color(&TEXT))
        .draw()?;
    let plot = frame.plotting_area();
    for (index, row) in rows.into_iter().enumerate() {
        let [start, end] = [plot.get_x_range().start, plot.get_x_range().end].map(|x| (x, -(index as f64)));
        plot.draw(&PathElement::new([start, end], GRID))?;
        let (x_px, y_px) = plot.map_coordinate(&start);
        let y_px = y_px - if chart.has_bars() { 8 } else { 0 };
        page.draw_text(&row, &text_style(18, HPos::Right, VPos::Center), (x_px - 8, y_px))?;
    }
    chart.series.iter().try_for_each(|series| draw_series(series, plot, page))?;
    chart.rules.iter().filter(|rule| rule.at.is_finite()).try_for_each(|rule| draw_rule(rule, plot, page))
}

fn draw_series(series: &Series, plot: &PlotArea, page: &SvgArea) -> DrawResult {
    let colour = colour_of(series);
    let (faded, width_px, dot_px) = match series.weight {
        Weight::Faint => (colour.mix(0.35), 1, 3),
        Weight::Plain => (colour.mix(1.0), 2, 4),
        Weight::Bold => (colour.mix(1.0), 4, 5),
    };
    let pen = faded.stroke_width(width_px);
    let corners: Vec<(f64, f64)> = series.data.corners().into_iter().map(Into::into).collect();
    let mut pairs = corners.as_chunks::<2>().0.iter();
    match series.data {
        SeriesData::Line(_) => plot.draw(&PathElement::new(corners, pen)),
        SeriesData::Dots(_) => corners.iter().try_for_each(|&at| plot.draw(&Circle::new(at, dot_px, faded.filled()))),
        SeriesData::Band(_) => plot.draw(&Polygon::new(corners, colour.mix(0.18))),
        SeriesData::Bars(_) => pairs.try_for_each(|&bar| {
            plot.draw(&Rectangle::new(bar, colour.mix(0.75).filled()))?;
            plot.draw(&Rectangle::new(bar, WHITE))
        }),
        SeriesData::Whiskers(_) => pairs.try_for_each(|ends| {
            let [from, to] = ends.map(|end| plot.map_coordinate(&end));
            let (x_px, y_px) = if from.0 == to.0 { (4, 0) } else { (0, 4) };
            let cap = |(x, y): (i32, i32)| [(x - x_px, y - y_px), (x + x_px, y + y_px)];
            [[from, to], cap(from), cap(to)].into_iter().try_for_each(|line| page.draw(&PathElement::new(line, pen)))
        }),
    }
}

fn draw_rule(rule: &ReferenceLine, plot: &PlotArea, page: &SvgArea) -> DrawResult {
    let (xs, ys) = (plot.get_x_range(), plot.get_y_range());
    let ends = match rule.axis {
        0 => [(rule.at, ys.end), (rule.at, ys.start)],
        _ => [(xs.start, rule.at), (xs.end, rule.at)],
    };
    let [from, to] = ends.map(|end| plot.map_coordinate(&end));
    page.draw(&DashedPathElement::new([from, to], 6, 4, TEXT))?;
    let (side, at_px) = match rule.axis {
        0 if from.0 > WIDTH_PX / 2 => (HPos::Right, (from.0 - 6, from.1 + 8)),
        0 => (HPos::Left, (from.0 + 6, from.1 + 8)),
        _ => (HPos::Left, (from.0 + 8, from.1 - 10)),
    };
    page.draw_text(&shortened(&rule.label, LONGEST_LABEL), &text_style(18, side, VPos::Center), at_px)
}

/// In rows below the chart, like words in a paragraph.
fn lay_out_legend(chart: &Chart) -> Vec<LegendEntry<'_>> {
    let (mut x_px, mut y_px) = (Y_SCALE_PX, 0);
    let labelled = chart.series.iter().filter(|series| !series.label.is_empty());
    let entries = labelled.map(|series| {
        let label = shortened(&series.label, LONGEST_LABEL);
        let width_px = SWATCH_PX + text_px(&label) + 16;
        if x_px > Y_SCALE_PX && x_px + width_px > WIDTH_PX {
            (x_px, y_px) = (Y_SCALE_PX, y_px + ROW_PX);
        }
        x_px += width_px;
        LegendEntry { series, label, at_px: (x_px - width_px, y_px) }
    });
    entries.collect()
}

fn draw_legend_entry(LegendEntry { series, label, at_px }: &LegendEntry, page: &SvgArea) -> DrawResult {
    let (x_px, y_px, colour) = (at_px.0, at_px.1 + ROW_PX / 2, colour_of(series));
    match series.data {
        SeriesData::Dots(_) => page.draw(&Circle::new((x_px + 16, y_px), 5, colour.filled()))?,
        _ => page.draw(&PathElement::new([(x_px, y_px), (x_px + 22, y_px)], colour.stroke_width(4)))?,
    }
    page.draw_text(label, &text_style(18, HPos::Left, VPos::Center), (x_px + SWATCH_PX, y_px))
}

/// A colour for each exit, as red, green and blue. The first nine can be told apart by the colour-blind.
pub(crate) fn exit_colour(index: usize) -> [u8; 3] {
    const COLOURS: [u32; 9] =
        [0x0077BB, 0xEE7733, 0x009988, 0xCC3311, 0x33BBEE, 0xEE3377, 0x999933, 0xAA4499, 0x888888];
    let [_, red, green, blue] = COLOURS[index % COLOURS.len()].to_be_bytes();
    [red, green, blue]
}
