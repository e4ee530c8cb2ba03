//! What the window has open, and how to read it again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::import::{self, Tracks};
use crate::lesson::{self, Lesson, Setting};
use crate::scene::{Diagnostic, Document, Draft, InputError, Override, Scene};
use crate::sim::{Experiment, Opened, Replay, Simd, Simulation};
use crate::view::Playback;

#[derive(Clone)]
pub(crate) struct Subject {
    pub document: Document,
    /// A bundled name or a file. A scene that comes unsaved from the editor has neither.
    name: Option<PathBuf>,
    /// They outlast a reload, and a lesson's sliders.
    changes: Vec<Override>,
    pub(in crate::ui) teaching: Option<Teaching>,
    /// These are shown beside it, and say where its people start.
    tracks: Option<Arc<Tracks>>,
    /// What is done in the run, if that is taken from another.
    actions: Option<Replay>,
}

#[derive(Clone)]
pub(in crate::ui) struct Teaching {
    pub lesson: Arc<Lesson>,
    pub setting: Setting,
}

/// A subject's run, paused at its start.
pub(crate) struct Started {
    pub playback: Playback,
    pub measured: Option<Playback>,
    pub warnings: Vec<Diagnostic>,
    /// What to say if the run turns out otherwise than its replay.
    pub discrepancy: Option<String>,
}

impl From<Document> for Subject {
    fn from(document: Document) -> Self {
        Self { document, name: None, changes: Vec::new(), teaching: None, tracks: None, actions: None }
    }
}

impl Subject {
    /// Anything that stands for a scene, a lesson, or a file of tracks.
    pub fn open(name: &Path) -> Result<Self, InputError> {
        if holds_tracks(name) {
            return Self::of_tracks(import::read_tracks(name)?);
        }
        let subject = match Lesson::open(name).transpose()? {
            Some(lesson) => {
                let setting = lesson.start();
                let document = lesson.document(&setting)?;
                Self { teaching: Some(Teaching { lesson: Arc::new(lesson), setting }), ..document.into() }
            }
            None => lesson::open_scene(name)?.into(),
        };
        Ok(Self { name: Some(name.to_owned()), ..subject })
    }

    /// In a scene that is guessed from them.
    pub fn of_tracks(tracks: Tracks) -> Result<Self, InputError> {
        Ok(Self::from(tracks.guess_scene()?).beside(tracks))
    }

    #[must_use]
    pub fn beside(self, tracks: Tracks) -> Self {
        Self { tracks: Some(Arc::new(tracks)), teaching: None, ..self }
    }

    pub fn changed(mut self, changes: impl IntoIterator<Item = Override>) -> Result<Self, InputError> {
        for change in changes {
            self.document.set(&change)?;
            self.changes.push(change);
        }
        if let Some(Teaching { lesson, .. }) = &mut self.teaching {
            *lesson = Arc::new(Lesson::clone(lesson).with_flags(self.changes.clone()));
        }
        Ok(self)
    }

    /// Until it is read again.
    #[must_use]
    pub(in crate::ui) fn with_scene(mut self, scene: Scene) -> Self {
        self.document.scene = scene;
        self
    }

    #[must_use]
    pub(in crate::ui) fn acting_as(self, run: Replay) -> Self {
        Self { tracks: None, actions: Some(run), ..self }
    }

    pub(in crate::ui) fn with_setting(mut self, setting: Setting) -> Result<Self, InputError> {
        let Some(teaching) = &mut self.teaching else { return Ok(self) };
        self.document = teaching.lesson.document(&setting)?;
        teaching.setting = setting;
        Ok(self)
    }

    pub(super) fn read_again(self) -> Result<Self, InputError> {
        let Some(name) = &self.name else { return Ok(self) };
        let fresh = Self { tracks: self.tracks, ..Self::open(name)?.changed(self.changes)? };
        match (self.teaching, &fresh.teaching) {
            (Some(old), Some(new)) if old.lesson.start() == new.lesson.start() => {
                let setting = new.lesson.fitted(&old.setting);
                fresh.with_setting(setting)
            }
            _ => Ok(fresh),
        }
    }

    pub(super) fn forget_tracks(&mut self) {
        self.tracks = None;
    }

    pub fn start(&self, opened: &Opened, simd: Simd) -> Result<Started, InputError> {
        let play = |simulation: Simulation| Playback::of(simulation.with_simd(simd), None);
        let plain = |playback| Started { playback, measured: None, warnings: Vec::new(), discrepancy: None };
        if let Some(tracks) = &self.tracks {
            let Experiment { measured, modelled, warnings } = Experiment::on_site(tracks, &opened.site)?;
            let found = warnings.into_iter().map(|problem| Diagnostic { problem, place: None });
            let warnings = tracks.warnings.iter().cloned().chain(found).collect();
            return Ok(Started { measured: Some(play(measured)), warnings, ..plain(play(modelled)) });
        }
        Ok(match &self.actions {
            Some(run) => plain(play(run.start_on(&opened.site))),
            None => Started {
                discrepancy: opened.original().map(Replay::discrepancy),
                ..plain(Playback::opening(opened, simd))
            },
        })
    }

    pub(in crate::ui) fn is_the_bundled(&self, name: &str) -> bool {
        self.file().is_none() && self.name.as_deref() == Some(name.as_ref())
    }

    /// The file that it was opened from.
    pub(super) fn file(&self) -> Option<&Path> {
        self.name.as_deref().filter(|name| name.is_file())
    }

    /// All that reading it again would read.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        let of_the_lesson = self.teaching.iter().flat_map(|teaching| teaching.lesson.files().to_vec());
        let all = self.document.files().iter().cloned().chain(of_the_lesson).chain(self.file().map(Path::to_owned));
        all.filter(|_| self.name.is_some()).collect()
    }

    /// Even of a scene file whose includes cannot be read.
    pub fn draft_of(name: &Path) -> Result<Draft, InputError> {
        let is_a_scene_file = name.is_file() && has_extension(name, &["ron"]) && Lesson::open(name).is_none();
        if is_a_scene_file { Draft::open(name) } else { Self::open(name)?.draft() }
    }

    /// A scene file is edited as it is written. Anything else becomes a scene with no file.
    pub(super) fn draft(&self) -> Result<Draft, InputError> {
        match self.file().filter(|file| self.teaching.is_none() && has_extension(file, &["ron"])) {
            Some(file) => Draft::open(file),
            None => Ok(Draft::of(self.document.clone())),
        }
    }
}

pub(super) fn holds_tracks(file: &Path) -> bool {
    has_extension(file, &["txt", "csv", "sqlite", "sqlite3", "db"])
}

pub(super) fn has_extension(file: &Path, any: &[&str]) -> bool {
    file.extension().is_some_and(|extension| any.iter().any(|one| extension.eq_ignore_ascii_case(one)))
}
