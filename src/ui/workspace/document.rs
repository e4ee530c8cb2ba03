//! What the window has open, and how to read it again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use crate::disk;
use crate::draft::Draft;
use crate::import;
use crate::lesson::game::{Challenge, Course, Game, Placement, Rules};
use crate::lesson::{self, Content, Lesson, Setting, SliderScale};
use crate::scene::{Diagnostic, Document, InputError, Override, Scene, Tuning};
use crate::sim::{Command, Experiment, Opened, Replay, Simd, Simulation, Tracks};
use crate::view::Playback;

#[derive(Clone)]
pub(crate) struct OpenDocument {
    pub document: Document,
    /// A bundled name or a file. A scene that comes unsaved from the editor has neither.
    name: Option<PathBuf>,
    /// They outlast a reload, and a lesson's sliders.
    pub(super) overrides: Vec<Override>,
    pub(in crate::ui) open_lesson: Option<OpenLesson>,
    pub(in crate::ui) open_game: Option<OpenGame>,
    /// These are shown beside it, and say where its people start.
    pub(super) tracks: Option<Arc<Tracks>>,
    /// What is done in the run, if that is taken from another.
    commands: Option<Replay>,
}

#[derive(Clone)]
pub(in crate::ui) struct OpenLesson {
    pub lesson: Arc<Lesson>,
    pub setting: Setting,
}

#[derive(Clone)]
pub(in crate::ui) struct OpenGame {
    /// With the flags' changes to its scene.
    pub game: Arc<Game>,
    /// A drill's, once it has been started.
    pub course: Option<Course>,
    /// What a challenge is run with.
    pub placements: Vec<Placement>,
}

/// A document's run, paused at its start.
pub(crate) struct StartedRun {
    pub open: OpenDocument,
    pub opened: Opened,
    pub playback: Playback,
    pub measured: Option<Playback>,
    /// Those of its document, its site and its tracks.
    pub warnings: Vec<Diagnostic>,
    /// What to say if the run turns out otherwise than its replay.
    pub divergence_warning: Option<String>,
}

impl From<Document> for OpenDocument {
    fn from(document: Document) -> Self {
        Self {
            document,
            name: None,
            overrides: Vec::new(),
            open_lesson: None,
            open_game: None,
            tracks: None,
            commands: None,
        }
    }
}

impl OpenDocument {
    /// Anything that stands for a scene, a lesson, a game, or a file of tracks.
    pub fn open(name: &Path) -> Result<Self, InputError> {
        if is_tracks_file(name) {
            return Self::of_tracks(import::read_tracks(name)?);
        }
        let content = match lesson::open(name)? {
            Content::Lesson(lesson) => {
                let setting = lesson.start();
                let document = lesson.document(&setting)?;
                Self { open_lesson: Some(OpenLesson { lesson: lesson.into(), setting }), ..document.into() }
            }
            Content::Game(game) => {
                let document = game.document.clone();
                Self {
                    open_game: Some(OpenGame { game: game.into(), course: None, placements: Vec::new() }),
                    ..document.into()
                }
            }
            Content::Scene(document) => (*document).into(),
        };
        Ok(Self { name: Some(name.to_owned()), ..content })
    }

    /// In a scene that is guessed from them.
    pub fn of_tracks(tracks: Tracks) -> Result<Self, InputError> {
        Ok(Self::from(tracks.guess_scene()?).with_tracks(tracks))
    }

    #[must_use]
    pub fn with_tracks(self, tracks: Tracks) -> Self {
        Self { tracks: Some(Arc::new(tracks)), open_lesson: None, open_game: None, ..self }
    }

