//! What the commands for studies share.

use std::path::Path;

use super::args::Machine;
use super::{interrupt, tell};
use crate::export::shell_command;
use crate::scene::Document;
use crate::study::Runner;

/// From now on Ctrl-C stops the study between two steps.
pub(super) fn runner(machine: &Machine) -> Runner {
    interrupt::catch();
    Runner::new(machine.simd, interrupt::is_interrupted)
}

/// The command that was given, as a shell would need it typed again.
pub(super) fn typed_command() -> String {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    shell_command(std::iter::once("muster".to_owned()).chain(words))
}

pub(super) fn warn(warnings: impl IntoIterator<Item = String>) {
    warnings.into_iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}

pub(super) fn warn_of_a_replay(document: &Document) {
    if let Some(replay) = &document.replay {
        warn([format!("{} is a replay; a study takes its scene and leaves out its commands", replay.name)]);
    }
}

pub(super) fn point_to_report(folder: &Path) {
    tell(format_args!("\nThe report is {}", folder.join("report.html").display()));
}
