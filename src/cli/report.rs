//! The result of a run, alone or beside measured tracks, for reading in a terminal.

use serde::Serialize;

use super::terminal::table;
use crate::analysis::{ExitSummary, FireOutcome, Limit, Summary, Tenability};
use crate::export::figure;
use crate::sim::Closure;

const BOTTLENECKS_SHOWN: usize = 5;
const ZONES_SHOWN: usize = 12;
const STRANDED_PLACES_SHOWN: usize = 10;

pub(super) fn describe(summary: &Summary) -> String {
    let mut lines = vec![format!("{} ({}, seed {})", summary.scene, summary.model, summary.seed), summary.verdict()];
    if let Some(target) = summary.target {
        let (evacuated, people) = (target.evacuated, summary.headcount.people as usize);
        if evacuated == people {
            lines.push(format!("That is within the target time of {} s.", target.time_s));
        } else if summary.time_s > target.time_s {
            lines.push(format!("The target time of {} s was passed with {evacuated} of {people} out.", target.time_s));
        }
    }
    if !summary.exits.is_empty() {
        let header = ["Exit", "Out", "Seats", "First (s)", "Last (s)", "Flow (1/s)", "Clogging", ""];
        lines.push(format!("\n{}", table(header, summary.exits.iter().map(exit_row))));
    }
    lines.extend(summary.fire.iter().map(|fire| describe_fire(fire, summary)));
    lines.extend(findings(summary));
    lines.push(format!("\nPeak pressure {} N/m. State hash {}.", summary.peak_pressure_n_m, summary.state_hash));
    lines.join("\n")
}

fn exit_row(exit: &ExitSummary) -> [String; 8] {
    [
        exit.name.clone(),
        exit.count.to_string(),
        figure(exit.capacity.map(f64::from), 0),
        figure(exit.first_s, 1),
        figure(exit.last_s, 1),
        figure(exit.flow_per_s, 2),
        figure(exit.clogging_factor, 1),
        match exit.closed_because {
            Some(Closure::Full) => "full".to_owned(),
            Some(Closure::Fire) => format!("on fire at {} s", figure(exit.closed_s, 1)),
            Some(Closure::Heel) => format!("on the high side at {} s", figure(exit.closed_s, 1)),
            Some(_) => format!("closed at {} s", figure(exit.closed_s, 1)),
            None => String::new(),
        },
    ]
}

fn describe_fire(outcome: &FireOutcome, summary: &Summary) -> String {
    let fires = outcome.fires.iter().map(|fire| {
        let [start, peak, released] =
            [fire.start_s, fire.peak_output_kw, fire.heat_released_mj].map(|value| format!("{value:.0}"));
        [fire.place.to_string(), start, peak, released, figure(fire.sprinkler_s, 0), figure(fire.flashover_s, 0)]
    });
    let mut lost: Vec<&Tenability> = summary.tenability.iter().filter(|zone| zone.untenable_s.is_some()).collect();
    // Those that were empty come last.
    let urgency = |zone: &Tenability| zone.margin_s.unwrap_or(f64::MAX);
    lost.sort_by(|a, b| urgency(a).total_cmp(&urgency(b)));
    let mut parts = vec![
        table(["Fire at", "From (s)", "Peak (kW)", "Heat (MJ)", "Sprinkler (s)", "Flashover (s)"], fires),
        table(
            ["Untenable, worst first", "ASET (s)", "By", "RSET (s)", "Margin (s)"],
            lost.iter().take(ZONES_SHOWN).map(|zone| zone_row(zone)),
        ),
    ];
    parts.retain(|table| table.contains('\n'));
    let late = lost.iter().filter(|zone| urgency(zone) < 0.0).count();
    parts.push(format!(
        "Within {:.0} s, {} of {} zones became untenable, {late} of them with people in.\n\
         The highest FED was {:.2}, and {} took 0.3 or more.",
        outcome.followed_s,
        lost.len(),
        summary.tenability.len(),
        outcome.highest_dose,
        outcome.overdosed,
    ));
    parts.extend(match outcome.alarm_s {
        Some(alarm_s) => (alarm_s > 0.0).then(|| format!("The alarm sounded at {alarm_s:.0} s.")),
        None => Some("No detector responded.".to_owned()),
    });
    parts.extend(outcome.outlasted_in_words(summary.time_s));
    format!("\n{}", parts.join("\n\n"))
}

fn zone_row(zone: &Tenability) -> [String; 5] {
    [
        zone.label(),
        figure(zone.untenable_s, 0),
        zone.because.map_or("-", Limit::in_a_word).to_owned(),
        zone.rset_in_words(),
        figure(zone.margin_s, 0),
    ]
}

