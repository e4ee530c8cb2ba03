//! Picture plans: a `.conf` file, and the pictures of a ship's deck or of several storeys that it names.

mod deck;
mod lines;
mod reader;
mod storeys;

use std::path::Path;

use crate::scene::{Document, InputError};
use reader::ConfReader;

const IGNORED_KEYS: [&str; 5] = ["dt", "f_max", "save_frames", "save_step", "frame_basename"];

pub(super) fn read(file: &Path) -> Result<Document, InputError> {
    let mut reader = ConfReader::open(file)?;
    if reader.conf.text("floor_count").is_some() {
        reader.read_storeys()?
    } else {
        reader.read_deck()?
    }
    let ConfReader { mut conf, mut document, .. } = reader;
    document.warnings.extend(conf.unused_key_warnings(&IGNORED_KEYS));
    Ok(document)
}
