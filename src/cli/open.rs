//! From a scene's name and the flags to a site that is ready to run.

use std::path::Path;

use super::args::Settings;
use super::{Failure, tell, warn};
use crate::lesson::open_scene;
use crate::scene::{Document, Override};
pub(super) use crate::sim::Opened;
use crate::sim::Simulation;

impl Opened {
    /// Warns once, in the step that shows the run to differ from the replay's. Call it after each step.
    pub(super) fn discrepancy_watch(&self) -> impl FnMut(&Simulation) {
        let mut original = self.original();
        move |simulation| {
            if let Some(replay) = original.take_if(|replay| replay.fingerprint.is_contradicted_by(simulation)) {
                warn([replay.discrepancy()]);
            }
        }
    }
}

/// Starts the threads, reads the scene, applies the flags and prints the warnings.
pub(super) fn open(scene: &Path, settings: &Settings) -> Result<Opened, Failure> {
    prepare(&read(scene, settings)?)
}

/// The first half of [`open`], for those who go on to change the scene.
pub(super) fn read(scene: &Path, settings: &Settings) -> Result<Document, Failure> {
    settings.machine.start_threads()?;
    read_changed(scene, settings, &[])
}

/// For a second scene, when the threads are running. The changes come after the flags.
pub(super) fn read_changed(scene: &Path, settings: &Settings, changes: &[Override]) -> Result<Document, Failure> {
    changed(open_scene(scene)?, settings, changes)
}

/// Applies the flags and then the changes, and prints the warnings.
pub(super) fn changed(mut document: Document, settings: &Settings, changes: &[Override]) -> Result<Document, Failure> {
    for change in flags_as_overrides(settings).chain(changes.iter().cloned()) {
        document.set(&change)?;
    }
    document.warnings.iter().for_each(tell);
    Ok(document)
}

/// The second half of [`open`].
pub(super) fn prepare(document: &Document) -> Result<Opened, Failure> {
    let opened = Opened::of(document)?;
    opened.warnings.iter().for_each(tell);
    Ok(opened)
}

pub(super) fn flags_as_overrides(settings: &Settings) -> impl Iterator<Item = Override> {
    let flag = |name: &str, value: String, typed: &str| Override::new(name, value).spelled(format!("--{name} {typed}"));
    let number = |name: &str, value: String| flag(name, value.clone(), &value);
    let named = [
        settings.seed.map(|seed| number("seed", seed.to_string())),
        settings.model.map(|model| flag("model", format!("{model:?}"), model.flag_name())),
        settings.duration.map(|duration| number("duration", format!("{duration:?}"))),
        settings.people.map(|people| number("people", people.to_string())),
    ];
    settings.set.iter().cloned().chain(named.into_iter().flatten())
}
