//! Results go to standard output, and all else to standard error.

use std::fmt::Display;
use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;

/// Prints a result. Unlike `println!`, this does not panic when the reader has gone.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    writeln!(std::io::stdout(), "{text}").map_err(Failure::Output)
}

pub(super) fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(&serde_json::to_string_pretty(value).map_err(|error| Failure::Output(error.into()))?)
}

/// Prints a warning or an error. If that fails, there is nowhere left to say so.
pub(super) fn tell(text: impl Display) {
    writeln!(std::io::stderr(), "{text}").ok();
}

pub(super) fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}

/// It clears itself when it is dropped.
pub(super) fn progress_bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length).with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
}
