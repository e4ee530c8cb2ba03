//! The dialog for a file, as the workspace and the editor show it: a panel of the window, or the browser's own.

cfg_select! {
    target_family = "wasm" => {
        mod browser;
        pub(super) use browser::{FileDialog, dropped_files};
    }
    _ => {
        mod panel;
        pub(super) use panel::{FileDialog, dropped_files};
    }
}
#[cfg(any(test, target_family = "wasm"))]
mod main_file;

/// What the dialog is for.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    AnyFile,
    Picture,
    /// A place to save, with the name to suggest.
    NewFile(&'a str),
}

const PICTURE_EXTENSIONS: [&str; 3] = ["png", "jpg", "jpeg"];
