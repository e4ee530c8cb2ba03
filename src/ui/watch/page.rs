//! A page has copies of its files, and no other program can change those.

use std::path::PathBuf;

#[derive(Default)]
pub(in crate::ui) struct FileWatcher {}

impl FileWatcher {
    pub fn watch_only(&mut self, _: &[PathBuf]) {}

    pub fn add(&mut self, _: impl IntoIterator<Item = PathBuf>) {}

    pub fn has_changed(&mut self) -> bool {
        false
    }
}
