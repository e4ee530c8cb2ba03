//! The text that a scene was read from, and places in it.

use std::ops::Range;
use std::sync::Arc;

use super::{FieldPath, outline};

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
        self.place(outline::locate(&self.text, &path.0))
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
