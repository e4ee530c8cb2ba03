//! The dialog as a panel of the window.

use std::path::{Path, PathBuf};
use std::task::Poll;

use bevy::prelude::{FileDragAndDrop, MessageReader};
use bevy_egui::egui::{Align2, Context};
use egui_file_dialog::DialogState;

use super::{PICTURE_EXTENSIONS, Wanted};

pub(in crate::ui) struct FileDialog(Box<egui_file_dialog::FileDialog>);

impl FileDialog {
    /// It starts in the folder of the file that is open, if one is.
    pub fn open(title: &str, wanted: Wanted, near: Option<&Path>) -> Self {
        let mut dialog = egui_file_dialog::FileDialog::new().title(title).anchor(Align2::CENTER_CENTER, [0.0; 2]);
        if let Some(folder) = near.and_then(|file| Some(std::path::absolute(file).ok()?.parent()?.to_owned())) {
            dialog = dialog.initial_directory(folder);
        }
        dialog = match wanted {
            Wanted::AnyFile => dialog,
            Wanted::Picture => {
                dialog.add_file_filter_extensions("Pictures", PICTURE_EXTENSIONS.into()).default_file_filter("Pictures")
            }
            Wanted::NewFile(name) => dialog.default_file_name(name),
        }
        .default_size([760.0, 440.0]);
        if matches!(wanted, Wanted::NewFile(_)) { dialog.save_file() } else { dialog.pick_file() }
        Self(Box::new(dialog))
    }

    /// `Ready(None)` if it was cancelled.
    pub fn show(&mut self, context: &Context) -> Poll<Option<PathBuf>> {
        self.0.update(context);
        if *self.0.state() == DialogState::Open { Poll::Pending } else { Poll::Ready(self.0.take_picked()) }
    }
}

/// Since the last picture.
pub(in crate::ui) fn dropped_files(mut drops: MessageReader<FileDragAndDrop>) -> Vec<PathBuf> {
    let dropped = |drop: &FileDragAndDrop| match drop {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    };
    drops.read().filter_map(dropped).collect()
}
