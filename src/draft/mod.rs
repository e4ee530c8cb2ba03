//! A scene that is being edited, and the file that it goes back to.

mod moving;
mod recovery;
mod saving;

mod stored;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use recovery::Recovered;
pub(crate) use saving::{SaveError, Saved};

use crate::import::{LocalFiles, read_bytes, read_document, source_of};
use crate::scene::{Document, Floor, InputError, Scene, Written, is_replay, rewrite};
use recovery::SafeCopy;
use stored::Stored;

/// A scene as it is written, with the text and the file that it came from.
///
/// Saving changes only the text of what has changed, so comments, layout and includes stay.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// Change it freely. Included files are not read in, and relative paths start at the folder of [`Self::file`].
    pub scene: Scene,
    /// The text that changes are made in.
    written: Option<Arc<Written>>,
    /// The scene as it was opened or saved. A recovered draft has none.
    unchanged: Option<Arc<Scene>>,
    stored: Option<Stored>,
    /// Clones share it, so that another thread can write it.
    safe_copy: SafeCopy,
}

impl Draft {
    /// One empty floor.
    pub fn blank() -> Self {
        Self::of(Scene::new(vec![Floor::default()]).into())
    }

    /// Reads a RON scene, even one that cannot run. A replay gives its scene, with no file to overwrite.
    pub fn open(path: &Path) -> Result<Self, InputError> {
        let bytes = read_bytes(path)?;
        let source = source_of(path, &bytes)?;
        if is_replay(&source) {
            return read_document(path).map(Self::of);
        }
        let written = Written::read(source)?;
        let stored = Some(Stored::new(std::path::absolute(path).unwrap_or(path.to_owned()), &bytes));
        let draft = Self::of(written.scene.clone().into());
        Ok(Self { written: Some(written), stored, ..draft })
    }

    /// A draft with no file. A scene that was read from RON keeps its comments.
    pub fn of(document: Document) -> Self {
        Self {
            written: document.source().and_then(|source| Written::read(source.clone()).ok()),
            unchanged: Some(Arc::new(document.scene.clone())),
            scene: document.scene,
            stored: None,
            safe_copy: SafeCopy::default(),
        }
    }

    /// The scene with its includes read in, ready to be checked or run.
    pub fn document(&self) -> Result<Document, InputError> {
        let written = self.written.as_ref().filter(|written| written.scene == self.scene);
        Document::from_written(
            self.scene.clone(),
            written.map(|written| &written.source),
            self.file().map(LocalFiles::at),
        )
    }

    /// Where it was read or last saved.
    pub fn file(&self) -> Option<&Path> {
        self.stored.as_ref().map(|stored| stored.path.as_path())
    }

    /// Whether closing it would lose nothing: it is as it was opened or saved.
    pub fn is_saved(&self) -> bool {
        self.unchanged.as_deref() == Some(&self.scene)
    }

    /// The text that saving would write.
    pub fn to_ron(&self) -> String {
        rewrite(self.written.as_deref(), &self.scene).text
    }

    /// Whether its file now holds something else than was read or saved. A file that is gone has not changed.
    pub fn has_changed_on_disk(&self) -> bool {
        self.stored.as_ref().is_some_and(Stored::has_changed)
    }

    /// Reads its file again, and drops unsaved changes. If the file cannot be read, the draft stays as it is.
    pub fn reload(&mut self) -> Result<(), InputError> {
        let file: PathBuf = self.file().ok_or_else(|| InputError::plain("the scene has no file"))?.to_owned();
        std::mem::replace(self, Self::open(&file)?).discard();
        Ok(())
    }
}
