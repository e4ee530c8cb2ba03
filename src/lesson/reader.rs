//! What the files of lessons, drills and challenges have in common: words, a scene, and changes to it.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::Path;

use super::slider::Template;
use crate::disk;
use crate::import::{self, LocalFiles, read_source};
use crate::scene::{BundledScene, Diagnostic, Document, FieldPath, InputError, Problem, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileKind {
    Lesson,
    Drill,
    Challenge,
}

impl FileKind {
    /// By its first word.
    pub fn of(source: &Source) -> Option<Self> {
        let whole = source.place_of(&FieldPath::default());
        [Self::Lesson, Self::Drill, Self::Challenge]
            .into_iter()
            .find(|kind| whole.text().starts_with(&format!("{kind:?}")))
    }
}

fn scene(reader: &FileReader, file: Option<&Path>) -> Result<Document, InputError> {
    let path = FieldPath::of("scene");
    let place = reader.source.place_of(&path);
    let Ok(name) = ron::from_str::<String>(place.text()) else {
        if !place.text().contains('(') {
            return Err(reader.refusal(path, "expected a name in double quotes, or `Scene(...)`"));
        }
        return Document::from_source(&place.alone(), file.map(LocalFiles::at));
    };
    let beside = file.map(|file| file.with_file_name(name.replace('\\', "/")));
    if let Some(bundled) =
        BundledScene::find(&name).filter(|_| !beside.as_ref().is_some_and(|file| disk::is_file(file)))
    {
        return bundled.document();
    }
    let scene_file = beside.unwrap_or_else(|| name.clone().into());
    if let Some(kind) = read_source(&scene_file).ok().and_then(|source| FileKind::of(&source)) {
        let kind = format!("{kind:?}").to_lowercase();
        return Err(reader.refusal(path, format!("`{name}` is a {kind}, not a scene")));
    }
    let here = |diagnostic: Diagnostic| match diagnostic.place {
        Some(_) => diagnostic,
        None => Diagnostic::at(place.clone(), diagnostic.problem),
    };
    import::open(&scene_file).map_err(|error| error.map(here))
}

/// The file's line breaks and indentation are its own; only a blank line ends a paragraph.
pub(super) fn paragraphs(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let written = lines.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty());
    written.map(|lines| one_line(&lines.join(" "))).collect::<Vec<_>>().join("\n\n")
}

pub(super) struct FileReader<'a> {
    pub source: &'a Source,
}

impl FileReader<'_> {
    pub fn refusal(&self, path: FieldPath, message: impl Into<String>) -> InputError {
        self.located(Problem::error(path, message))
    }

    pub fn located(&self, problem: Problem) -> InputError {
        Diagnostic::at(self.source.place_of(&problem.path), problem).into()
    }

    pub fn label(&self, path: FieldPath, text: &str) -> Result<String, InputError> {
        Some(one_line(text)).filter(|label| !label.is_empty()).ok_or_else(|| self.refusal(path, "it must not be empty"))
    }

    pub fn expect_within<T: PartialOrd + Display>(
        &self,
        field: &'static str,
        value: T,
        range: RangeInclusive<T>,
    ) -> Result<(), InputError> {
        let refusal = || {
            self.refusal(FieldPath::of(field), format!("expected a number from {} to {}", range.start(), range.end()))
        };
        range.contains(&value).then_some(()).ok_or_else(refusal)
    }

    /// The file's `scene`, with the changes of its `set` and under its title.
    pub fn document(&self, file: Option<&Path>, title: &str, set: &[String]) -> Result<Document, InputError> {
        let mut document = scene(self, file)?;
        file.iter().for_each(|file| document.record_file(file));
        title.clone_into(&mut document.scene.name);
        // A replay's commands were given to another run.
        document.replay = None;
        for template in self.templates(&FieldPath::default(), set)? {
            template.as_written().apply(&mut document)?;
        }
        Ok(document)
    }

    /// The overrides in the field `set` of the value at `owner`.
    pub fn templates(&self, owner: &FieldPath, set: &[String]) -> Result<Vec<Template>, InputError> {
        let template = |(at, text): (FieldPath, &String)| match text.split_once('=') {
            Some((path, value)) => {
                Ok(Template { path: path.into(), value: value.into(), place: self.source.place_of(&at) })
            }
            None => Err(self.refusal(at, "expected PATH=VALUE, such as \"routing=Nearest\"")),
        };
        owner.items("set", set).map(template).collect()
    }
}

pub(super) fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_control() || letter == ' ').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
