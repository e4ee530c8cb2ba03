//! The dialog for a file, as the workspace and the editor show it.

use std::path::Path;

use bevy_egui::egui::Align2;
use egui_file_dialog::FileDialog;

/// It starts in the folder of the file that is open, if one is.
pub(super) fn file_dialog(title: &str, near: Option<&Path>) -> FileDialog {
    let dialog = FileDialog::new().title(title).anchor(Align2::CENTER_CENTER, [0.0; 2]).default_size([760.0, 440.0]);
    match near.and_then(|file| Some(std::path::absolute(file).ok()?.parent()?.to_owned())) {
        Some(folder) => dialog.initial_directory(folder),
        None => dialog,
    }
}
