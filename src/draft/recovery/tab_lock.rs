//! A tab cannot tell whether another is still open. So no copy is ever overwritten: each version gets a new name, which
//! holds its time. Two tabs that go on from one copy then each have their own.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use js_sys::{Date, Math};

use crate::browser;

thread_local! {
    /// The copies that this tab is using.
    static HELD: RefCell<BTreeSet<PathBuf>> = RefCell::default();
}

/// The right to replace one copy.
#[derive(Debug)]
pub(super) struct RecoveryLock {
    pub copy: PathBuf,
}

impl RecoveryLock {
    pub fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self::hold(new_name(folder)))
    }

    pub fn on(copy: &Path) -> io::Result<Self> {
        let is_free = HELD.with_borrow(|held| !held.contains(copy));
        is_free.then(|| Self::hold(copy.to_owned())).ok_or_else(|| io::Error::other("the editor is using it"))
    }

    fn hold(copy: PathBuf) -> Self {
        HELD.with_borrow_mut(|held| held.insert(copy.clone()));
        Self { copy }
    }

    pub fn remove(self) {
        browser::remove_stored(&self.copy.to_string_lossy());
    }

    /// The version before goes only when this one is stored.
    pub fn write<E>(&mut self, write: impl FnOnce(&Path) -> Result<(), E>) -> Result<(), E> {
        let next = Self::hold(new_name(self.copy.parent().unwrap_or(&self.copy)));
        browser::store_files();
        write(&next.copy)?;
        browser::resume_after_reload(&next.copy.to_string_lossy());
        std::mem::replace(self, next).remove();
        Ok(())
    }
}

impl Drop for RecoveryLock {
    fn drop(&mut self) {
        HELD.with_borrow_mut(|held| held.remove(&self.copy));
    }
}

fn new_name(folder: &Path) -> PathBuf {
    folder.join(format!("{}-{}.ron", Date::now() as u64, (Math::random() * 1e9) as u64))
}

/// Since it was written.
pub(super) fn age(copy: &Path) -> Option<Duration> {
    let written_ms = copy.file_stem()?.to_str()?.split_once('-')?.0.parse().ok()?;
    Some(Duration::from_millis((Date::now() as u64).saturating_sub(written_ms)))
}
