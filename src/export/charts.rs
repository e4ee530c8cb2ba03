//! Charts of people out over time, as SVG.

use std::io;

use plotters::prelude::*;

use crate::analysis::{Record, Summary};

const WIDTH_PX: u32 = 900;
const HEIGHT_PX: u32 = 520;
const LEGEND_WIDTH_PX: u32 = 210;
const LEGEND_ROW_PX: u32 = 22;
const LONGEST_LABEL: usize = 22;
const LONGEST_TITLE: usize = 45;
/// More points than this would not show on any screen.
const MOST_POINTS: usize = 1000;
const FONT: &str = "sans-serif";
const INK: RGBColor = RGBColor(40, 44, 52);

/// A colour for each exit, as red, green and blue. The first nine can be told apart by the colour-blind.
pub(crate) fn exit_colour(index: usize) -> [u8; 3] {
    const COLOURS: [u32; 9] =
        [0x0077BB, 0xEE7733, 0x009988, 0xCC3311, 0x33BBEE, 0xEE3377, 0x999933, 0xAA4499, 0x888888];
    let [_, red, green, blue] = COLOURS[index % COLOURS.len()].to_be_bytes();
    [red, green, blue]
}

/// The corners of the line "people out by then", as `[seconds, people]`, up to `end_s`.
pub(crate) fn running_count(times_s: &[f64], end_s: f64) -> Vec<[f64; 2]> {
    let mut points = vec![[0.0, 0.0]];
    let mut count = 0.0;
    for group in times_s.chunks(times_s.len() / MOST_POINTS + 1) {
        let time_s = group[group.len() - 1];
        points.push([time_s, count]);
        count += group.len() as f64;
        points.push([time_s, count]);
    }
    points.push([end_s, count]);
    points
}

struct Line {
    label: String,
    times_s: Vec<f64>,
}

pub(super) fn by_exit(summary: &Summary, record: &Record) -> io::Result<String> {
    let lines = summary.exits.iter().zip(&record.exits).map(|(exit, record)| Line {
        label: format!("{} ({})", shortened(&exit.name, LONGEST_LABEL), exit.count),
        times_s: record.departures_s.clone(),
    });
    draw("people out by each exit", summary, &lines.collect::<Vec<_>>())
}

pub(super) fn in_total(summary: &Summary, record: &Record) -> io::Result<String> {
    let label = format!("All exits ({} of {})", summary.headcount.evacuated, summary.headcount.people);
    draw("people out", summary, &[Line { label, times_s: record.departures_s() }])
}

fn shortened(name: &str, most: usize) -> String {
    if name.chars().count() <= most { name.to_owned() } else { name.chars().take(most - 1).chain(['…']).collect() }
}

fn draw(subject: &str, summary: &Summary, lines: &[Line]) -> io::Result<String> {
    let mut svg = String::new();
    let height_px = HEIGHT_PX.max(LEGEND_ROW_PX * (lines.len() as u32 + 3));
    let title = if summary.scene.is_empty() {
        subject.to_owned()
    } else {
        format!("{}: {subject}", shortened(&summary.scene, LONGEST_TITLE))
    };
    let page = SVGBackend::with_string(&mut svg, (WIDTH_PX, height_px)).into_drawing_area();
    draw_page(&page, &title, summary.time_s, lines).map_err(|error| io::Error::other(error.to_string()))?;
    drop(page);
    Ok(svg)
}

fn draw_page(
    page: &DrawingArea<SVGBackend, plotters::coord::Shift>,
    title: &str,
    end_s: f64,
    lines: &[Line],
) -> Result<(), DrawingAreaErrorKind<io::Error>> {
    page.fill(&WHITE)?;
    let (plot, legend) = page.split_horizontally(WIDTH_PX - LEGEND_WIDTH_PX);
    let most_people = lines.iter().map(|line| line.times_s.len()).max().unwrap_or(0).max(10) as f64;
    let mut chart = ChartBuilder::on(&plot)
        .caption(title, (FONT, 22).into_font().color(&INK))
        .margin(16)
        .x_label_area_size(46)
        .y_label_area_size(64)
        .build_cartesian_2d(0.0..end_s.max(10.0), 0.0..most_people * 1.04)?;
    (chart.configure_mesh())
        .x_desc("Time (s)")
        .y_desc("People out")
        .x_label_formatter(&|seconds| format!("{seconds:.0}"))
        .y_label_formatter(&|people| format!("{people:.0}"))
        .max_light_lines(0)
        .bold_line_style(RGBColor(228, 230, 234))
        .label_style((FONT, 16).into_font().color(&INK))
        .draw()?;
    for (index, line) in lines.iter().enumerate() {
        let [red, green, blue] = exit_colour(index);
        let pen = RGBColor(red, green, blue).stroke_width(2);
        chart.draw_series(LineSeries::new(running_count(&line.times_s, end_s).into_iter().map(Into::into), pen))?;
        let top_px = (LEGEND_ROW_PX * (index as u32 + 2)) as i32;
        legend.draw(&PathElement::new([(0, top_px + 6), (22, top_px + 6)], pen.stroke_width(4)))?;
        legend.draw(&Text::new(line.label.as_str(), (30, top_px), (FONT, 16).into_font().color(&INK)))?;
    }
    page.present()
}
