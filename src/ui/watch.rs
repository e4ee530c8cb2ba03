//! Notices when files change on the disk.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const LOOK_EVERY: Duration = Duration::from_millis(300);

#[derive(Default)]
pub(super) struct Watch {
    files: Vec<Watched>,
    looked_at: Option<Instant>,
    is_stirring: bool,
}

struct Watched {
    path: PathBuf,
    /// `None` while there is no such file.
    stamp: Option<Stamp>,
}

#[derive(PartialEq)]
struct Stamp {
    modified: Option<SystemTime>,
    bytes: u64,
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        std::fs::metadata(path).ok().map(|file| Self { modified: file.modified().ok(), bytes: file.len() })
    }
}

impl Watch {
    /// Files that are watched already keep their stamps, so a change during a slow load is not missed.
    pub fn keep_to(&mut self, paths: &[PathBuf]) {
        self.files.retain(|file| paths.contains(&file.path));
        self.add(paths.iter().cloned());
    }

    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if self.files.iter().all(|file| file.path != path) {
                self.files.push(Watched { stamp: Stamp::of(&path), path });
            }
        }
    }

    /// Whether a file has changed and then stayed as it is. An editor may take several writes to save one.
    pub fn has_news(&mut self, now: Instant) -> bool {
        if self.looked_at.is_some_and(|then| now < then + LOOK_EVERY) {
            return false;
        }
        self.looked_at = Some(now);
        let mut has_changed = false;
        for file in &mut self.files {
            has_changed |= std::mem::replace(&mut file.stamp, Stamp::of(&file.path)) != file.stamp;
        }
        std::mem::replace(&mut self.is_stirring, has_changed) && !has_changed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_in_several_writes_is_one_piece_of_news() {
        let folder = tempfile::tempdir().unwrap();
        let (file, mut watch, mut now) = (folder.path().join("a.ron"), Watch::default(), Instant::now());
        std::fs::write(&file, "a").unwrap();
        watch.keep_to(std::slice::from_ref(&file));
        let mut look = || {
            now += LOOK_EVERY;
            watch.has_news(now)
        };
        assert!(!look() && !look());
        std::fs::remove_file(&file).unwrap();
        assert!(!look());
        std::fs::write(&file, "ab").unwrap();
        assert_eq!([look(), look(), look()], [false, true, false]);
    }
}
