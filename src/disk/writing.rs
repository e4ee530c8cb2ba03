//! A file gets its name only once it is whole, so that a failure never spoils an earlier result, and one command at a
//! time writes into a folder.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// A command that is killed leaves it behind, so it is marked like its unfinished files.
const LOCK_FILE: &str = ".muster-lock.partial";

/// A file or folder could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.display())]
pub(crate) struct WriteError {
    path: PathBuf,
    source: io::Error,
}

impl WriteError {
    pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self { path: path.to_owned(), source }
    }
}

/// A file that is called `NAME.partial` until it is finished.
pub(crate) struct PartialFile {
    paths: FilePaths,
    out: BufWriter<File>,
}

struct FilePaths {
    /// As it was asked for. It may be a link to `whole`.
    given: PathBuf,
    partial: PathBuf,
    whole: PathBuf,
}

impl FilePaths {
    fn rename_into_place(&self) -> Result<(), WriteError> {
        fs::rename(&self.partial, &self.whole).map_err(WriteError::at(&self.whole))
    }
}

impl PartialFile {
    /// A file that it will replace hands on its permissions, and a link to one stays a link.
    pub fn create(path: &Path) -> Result<Self, WriteError> {
        Self::create_staged(path, "")
    }

    /// It is called `NAME.STAGE.partial`, so that several can be on their way to one name.
    pub fn create_staged(path: &Path, stage: &str) -> Result<Self, WriteError> {
        let whole = if path.is_symlink() { path.canonicalize().unwrap_or(path.to_owned()) } else { path.to_owned() };
        let partial = whole.with_added_extension(stage).with_added_extension("partial");
        let create = || {
            let permissions = permissions_to_replace(&whole)?;
            let file = File::create(&partial)?;
            // Some file systems have no permissions to set.
            permissions.map(|permissions| file.set_permissions(permissions));
            Ok(BufWriter::new(file))
        };
        Ok(Self {
            out: create().map_err(WriteError::at(&whole))?,
            paths: FilePaths { given: path.to_owned(), partial, whole },
        })
    }

    /// For a library or a program that writes the file by itself.
    pub fn partial_path(&self) -> PathBuf {
        self.paths.partial.clone()
    }

    pub fn write(&mut self, content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<(), WriteError> {
        content(&mut self.out).map_err(WriteError::at(&self.paths.whole))
    }

    pub fn finish(self) -> Result<(), WriteError> {
        self.store()?.rename_into_place()
    }

    /// Leaves alone the file that it was to replace.
    pub fn finish_as(self, other: &Path) -> Result<(), WriteError> {
        FilePaths { whole: other.to_owned(), ..self.store()? }.rename_into_place()
    }

    /// Without the wait for the disk, a power cut could leave the new name on an empty file.
    fn store(self) -> Result<FilePaths, WriteError> {
        let stored = self.out.into_inner().map_err(io::IntoInnerError::into_error).and_then(|file| file.sync_all());
        stored.map_err(WriteError::at(&self.paths.whole))?;
        Ok(self.paths)
    }
}

/// Files that belong together. None replaces an earlier one until all are whole.
#[derive(Default)]
pub(crate) struct FileSet(Vec<FilePaths>);

impl FileSet {
    pub fn add(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let mut file = PartialFile::create(path)?;
        file.write(content)?;
        self.adopt(file)
    }

    /// Takes in a file that has been written to its end.
    pub fn adopt(&mut self, file: PartialFile) -> Result<(), WriteError> {
        self.0.push(file.store()?);
        Ok(())
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.0.iter().any(|paths| paths.given == path)
    }

    pub fn finish(self) -> Result<(), WriteError> {
        self.0.iter().try_for_each(FilePaths::rename_into_place)
    }
}

/// Renaming would replace even what may not be written to.
fn permissions_to_replace(path: &Path) -> io::Result<Option<fs::Permissions>> {
    match fs::metadata(path) {
        Ok(earlier) if !earlier.is_file() => Err(io::Error::other("it is not a plain file")),
        Ok(earlier) if earlier.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(earlier) => Ok(Some(earlier.permissions())),
        Err(_) => Ok(None),
    }
}

/// Holds a folder until it is dropped or the program ends, however it ends.
pub(crate) struct FolderLock {
    file: File,
    path: PathBuf,
}

impl FolderLock {
    /// Makes the folder if need be. `None` if another holds it.
    pub fn take(folder: &Path) -> Result<Option<Self>, WriteError> {
        fs::create_dir_all(folder).map_err(WriteError::at(folder))?;
        let path = folder.join(LOCK_FILE);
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
