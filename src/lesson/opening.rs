//! Opens a name that may stand for a lesson, bundled or not, or for a scene.

use std::path::Path;

use super::game::{self, Game};
use super::reader::FileKind;
use super::{Lesson, file};
use crate::disk;
use crate::import::{self, read_source};
use crate::scene::{self, Document, InputError, Source, suggestion};

pub(crate) enum Content {
    Lesson(Box<Lesson>),
    Game(Box<Game>),
    Scene(Box<Document>),
}

/// A lesson, a drill or a challenge, or else whatever [`import::open`] makes of it.
pub(crate) fn open(name: &Path) -> Result<Content, InputError> {
    if let Some(game) = Game::open(name) {
        return Ok(Content::Game(Box::new(game?)));
    }
    Ok(match Lesson::open(name) {
        Some(lesson) => Content::Lesson(Box::new(lesson?)),
        None => Content::Scene(Box::new(import::open(name).map_err(|error| suggesting_lessons(name, error))?)),
    })
}

/// A lesson stands for its scene with the sliders at their start.
pub(crate) fn open_scene(name: &Path) -> Result<Document, InputError> {
    match open(name)? {
        Content::Lesson(lesson) => lesson.document(&lesson.start()),
        Content::Game(game) => Ok(game.document),
        Content::Scene(document) => Ok(*document),
    }
}

impl Lesson {
    /// Reads a lesson's file, or else the bundled lesson of that name. `None` if it is neither.
    pub fn open(name: &Path) -> Option<Result<Self, InputError>> {
        if !disk::is_file(name) {
            return BundledLesson::find(name.to_str()?).map(BundledLesson::lesson);
        }
        let source = ron_source(name).filter(|source| FileKind::of(source) == Some(FileKind::Lesson))?;
        Some(file::read(&source, Some(name)))
    }
}

impl Game {
    /// Reads a drill's or a challenge's file, or else the bundled one of that name. `None` if it is neither.
    pub fn open(name: &Path) -> Option<Result<Self, InputError>> {
        if !disk::is_file(name) {
            return game::BUNDLED.iter().find(|bundled| name == Path::new(bundled.name)).map(|bundled| bundled.game());
        }
        let source = ron_source(name)?;
        FileKind::of(&source).filter(|&kind| kind != FileKind::Lesson).map(|_| Self::read(&source, Some(name)))
    }
}

fn ron_source(file: &Path) -> Option<Source> {
    import::has_extension(file, &["ron"]).then(|| read_source(file).ok()).flatten()
}

/// A name that stands for nothing may be a lesson's, misspelt.
fn suggesting_lessons(name: &Path, mut error: InputError) -> InputError {
    if name.extension().is_none() && !disk::exists(name) {
        let names = scene::BUNDLED.iter().map(|scene| scene.name).chain(BUNDLED.iter().map(|lesson| lesson.name));
        let names = names.chain(game::BUNDLED.iter().map(|game| game.name));
        let help = suggestion(&name.to_string_lossy(), names);
        error.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.problem.help = Some(help.clone()));
    }
    error
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BundledLesson {
    /// What stands for it on the command line.
    pub name: &'static str,
    /// Its RON text.
    pub text: &'static str,
}

macro_rules! bundle {
    ($($name:literal),*) => {
        &[$(BundledLesson { name: $name, text: include_str!(concat!("../../scenes/lessons/", $name, ".ron")) }),*]
    };
}

/// In an order in which they can be taught.
pub(crate) const BUNDLED: &[BundledLesson] = bundle!(
    "arching",
    "faster-is-slower",
    "column",
    "lanes",
    "fundamental-diagram",
    "herding",
    "lifeboats",
    "forgotten-news",
    "few-or-many",
    "heel",
    "lifts",
    "quickest-exit",
    "inner-doors",
    "familiarity",
    "contested-cell",
    "fire",
    "shut-the-door",
    "five-models"
);

impl BundledLesson {
    pub fn find(name: &str) -> Option<Self> {
        BUNDLED.iter().copied().find(|bundled| bundled.name == name)
    }

    pub fn lesson(self) -> Result<Lesson, InputError> {
        file::read(&Source::new(self.name, self.text), None)
    }
}
