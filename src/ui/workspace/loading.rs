//! Reads scenes and builds their sites in the background, while the window goes on with what it has.

use std::task::Poll;

use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::document::{OpenDocument, StartedRun};
use crate::lesson::Setting;
use crate::scene::{Diagnostic, InputError, Scene};
use crate::sim::Simd;
use crate::ui::background::BackgroundTask;
use crate::ui::paint::text::model_name;
use crate::view::{PreparedView, ViewSetup};

/// What becomes of the view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LoadKind {
    /// Another document, seen afresh and alone.
    New,
    /// The same one, changed by the user, who wants to see it run.
    Changed,
    /// The same one, changed on the disk.
    Reloaded,
}

/// All that is needed to change the window's runs between two pictures.
#[derive(Default)]
pub struct LoadResult {
    pub own: Option<LoadedRun>,
    pub comparison: Option<(ComparisonSource, PreparedView)>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) struct LoadedRun {
    pub open: OpenDocument,
    pub view: PreparedView,
    pub divergence_warning: Option<String>,
}

pub(super) struct LoadError {
    pub error: InputError,
    /// A scene that could be read but cannot run. The editor can fix it.
    pub open: Option<Box<OpenDocument>>,
}

impl From<InputError> for LoadError {
    fn from(error: InputError) -> Self {
        Self { error, open: None }
    }
}

/// Dropping it cancels it.
pub(super) struct PendingLoad {
    pub began: Instant,
    pub kind: LoadKind,
    work: BackgroundTask<Result<LoadResult, LoadError>>,
}

impl PendingLoad {
    pub fn start(kind: LoadKind, work: impl FnOnce() -> Result<LoadResult, LoadError> + Send + 'static) -> Self {
        Self { began: Instant::now(), kind, work: BackgroundTask::start(work) }
    }

    /// `None` while it goes on.
    pub fn result(&mut self) -> Option<Result<LoadResult, LoadError>> {
        let Poll::Ready(result) = self.work.poll() else { return None };
        Some(result.unwrap_or_else(|| Err(InputError::plain("the scene could not be built").into())))
    }
}

impl LoadResult {
    /// As the window's own run, with its measured tracks beside it if it has any.
    pub(super) fn of(StartedRun { open, playback, measured, warnings, divergence_warning, .. }: StartedRun) -> Self {
        let comparison = measured.map(|playback| (ComparisonSource::Measured, ViewSetup::of(playback).prepare()));
        Self {
            own: Some(LoadedRun { open, view: ViewSetup::of(playback).prepare(), divergence_warning }),
            comparison,
            warnings,
        }
    }

    /// With this run beside the window's own.
    pub(super) fn beside(self, StartedRun { open, playback, .. }: StartedRun, names: Option<[String; 2]>) -> Self {
        let comparison = ComparisonSource::Variant { open: Box::new(open), names };
        Self { comparison: Some((comparison, ViewSetup::of(playback).prepare())), ..self }
    }
}

pub(super) fn start(open: OpenDocument, simd: Simd) -> Result<StartedRun, LoadError> {
    open.start(simd).map_err(|error| LoadError { error, open: Some(Box::new(open)) })
}

/// What the [`ComparisonRun`](crate::view::ComparisonRun) was made from.
#[derive(Clone)]
pub(crate) enum ComparisonSource {
    Measured,
    Variant {
        open: Box<OpenDocument>,
        /// Of the two runs, if the user has given any.
        names: Option<[String; 2]>,
    },
}

impl ComparisonSource {
    /// Where its sliders stand, if it is a lesson's run.
    pub(in crate::ui) fn setting(&self) -> Option<&Setting> {
        let Self::Variant { open, .. } = self else { return None };
        open.open_lesson.as_ref().map(|own| &own.setting)
    }

    /// For the window's own run and for this one: whatever tells the two apart.
    pub(in crate::ui) fn names(&self, own: &OpenDocument, scenes: [&Scene; 2]) -> [String; 2] {
        let other = match self {
            Self::Measured => {
                return [format!("Simulated: {}", model_name(scenes[0].model)), "Measured".into()];
            }
            Self::Variant { names: Some(names), .. } => return names.clone(),
            Self::Variant { open, .. } => open,
        };
        match (&own.open_lesson, &other.open_lesson) {
            (Some(own), Some(other)) if own.lesson.title == other.lesson.title && own.setting != other.setting => {
                [(own, other), (other, own)].map(|(one, other)| one.lesson.describe(&one.setting, &other.setting))
            }
            _ if scenes[0].name != scenes[1].name => scenes.map(|scene| scene.name.clone()),
            _ if scenes[0].model != scenes[1].model => scenes.map(|scene| model_name(scene.model).to_owned()),
            _ => ["With your changes".to_owned(), "As it was".to_owned()],
        }
    }
}
