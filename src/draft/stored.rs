//! A draft's file, as it was last seen.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::import::{decode, read_bytes};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Stored {
    /// Absolute.
    pub path: PathBuf,
    /// Of its bytes. Times of change are too coarse, and move when nothing has changed.
    hash: u64,
    pub habits: Habits,
}

/// How a text editor has saved a file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Habits {
    has_byte_order_mark: bool,
    has_crlf: bool,
    /// It is in UTF-16, or in a code page such as Windows-1252.
    pub is_not_utf8: bool,
}

impl Stored {
    pub fn new(path: PathBuf, bytes: &[u8]) -> Self {
        let text = decode(bytes);
        let habits = Habits {
            has_byte_order_mark: bytes.starts_with(BYTE_ORDER_MARK.as_bytes()),
            has_crlf: 2 * text.matches("\r\n").count() > text.matches('\n').count(),
            is_not_utf8: !bytes.ends_with(text.as_bytes()),
        };
        Self { path, hash: xxh3_64(bytes), habits }
    }

    pub fn has_changed(&self) -> bool {
        self.path.exists() && !read_bytes(&self.path).is_ok_and(|bytes| xxh3_64(&bytes) == self.hash)
    }
}

impl Habits {
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mark = if self.has_byte_order_mark { BYTE_ORDER_MARK } else { "" };
        [mark, &text.replace('\n', if self.has_crlf { "\r\n" } else { "\n" })].concat().into_bytes()
    }
}
