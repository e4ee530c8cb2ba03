//! What the window has open, and how to read it again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::choices::carried_over;
use crate::draft::Draft;
use crate::import::{self, Tracks};
use crate::lesson::{self, Content, Lesson, Setting, SliderScale};
use crate::scene::{Diagnostic, Document, InputError, Override, Scene};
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
    pub subject: Subject,
    pub opened: Opened,
    pub playback: Playback,
    pub measured: Option<Playback>,
    /// Those of its document, its site and its tracks.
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
        let subject = match lesson::open(name)? {
            Content::Lesson(lesson) => {
                let setting = lesson.start();
                let document = lesson.document(&setting)?;
                Self { teaching: Some(Teaching { lesson: lesson.into(), setting }), ..document.into() }
            }
            Content::Scene(document) => (*document).into(),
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
        let (before, mut after) = (teaching.lesson.document(&teaching.setting)?, teaching.lesson.document(&setting)?);
        after.scene = carried_over(before.scene, self.document.scene, after.scene);
        self.document = after;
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

    /// Builds its site, which may take seconds.
    pub fn start(&self, simd: Simd) -> Result<Started, InputError> {
        let opened = Opened::of(&self.document)?;
        let mut warnings: Vec<Diagnostic> = self.document.warnings.iter().chain(&opened.warnings).cloned().collect();
        let play = |simulation: Simulation| Playback::of(simulation.with_simd(simd), None);
        let (playback, measured, discrepancy) = match (&self.tracks, &self.actions) {
            (Some(tracks), _) => {
                let experiment = Experiment::on_site(tracks, &opened.site)?;
                warnings.extend(tracks.warnings.iter().cloned());
                warnings.extend(experiment.warnings.into_iter().map(|problem| Diagnostic { problem, place: None }));
                (play(experiment.modelled), Some(play(experiment.measured)), None)
            }
            (None, Some(run)) => (play(run.start_on(&opened.site)), None, None),
            (None, None) => (Playback::opening(&opened, simd), None, opened.original().map(Replay::discrepancy)),
        };
        Ok(Started { subject: self.clone(), opened, playback, measured, warnings, discrepancy })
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
        let is_a_scene_file = name.is_file() && import::has_extension(name, &["ron"]) && Lesson::open(name).is_none();
        if is_a_scene_file { Draft::open(name) } else { Self::open(name)?.draft() }
    }

    /// A scene file is edited as it is written. Anything else becomes a scene with no file.
    pub(super) fn draft(&self) -> Result<Draft, InputError> {
        match self.file().filter(|file| self.teaching.is_none() && import::has_extension(file, &["ron"])) {
            Some(file) => Draft::open(file),
            None => Ok(Draft::of(self.document.clone())),
        }
    }
}

pub(super) fn holds_tracks(file: &Path) -> bool {
    import::has_extension(file, &["txt", "csv", "sqlite", "sqlite3", "db"])
}

impl Teaching {
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let Lesson { title, text, question, answer, sliders, .. } = &*self.lesson;
        let of_sliders = sliders.iter().flat_map(|slider| {
            let more = match &slider.scale {
                SliderScale::Number { unit, .. } => std::slice::from_ref(unit),
                SliderScale::Choice(options) => options,
            };
            more.iter().chain([&slider.label])
        });
        [title, text, question, answer].into_iter().chain(of_sliders).map(String::as_str)
    }
}
