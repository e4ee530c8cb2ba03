//! Saves a draft, and loses nothing that was in the file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Draft, Stored};
use crate::disk::{WriteError, write_whole};
use crate::scene::{Rewritten, Source, Written, rewrite};

/// A draft was saved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub(crate) struct Saved {
    /// Where.
    pub file: PathBuf,
    /// What the user should know, a sentence each. Mostly there is nothing.
    pub notes: Vec<String>,
}

/// A draft was not saved, and its file is as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub(crate) enum SaveError {
    /// It needs [`Draft::save_as`].
    #[error("the scene has no file yet")]
    NoFile,
    /// Another program has written the file. See [`Draft::save_anyway`] and [`Draft::reload`].
    #[error("{} has changed on disk since it was read", .0.display())]
    ChangedOnDisk(PathBuf),
    /// The file or its backup could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl Draft {
    /// Writes it to its file, unless that has changed on disk.
    pub fn save(&mut self) -> Result<Saved, SaveError> {
        match self.file() {
            Some(file) if self.has_changed_on_disk() => Err(SaveError::ChangedOnDisk(file.to_owned())),
            _ => self.save_anyway(),
        }
    }

    /// Writes it to its file. If that has changed on disk, the other version is kept beside it.
    pub fn save_anyway(&mut self) -> Result<Saved, SaveError> {
        let file = self.file().ok_or(SaveError::NoFile)?.to_owned();
        self.write_to(file, self.has_changed_on_disk())
    }

    /// Writes it to another file, which becomes its own. A file that is there already is kept beside it.
    ///
    /// Paths in [`Self::scene`] are changed so that they lead to the same files from the new folder.
    pub fn save_as(&mut self, path: &Path) -> Result<Saved, SaveError> {
        let is_target = |file: &Path| file.canonicalize().is_ok_and(|file| path.canonicalize().ok() == Some(file));
        if self.file().is_some_and(is_target) {
            return self.save();
        }
        if self.document().is_ok_and(|document| document.files().iter().any(|file| is_target(file))) {
            return Err(WriteError::at(path)(io::Error::other("the scene includes that file")).into());
        }
        self.write_to(std::path::absolute(path).map_err(WriteError::at(path))?, path.is_file())
    }

    fn write_to(&mut self, file: PathBuf, holds_another_version: bool) -> Result<Saved, SaveError> {
        let mut scene = self.scene.clone();
        scene.repoint(self.file(), &file);
        let Rewritten { text, mut notes } = rewrite(self.written.as_deref(), &scene);
        let habits = self.stored.as_ref().map(|stored| stored.habits.clone()).unwrap_or_default();
        notes.extend(habits.is_not_utf8.then(|| "The file is now in UTF-8.".to_owned()));
        if holds_another_version {
            notes.push(format!("The version that was there is kept as {}.", back_up(&file)?.display()));
        }
        let bytes = habits.encode(&text);
        write_whole(&file, |out| out.write_all(&bytes))?;

        let source = Source::new(&file.display().to_string(), &text);
        self.written = Some(Arc::new(Written { source, scene: scene.clone() }));
        self.unchanged = Some(Arc::new(scene.clone()));
        self.scene = scene;
        self.stored = Some(Stored::new(file.clone(), &bytes));
        self.discard();
        Ok(Saved { file, notes })
    }
}

/// Copies `hall.ron` to `hall.backup-1.ron`, or the next number that is free.
fn back_up(file: &Path) -> Result<PathBuf, WriteError> {
    let numbered = |number: u64| file.with_extension(format!("backup-{number}.ron"));
    let backup = numbered((1..u64::MAX).find(|&number| !numbered(number).exists()).unwrap_or_default());
    write_whole(&backup, |out| io::copy(&mut std::fs::File::open(file)?, out).map(drop))?;
    Ok(backup)
}
