//! Results go to standard output, and all else to standard error.

use std::fmt::Display;
use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use super::CliError;

/// Prints a result. Unlike `println!`, this does not panic when the reader has gone.
pub(super) fn print(text: &str) -> Result<(), CliError> {
    writeln!(std::io::stdout(), "{text}").map_err(CliError::Output)
}

pub(super) fn print_json(value: &impl serde::Serialize) -> Result<(), CliError> {
    print(&serde_json::to_string_pretty(value).map_err(|error| CliError::Output(error.into()))?)
}

/// Prints a warning or an error. If that fails, there is nowhere left to say so.
pub(super) fn print_stderr(text: impl Display) {
    writeln!(std::io::stderr(), "{text}").ok();
}

pub(super) fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| print_stderr(format_args!("warning: {warning}")));
}

/// It clears itself when it is dropped.
pub(super) fn progress_bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length).with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
}

/// Lines up the rows, with the first column to the left and the others to the right.
pub(super) fn table<const COLUMNS: usize>(
    header: [&str; COLUMNS],
    rows: impl IntoIterator<Item = [String; COLUMNS]>,
) -> String {
    aligned(&std::iter::once(header.map(str::to_owned)).chain(rows).map(Vec::from).collect::<Vec<_>>())
}

/// The same for a header and rows that are all as long as it.
pub(super) fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(widths.iter().copied()).enumerate().map(|(column, (cell, width))| match column {
            0 => format!("{cell:<width$}"),
            _ => format!("  {cell:>width$}"),
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