    pub fn with_overrides(mut self, overrides: impl IntoIterator<Item = Override>) -> Result<Self, InputError> {
        for change in overrides {
            self.document.set(&change)?;
            self.overrides.push(change);
        }
        if let Some(OpenLesson { lesson, .. }) = &mut self.open_lesson {
            *lesson = Arc::new(Lesson::clone(lesson).with_flags(self.overrides.clone()));
        }
        if let Some(OpenGame { game, .. }) = &mut self.open_game {
            Arc::make_mut(game).document = self.document.clone();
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
    pub(in crate::ui) fn with_commands_of(self, run: Replay) -> Self {
        Self { tracks: None, commands: Some(run), ..self }
    }

    pub(in crate::ui) fn with_setting(mut self, setting: Setting) -> Result<Self, InputError> {
        let Some(open_lesson) = &mut self.open_lesson else { return Ok(self) };
        let (before, mut after) =
            (open_lesson.lesson.document(&open_lesson.setting)?, open_lesson.lesson.document(&setting)?);
        after.scene = with_chosen_parameters(before.scene, self.document.scene, after.scene);
        self.document = after;
        open_lesson.setting = setting;
        Ok(self)
    }

    pub(super) fn reload(self) -> Result<Self, InputError> {
        let Some(name) = &self.name else { return Ok(self) };
        let fresh = Self { tracks: self.tracks, ..Self::open(name)?.with_overrides(self.overrides)? };
        match (self.open_lesson, &fresh.open_lesson) {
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
    pub fn start(&self, simd: Simd) -> Result<StartedRun, InputError> {
        let mut open = self.clone();
        let (opened, first_commands) = match &mut open.open_game {
            Some(open_game) => open_game.start()?,
            None => (Opened::of(&self.document)?, Vec::new()),
        };
        let mut warnings: Vec<Diagnostic> = self.document.warnings.iter().chain(&opened.warnings).cloned().collect();
        let play = |simulation: Simulation| Playback::of(simulation.with_simd(simd), None);
        let (playback, measured, divergence_warning) = match (&self.tracks, &self.commands) {
            (Some(tracks), _) => {
                let experiment = Experiment::on_site(tracks, &opened.site)?;
                warnings.extend(tracks.warnings.iter().cloned());
                warnings.extend(experiment.warnings.into_iter().map(|problem| Diagnostic { problem, place: None }));
                (play(experiment.modelled), Some(play(experiment.measured)), None)
            }
            (None, Some(run)) => (play(run.start_on(&opened.site)), None, None),
            (None, None) if !first_commands.is_empty() => {
                let mut run = opened.start(simd);
                first_commands.into_iter().for_each(|command| run.send(command));
                (play(run), None, None)
            }
            (None, None) => (Playback::opening(&opened, simd), None, opened.original().map(Replay::discrepancy)),
        };
        Ok(StartedRun { open, opened, playback, measured, warnings, divergence_warning })
    }

    pub fn is_game(&self) -> bool {
        self.open_game.is_some()
    }

    pub(in crate::ui) fn is_bundled(&self, name: &str) -> bool {
        self.bundled_name() == Some(name)
    }

    pub(in crate::ui) fn bundled_name(&self) -> Option<&str> {
        self.name.as_deref().filter(|_| self.file().is_none())?.to_str()
    }

    /// The file that it was opened from.
    pub(super) fn file(&self) -> Option<&Path> {
        self.name.as_deref().filter(|name| disk::is_file(name))
    }

    /// All that reading it again would read.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        let of_the_lesson = self.open_lesson.iter().flat_map(|open_lesson| open_lesson.lesson.files().to_vec());
        let all = self.document.files().iter().cloned().chain(of_the_lesson).chain(self.file().map(Path::to_owned));
        all.filter(|_| self.name.is_some()).collect()
    }

    /// Even of a scene file whose includes cannot be read.
    pub fn draft_of(name: &Path) -> Result<Draft, InputError> {
        let is_a_scene_file = disk::is_file(name)
            && import::has_extension(name, &["ron"])
            && Lesson::open(name).is_none()
            && Game::open(name).is_none();
        if is_a_scene_file { Draft::open(name) } else { Self::open(name)?.draft() }
    }

    /// A scene file is edited as it is written. Anything else becomes a scene with no file.
    pub(super) fn draft(&self) -> Result<Draft, InputError> {
        match self
            .file()
            .filter(|file| self.open_lesson.is_none() && !self.is_game() && import::has_extension(file, &["ron"]))
        {
            Some(file) => Draft::open(file),
            None => Ok(Draft::of(self.document.clone())),
        }
    }
}

pub(super) fn is_tracks_file(file: &Path) -> bool {
    import::has_extension(file, &["txt", "csv", "sqlite", "sqlite3", "db", "tsv", "h5", "hdf5"])
}

impl OpenGame {
    /// Its site, and what is sent before the first step.
    fn start(&mut self) -> Result<(Opened, Vec<Command>), InputError> {
        match &self.game.rules {
            Rules::Drill(drill) => {
                let opened = Opened::of(&self.game.document)?;
                self.course = Some(drill.course(&opened.site)?);
                Ok((opened, vec![drill.first_command()]))
            }
            Rules::Challenge(challenge) => {
                let opened = Opened::of(&challenge.document(&self.game.document, &self.placements)?)?;
                Ok((opened, Challenge::commands(&self.placements).collect()))
            }
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        let Game { title, briefing, lesson, rules, .. } = &*self.game;
        let announcement = if let Rules::Drill(drill) = rules { Some(&drill.announcement) } else { None };
        [title, briefing, lesson].into_iter().chain(announcement).map(String::as_str)
    }
}

impl OpenLesson {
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

/// Carries what was chosen in the model's panel over a move of a lesson's slider.
///
/// The lesson's scene `after` the move, with the model and the parameters in which `chosen` differs from the lesson's
/// scene `before` it. Where the move changes the same field, the move wins.
fn with_chosen_parameters(mut before: Scene, mut chosen: Scene, mut after: Scene) -> Scene {
    let model = if after.model == before.model { chosen.model } else { after.model };
    let [before, chosen, sections] = [&mut before, &mut chosen, &mut after].map(|scene| {
        scene.model = model;
        Tuning::all_of(scene)
    });
    for ((before, chosen), section) in before.into_iter().zip(chosen).zip(sections) {
        if chosen != before {
            after =
                merged_section([before, chosen, section]).and_then(|new| new.applied_to(&after).ok()).unwrap_or(after);
        }
    }
    after
}

fn merged_section(versions: [Tuning; 3]) -> Option<Tuning> {
    let [before, chosen, after] = versions.map(|section| serde_json::to_value(section).ok());
    serde_json::from_value(merged(&before?, &chosen?, after?)).ok()
}

fn merged(before: &Value, chosen: &Value, after: Value) -> Value {
    match after {
        _ if after == *before => chosen.clone(),
        Value::Object(fields) => {
            let merge = |(name, after): (String, Value)| {
                let value = merged(&before[&name], &chosen[&name], after);
                (name, value)
            };
            Value::Object(fields.into_iter().map(merge).collect())
        }
        after => after,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Floor, Model, Shape};

    #[test]
    fn a_slider_overrules_only_the_fields_that_it_changes() {
        let before = Scene::new(vec![Floor { walkable: vec![Shape::Rect(0.0, 0.0, 5.0, 5.0)], ..Floor::default() }]);
        let (mut chosen, mut after) = (before.clone(), before.clone());
        (chosen.model, chosen.disc.radius) = (Model::Disc, 0.3);
        (chosen.factors.size, chosen.factors.speed) = (1.25, 0.5);
        (after.factors.speed, after.alarm) = (2.0, 7.0);

        let mut expected = chosen.clone();
        (expected.factors.speed, expected.alarm) = (2.0, 7.0);
        assert_eq!(with_chosen_parameters(before.clone(), chosen.clone(), after.clone()), expected);
        assert_eq!(with_chosen_parameters(before.clone(), before.clone(), after.clone()), after);
        after.model = Model::Flow;
        assert_eq!(with_chosen_parameters(before, chosen, after).model, Model::Flow);
    }
}
