//! A file gets its name only once it is whole, so that a failure never spoils an earlier result.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// A file or folder could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.display())]
pub struct WriteError {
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
    path: PathBuf,
    out: BufWriter<File>,
}

impl PartialFile {
    /// A file that it will replace hands on its permissions, and a link to one stays a link.
    pub fn create(path: &Path) -> Result<Self, WriteError> {
        let path = if path.is_symlink() { path.canonicalize().unwrap_or(path.to_owned()) } else { path.to_owned() };
        let create = || {
            let permissions = permissions_to_replace(&path)?;
            let file = File::create(path.with_added_extension("partial"))?;
            // Some file systems have no permissions to set.
            permissions.map(|permissions| file.set_permissions(permissions));
            Ok(BufWriter::new(file))
        };
        Ok(Self { out: create().map_err(WriteError::at(&path))?, path })
    }

    /// For a library that writes the file by itself.
    pub fn partial_path(&self) -> PathBuf {
        self.path.with_added_extension("partial")
    }

    pub fn write(&mut self, content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<(), WriteError> {
        content(&mut self.out).map_err(WriteError::at(&self.path))
    }

    pub fn finish(self) -> Result<(), WriteError> {
        give_its_name(&self.store()?)
    }

    /// Without the wait for the disk, a power cut could leave the new name on an empty file.
    fn store(self) -> Result<PathBuf, WriteError> {
        let stored = self.out.into_inner().map_err(io::IntoInnerError::into_error).and_then(|file| file.sync_all());
        stored.map_err(WriteError::at(&self.path))?;
        Ok(self.path)
    }
}

fn give_its_name(path: &Path) -> Result<(), WriteError> {
    fs::rename(path.with_added_extension("partial"), path).map_err(WriteError::at(path))
}

/// Files that belong together. None replaces an earlier one until all are whole.
#[derive(Default)]
pub(crate) struct FileSet(Vec<PathBuf>);

impl FileSet {
    pub fn add(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let mut file = PartialFile::create(path)?;
        file.write(content)?;
        self.0.push(file.store()?);
        Ok(())
    }

    pub fn finish(self) -> Result<(), WriteError> {
        self.0.iter().try_for_each(|path| give_its_name(path))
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

pub(crate) fn write_whole(
    path: &Path,
    content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<(), WriteError> {
    let mut file = PartialFile::create(path)?;
    file.write(content)?;
    file.finish()
}

pub(crate) fn write_json(path: &Path, value: &impl serde::Serialize) -> Result<(), WriteError> {
    write_whole(path, |out| as_json(out, value))
}

pub(crate) fn as_json(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}
