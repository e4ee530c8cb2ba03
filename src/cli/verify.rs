//! `muster verify`.

use clap::Args;

use super::args::MachineArgs;
use super::terminal::table;
use super::{CliError, print, print_json, progress_bar};
use crate::scene::Override;
use crate::study::verify::Verification;

const SEEDS: u64 = 20;
const QUICK_SEEDS: u64 = 4;

#[derive(Args)]
pub(super) struct VerifyArgs {
    /// Run only the cases of these scenes
    #[arg(value_name = "SCENE")]
    scenes: Vec<String>,
    /// Change a field of every case, such as social_force.time_gap=0.4
    #[arg(long, value_name = "PATH=VALUE")]
    set: Vec<Override>,
    /// Use fewer seeds
    #[arg(long)]
    quick: bool,
    /// Use so many seeds
    #[arg(long, conflicts_with = "quick", value_parser = clap::value_parser!(u64).range(1..=100))]
    seeds: Option<u64>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    machine: MachineArgs,
}

pub(super) fn verify(args: &VerifyArgs) -> Result<(), CliError> {
    args.machine.threads.start()?;
    let seeds = args.seeds.unwrap_or(if args.quick { QUICK_SEEDS } else { SEEDS });
    let verification = Verification { scenes: &args.scenes, changes: &args.set, seeds, simd: args.machine.simd };
    let progress = progress_bar(verification.case_count() as u64, "{bar:36} {pos}/{len} cases");
    let rows = verification.run(|| progress.inc(1))?;
    progress.finish_and_clear();

    let failed = rows.iter().filter(|row| !row.passed).count();
    if args.json {
        print_json(&rows)?;
    } else {
        let cells = rows.iter().map(|row| {
            [row.name.as_str(), row.scene, &row.expected, &row.measured, if row.passed { "pass" } else { "FAIL" }]
                .map(str::to_owned)
        });
        print(&table(["Case", "Scene", "Expected", "Measured", "Verdict"], cells))?;
        print(&format!(
            "\n{} of {} pass, over {seeds} seeds.",
            rows.iter().filter(|row| row.passed).count(),
            rows.len()
        ))?;
    }
    if failed == 0 { Ok(()) } else { Err(CliError::Cases(failed)) }
}
