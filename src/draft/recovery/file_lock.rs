//! Beside each copy lies a file that its window keeps locked. The system lifts the lock when the window's process ends,
//! in whatever way.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The right to write one copy.
#[derive(Debug)]
pub(super) struct RecoveryLock {
    pub copy: PathBuf,
    lock: File,
}

impl RecoveryLock {
    pub fn new(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (_, lock) = tempfile::Builder::new().prefix("draft-").suffix(".lock").tempfile_in(folder)?.keep()?;
        Self::on(&lock.with_extension("ron"))
    }

    pub fn on(copy: &Path) -> io::Result<Self> {
        let lock = File::options().create(true).truncate(false).write(true).open(copy.with_extension("lock"))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => Err(io::Error::other("another window is using it")),
            // On a file system without locks, a copy that is offered twice is better than none.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self { copy: copy.to_owned(), lock }),
        }
    }

    /// A copy that cannot be removed is offered again, which does no harm.
    pub fn remove(self) {
        for extension in ["ron", "ron.partial", "lock"] {
            fs::remove_file(self.copy.with_extension(extension)).ok();
        }
    }

    pub fn write<E>(&mut self, write: impl FnOnce(&Path) -> Result<(), E>) -> Result<(), E> {
        write(&self.copy)
    }
}

impl Drop for RecoveryLock {
    /// Closing is not enough while a child process that is being started holds the file too.
    fn drop(&mut self) {
        self.lock.unlock().ok();
    }
}

/// Since it was last written.
pub(super) fn age(copy: &Path) -> Option<Duration> {
    Some(copy.metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default())
}
