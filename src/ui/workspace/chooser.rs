//! The dialog that asks for a file.

use std::path::{Path, PathBuf};
use std::task::Poll;

use bevy_egui::egui::Context;

use crate::ui::file_dialog::{FileDialog, Wanted};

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
        Self { dialog: FileDialog::open(title, Wanted::AnyFile, near), purpose }
    }

    /// Closes it when the user is done.
    pub fn show(chooser: &mut Option<Self>, context: &Context) -> Option<(FilePurpose, PathBuf)> {
        let Poll::Ready(file) = chooser.as_mut()?.dialog.show(context) else { return None };
        Some((chooser.take()?.purpose, file?))
    }
}
