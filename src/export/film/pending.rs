//! A film or a sound track on its way to its name.

use std::path::{Path, PathBuf};

use crate::disk::{PartialFile, WriteError};

/// A [`PartialFile`] that is removed unless it is kept, since no player opens half of one.
pub(crate) struct PendingFile {
    target: PathBuf,
    file: RemoveOnDrop,
    partial: PartialFile,
}

struct RemoveOnDrop(PathBuf);

impl Drop for RemoveOnDrop {
    fn drop(&mut self) {
        // It is not there if it was kept.
        std::fs::remove_file(&self.0).ok();
    }
}

impl PendingFile {
    pub(super) fn of(target: &Path) -> Result<Self, WriteError> {
        Ok(Self::in_file(target, PartialFile::create(target)?))
    }

    /// Another file for the same target, called `NAME.STAGE.partial`.
    pub(super) fn beside(target: &Path, stage: &str) -> Result<Self, WriteError> {
        Ok(Self::in_file(target, PartialFile::create_staged(target, stage)?))
    }

    fn in_file(target: &Path, partial: PartialFile) -> Self {
        Self { target: target.to_owned(), file: RemoveOnDrop(partial.partial_path()), partial }
    }

    pub(super) fn target(&self) -> &Path {
        &self.target
    }

    pub(super) fn file(&self) -> &Path {
        &self.file.0
    }

    /// Gives it its name, in place of an earlier file. Returns the name.
    pub fn keep(self) -> Result<PathBuf, WriteError> {
        self.partial.finish()?;
        Ok(self.target)
    }

    /// Gives it a name that no file has yet and that says what it lacks, such as `ship.partial.mp4`.
    pub fn keep_marked(self, mark: &str) -> Result<PathBuf, WriteError> {
        let ending = self.target.extension().unwrap_or_default();
        let marks = std::iter::once(mark.to_owned()).chain((2..).map(|number| format!("{mark}-{number}")));
        let mut names = marks.map(|mark| self.target.with_extension(mark).with_added_extension(ending));
        let name = names.find(|name| !name.exists()).expect("the names never run out");
        self.partial.finish_as(&name)?;
        Ok(name)
    }
}
