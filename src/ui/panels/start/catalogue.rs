//! The bundled lessons and scenes, as the start screen lists them.

use std::sync::{LazyLock, OnceLock};

use super::thumbnail::Thumbnail;
use crate::background::give_way;
use crate::lesson;
use crate::scene::{self, Scene};
use crate::ui::background::BackgroundTask;

pub(super) struct CatalogueEntry {
    pub name: &'static str,
    pub title: String,
    pub line: String,
    pub category: Category,
    scene: Scene,
    /// It comes a moment after the words.
    pub thumbnail: OnceLock<Option<Thumbnail>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Category {
    Lessons,
    Scenes,
    Cases,
}

static ENTRIES: OnceLock<Vec<CatalogueEntry>> = OnceLock::new();

/// Empty until they have been read.
pub(super) fn entries() -> &'static [CatalogueEntry] {
    static READING: LazyLock<BackgroundTask<()>> = LazyLock::new(|| {
        BackgroundTask::start(|| {
            for entry in ENTRIES.get_or_init(|| lessons().chain(scenes()).collect()) {
                give_way();
                entry.thumbnail.get_or_init(|| Thumbnail::of(&entry.scene));
            }
        })
    });
    LazyLock::force(&READING);
    ENTRIES.get().map_or(&[], Vec::as_slice)
}

fn lessons() -> impl Iterator<Item = CatalogueEntry> {
    lesson::BUNDLED.iter().filter_map(|bundled| {
        let lesson = bundled.lesson().ok()?;
        let scene = lesson.document(&lesson.start()).ok()?.scene;
        let (title, line) = (lesson.title, lesson.question);
        Some(CatalogueEntry {
            name: bundled.name,
            title,
            line,
            category: Category::Lessons,
            scene,
            thumbnail: OnceLock::new(),
        })
    })
}

fn scenes() -> impl Iterator<Item = CatalogueEntry> {
    scene::BUNDLED.iter().filter_map(|bundled| {
        let scene = bundled.document().ok()?.scene;
        let category = if bundled.is_a_test_case() { Category::Cases } else { Category::Scenes };
        let (title, line) = (scene.name.clone(), scene.description.clone());
        Some(CatalogueEntry { name: bundled.name, title, line, category, scene, thumbnail: OnceLock::new() })
    })
}
