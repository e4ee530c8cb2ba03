//! The text that a scene was read from, and places in it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::{FieldPath, InputError, outline};

const MOST_TEXT_BYTES: u64 = 256 << 20;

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

    /// Reads a text file in any of the encodings that editors save.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::decoded(path, &Self::read_bytes(path)?)
    }

    pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
        let unreadable = |cause: &dyn std::fmt::Display| unreadable(path, cause);
        let metadata = std::fs::metadata(path).map_err(|error| unreadable(&error))?;
        if !metadata.is_file() {
            return Err(unreadable(&"it is not a file"));
        }
        if metadata.len() > MOST_TEXT_BYTES {
            return Err(unreadable(&format_args!("it is over the limit of {} MB", MOST_TEXT_BYTES >> 20)));
        }
        std::fs::read(path).map_err(|error| unreadable(&error))
    }

    pub fn decoded(path: &Path, bytes: &[u8]) -> Result<Self, InputError> {
        let text = decode(bytes);
        if text.contains('\0') {
            return Err(unreadable(path, &"it is not a text file"));
        }
        Ok(Self::new(&path.display().to_string(), &text.replace("\r\n", "\n").replace('\r', "\n")))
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

fn unreadable(path: &Path, cause: &dyn std::fmt::Display) -> InputError {
    InputError::plain(format!("cannot read {}: {cause}", path.display()))
}

pub(super) fn decode(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    let unmarked = match bytes {
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    // A byte-order mark overrules the guess.
    unmarked.decode(bytes).0
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let utf16: Vec<u8> = "Café".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let marked_utf16 = [&[0xFF, 0xFE], utf16.as_slice()].concat();
        for bytes in ["Café".as_bytes(), "\u{FEFF}Café".as_bytes(), b"Caf\xE9", &utf16, &marked_utf16] {
            assert_eq!(decode(bytes), "Café");
        }
    }
}
