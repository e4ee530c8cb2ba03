//! A scene that is being edited, and the file that it goes back to. Saving loses nothing that was in the file.

mod recovery;
mod relative_paths;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::disk::{self, WriteError, decode, write_whole};
use crate::import::{LocalFiles, read_bytes, read_document, source_of};
use crate::scene::{Document, Floor, InputError, Rewritten, Scene, Source, Written, is_replay, rewrite};
pub(crate) use recovery::Recovered;
use recovery::RecoveryCopy;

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
    stored: Option<StoredFile>,
    /// Clones share it, so that another thread can write it.
    recovery_copy: RecoveryCopy,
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
        let stored = Some(StoredFile::new(disk::absolute(path).unwrap_or(path.to_owned()), &bytes));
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
            recovery_copy: RecoveryCopy::default(),
        }
    }

    /// Work that exists nowhere else.
    pub fn unsaved(document: Document) -> Self {
        Self { unchanged: None, ..Self::of(document) }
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
        self.stored.as_ref().is_some_and(StoredFile::has_changed)
    }

    /// Reads its file again, and drops unsaved changes. If the file cannot be read, the draft stays as it is.
    pub fn reload(&mut self) -> Result<(), InputError> {
        let file: PathBuf = self.file().ok_or_else(|| InputError::plain("the scene has no file"))?.to_owned();
        std::mem::replace(self, Self::open(&file)?).discard();
        Ok(())
    }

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
        let is_target = |file: &Path| disk::canonical(file).is_ok_and(|file| disk::canonical(path).ok() == Some(file));
        if self.file().is_some_and(is_target) {
            return self.save();
        }
        if self.document().is_ok_and(|document| document.files().iter().any(|file| is_target(file))) {
            return Err(WriteError::at(path)(io::Error::other("the scene includes that file")).into());
        }
        self.write_to(disk::absolute(path).map_err(WriteError::at(path))?, disk::is_file(path))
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
        self.stored = Some(StoredFile::new(file.clone(), &bytes));
        self.after_saving();
        Ok(Saved { file, notes })
    }
}

/// A draft was saved.
#[derive(Clone, Debug)]
pub(crate) struct Saved {
    /// Where.
    pub file: PathBuf,
    /// What the user should know, a sentence each. Mostly there is nothing.
    pub notes: Vec<String>,
}

/// A draft was not saved, and its file is as it was.
#[derive(Debug, thiserror::Error)]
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

/// Copies `hall.ron` to `hall.backup-1.ron`, or the next number that is free.
fn back_up(file: &Path) -> Result<PathBuf, WriteError> {
    let numbered = |number: u64| file.with_extension(format!("backup-{number}.ron"));
    let backup = numbered((1..u64::MAX).find(|&number| !disk::exists(&numbered(number))).unwrap_or_default());
    write_whole(&backup, |out| out.write_all(&disk::read(file)?))?;
    Ok(backup)
}

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// A draft's file, as it was last seen.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct StoredFile {
    /// Absolute.
    path: PathBuf,
    /// Of its bytes. Times of change are too coarse, and move when nothing has changed.
    hash: u64,
    habits: TextFormat,
}

/// How a text editor has saved a file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct TextFormat {
    has_byte_order_mark: bool,
    has_crlf: bool,
    /// It is in UTF-16, or in a code page such as Windows-1252.
    is_not_utf8: bool,
}

impl StoredFile {
    fn new(path: PathBuf, bytes: &[u8]) -> Self {
        let text = decode(bytes);
        let habits = TextFormat {
            has_byte_order_mark: bytes.starts_with(BYTE_ORDER_MARK.as_bytes()),
            has_crlf: 2 * text.matches("\r\n").count() > text.matches('\n').count(),
            is_not_utf8: !bytes.ends_with(text.as_bytes()),
        };
        Self { path, hash: xxh3_64(bytes), habits }
    }

    fn has_changed(&self) -> bool {
        disk::exists(&self.path) && !read_bytes(&self.path).is_ok_and(|bytes| xxh3_64(&bytes) == self.hash)
    }
}

impl TextFormat {
    fn encode(&self, text: &str) -> Vec<u8> {
        let mark = if self.has_byte_order_mark { BYTE_ORDER_MARK } else { "" };
        [mark, &text.replace('\n', if self.has_crlf { "\r\n" } else { "\n" })].concat().into_bytes()
    }
}
