//! The dialog that asks for a file.

use std::path::{Path, PathBuf};

use bevy_egui::egui::Context;
use egui_file_dialog::{DialogState, FileDialog};

use crate::ui::file_dialog::file_dialog;

/// What a file is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ui) enum FilePurpose {
    Open,
    Compare,
    Tracks,
}

pub(super) struct FileChooser {
    dialog: FileDialog,
    purpose: FilePurpose,
}

impl FileChooser {
    pub fn open(purpose: FilePurpose, near: Option<&Path>) -> Self {
        let title = match purpose {
            FilePurpose::Open => "Open a scene, a lesson, a replay or a plan",
            FilePurpose::Compare => "Choose the scene or replay to compare with",
            FilePurpose::Tracks => "Choose the measured tracks",
        };
        let mut dialog = file_dialog(title, near);
        dialog.pick_file();
        Self { dialog, purpose }
    }

    /// Closes it when the user is done.
    pub fn show(chooser: &mut Option<Self>, context: &Context) -> Option<(FilePurpose, PathBuf)> {
        chooser.as_mut()?.dialog.update(context);
        let mut done = chooser.take_if(|chooser| *chooser.dialog.state() != DialogState::Open)?;
        Some((done.purpose, done.dialog.take_picked()?))
    }
}
