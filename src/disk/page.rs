//! The files of a page in a browser. What is written is downloaded, but the state folder is the browser's storage.

use std::io;
use std::path::{Component, Path, PathBuf};

use super::WriteError;
use crate::browser;

/// No file that is brought in has a colon in its folder's name.
const STATE_FOLDER: &str = "muster:";

/// All paths start at the page, which has no name.
pub(crate) fn absolute(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for part in path.as_ref().components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => _ = plain.pop(),
            _ => {}
        }
    }
    Ok(plain)
}

pub(crate) fn canonical(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    size(path.as_ref()).and(absolute(path))
}

fn key(path: &Path) -> String {
    absolute(path).unwrap_or_default().to_string_lossy().into_owned()
}

fn is_state(path: &Path) -> bool {
    path.starts_with(STATE_FOLDER)
}

fn not_found() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "the page does not have it; drop it together with the file that names it")
}

pub(crate) fn read(path: impl AsRef<Path>) -> io::Result<Vec<u8>> {
    let (path, key) = (path.as_ref(), key(path.as_ref()));
    let bytes = if is_state(path) { browser::read_stored(&key).map(Vec::from) } else { browser::read_file(&key) };
    bytes.ok_or_else(not_found)
}

pub(crate) fn size(path: &Path) -> io::Result<u64> {
    if is_state(path) {
        return read(path).map(|bytes| bytes.len() as u64);
    }
    browser::file_size(&key(path)).map(|bytes| bytes as u64).ok_or_else(not_found)
}

pub(crate) fn exists(path: &Path) -> bool {
    size(path).is_ok()
}

pub(crate) fn first_bytes(path: &Path, count: usize) -> Vec<u8> {
    read(path).map(|bytes| bytes[..count.min(bytes.len())].to_vec()).unwrap_or_default()
}

pub(crate) fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let (keys, folder) = (if is_state(folder) { browser::stored_keys() } else { browser::file_paths() }, key(folder));
    keys.into_iter().map(PathBuf::from).filter(move |file| file.parent() == Some(folder.as_ref()))
}

pub(crate) fn state_folder() -> io::Result<PathBuf> {
    Ok(STATE_FOLDER.into())
}

pub(crate) fn create_folder(_: &Path) -> Result<(), WriteError> {
    Ok(())
}

pub(crate) fn write_whole(path: &Path, content: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<(), WriteError> {
    let mut bytes = Vec::new();
    content(&mut bytes).map_err(WriteError::at(path))?;
    if !is_state(path) {
        browser::download(&key(path), &bytes);
        return Ok(());
    }
    let stored = browser::store(&key(path), &String::from_utf8_lossy(&bytes));
    stored.map_err(|error| WriteError::at(path)(io::Error::other(String::from(error.message()))))
}
