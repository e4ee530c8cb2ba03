//! Charts of people out over time, as SVG.

use super::{Chart, Svg, shortened};
use crate::analysis::{Record, Summary};

const LONGEST_NAME: usize = 36;
/// More points than this would not show on any screen.
const MOST_POINTS: usize = 1000;

/// The corners of the line "people out by then", as `[seconds, people]`, up to `end_s`. Beyond `most_steps`, several people
/// share a step.
pub(super) fn running_count(times_s: &[f64], end_s: f64, most_steps: usize) -> Vec<[f64; 2]> {
    let mut points = vec![[0.0, 0.0]];
    let mut count = 0.0;
    for group in times_s.chunks(times_s.len() / most_steps + 1) {
        let time_s = group[group.len() - 1];
        points.push([time_s, count]);
        count += group.len() as f64;
        points.push([time_s, count]);
    }
    points.push([end_s, count]);
    points
}

pub(super) fn by_exit(summary: &Summary, record: &Record) -> Svg {
    let exits = summary.exits.iter().zip(&record.exits).enumerate();
    let chart = exits.fold(blank("people out by each exit", summary), |chart, (index, (exit, record))| {
        let label = format!("{} ({})", shortened(&exit.name, LONGEST_NAME), exit.count);
        chart.line(label, index, running_count(&record.departures_s, summary.time_s, MOST_POINTS))
    });
    chart.svg()
}

pub(super) fn in_total(summary: &Summary, record: &Record) -> Svg {
    let label = format!("All exits ({} of {})", summary.headcount.evacuated, summary.headcount.people);
    blank("people out", summary)
        .line(label, 0, running_count(&record.departures_s(), summary.time_s, MOST_POINTS))
        .svg()
}

fn blank(subject: &str, summary: &Summary) -> Chart {
    let title = match summary.scene.as_str() {
        "" => subject.to_owned(),
        scene => format!("{}: {subject}", shortened(scene, LONGEST_NAME)),
    };
    Chart::new(title, "Time (s)", "People out")
}
