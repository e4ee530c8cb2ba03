//! A file on its way to its name.

use std::path::{Path, PathBuf};

use crate::export::WriteError;

/// It is called `NAME.partial`, and is removed unless it is kept.
pub(crate) struct Draft {
    goal: PathBuf,
    file: PathBuf,
}

impl Draft {
    pub(super) fn of(goal: &Path) -> Self {
        Self { goal: goal.to_owned(), file: goal.with_added_extension("partial") }
    }

    /// Another file for the same goal, called `NAME.STAGE.partial`.
    pub(super) fn beside(goal: &Path, stage: &str) -> Self {
        Self { goal: goal.to_owned(), file: goal.with_added_extension(stage).with_added_extension("partial") }
    }

    pub(super) fn goal(&self) -> &Path {
        &self.goal
    }

    pub(super) fn file(&self) -> &Path {
        &self.file
    }

    /// Gives it its name, in place of an earlier file. Returns the name.
    pub fn keep(self) -> Result<PathBuf, WriteError> {
        self.rename(self.goal.clone())
    }

    /// Gives it a name that no file has yet and that says what it lacks, such as `ship.partial.mp4`.
    pub fn keep_marked(self, mark: &str) -> Result<PathBuf, WriteError> {
        let ending = self.goal.extension().unwrap_or_default();
        let marks = std::iter::once(mark.to_owned()).chain((2..).map(|number| format!("{mark}-{number}")));
        let mut names = marks.map(|mark| self.goal.with_extension(mark).with_added_extension(ending));
        self.rename(names.find(|name| !name.exists()).expect("the names never run out"))
    }

    fn rename(&self, name: PathBuf) -> Result<PathBuf, WriteError> {
        std::fs::rename(&self.file, &name).map_err(WriteError::at(&name))?;
        Ok(name)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // It is not there if it was kept.
        std::fs::remove_file(&self.file).ok();
    }
}
