//! `muster verify`.

use clap::Args;

use super::args::MachineArgs;
use super::terminal::table;
use super::{CliError, print, print_json, progress_bar};
use crate::study::verify;

const SEEDS: u64 = 20;
const QUICK_SEEDS: u64 = 4;

#[derive(Args)]
pub(super) struct VerifyArgs {
    /// Use fewer seeds
    #[arg(long)]
    quick: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    machine: MachineArgs,
}

pub(super) fn verify(args: &VerifyArgs) -> Result<(), CliError> {
    args.machine.threads.start()?;
    let seeds = if args.quick { QUICK_SEEDS } else { SEEDS };
    let progress = progress_bar(verify::case_count() as u64, "{bar:36} {pos}/{len} cases");
    let rows = verify::verify(seeds, args.machine.simd, || progress.inc(1))?;
    progress.finish_and_clear();

    let failed = rows.iter().filter(|row| !row.passed && !row.known_miss).count();
    if args.json {
        print_json(&rows)?;
    } else {
        let cells = rows.iter().map(|row| {
            [
                row.name.as_str(),
                row.scene,
                &row.expected,
                &row.measured,
                if row.passed {
                    "pass"
                } else if row.known_miss {
                    "known miss"
                } else {
                    "FAIL"
                },
            ]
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
