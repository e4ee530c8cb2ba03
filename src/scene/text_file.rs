//! Reads text files as editors save them.

use std::path::Path;

use super::{InputError, Source};

const MOST_TEXT_BYTES: u64 = 256 << 20;

impl Source {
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
