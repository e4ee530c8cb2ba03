//! One command at a time writes into a folder.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{WriteError, create_folder};

/// A command that is killed leaves it behind, so it is marked like its unfinished files.
const FILE_NAME: &str = ".muster-lock.partial";

/// Holds a folder until it is dropped or the program ends, however it ends.
pub(crate) struct FolderLock {
    file: File,
    path: PathBuf,
}

impl FolderLock {
    /// Makes the folder if need be. `None` if another holds it.
    pub fn take(folder: &Path) -> Result<Option<Self>, WriteError> {
        create_folder(folder)?;
        let path = folder.join(FILE_NAME);
        let file = File::options().write(true).create(true).truncate(false).open(&path);
        let file = file.map_err(WriteError::at(folder))?;
        // Some clusters' file systems have no locks, which is no reason not to work there.
        let is_held = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        let is_released = file.metadata().is_ok_and(|file| file.len() > 0);
        Ok((!is_held && !is_released).then(|| Self { file, path }))
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        // Another may have opened the file just now. The mark tells it that a lock on this file holds nothing.
        if fs::remove_file(&self.path).is_ok() {
            self.file.write_all(b"spent").ok();
        }
    }
}