/// A table for each kind of finding that there is.
fn findings(summary: &Summary) -> Vec<String> {
    let places = (summary.places.iter().filter(|place| place.count > 0))
        .map(|place| [place.name.clone(), place.count.to_string(), figure(place.first_s, 1), figure(place.last_s, 1)]);
    let lifts = summary.lifts.iter().map(|lift| {
        let state = if lift.in_service { "" } else { "out of service" };
        [lift.name.clone(), lift.trips.to_string(), lift.carried.to_string(), state.to_owned()]
    });
    let lines = summary.lines.iter().map(|line| {
        [line.name.clone(), line.count.to_string(), figure(line.flow_per_s, 2), figure(line.steady_flow_per_s, 2)]
    });
    let areas = summary.areas.iter().map(|area| {
        let level = area.level_of_service.map_or_else(|| "-".to_owned(), |level| format!("{level:?}"));
        let [mean, peak, speed] =
            [area.mean_density_per_m2, area.peak_density_per_m2, area.mean_speed_m_s].map(|value| figure(value, 2));
        [area.name.clone(), mean, peak, level, speed, area.peak_pressure_n_m.to_string()]
    });
    let jams = summary.bottlenecks.iter().take(BOTTLENECKS_SHOWN).map(|jam| {
        let [from, duration, lost] =
            [jam.from_s, jam.duration_s, jam.person_seconds].map(|value| format!("{value:.0}"));
        [jam.place.to_string(), from, duration, lost]
    });
    let (shown, rest) = summary.stranded_at.split_at(summary.stranded_at.len().min(STRANDED_PLACES_SHOWN));
    let elsewhere = summary.headcount.stranded - shown.iter().map(|group| group.count).sum::<u32>();
    let stranded = (shown.iter().map(|group| [group.place.to_string(), group.count.to_string()]))
        .chain((!rest.is_empty()).then(|| ["elsewhere (see --json)".to_owned(), elsewhere.to_string()]));
    let tables = [
        table(["Place", "Arrived", "First (s)", "Last (s)"], places),
        table(["Lift", "Trips", "Carried", ""], lifts),
        table(["Line", "Crossings", "Flow (1/s)", "Steady flow"], lines),
        table(["Area", "Density (1/m²)", "Peak", "Level", "Speed (m/s)", "Pressure (N/m)"], areas),
        table(["Worst bottlenecks", "From (s)", "For (s)", "Person-seconds"], jams),
        table(["Stranded at", "People"], stranded),
    ];
    tables.into_iter().filter(|table| table.contains('\n')).map(|table| format!("\n{table}")).collect()
}

#[derive(Serialize)]
pub(super) struct TrackComparison {
    pub measured: Summary,
    pub simulated: Summary,
}

struct Measurement {
    name: String,
    value: Option<f64>,
    decimals: usize,
}

impl TrackComparison {
    pub fn describe(&self) -> String {
        let Self { measured, simulated } = self;
        let row = |(real, modelled): (Measurement, Measurement)| {
            let ratio = modelled.value.zip(real.value).filter(|(_, real)| *real > 0.0).map(|(one, other)| one / other);
            let difference = ratio.map_or_else(String::new, |ratio| format!("{:+.0} %", 100.0 * (ratio - 1.0)));
            [real.name, figure(real.value, real.decimals), figure(modelled.value, real.decimals), difference]
        };
        format!(
            "{} (measured, and {} with seed {})\nMeasured:  {}\nSimulated: {}\n\n{}",
            simulated.scene,
            simulated.model,
            simulated.seed,
            measured.verdict(),
            simulated.verdict(),
            table(
                ["", "Measured", "Simulated", "Difference"],
                measurements(measured).into_iter().zip(measurements(simulated)).map(row)
            ),
        )
    }
}

fn measurements(summary: &Summary) -> Vec<Measurement> {
    let mut measurements = Vec::new();
    let mut add = |place: &str, what: &str, value: Option<f64>, decimals: usize| {
        measurements.push(Measurement { name: format!("{place}: {what}"), value, decimals });
    };
    for exit in &summary.exits {
        add(&exit.name, "people", Some(exit.count as f64), 0);
        add(&exit.name, "first (s)", exit.first_s, 1);
        add(&exit.name, "last (s)", exit.last_s, 1);
        add(&exit.name, "flow (1/s)", exit.flow_per_s, 2);
        add(&exit.name, "clogging", exit.clogging_factor, 1);
    }
    for line in &summary.lines {
        add(&line.name, "crossings", Some(line.count as f64), 0);
        add(&line.name, "flow (1/s)", line.flow_per_s, 2);
        add(&line.name, "steady flow (1/s)", line.steady_flow_per_s, 2);
    }
    for area in &summary.areas {
        add(&area.name, "density (1/m²)", area.mean_density_per_m2, 2);
        add(&area.name, "peak density (1/m²)", area.peak_density_per_m2, 2);
        add(&area.name, "speed (m/s)", area.mean_speed_m_s, 2);
    }
    measurements
}
