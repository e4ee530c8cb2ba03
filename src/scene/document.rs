//! A scene together with where each part of it came from.

use std::path::Path;

use super::includes::Includes;
use super::{Diagnostic, Excerpt, FieldPath, InputError, Problem, Scene, Source, outline, parse};

/// Where the fields below some address were written.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// RON text, whose structure follows the fields'.
    Ron(Source),
    /// One place for them all: a line of another program's file, or a flag.
    Line(Excerpt),
}

#[derive(Clone, Debug)]
struct Provenance {
    path: FieldPath,
    origin: Origin,
}

/// A scene that remembers its files and flags, so that a problem can be shown where it was written.
#[derive(Clone, Debug)]
pub struct Document {
    /// The scene, with included files read in.
    pub scene: Scene,
    /// What was skipped or guessed while reading.
    pub warnings: Vec<Diagnostic>,
    /// Later entries overrule earlier ones.
    provenance: Vec<Provenance>,
}

impl From<Scene> for Document {
    fn from(scene: Scene) -> Self {
        Self { scene, warnings: Vec::new(), provenance: Vec::new() }
    }
}

impl Document {
    /// Reads a RON scene file and the files that it includes.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::from_source(&Source::read(path)?, Some(path))
    }

    /// Reads a scene from RON text. `name` stands for the file in messages.
    pub fn from_ron(name: &str, text: &str) -> Result<Self, InputError> {
        Self::from_source(&Source::new(name, text), None)
    }

    fn from_source(source: &Source, file: Option<&Path>) -> Result<Self, InputError> {
        let scene: Scene = parse::parse(source).map_err(|error| later_version(source).unwrap_or(*error))?;
        let mut document = Self::from(scene);
        document.record_origin(FieldPath::default(), Origin::Ron(source.clone()));
        Includes::resolve(&mut document, file)?;
        if let Some(file) = file.filter(|_| document.scene.name.is_empty()) {
            document.name_after(file);
        }
        Ok(document)
    }

    /// The problem with the file and line that caused it.
    pub fn locate(&self, problem: Problem) -> Diagnostic {
        let place = self.provenance.iter().rev().find_map(|Provenance { path, origin }| {
            let below = problem.path.0.strip_prefix(path.0.as_slice())?;
            Some(match origin {
                Origin::Ron(source) => source.place(outline::locate(&source.text, below)),
                Origin::Line(place) => place.clone(),
            })
        });
        Diagnostic { problem, place }
    }

    /// The error with the file and line of each of its problems.
    pub fn locate_all(&self, error: InputError) -> InputError {
        InputError { diagnostics: error.diagnostics.into_iter().map(|found| self.locate(found.problem)).collect() }
    }

    pub(crate) fn name_after(&mut self, file: &Path) {
        self.scene.name = file.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
    }

    pub(crate) fn record_origin(&mut self, path: FieldPath, origin: Origin) {
        self.provenance.push(Provenance { path, origin });
    }
}

/// A file from a later release may fail on any new field; its version is the real cause.
fn later_version(source: &Source) -> Option<Diagnostic> {
    let path = FieldPath::of("version");
    let span = outline::locate(&source.text, &path.0);
    let version: u32 = source.text[span.clone()].parse().ok()?;
    Some(Diagnostic::at(source.place(span), super::validate::version_problem(version)?))
}
