//! The bundled lessons and scenes, as the start screen lists them.

use std::sync::{LazyLock, OnceLock};

use super::sketch::Sketch;
use crate::lesson;
use crate::scene::{self, Scene};
use crate::ui::background::BackgroundTask;

pub(super) struct Entry {
    pub name: &'static str,
    pub title: String,
    pub line: String,
    pub shelf: Shelf,
    scene: Scene,
    /// It comes a moment after the words.
    pub sketch: OnceLock<Option<Sketch>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shelf {
    Lessons,
    Scenes,
    Cases,
}

static ENTRIES: OnceLock<Vec<Entry>> = OnceLock::new();

/// Empty until they have been read.
pub(super) fn entries() -> &'static [Entry] {
    static READING: LazyLock<BackgroundTask<()>> = LazyLock::new(|| {
        BackgroundTask::start(|| {
            for entry in ENTRIES.get_or_init(|| lessons().chain(scenes()).collect()) {
                entry.sketch.get_or_init(|| Sketch::of(&entry.scene));
            }
        })
    });
    LazyLock::force(&READING);
    ENTRIES.get().map_or(&[], Vec::as_slice)
}

fn lessons() -> impl Iterator<Item = Entry> {
    lesson::BUNDLED.iter().filter_map(|bundled| {
        let lesson = bundled.lesson().ok()?;
        let scene = lesson.document(&lesson.start()).ok()?.scene;
        let (title, line) = (lesson.title, lesson.question);
        Some(Entry { name: bundled.name, title, line, shelf: Shelf::Lessons, scene, sketch: OnceLock::new() })
    })
}

fn scenes() -> impl Iterator<Item = Entry> {
    scene::BUNDLED.iter().filter_map(|bundled| {
        let scene = bundled.document().ok()?.scene;
        let shelf = if bundled.is_a_test_case() { Shelf::Cases } else { Shelf::Scenes };
        let (title, line) = (scene.name.clone(), scene.description.clone());
        Some(Entry { name: bundled.name, title, line, shelf, scene, sketch: OnceLock::new() })
    })
}
