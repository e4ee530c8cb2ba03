//! Reads scenes and builds their sites in the background, while the window goes on with what it has.

use std::task::Poll;
use std::time::Instant;

use bevy::prelude::*;

use super::rival::Rival;
use super::subject::{Started, Subject};
use crate::scene::{Diagnostic, InputError};
use crate::sim::Simd;
use crate::ui::background::BackgroundTask;
use crate::view::{PreparedView, ViewSetup};

/// What becomes of the view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// Another subject, seen afresh and alone.
    New,
    /// The same one, changed by the user, who wants to see it run.
    Changed,
    /// The same one, changed on the disk.
    Reloaded,
}

/// All that is needed to change the window's runs between two pictures.
#[derive(Default)]
pub struct Loaded {
    pub own: Option<Own>,
    pub rival: Option<(Rival, PreparedView)>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) struct Own {
    pub subject: Subject,
    pub show: PreparedView,
    pub discrepancy: Option<String>,
}

pub(super) struct Trouble {
    pub error: InputError,
    /// A scene that could be read but cannot run. The editor can mend it.
    pub subject: Option<Box<Subject>>,
}

impl From<InputError> for Trouble {
    fn from(error: InputError) -> Self {
        Self { error, subject: None }
    }
}

/// Dropping it cancels it.
pub(super) struct Loading {
    pub began: Instant,
    pub arrival: Arrival,
    work: BackgroundTask<Result<Loaded, Trouble>>,
}

impl Loading {
    pub fn start(arrival: Arrival, work: impl FnOnce() -> Result<Loaded, Trouble> + Send + 'static) -> Self {
        Self { began: Instant::now(), arrival, work: BackgroundTask::start(work) }
    }

    /// `None` while it goes on.
    pub fn result(&mut self) -> Option<Result<Loaded, Trouble>> {
        let Poll::Ready(result) = self.work.poll() else { return None };
        Some(result.unwrap_or_else(|| Err(InputError::plain("the scene could not be built").into())))
    }
}

impl Loaded {
    /// As the window's own run, with its measured tracks beside it if it has any.
    pub(super) fn of(Started { subject, playback, measured, warnings, discrepancy, .. }: Started) -> Self {
        let rival = measured.map(|playback| (Rival::Measured, ViewSetup::of(playback).prepare()));
        Self { own: Some(Own { subject, show: ViewSetup::of(playback).prepare(), discrepancy }), rival, warnings }
    }

    /// With this run beside the window's own.
    pub(super) fn beside(self, Started { subject, playback, .. }: Started, names: Option<[String; 2]>) -> Self {
        let rival = Rival::Variant { subject: Box::new(subject), names };
        Self { rival: Some((rival, ViewSetup::of(playback).prepare())), ..self }
    }
}

pub(super) fn start(subject: Subject, simd: Simd) -> Result<Started, Trouble> {
    subject.start(simd).map_err(|error| Trouble { error, subject: Some(Box::new(subject)) })
}
