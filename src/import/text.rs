//! Reads text files as editors save them.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::disk::{self, decode};
use crate::scene::{Document, FileSystem, InputError, SceneFile, Source};

const MOST_TEXT_BYTES: u64 = 256 << 20;

/// The files of this machine, or of the page.
pub(crate) struct LocalFiles;

impl LocalFiles {
    /// A scene's file among them.
    pub fn at(path: &Path) -> SceneFile<'_> {
        SceneFile { path, system: &Self }
    }
}

impl FileSystem for LocalFiles {
    fn read(&self, file: &Path) -> Result<Source, InputError> {
        read_source(file)
    }

    fn holds(&self, file: &Path) -> bool {
        disk::is_file(file)
    }

    fn absolute(&self, file: &Path) -> Option<PathBuf> {
        disk::absolute(file).ok()
    }

    fn canonical(&self, file: &Path) -> Option<PathBuf> {
        disk::canonical(file).ok()
    }
}

/// Reads a RON scene file and the files that it includes, or the scene of a replay.
pub(crate) fn read_document(file: &Path) -> Result<Document, InputError> {
    Document::from_source(&read_source(file)?, Some(LocalFiles::at(file)))
}

pub(crate) fn read_source(file: &Path) -> Result<Source, InputError> {
    source_of(file, &read_bytes(file)?)
}

pub(crate) fn read_bytes(file: &Path) -> Result<Vec<u8>, InputError> {
    disk::read_at_most(file, MOST_TEXT_BYTES).map_err(|error| unreadable(file, error))
}

/// The text of a file that holds these bytes, with `\n` for every line ending.
pub(crate) fn source_of(file: &Path, bytes: &[u8]) -> Result<Source, InputError> {
    let text = decode(bytes);
    if text.contains('\0') {
        return Err(unreadable(file, "it is not a text file, or is UTF-16 with no byte-order mark; save it as UTF-8"));
    }
    Ok(Source::new(&file.display().to_string(), &text.replace("\r\n", "\n").replace('\r', "\n")))
}

fn unreadable(file: &Path, cause: impl Display) -> InputError {
    InputError::plain(format!("cannot read {}: {cause}", file.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        for text in ["Café", "Größe: 12 m², 20 °C", "Außenwände", "“Salón” – 5 €", "Dør på sørsiden", "Saída nº 2"]
        {
            let (marked, western) = (format!("\u{FEFF}{text}"), encoding_rs::WINDOWS_1252.encode(text).0);
            let [little, big] = [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(&marked, order));
            for bytes in [text.as_bytes(), marked.as_bytes(), &western, &little, &big] {
                assert_eq!(decode(bytes), text);
            }
        }
    }

    #[test]
    fn utf16_with_no_byte_order_mark_is_refused() {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let error = source_of("hall.ron".as_ref(), &utf16("Café", order)).unwrap_err().to_string();
            assert!(error.contains("hall.ron") && error.contains("byte-order mark"), "{error}");
        }
    }
}
