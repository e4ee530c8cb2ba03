//! From a scene's name and the flags to a site that is ready to run.

use std::path::Path;

use super::args::SceneArgs;
use super::{CliError, print_stderr, warn};
use crate::import;
use crate::lesson::open_scene;
use crate::scene::{Diagnostic, Document, Override};
use crate::sim::{Experiment, Simd, Simulation, Site};

pub(super) use crate::sim::Opened;

impl Opened {
    /// Warns once, in the step that shows the run to differ from the replay's. Call it after each step.
    pub(super) fn divergence_check(&self) -> impl FnMut(&Simulation) {
        let mut original = self.original();
        move |simulation| {
            if let Some(replay) = original.take_if(|replay| replay.fingerprint.is_contradicted_by(simulation)) {
                warn([replay.discrepancy()]);
            }
        }
    }
}

/// Reads the scene, applies the flags and prints the warnings.
pub(super) fn read(scene: &Path, overrides: &[Override]) -> Result<Document, CliError> {
    apply(open_scene(scene)?, overrides)
}

/// Applies the flags and prints the warnings.
pub(super) fn apply(mut document: Document, overrides: &[Override]) -> Result<Document, CliError> {
    overrides.iter().try_for_each(|change| document.set(change))?;
    document.warnings.iter().for_each(print_stderr);
    Ok(document)
}

/// Builds the site and prints its warnings.
pub(super) fn prepare(document: &Document) -> Result<Opened, CliError> {
    let opened = Opened::of(document)?;
    opened.warnings.iter().for_each(print_stderr);
    Ok(opened)
}

/// Reads the tracks and the scene or guesses one, applies the flags and prints the warnings.
pub(super) fn open_experiment(
    tracks: &Path,
    scene: Option<&Path>,
    settings: &SceneArgs,
    simd: Simd,
) -> Result<Experiment, CliError> {
    let tracks = import::read_tracks(tracks)?;
    tracks.warnings.iter().for_each(print_stderr);
    let document = apply(scene.map_or_else(|| tracks.guess_scene(), open_scene)?, &settings.overrides())?;
    let site = Site::of(&document)?;
    let mut experiment = Experiment::on_site(&tracks, &site)?;
    experiment.warnings.iter().for_each(|problem| print_stderr(Diagnostic::from(problem.clone())));
    experiment.modelled = experiment.modelled.with_simd(simd);
    Ok(experiment)
}
