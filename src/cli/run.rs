//! `muster run`.

use indicatif::{ProgressBar, ProgressStyle};

use super::args::{Outputs, RunArgs, TrajectoryFormat};
use super::open::{Opened, open};
use super::report::describe;
use super::{Failure, print, print_json};
use crate::analysis::{Record, Summary};
use crate::export::{self, TrajectoryWriter};
use crate::sim::Simd;

const STEPS_PER_REDRAW: u64 = 10;

pub(super) fn run(args: &RunArgs) -> Result<(), Failure> {
    run_opened(&open(&args.scene, &args.settings)?, args.settings.machine.simd, &args.outputs)
}

pub(super) fn run_opened(opened: &Opened, simd: Simd, outputs: &Outputs) -> Result<(), Failure> {
    let (mut simulation, mut compare) = (opened.start(simd), opened.discrepancy_watch());
    compare(&simulation);
    let mut record = Record::start(&simulation);
    let mut tracks = None;
    if let Some(folder) = &outputs.out {
        // Before the run, so that a long one is not wasted on a folder that cannot be made.
        export::create_folder(folder)?;
        if let Some(TrajectoryFormat::Txt) = outputs.trajectories {
            tracks = Some(TrajectoryWriter::create(&folder.join("trajectories.txt"), outputs.fps, &simulation)?);
        }
    }

    let progress = progress_bar(opened.site.people());
    while simulation.ending().is_none() {
        simulation.step();
        record.observe(&simulation);
        compare(&simulation);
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
