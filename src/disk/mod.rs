//! Files: the machine's, or in a browser those that the user has brought into the page.

mod text;
mod writing;

cfg_select! {
    all(feature = "view", target_family = "wasm") => {
        mod page;
        use page as system;
    }
    _ => {
        mod local;
        use local as system;
    }
}

use std::io::{self, Write};
use std::path::Path;

pub(crate) use system::{
    absolute, canonical, create_folder, exists, files_in, first_bytes, read, size, state_folder, write_whole,
};
pub(crate) use text::decode;
pub(crate) use writing::{FileSet, FolderLock, PartialFile, WriteError};

pub(crate) fn is_file(path: &Path) -> bool {
    size(path).is_ok()
}

pub(crate) fn read_at_most(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    if size(path)? > most_bytes {
        return Err(io::Error::other(format!("it is over the limit of {} MB", most_bytes >> 20)));
    }
    read(path)
}

pub(crate) fn write_json(path: &Path, value: &impl serde::Serialize) -> Result<(), WriteError> {
    write_whole(path, |out| as_json(out, value))
}

pub(crate) fn as_json(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}
