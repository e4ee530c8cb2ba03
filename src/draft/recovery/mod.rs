//! Copies of unsaved work, which outlast a crash or a closed window.
//!
//! A copy is a scene file whose first line is a comment that says where it belongs.

cfg_select! {
    target_family = "wasm" => {
        mod tab_lock;
        use tab_lock::{RecoveryLock, age};
    }
    _ => {
        mod file_lock;
        use file_lock::{RecoveryLock, age};
    }
}

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Draft, StoredFile};
use crate::disk::{self, WriteError, state_folder, write_whole};
use crate::import::read_source;
use crate::scene::{InputError, Source, Written};

/// A page cannot tell whether its download was kept, so there the copy stays.
const SAVING_IS_CERTAIN: bool = cfg!(not(target_family = "wasm"));
const LABEL_START: &str = "// Unsaved work: ";

#[derive(Clone, Debug, Serialize, Deserialize)]
struct RecoveryHeader {
    title: String,
    stored: Option<StoredFile>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct RecoveryCopy(Arc<Mutex<Option<RecoveryLock>>>);

impl RecoveryCopy {
    fn claim(&self) -> MutexGuard<'_, Option<RecoveryLock>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn usual_folder() -> io::Result<PathBuf> {
    Ok(state_folder()?.join("unsaved"))
}

impl Draft {
    /// Writes a copy of unsaved changes to the user's state folder, or removes the copy if there are none.
    ///
    /// The copy stays until the draft is saved, reloaded or discarded. Dropping the draft does not remove it.
    pub fn keep_safe(&self) -> Result<(), WriteError> {
        self.keep_safe_in(&usual_folder().map_err(WriteError::at("a copy of the unsaved scene".as_ref()))?)
    }

    /// As [`Self::keep_safe`], in a folder of one's own.
    pub fn keep_safe_in(&self, folder: &Path) -> Result<(), WriteError> {
        if self.is_saved() && (SAVING_IS_CERTAIN || self.recovery_copy.claim().is_none()) {
            self.discard();
            return Ok(());
        }
        let mut claim = self.recovery_copy.claim();
        let claim = match &mut *claim {
            Some(claim) => claim,
            none => none.insert(RecoveryLock::new(folder).map_err(WriteError::at(folder))?),
        };
        // A path that is not Unicode cannot be written down.
        let stored = self.stored.clone().filter(|stored| stored.path.to_str().is_some());
        claim.write(|copy| {
            write_whole(copy, |out| {
                let label = serde_json::to_string(&RecoveryHeader { title: self.title(), stored })?;
                write!(out, "{LABEL_START}{label}\n{}", self.to_ron())
            })
        })
    }

    pub(super) fn after_saving(&self) {
        if SAVING_IS_CERTAIN { self.discard() } else { self.keep_safe().unwrap_or_default() }
    }

    /// Removes the copy that [`Self::keep_safe`] wrote. For changes that the user has chosen to drop.
    pub fn discard(&self) {
        self.recovery_copy.claim().take().into_iter().for_each(RecoveryLock::remove);
    }

    /// The unsaved work of windows that are no longer open, newest first.
    pub fn recoverable() -> Vec<Recovered> {
        usual_folder().map(|folder| Self::recoverable_in(&folder)).unwrap_or_default()
    }

    /// As [`Self::recoverable`], in a folder of one's own.
    pub fn recoverable_in(folder: &Path) -> Vec<Recovered> {
        let copies = disk::files_in(folder).filter(|file| file.extension().is_some_and(|extension| extension == "ron"));
        let mut found: Vec<Recovered> = copies.filter_map(Recovered::at).collect();
        found.sort_by_key(|recovered| recovered.age);
        found
    }

    /// The scene's name, or else its file's.
    pub fn title(&self) -> String {
        match self.file().and_then(Path::file_stem) {
            _ if !self.scene.name.is_empty() => self.scene.name.clone(),
            Some(stem) => stem.to_string_lossy().into_owned(),
            None => "Untitled".to_owned(),
        }
    }
}

/// Unsaved work that a window has left behind.
#[derive(Clone, Debug)]
pub(crate) struct Recovered {
    /// The scene's name, or else its file's.
    pub title: String,
    /// How long before it was listed it was last changed.
    pub age: Duration,
    copy: PathBuf,
}

impl Recovered {
    /// `None` if it is no copy, or a window is using it.
    pub fn at(copy: PathBuf) -> Option<Self> {
        let (age, source) = (age(&copy)?, read_source(&copy).ok()?);
        let RecoveryHeader { title, .. } = label(source.text.lines().next()?)?;
        RecoveryLock::on(&copy).ok()?;
        Some(Self { title, age, copy })
    }

    /// The draft as it was, still unsaved. It takes the copy over.
    pub fn open(&self) -> Result<Draft, InputError> {
        let refuse =
            |cause: &dyn std::fmt::Display| InputError::plain(format!("cannot recover {}: {cause}", self.title));
        let source = read_source(&self.copy)?;
        let claim = RecoveryLock::on(&self.copy).map_err(|error| refuse(&error))?;
        let (first_line, text) = source.text.split_once('\n').unwrap_or_default();
        let RecoveryHeader { title, stored } = label(first_line).ok_or_else(|| refuse(&"its copy is damaged"))?;
        let written = Written::read(Source::new(&title, text))?;
        let recovery_copy = RecoveryCopy(Arc::new(Mutex::new(Some(claim))));
        Ok(Draft { scene: written.scene.clone(), written: Some(written), unchanged: None, stored, recovery_copy })
    }

    /// Removes it for good, unless another window has opened it since.
    pub fn discard(&self) {
        RecoveryLock::on(&self.copy).into_iter().for_each(RecoveryLock::remove);
    }
}

fn label(line: &str) -> Option<RecoveryHeader> {
    serde_json::from_str(line.strip_prefix(LABEL_START)?).ok()
}
