//! A journal's lines, each with its checksum.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom};

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

/// Where an entry starts in its journal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offset(pub(super) u64);

pub(super) fn line_of(value: &impl Serialize) -> String {
    let text = ron::to_string(value).expect("a journal holds only what RON can write");
    format!("{:016x} {text}\n", xxh3_64(text.as_bytes()))
}

pub(super) struct JournalLine {
    pub offset: Offset,
    /// With the line break, if it has one.
    pub bytes: Vec<u8>,
}

impl JournalLine {
    pub fn is_ended(&self) -> bool {
        self.bytes.ends_with(b"\n")
    }

    /// Without what an editor, or a copy to another system, may have put around it.
    pub fn text(&self) -> Option<&str> {
        Some(std::str::from_utf8(&self.bytes).ok()?.trim_start_matches('\u{FEFF}').trim())
    }

    /// The RON, if the checksum holds.
    pub fn value(&self) -> Option<&str> {
        let (checksum, value) = self.text()?.split_once(' ')?;
        (u64::from_str_radix(checksum, 16) == Ok(xxh3_64(value.as_bytes()))).then_some(value)
    }
}

pub(super) struct JournalLines<'a> {
    reader: BufReader<&'a File>,
    pub next_offset: Offset,
}

impl<'a> JournalLines<'a> {
    pub fn at(mut file: &'a File, offset: Offset) -> io::Result<Self> {
        file.seek(SeekFrom::Start(offset.0))?;
        Ok(Self { reader: BufReader::new(file), next_offset: offset })
    }
}

impl Iterator for JournalLines<'_> {
    type Item = io::Result<JournalLine>;

    fn next(&mut self) -> Option<Self::Item> {
        let (offset, mut bytes) = (self.next_offset, Vec::new());
        let read = self.reader.read_until(b'\n', &mut bytes);
        self.next_offset.0 += bytes.len() as u64;
        read.map(|length| (length > 0).then_some(JournalLine { offset, bytes })).transpose()
    }
}
