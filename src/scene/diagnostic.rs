//! The text that a scene was read from, and problems shown at their places in it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{FieldPath, Problem, syntax};

/// A file's name and text.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: Arc<str>,
    pub text: Arc<str>,
}

/// A stretch of a source, in bytes.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub source: Source,
    pub span: Range<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    pub fn place(&self, span: Range<usize>) -> Excerpt {
        Excerpt { source: self.clone(), span }
    }

    /// Where a field stands in RON text. If it is not written out, the nearest value around it.
    pub fn place_of(&self, path: &FieldPath) -> Excerpt {
        self.place(syntax::locate(&self.text, &path.0))
    }

    pub fn whole(&self) -> Excerpt {
        self.place(0..self.text.len())
    }
}

impl Excerpt {
    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    /// A source of this alone. All before it is blanked, so that lines keep their numbers.
    pub fn alone(&self) -> Source {
        let before = self.source.text[..self.span.start].chars().map(|c| if c == '\n' { c } else { ' ' });
        Source::new(&self.source.name, &(before.collect::<String>() + self.text()))
    }
}

pub(super) const MOST_SHOWN: usize = 10;

/// A problem, shown with its file and line where they are known.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// What is wrong.
    pub problem: Problem,
    pub(crate) place: Option<Excerpt>,
}

impl Diagnostic {
    pub(crate) fn at(place: Excerpt, problem: Problem) -> Self {
        Self { problem, place: Some(place) }
    }
}

impl From<Problem> for Diagnostic {
    fn from(problem: Problem) -> Self {
        Self { problem, place: None }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.problem.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(self.problem.to_string()));
        if let Some(Excerpt { source, span }) = &self.place {
            // A value can run to hundreds of lines; its first is enough to find it.
            let first_line = source.text[span.clone()].lines().next().unwrap_or_default();
            let mark = AnnotationKind::Primary.span(span.start..span.start + first_line.len());
            group = group.element(Snippet::source(&*source.text).path(&*source.name).annotation(mark));
        }
        if let Some(help) = &self.problem.help {
            // Unlike a title or a source line, the renderer passes a message on as it is.
            group = group.element(Level::HELP.message(help.replace(char::is_control, " ")));
        }
        f.write_str(&Renderer::plain().render(&[group]))
    }
}

/// The reasons why a scene cannot run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputError {
    /// At least one of these is an error.
    pub diagnostics: Vec<Diagnostic>,
}

impl InputError {
    pub(crate) fn plain(message: impl Into<String>) -> Self {
        Problem::error(FieldPath::default(), message).into()
    }

    pub(crate) fn refusal(message: impl Into<String>, help: impl Into<String>) -> Self {
        Problem::error(FieldPath::default(), message).with_help(help).into()
    }

    /// The names of the sources in which it has found something.
    pub(crate) fn source_names(&self) -> impl Iterator<Item = &str> {
        self.diagnostics.iter().filter_map(|found| Some(&*found.place.as_ref()?.source.name))
    }

    pub(crate) fn map(self, change: impl FnMut(Diagnostic) -> Diagnostic) -> Self {
        Self { diagnostics: self.diagnostics.into_iter().map(change).collect() }
    }
}

impl From<Diagnostic> for InputError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl From<Problem> for InputError {
    fn from(problem: Problem) -> Self {
        vec![problem].into()
    }
}

impl From<Vec<Problem>> for InputError {
    fn from(problems: Vec<Problem>) -> Self {
        Self { diagnostics: problems.into_iter().map(Diagnostic::from).collect() }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: Vec<String> = self.diagnostics.iter().take(MOST_SHOWN).map(ToString::to_string).collect();
        f.write_str(&shown.join("\n\n"))?;
        if self.diagnostics.len() > MOST_SHOWN {
            write!(f, "\n\nand {} more", self.diagnostics.len() - MOST_SHOWN)?;
        }
        Ok(())
    }
}

impl std::error::Error for InputError {}
