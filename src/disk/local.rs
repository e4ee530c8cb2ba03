//! The files of this machine.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use super::{PartialFile, WriteError};

pub(crate) use std::fs::{canonicalize as canonical, read};
pub(crate) use std::path::absolute;

/// In bytes. It is an error if the path leads to anything but a plain file.
pub(crate) fn size(path: &Path) -> io::Result<u64> {
    let metadata = fs::metadata(path)?;
    if metadata.is_file() { Ok(metadata.len()) } else { Err(io::Error::other("it is not a file")) }
}

pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

/// Empty if it is no file that can be read.
pub(crate) fn first_bytes(path: &Path, count: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    size(path).and_then(|_| File::open(path)?.take(count as u64).read_to_end(&mut bytes)).ok();
    bytes
}

pub(crate) fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}

/// Where Muster keeps what the user has not saved by name.
pub(crate) fn state_folder() -> io::Result<PathBuf> {
    let home = etcetera::choose_base_strategy().map_err(io::Error::other)?;
    Ok(home.state_dir().unwrap_or_else(|| home.data_dir()).join("muster"))
}

/// Makes the folder, and those above it.
pub(crate) fn create_folder(folder: &Path) -> Result<(), WriteError> {
    fs::create_dir_all(folder).map_err(WriteError::at(folder))
}

pub(crate) fn write_whole(
    path: &Path,
    content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<(), WriteError> {
    let mut file = PartialFile::create(path)?;
    file.write(content)?;
    file.finish()
}
