//! `muster bench`.

use clap::{Args, value_parser};
use serde::Serialize;

use super::args::{Machine, number_within};
use super::table::table;
use super::{Failure, print, print_json};
use crate::scene::Model;
use crate::study::bench::{Hall, Measurement, peak_memory_mb};
use crate::study::bench_museum::{self, MuseumReport, WholeRun};

#[derive(Args)]
pub(super) struct BenchArgs {
    /// People in the hall
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = value_parser!(u32).range(1..=2_000_000))]
    people: u32,
    /// Simulated seconds in each measurement
    #[arg(long, value_name = "S", default_value = "20", value_parser = |text: &str| number_within(text, 0.1, 3600.0))]
    duration: f64,
    /// Measure the museum instead: the floor field, and what a fire adds
    #[arg(long, conflicts_with_all = ["people", "duration"])]
    museum: bool,
    /// Print JSON, with the hall's set-up for other simulators to copy
    #[arg(long)]
    json: bool,
    #[cfg(feature = "view")]
    #[command(flatten)]
    drawing: super::bench_render::RenderArgs,
    #[command(flatten)]
    machine: Machine,
}

#[derive(Serialize)]
struct Report {
    people: u32,
    duration_s: f64,
    instructions: String,
    peak_memory_mb: Option<f64>,
    measurements: Vec<Measurement>,
    hall: Hall,
}

pub(super) fn bench(args: &BenchArgs) -> Result<(), Failure> {
    #[cfg(feature = "view")]
    if let Some(scene) = &args.drawing.render {
        return super::bench_render::bench(scene, &args.drawing, &args.machine, args.json);
    } else if let Some(scene) = &args.drawing.video {
        return super::bench_video::bench(scene, &args.drawing, &args.machine, args.json);
    }
    args.machine.start_threads()?;
    if args.museum {
        let report = bench_museum::measure(args.machine.simd)?;
        return if args.json { print_json(&report) } else { print(&describe_museum(&report)) };
    }
    let hall = Hall::for_people(args.people);
    let mut thread_counts = vec![1, args.machine.thread_count()];
    thread_counts.dedup();
    let mut measurements = Vec::new();
    for threads in thread_counts {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        for model in [Model::SocialForce, Model::Panic] {
            measurements.push(hall.measure(model, args.duration, args.machine.simd, &pool)?);
        }
    }
    let report = Report {
        people: args.people,
        duration_s: args.duration,
        instructions: args.machine.simd.instruction_set(),
        peak_memory_mb: peak_memory_mb(),
        measurements,
        hall,
    };
    if args.json { print_json(&report) } else { print(&describe(&report)) }
}

fn describe(report: &Report) -> String {
    let rows = report.measurements.iter().map(|measured| {
        [
            measured.model.to_owned(),
            measured.threads.to_string(),
            format!("{:.2}", measured.start_up_s),
            format!("{:.0}", measured.person_seconds_per_s),
        ]
    });
    format!(
        "Hall with {} people, {} s simulated, {} instructions\n\n{}{}",
        report.people,
        report.duration_s,
        report.instructions,
        table(["Model", "Threads", "Start-up (s)", "Person-seconds per second"], rows),
        report.peak_memory_mb.map_or_else(String::new, |megabytes| format!("\n\nPeak memory {megabytes:.0} MB")),
    )
}

fn describe_museum(report: &MuseumReport) -> String {
    let MuseumReport { compared_s, step_ms, step_with_fire_ms, longest_step_with_fire_ms, fire_adds, .. } = report;
    let WholeRun { simulated_s, start_up_s, stepping_s, times_real_time } = report.floor_field;
    format!(
        "Floor field: {simulated_s:.0} s simulated in {stepping_s:.2} s and {start_up_s:.2} s to start, \
         {times_real_time:.0} times real time\n\
         Social force, first {compared_s:.0} s: {step_ms:.2} ms a step, and {step_with_fire_ms:.2} ms with the fire \
         ({:+.0} %; the longest took {longest_step_with_fire_ms:.0} ms)",
        100.0 * fire_adds
    )
}
