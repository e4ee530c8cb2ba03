//! A sweep's report, and its charts as files.

use std::path::Path;

use super::results::VariantResult;
use super::{SweepResults, Variants, charts, wording};
use crate::analysis::Interval;
use crate::disk::WriteError;
use crate::export::{PlanPicture, Report, counted, figure, shell_command};
use crate::sim::Site;
use crate::study::reporting::{ends, with_plans};

/// More would bury the rest; `sweep.json` has all.
const MOST_REMARKS: usize = 12;

/// `command` is the words that give these results, without `--out`.
pub(super) fn write(
    folder: &Path,
    variants: &Variants,
    results: &SweepResults,
    command: &[String],
) -> Result<(), WriteError> {
    let [histogram, curves, compared] = [charts::histogram, charts::curves, charts::variants].map(|draw| draw(results));
    for (name, chart) in [("histogram.svg", &histogram), ("curves.svg", &curves), ("variants.svg", &compared)] {
        chart.write(&folder.join(name))?;
    }
    let (site, varies) = (&variants.first_site, results.variants.len() > 1);
    let mut report = Report::new(Report::title("Evacuation times", site), results.answer());
    report = results.caveats().into_iter().fold(key_figures(report, results), Report::warning);
    report = report.scene_warnings(variants.warnings.iter().map(|warning| &warning.problem));
    report = imo(fire(unfinished(times(report, results), results), results), results);
    report = plans(report, site, varies).heading("Charts");
    if varies && results.extremes().is_some() {
        let caption = "Means with their 95 % confidence intervals. A variant with unfinished runs has no mean here.";
        report = report.picture(&compared, caption);
    }
    let some = match charts::shown(results).count() {
        shown if shown < results.variants.len() => {
            format!(" {shown} of the variants are drawn; the CSV files have all.")
        }
        _ => String::new(),
    };
    if results.unfinished() < results.runs {
        report = report
            .picture(&histogram, format!("A bar's height is the number of runs that finished in that span.{some}"));
    }
    let caption = "The line is the mean, and the band goes from the earliest run to the latest. \
        They start when the first person left, and end at the most people that every run got out.";
    let out = ["--out".to_owned(), folder.to_string_lossy().into_owned()];
    exits(report.picture(&curves, format!("{caption}{some}")), results)
        .assumptions(site, assumptions(site, results))
        .command(&shell_command(command.iter().chain(&out)))
        .write(&folder.join("report.html"))
}

fn key_figures(report: Report, results: &SweepResults) -> Report {
    let seconds = |time_s: Option<f64>| time_s.map_or_else(|| "none".to_owned(), |time_s| format!("{time_s:.1} s"));
    let report = match (results.variants.as_slice(), results.extremes()) {
        ([VariantResult { time_s, finished: 1.., unfinished, .. }], _) => report
            .key_figure(wording::mean(time_s), if *unfinished == 0 { "mean" } else { "mean of the finished runs" })
            .key_figure(seconds(time_s.median), "median")
            .key_figure(seconds(time_s.p95), "95th percentile"),
        (_, Some([quickest, slowest])) if quickest.variant != slowest.variant => report
            .key_figure(wording::mean(&quickest.time_s), format!("least mean: {}", results.label(quickest)))
            .key_figure(wording::mean(&slowest.time_s), format!("greatest mean: {}", results.label(slowest))),
        _ => report,
    };
    let report = report
        .key_figure(format!("{} of {}", results.runs - results.unfinished(), results.runs), "runs got everyone out");
    let margins_s = results.variants.iter().filter_map(|result| result.fire.as_ref()?.least_margin_s);
    margins_s
        .reduce(f64::min)
        .into_iter()
        .fold(report, |report, margin_s| report.key_figure(format!("{margin_s:.0} s"), "least margin"))
}

/// A table with a row for each of some variants, led by their numbers and values if there are several.
fn table<const COLUMNS: usize>(
    report: Report,
    results: &SweepResults,
    header: [&str; COLUMNS],
    row: impl Fn(&VariantResult) -> Option<[String; COLUMNS]>,
) -> Report {
    let leading = if results.varied.is_empty() { 0 } else { 1 + results.varied.len() };
    // A line may break after each dot of a path.
    let paths = results.varied.iter().map(|path| path.replace('.', ".\u{200B}"));
    let header = ["#".to_owned()].into_iter().chain(paths).take(leading).chain(header.map(str::to_owned));
    let rows = results.variants.iter().filter_map(|result| {
        let leading_columns = [result.variant.to_string()].into_iter().chain(result.values.iter().cloned());
        Some(leading_columns.take(leading).chain(row(result)?))
    });
    report.table(header, rows)
}

fn times(report: Report, results: &SweepResults) -> Report {
    let header = ["Finished", "Mean", "95 % interval of the mean", "Deviation", "Median", "95th percentile", "Slowest"];
    let report = table(report.heading("Seconds until everyone was out"), results, header, |result| {
        let time = result.time_s;
        let [mean, deviation, median, p95, slowest] =
            [time.mean, time.deviation, time.median, time.p95, time.greatest].map(|time_s| figure(time_s, 1));
        Some([
            format!("{} of {}", result.finished, result.runs),
            mean,
            ends(time.mean_interval, 1),
            deviation,
            median,
            p95,
            slowest,
        ])
    });
    if results.variants.iter().all(|result| result.longer_than_first_s.is_none_or(|longer| longer.count < 2)) {
        return report;
    }
    let report = report.heading("Against the first variant").paragraph(
        "Runs are compared seed by seed. Where the interval includes 0, the runs do not show which is quicker. \
         Of twenty variants that are really alike, about one will seem to differ.",
    );
    table(report, results, ["Difference (s)", "95 % interval", "Finding"], |result| {
        let longer = result.longer_than_first_s?;
        let finding = match longer.mean_interval? {
            Interval { low, .. } if low > 0.0 => "slower",
            Interval { high, .. } if high < 0.0 => "quicker",
            _ => "no clear difference",
        };
        Some([format!("{:+.1}", longer.mean?), ends(longer.mean_interval, 1), finding.to_owned()])
    })
}

