//! The dialog that asks for a file.

use std::path::{Path, PathBuf};

use bevy_egui::egui::Context;
use egui_file_dialog::{DialogState, FileDialog};

use crate::ui::file_dialog::file_dialog;

/// What a file is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ui) enum Purpose {
    Open,
    Compare,
    Tracks,
}

pub(super) struct Chooser {
    dialog: FileDialog,
    purpose: Purpose,
}

impl Chooser {
    pub fn open(purpose: Purpose, near: Option<&Path>) -> Self {
        let title = match purpose {
            Purpose::Open => "Open a scene, a lesson, a replay or a plan",
            Purpose::Compare => "Choose the scene or replay to compare with",
            Purpose::Tracks => "Choose the measured tracks",
        };
        let mut dialog = file_dialog(title, near);
        dialog.pick_file();
        Self { dialog, purpose }
    }

    /// Closes it when the user is done.
    pub fn show(chooser: &mut Option<Self>, context: &Context) -> Option<(Purpose, PathBuf)> {
        chooser.as_mut()?.dialog.update(context);
        let mut done = chooser.take_if(|chooser| *chooser.dialog.state() != DialogState::Open)?;
        Some((done.purpose, done.dialog.take_picked()?))
    }
}
