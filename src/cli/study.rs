//! What the commands for studies share.

use std::path::Path;

use super::args::Machine;
use super::tell;
use crate::export::shell_command;
use crate::scene::Document;
use crate::study::Runner;

pub(super) fn runner(machine: &Machine) -> Runner {
    Runner::new(machine.simd, || false)
}

/// The command that was given, as a shell would need it typed again.
pub(super) fn typed_command() -> String {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    shell_command(std::iter::once("muster".to_owned()).chain(words))
}

pub(super) fn warn(warnings: impl IntoIterator<Item = String>) {
    warnings.into_iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}

pub(super) fn warn_of_a_replay(_document: &Document) {}

pub(super) fn point_to_report(folder: &Path) {
    tell(format_args!("\nThe report is {}", folder.join("report.html").display()));
}
