//! `muster capacity`.

use std::path::PathBuf;

use clap::{Args, value_parser};

use super::args::{FieldArgs, MachineArgs, SCENE_HELP, SceneArgs, number_within, typed_command};
use super::open::{prepare, read};
use super::{CliError, print, print_json, study, warn};
use crate::study::StudyError;
use crate::study::capacity::{CapacityResults, CapacityStudy};

#[derive(Args)]
pub(super) struct CapacityArgs {
    #[arg(help = SCENE_HELP)]
    scene: PathBuf,
    /// The time limit, in seconds
    #[arg(long, value_name = "S", default_value = "180", value_parser = |text: &str| number_within(text, 1.0, 36_000.0))]
    within: f64,
    /// Runs on fresh seeds that the answer must pass
    #[arg(long, value_name = "N", default_value_t = 60, value_parser = value_parser!(u32).range(1..=100_000))]
    seeds: u32,
    /// Write the report, tables and charts into this folder. A search that was stopped there goes on
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    fields: FieldArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

pub(super) fn capacity(args: &CapacityArgs) -> Result<(), CliError> {
    args.machine.threads.start()?;
    let document = read(&args.scene, &SceneArgs { fields: args.fields.clone(), duration: None }.overrides())?;
    study::warn_of_replay(&document);
    let site = prepare(&document)?.site;
    let study = CapacityStudy::new(document, &site, args.within, args.seeds, args.out.as_deref())?;
    warn(study.warnings()?);
    let capacity = match study.run(&study::runner(&args.machine)) {
        Err(StudyError::Interrupted) if args.out.is_none() => return Err(CliError::StudyAbandoned),
        answered => answered?,
    };

    // The result is printed even if the files fail, and the files are written even if printing does.
    let written = args.out.iter().try_for_each(|folder| capacity.write(folder, &typed_command()));
    let printed = if args.json { print_json(&capacity.results) } else { print(&describe(&capacity.results)) };
    written?;
    args.out.iter().for_each(|folder| study::print_report_path(folder));
    printed
}

fn describe(results: &CapacityResults) -> String {
    let paragraphs = [results.answer(), results.against_the_code()].into_iter().chain(results.certainty());
    paragraphs.chain(results.caveats()).collect::<Vec<_>>().join("\n\n")
}
