//! A file gets its name only once it is whole, so that a failure never spoils an earlier result.

use std::fs::File;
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
pub(super) struct PartialFile {
    path: PathBuf,
    out: BufWriter<File>,
}

impl PartialFile {
    pub fn create(path: &Path) -> Result<Self, WriteError> {
        let file = File::create(path.with_added_extension("partial")).map_err(WriteError::at(path))?;
        Ok(Self { path: path.to_owned(), out: BufWriter::new(file) })
    }

    pub fn write(&mut self, content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<(), WriteError> {
        content(&mut self.out).map_err(WriteError::at(&self.path))
    }

    pub fn finish(self) -> Result<(), WriteError> {
        let Self { path, out } = self;
        let closed = out.into_inner().map(drop).map_err(io::IntoInnerError::into_error);
        closed
            .and_then(|()| std::fs::rename(path.with_added_extension("partial"), &path))
            .map_err(WriteError::at(&path))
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
    write_whole(path, |out| {
        serde_json::to_writer_pretty(&mut *out, value)?;
        writeln!(out)
    })
}
