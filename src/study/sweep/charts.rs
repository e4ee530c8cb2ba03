//! A sweep's charts.

use super::SweepResults;
use super::results::VariantResult;
use crate::export::{Chart, Svg};

const SPREAD: &str = "How the times spread";
const TIME: &str = "Time until everyone was out (s)";
/// More lines than this could not be told apart.
const MOST_COLOURS: usize = 8;
const MOST_ROWS: usize = 60;

/// Those that go in one chart together: all, or some from the first to the last.
pub(super) fn shown(results: &SweepResults) -> impl Iterator<Item = &VariantResult> {
    evenly(&results.variants, MOST_COLOURS)
}

fn evenly(all: &[VariantResult], most: usize) -> impl Iterator<Item = &VariantResult> {
    let count = all.len().min(most);
    (0..count).map(move |index| &all[index * (all.len() - 1) / (count - 1).max(1)])
}

fn legend(results: &SweepResults, result: &VariantResult) -> String {
    if results.variants.len() == 1 { String::new() } else { format!("{}: {}", result.variant, results.label(result)) }
}

/// Several variants get a row each, on one scale.
pub(super) fn histogram(results: &SweepResults) -> Svg {
    let bars = |result: &VariantResult, height_of_one: f64| {
        result.histogram.iter().map(|bin| [bin.from, bin.to, bin.count as f64 * height_of_one]).collect()
    };
    if let [only] = results.variants.as_slice() {
        let chart = Chart::new(SPREAD, TIME, "Runs").bars("", 0, bars(only, 1.0));
        return only.time_s.p95.into_iter().fold(chart, |chart, p95_s| chart.rule_x("95th percentile", p95_s)).svg();
    }
    let tallest = shown(results).flat_map(|result| &result.histogram).map(|bin| bin.count).max().unwrap_or(1);
    let mut chart = Chart::new(SPREAD, TIME, "").with_rows(shown(results).map(|row| legend(results, row)).collect());
    for (row, result) in shown(results).enumerate() {
        chart = chart.bars_in_row(row, row, bars(result, 0.9 / tallest as f64));
    }
    chart.svg()
}

pub(super) fn curves(results: &SweepResults) -> Svg {
    let mut chart = Chart::new("People out over time", "Time (s)", "People out");
    for (colour, result) in shown(results).enumerate() {
        let points = || result.curve.iter().map(|point| (point, point.share_out * f64::from(result.people)));
        let spread = points().map(|(point, out)| [out, point.earliest_s, point.latest_s]);
        let mean = result
            .first_out_s
            .map(|first_s| [first_s, 0.0])
            .into_iter()
            .chain(points().map(|(point, out)| [point.mean_s, out]));
        chart = chart.level_band(colour, spread.collect()).line(legend(results, result), colour, mean.collect());
    }
    chart.svg()
}

/// Against the value of the last varied field, if that is a number; otherwise as a list.
pub(super) fn variants(results: &SweepResults) -> Svg {
    against_a_number(results).unwrap_or_else(|| as_a_list(results)).svg()
}

/// The mean and its interval, unless unfinished runs would make them look better than they are.
fn whole_mean(result: &VariantResult) -> Option<[f64; 3]> {
    let mean = result.time_s.mean.filter(|_| result.unfinished == 0)?;
    Some(result.time_s.mean_interval.map_or([mean; 3], |interval| [mean, interval.low, interval.high]))
}

fn against_a_number(results: &SweepResults) -> Option<Chart> {
    let number = |result: &VariantResult| number_in(result.values.last()?);
    let others = |result: &VariantResult| result.values[..result.values.len() - 1].join(", ");
    let field = results.varied.last().filter(|_| results.variants.iter().all(|result| number(result).is_some()))?;
    let groups: Vec<&[VariantResult]> = results.variants.chunk_by(|a, b| others(a) == others(b)).collect();
    let mut chart = (groups.len() <= MOST_COLOURS).then(|| Chart::new("The variants compared", field, TIME))?;
    for (colour, group) in groups.into_iter().enumerate() {
        let mut means: Vec<(f64, Option<[f64; 3]>)> =
            group.iter().filter_map(|result| Some((number(result)?, whole_mean(result)))).collect();
        means.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut label = others(&group[0]);
        // The line breaks where a variant has no mean.
        for stretch in means.split(|(_, mean)| mean.is_none()).filter(|stretch| !stretch.is_empty()) {
            let known = || stretch.iter().filter_map(|&(x, mean)| Some((x, mean?)));
            let points: Vec<[f64; 2]> = known().map(|(x, [mean, ..])| [x, mean]).collect();
            chart = (chart.line(std::mem::take(&mut label), colour, points.clone()).dots("", colour, points))
                .whiskers(colour, known().map(|(x, [_, low, high])| [x, low, high]).collect());
        }
    }
    Some(chart.starting_at_zero())
}

/// `2`, or the 2 of `Fixed(2)`.
fn number_in(value: &str) -> Option<f64> {
    let bare = value.strip_prefix("Fixed(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(value);
    bare.trim().parse().ok()
}

fn as_a_list(results: &SweepResults) -> Chart {
    let rows = || evenly(&results.variants, MOST_ROWS).zip((0..).map(|row| -f64::from(row)));
    let means = || rows().filter_map(|(result, y)| Some((whole_mean(result)?, y)));
    Chart::new("The variants compared", TIME, "")
        .with_rows(rows().map(|(result, _)| legend(results, result)).collect())
        .dots("95th percentile", 1, rows().filter_map(|(result, y)| Some([result.time_s.p95?, y])).collect())
        .level_whiskers(0, means().map(|([_, low, high], y)| [y, low, high]).collect())
        .dots("Mean", 0, means().map(|([mean, ..], y)| [mean, y]).collect())
}