fn unfinished(report: Report, results: &SweepResults) -> Report {
    if results.unfinished() == 0 {
        return report;
    }
    let report = (report.heading("Runs that did not finish"))
        .paragraph("Why they ended, and where people were at the end, as a mean over all runs of the variant.");
    let header =
        ["Runs with no way out", "Runs out of time", "Runs stalled", "People out", "Casualties", "Stranded", "Inside"];
    table(report, results, header, |result| {
        let (runs, people) = (result.unfinished_by, result.mean);
        let [no_way, out_of_time, stalled] =
            [runs.no_way_out, runs.time_limit, runs.stalled].map(|runs| runs.to_string());
        let [out, casualties, stranded, inside] =
            [people.evacuated, people.casualties, people.stranded, people.inside].map(|mean| format!("{mean:.1}"));
        (result.unfinished > 0).then_some([no_way, out_of_time, stalled, out, casualties, stranded, inside])
    })
}

fn fire(report: Report, results: &SweepResults) -> Report {
    if !results.has_fire() {
        return report;
    }
    let report = report.heading("Margins and doses").paragraph(
        "A zone's margin is its ASET, when it became untenable, less its RSET, when the last person left it. A run's \
         margin is the least of its floors, rooms, areas and exits, and the run is untenable if that is negative. A \
         dash means that they stayed tenable for as long as the fire was followed. At an FED of 1 a person is overcome; \
         those with 0.3 or more are given as a mean over the runs.",
    );
    table(report, results, VariantResult::FIRE_COLUMNS, VariantResult::fire_cells)
}

fn imo(report: Report, results: &SweepResults) -> Report {
    let Some(first) = results.variants.iter().find_map(|result| result.imo.as_ref()) else { return report };
    let report = report.heading("The IMO total").paragraph(format!(
        "Modelled on MSC.1/Circ.1533: 1.25 T + 2/3 (E + L). T is the assembly time that is higher than 95 % of the \
         runs', from the alarm until the last person is at their station, or has left if they have none. E + L, for \
         embarking and launching, is taken as {} min. A run is congested if more than 4 people per m² stand somewhere \
         for over a tenth of its assembly time. The circular asks for a day and a night case, each also with a way \
         blocked; a variant is one case.",
        first.total.terms.launching_min
    ));
    let report = table(report, results, VariantResult::IMO_COLUMNS, VariantResult::imo_cells);
    let remarks = results.variants.iter().filter(|_| results.variants.len() > 1).filter_map(|result| {
        let imo = result.imo.as_ref().filter(|imo| imo.within_limit.is_none() || imo.congestion.is_some())?;
        Some(format!("Variant {}: {}", result.variant, imo.in_words()))
    });
    remarks.take(MOST_REMARKS).fold(report, Report::paragraph)
}

fn plans(report: Report, site: &Site, varies: bool) -> Report {
    let whose = if varies { "the first variant's first run" } else { "the first run" };
    let report = (report.heading("The plan")).paragraph(format!("At the start of {whose}. {}", PlanPicture::key(site)));
    with_plans(report, site, site.floors().iter().map(|floor| floor.id), &[])
}

fn exits(report: Report, results: &SweepResults) -> Report {
    let shown: Vec<&VariantResult> = charts::shown(results).filter(|result| result.runs > 0).collect();
    let Some(first) = shown.first().filter(|first| first.exits.len() > 1) else { return report };
    let column = |result: &&VariantResult| match results.variants.len() {
        1 => "People".to_owned(),
        _ => format!("Variant {}", result.variant),
    };
    let rows = first.exits.iter().map(|exit| {
        let same = |result: &&VariantResult| {
            result.exits.iter().find(|other| other.name == exit.name).map(|same| same.mean_count)
        };
        [exit.name.clone()].into_iter().chain(shown.iter().map(same).map(|count| figure(count, 1))).collect::<Vec<_>>()
    });
    report
        .heading("People by exit, on average")
        .table(["Exit".to_owned()].into_iter().chain(shown.iter().map(column)), rows)
}

fn assumptions(site: &Site, results: &SweepResults) -> Vec<String> {
    let (scene, seeds) = (site.scene(), counted(results.seeds as usize, "seed", "seeds"));
    let mut assumptions = vec![format!(
        "Runs differ only in their random draws: {seeds}, from {}. The intervals, and the figures after ±, are 95 % \
         confidence intervals for that chance alone. They say nothing of how well the model matches real people.",
        scene.seed
    )];
    if results.variants.len() > 1 {
        assumptions.push("The rest of this list describes the first variant.".to_owned());
    }
    assumptions.extend(scene.duration.map(|duration_s| format!("A run is out of time after {duration_s} s.")));
    assumptions
}
