//! `muster run`.

use indicatif::{ProgressBar, ProgressStyle};

use super::args::{Outputs, RunArgs, TrajectoryFormat};
use super::open::open;
use super::table::{figure, table};
use super::{Failure, print, print_json};
use crate::analysis::{ExitSummary, Record, Summary};
use crate::export::{self, TrajectoryWriter};
use crate::sim::{Closure, Simd, Simulation, Site};

const STEPS_PER_REDRAW: u64 = 10;

pub(super) fn run(args: &RunArgs) -> Result<(), Failure> {
    run_site(&open(&args.scene, &args.settings)?.site, args.settings.machine.simd, &args.outputs)
}

pub(super) fn run_site(site: &Site, simd: Simd, outputs: &Outputs) -> Result<(), Failure> {
    let mut simulation = Simulation::on_site(site, site.scene().seed).with_simd(simd);
    let mut record = Record::start(&simulation);
    let mut tracks = None;
    if let Some(folder) = &outputs.out {
        // Before the run, so that a long one is not wasted on a folder that cannot be made.
        export::create_folder(folder)?;
        if let Some(TrajectoryFormat::Txt) = outputs.trajectories {
            tracks = Some(TrajectoryWriter::create(&folder.join("trajectories.txt"), outputs.fps, &simulation)?);
        }
    }

    let progress = progress_bar(site.people());
    while simulation.ending().is_none() {
        simulation.step();
        record.add(simulation.events());
        tracks.iter_mut().try_for_each(|tracks| tracks.add(&simulation))?;
        if simulation.tick().is_multiple_of(STEPS_PER_REDRAW) && !progress.is_hidden() {
            progress.set_position(record.evacuated() as u64);
            progress.set_message(format!("{:.0} s simulated", simulation.time_s()));
        }
    }
    progress.finish_and_clear();

    // The result is printed even if the files fail, and the files are written even if printing does.
    let written = tracks
        .map_or(Ok(()), TrajectoryWriter::finish)
        .and_then(|()| outputs.out.iter().try_for_each(|folder| export::write_results(folder, &simulation, &record)));
    let summary = Summary::of(&simulation, &record);
    let printed = if outputs.json { print_json(&summary) } else { print(&describe(&summary)) };
    written?;
    printed
}

fn progress_bar(people: u32) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:36} {pos}/{len} out, {msg}").expect("the template is valid");
    ProgressBar::new(people.into()).with_style(style)
}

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
            Some(_) => format!("closed at {} s", figure(exit.closed_s, 1)),
            None => String::new(),
        },
    ]
}
