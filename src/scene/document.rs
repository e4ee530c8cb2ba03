//! A scene together with where each part of it came from.

use std::path::{Path, PathBuf};

use super::diagnostic::MOST_SHOWN;
use super::{Diagnostic, Excerpt, FieldPath, InputError, Problem, Scene, Source, outline};

/// Where the fields below some address were written.
#[derive(Clone, Debug)]
pub(crate) enum FieldOrigin {
    /// RON text, whose structure follows the fields'.
    Ron(Source),
    /// One place for them all: a line of another program's file, or a flag.
    Line(Excerpt),
}

#[derive(Clone, Debug)]
struct Provenance {
    path: FieldPath,
    origin: FieldOrigin,
}

/// A scene that remembers its files and flags, so that a problem can be shown where it was written.
#[derive(Clone, Debug)]
pub struct Document {
    /// The scene, with included files read in.
    pub scene: Scene,
    /// What was skipped or guessed while reading.
    pub warnings: Vec<Diagnostic>,
    /// The text of the replay that held the scene, if one did.
    pub(crate) replay: Option<Source>,
    /// Later entries overrule earlier ones.
    provenance: Vec<Provenance>,
    files: Vec<PathBuf>,
}

impl From<Scene> for Document {
    fn from(scene: Scene) -> Self {
        Self { scene, warnings: Vec::new(), replay: None, provenance: Vec::new(), files: Vec::new() }
    }
}

impl Document {
    /// Every file that was read for it: the scene's own first, then includes and the pictures of plans.
    pub(crate) fn files(&self) -> &[PathBuf] {
        &self.files
    }

    pub(crate) fn record_file(&mut self, file: &Path) {
        if !self.files.iter().any(|known| known == file) {
            self.files.push(file.to_owned());
        }
    }

    /// The scene file that it was read from, if it was read from one.
    pub(crate) fn source(&self) -> Option<&Source> {
        match self.provenance.first().filter(|first| first.path.is_root() && self.replay.is_none())? {
            Provenance { origin: FieldOrigin::Ron(source), .. } => Some(source),
            Provenance { origin: FieldOrigin::Line(_), .. } => None,
        }
    }

    /// The problem with the file and line that caused it.
    pub fn locate(&self, problem: Problem) -> Diagnostic {
        let place = self.provenance.iter().rev().find_map(|Provenance { path, origin }| {
            let below = problem.path.0.strip_prefix(path.0.as_slice())?;
            Some(match origin {
                FieldOrigin::Ron(source) => source.place(outline::locate(&source.text, below)),
                FieldOrigin::Line(place) => place.clone(),
            })
        });
        Diagnostic { problem, place }
    }

    /// The error with the file and line of each problem that it shows.
    pub(crate) fn locate_all(&self, error: InputError) -> InputError {
        // Each takes a pass over the text, and only the first are shown.
        let mut diagnostics = error.diagnostics;
        diagnostics.iter_mut().take(MOST_SHOWN).for_each(|found| *found = self.locate(found.problem.clone()));
        InputError { diagnostics }
    }

    pub(crate) fn name_after(&mut self, file: &Path) {
        self.scene.name = file.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
    }

    pub(crate) fn record_origin(&mut self, path: FieldPath, origin: FieldOrigin) {
        self.provenance.push(Provenance { path, origin });
    }
}
