//! Notices when files change on the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use notify_debouncer_mini::notify::{self, RecommendedWatcher, RecursiveMode};
use notify_debouncer_mini::{DebounceEventResult, DebouncedEventBatch, DebouncedEventKind, Debouncer, new_debouncer};

/// An editor may take several writes to save a file.
const DEBOUNCE: Duration = Duration::from_millis(500);

/// It watches the files' folders, since a file that is replaced or comes back is another file to the system.
#[derive(Default)]
pub(in crate::ui) struct FileWatcher {
    /// By their resolved paths.
    files: Arc<Mutex<BTreeMap<PathBuf, Watched>>>,
    debouncer: Option<Debouncer<RecommendedWatcher>>,
}

struct Watched {
    has_an_event: bool,
    /// `None` while there is no such file.
    version: Option<Version>,
}

/// Events also come when only permissions change, or a folder is touched. That must not restart a run.
#[derive(PartialEq)]
struct Version {
    modified: Option<SystemTime>,
    bytes: u64,
}

impl Version {
    fn of(file: &Path) -> Option<Self> {
        file.metadata().ok().map(|file| Self { modified: file.modified().ok(), bytes: file.len() })
    }
}

impl FileWatcher {
    /// A file that was watched before stays marked, so a change during a slow load is not missed.
    pub fn watch_only(&mut self, paths: &[PathBuf]) {
        let wanted: Vec<PathBuf> = paths.iter().flat_map(|path| resolved(path)).collect();
        lock(&self.files).retain(|file, _| wanted.contains(file));
        self.add(paths.iter().cloned());
    }

    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let mut new: Vec<PathBuf> = paths.into_iter().flat_map(|path| resolved(&path)).collect();
        new.retain(|file| !lock(&self.files).contains_key(file));
        let watched = |file: &PathBuf| (file.clone(), Watched { has_an_event: false, version: Version::of(file) });
        lock(&self.files).extend(new.iter().map(watched));
        self.watch_folders_of(&new);
    }

    /// Whether a file has changed and then stayed as it is, since the last call.
    pub fn has_changed(&mut self) -> bool {
        let (mut touched, mut has_changed) = (Vec::new(), false);
        for (file, watched) in lock(&self.files).iter_mut() {
            if std::mem::take(&mut watched.has_an_event) {
                has_changed |= std::mem::replace(&mut watched.version, Version::of(file)) != watched.version;
                touched.push(file.clone());
            }
        }
        // A folder may have gone or come back, too.
        self.watch_folders_of(&touched);
        has_changed
    }

    fn watch_folders_of(&mut self, files: &[PathBuf]) {
        for folder in files.iter().filter_map(|file| nearest_folder(file)) {
            if let Err(error) =
                self.debouncer().and_then(|all| all.watcher().watch(folder, RecursiveMode::NonRecursive))
            {
                bevy::log::error!("changes in {} will not be noticed: {error}", folder.display());
            }
        }
    }

    fn debouncer(&mut self) -> notify::Result<&mut Debouncer<RecommendedWatcher>> {
        let files = Arc::clone(&self.files);
        let mark = move |batch: DebounceEventResult| {
            lock(&files).iter_mut().for_each(|(file, watched)| {
                watched.has_an_event |= batch.as_ref().is_ok_and(|batch| touches(batch, file))
            });
        };
        let debouncer = self.debouncer.take().map_or_else(|| new_debouncer(DEBOUNCE, mark), Ok)?;
        Ok(self.debouncer.insert(debouncer))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn touches(batch: &DebouncedEventBatch, file: &Path) -> bool {
    let DebouncedEventBatch::Events(events) = batch else { return true };
    events.iter().any(|event| event.kind == DebouncedEventKind::Any && file.starts_with(&event.path))
}

fn nearest_folder(file: &Path) -> Option<&Path> {
    file.ancestors().skip(1).find(|folder| folder.is_dir())
}

/// The file as events name it, whether or not it exists, and its target if it is a link.
fn resolved(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let own = std::path::absolute(path).ok().and_then(|file| {
        let folder = nearest_folder(&file)?;
        Some(folder.canonicalize().ok()?.join(file.strip_prefix(folder).ok()?))
    });
    own.into_iter().chain(path.canonicalize())
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::time::Instant;

    use super::*;

    /// Waits for a change, and makes sure that no second one follows.
    #[track_caller]
    fn assert_one_change(watcher: &mut FileWatcher) {
        let deadline = Instant::now() + Duration::from_secs(30);
        while !watcher.has_changed() {
            assert!(Instant::now() < deadline, "the change was not noticed");
            std::thread::sleep(DEBOUNCE / 10);
        }
        assert_no_change(watcher);
    }

    #[track_caller]
    fn assert_no_change(watcher: &mut FileWatcher) {
        std::thread::sleep(2 * DEBOUNCE);
        assert!(!watcher.has_changed());
    }

    #[test]
    fn a_save_is_one_change_however_it_is_done() {
        let folder = tempfile::tempdir().unwrap();
        let [file, other, part] = ["a.ron", "a.ron~", "parts/b.ron"].map(|name| folder.path().join(name));
        fs::write(&file, "a").unwrap();
        let mut watcher = FileWatcher::default();
        watcher.watch_only(&[file.clone(), part.clone()]);
        fs::copy(&file, &other).unwrap();
        fs::set_permissions(&file, file.metadata().unwrap().permissions()).unwrap();
        assert_no_change(&mut watcher);

        fs::remove_file(&file).unwrap();
        assert!(!watcher.has_changed());
        fs::write(&file, "ab").unwrap();
        assert_one_change(&mut watcher);
        fs::rename(&other, &file).unwrap();
        assert_one_change(&mut watcher);
        for _ in 0..2 {
            fs::create_dir(folder.path().join("parts")).unwrap();
            assert_no_change(&mut watcher);
            fs::write(&part, "b").unwrap();
            assert_one_change(&mut watcher);
            fs::remove_dir_all(folder.path().join("parts")).unwrap();
            assert_one_change(&mut watcher);
        }
    }
}
