//! The command line.

mod args;
mod bench;
mod capacity;
mod challenge;
mod check;
mod commands;
mod completions;
mod error;
mod examples;
mod import;
mod interrupt;
mod lesson;
mod open;
mod optimise;
#[cfg(feature = "view")]
mod record;
mod report;
mod run;
mod scenes;
mod study;
mod sweep;
mod terminal;
mod verify;
mod view;
#[cfg(feature = "view")]
mod view_args;

use std::process::ExitCode;

use commands::{Action, Cli};
use error::CliError;
use terminal::{print, print_json, print_stderr, progress_bar, warn};

/// Opens what the page's link says.
#[cfg(all(feature = "view", target_family = "wasm"))]
pub fn main() -> ExitCode {
    view::page::open_page();
    ExitCode::SUCCESS
}

/// Does what the program's arguments say.
#[cfg(not(all(feature = "view", target_family = "wasm")))]
pub fn main() -> ExitCode {
    interrupt::ignore_file_size_signal();
    let outcome = match Cli::action() {
        Action::View(args) => view::view(&args),
        #[cfg(feature = "view")]
        Action::Edit(args) => view::edit(&args),
        #[cfg(not(feature = "view"))]
        Action::Edit(_) => Err(CliError::BuiltWithoutView),
        Action::Run(args) => run::run(&args),
        #[cfg(feature = "view")]
        Action::Record(args) => record::record(&args),
        #[cfg(not(feature = "view"))]
        Action::Record { .. } => Err(CliError::BuiltWithoutView),
        Action::Sweep(args) => sweep::sweep(&args),
        Action::Merge(args) => sweep::merge(&args),
        Action::Capacity(args) => capacity::capacity(&args),
        Action::Optimise(args) => optimise::optimise(&args),
        Action::Lesson(args) => lesson::lesson(&args),
        Action::Challenge(args) => challenge::challenge(&args),
        Action::Check(args) => check::check(&args),
        Action::Import(args) => import::import(&args),
        Action::Scenes { json } => scenes::list(json),
        Action::Completions { shell } => completions::completions(shell),
        Action::Verify(args) => verify::verify(&args),
        Action::Bench(args) => bench::bench(&args),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if error.is_worth_printing() {
        print_stderr(&error);
    }
    error.exit_code()
}
