//! Charts of many runs: each run faint, and their median bold.

use std::collections::BTreeMap;

use super::EnsembleResults;
use crate::analysis::{Measure, Statistics};
use crate::export::{LiveChart, Topic, Trace, TraceStyle};

/// The dots of a cloud are cut into about so many strips, each of which has a median.
const STRIPS: f64 = 16.0;

/// Where the variants lie in a chart across a setting. They come line by line, and within a line in the order of `xs`.
#[derive(Clone, Debug)]
pub(crate) struct SettingAxis {
    pub label: String,
    pub xs: Vec<f64>,
    /// Names for x = 0, 1, 2 and so on, if the setting is no number.
    pub categories: Vec<String>,
    /// Their labels. A single line needs none.
    pub lines: Vec<String>,
}

/// Like traces of several runs, each with its seed.
struct TraceGroup<'a> {
    label: String,
    traces: Vec<(u64, &'a Trace)>,
}

impl EnsembleResults {
    /// One colour for each variant, or for each of its series if the topic has several.
    pub fn chart(&self, topic: Topic) -> LiveChart {
        let groups: Vec<TraceGroup> = (0..self.labels.len()).flat_map(|variant| self.groups(variant, topic)).collect();
        let mut traces = Vec::new();
        for (colour, TraceGroup { label, traces: runs }) in groups.iter().enumerate() {
            let lines: Vec<&[[f64; 2]]> = runs.iter().map(|(_, trace)| &trace.points[..]).collect();
            let (style, median) = match runs.iter().any(|(_, trace)| trace.style.is_dotted()) {
                true => (TraceStyle::FaintDots, median_of_dots(&lines.concat(), lines.len())),
                false => (TraceStyle::FaintLine, median_of_lines(&lines, topic.dies_away())),
            };
            traces.extend(runs.iter().map(|(seed, trace)| one_seed(label, *seed, colour, style, trace.points.clone())));
            traces.push(bold(label, colour, median));
        }
        traces.sort_by_key(|trace| !trace.style.is_faint());
        traces.extend(topic.reference(groups.len()));
        LiveChart::about(topic, traces)
    }

    /// A dot for each run, and a line through the medians.
    pub fn chart_across(&self, axis: &SettingAxis, measure: Measure) -> LiveChart {
        let mut traces = Vec::new();
        for (colour, label) in axis.lines.iter().enumerate() {
            let points = || (colour * axis.xs.len()..).zip(&axis.xs);
            let mut by_seed: BTreeMap<u64, Vec<[f64; 2]>> = BTreeMap::new();
            for (variant, &x) in points() {
                for run in self.runs_of(variant) {
                    by_seed.entry(run.seed).or_default().extend(run.measure(measure).map(|y| [x, y]));
                }
            }
            traces.extend(
                by_seed.into_iter().map(|(seed, dots)| one_seed(label, seed, colour, TraceStyle::FaintDots, dots)),
            );
            let medians = points().filter_map(|(variant, &x)| Some([x, self.statistics(variant, measure).median?]));
            traces.push(bold(label, colour, medians.collect()));
        }
        traces.sort_by_key(|trace| !trace.style.is_faint());
        let [low, high] = [f64::min, f64::max].map(|pick| axis.xs.iter().copied().reduce(pick).unwrap_or(0.0));
        let padding = if axis.categories.is_empty() { 0.03 * (high - low) } else { 0.5 };
        LiveChart {
            title: measure.name().to_owned(),
            x_label: axis.label.clone(),
            y_label: measure.label(),
            categories: axis.categories.clone(),
            least_spans: [low - padding..=high + padding, 0.0..=0.0],
            is_by_exit: false,
            traces,
        }
    }

    fn groups(&self, variant: usize, topic: Topic) -> Vec<TraceGroup<'_>> {
        let mut groups: Vec<TraceGroup> = Vec::new();
        for run in self.runs_of(variant) {
            for trace in &run.traces[&topic] {
                let label = trace.label_under(&self.labels[variant]);
                match groups.iter_mut().find(|group| group.label == label) {
                    Some(group) => group.traces.push((run.seed, trace)),
                    None => groups.push(TraceGroup { label, traces: vec![(run.seed, trace)] }),
                }
            }
        }
        groups
    }
}

fn one_seed(label: &str, seed: u64, colour: usize, style: TraceStyle, points: Vec<[f64; 2]>) -> Trace {
    let label = if label.is_empty() { format!("Seed {seed}") } else { format!("{label}, seed {seed}") };
    Trace { label, colour, style, points }
}

fn bold(label: &str, colour: usize, points: Vec<[f64; 2]>) -> Trace {
    let label = if label.is_empty() { "Median" } else { label }.to_owned();
    Trace { label, colour, style: TraceStyle::BoldLine, points }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    Statistics::of(values.collect(), 0).median
}

/// At each whole second until the last line ends. One that has ended keeps its value, or drops to 0 if it `dies_away`.
fn median_of_lines(lines: &[&[[f64; 2]]], dies_away: bool) -> Vec<[f64; 2]> {
    /// Times that are sums of steps may be a hair off a whole second.
    const TOLERANCE_S: f64 = 1e-6;
    let value_at = |line: &[[f64; 2]], time_s: f64| {
        let has_ended = line.last()?[0] < time_s - TOLERANCE_S;
        let &[_, value] = line[..line.partition_point(|point| point[0] <= time_s + TOLERANCE_S)].last()?;
        Some(if has_ended && dies_away { 0.0 } else { value })
    };
    let end_s = lines.iter().filter_map(|line| line.last()).map(|point| point[0]).fold(0.0, f64::max);
    let point = |time_s: f64| Some([time_s, median(lines.iter().filter_map(|line| value_at(line, time_s)))?]);
    (0..=(end_s - TOLERANCE_S).ceil() as u32).map(f64::from).filter_map(point).collect()
}

/// A strip with fewer dots than there are runs shows stragglers, and has no median.
fn median_of_dots(dots: &[[f64; 2]], runs: usize) -> Vec<[f64; 2]> {
    let width = dots.iter().map(|dot| dot[0]).fold(f64::MIN_POSITIVE, f64::max) / STRIPS;
    let mut strips: BTreeMap<u32, Vec<[f64; 2]>> = BTreeMap::new();
    dots.iter().for_each(|&dot| strips.entry((dot[0] / width).min(STRIPS - 1.0) as u32).or_default().push(dot));
    let middle = |dots: &Vec<[f64; 2]>, axis: usize| median(dots.iter().map(|dot| dot[axis]));
    let full = strips.values().filter(|dots| dots.len() >= runs);
    full.filter_map(|dots| Some([middle(dots, 0)?, middle(dots, 1)?])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians_match_values_worked_from_their_definitions() {
        let lines: [&[[f64; 2]]; 3] =
            [&[[0.0, 0.0], [0.5, 4.0]], &[[0.0, 0.0], [1.0, 2.0]], &[[0.0, 0.0], [1.0, 1.0], [2.0, 9.0]]];
        assert_eq!(median_of_lines(&lines, false), [[0.0, 0.0], [1.0, 2.0], [2.0, 4.0]]);
        assert_eq!(median_of_lines(&lines, true), [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]);
        let dots = [[0.25, 9.0], [0.5, 1.0], [0.75, 2.0], [16.0, 5.0]];
        assert_eq!(median_of_dots(&dots, 1), [[0.5, 2.0], [16.0, 5.0]]);
        assert_eq!(median_of_dots(&dots, 2), [[0.5, 2.0]]);
    }
}
