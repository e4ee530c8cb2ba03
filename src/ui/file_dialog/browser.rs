//! The browser's own dialog. It takes several files at once, since a scene may need others.

use std::path::{Path, PathBuf};
use std::task::Poll;

use bevy_egui::egui::Context;

use super::main_file::main_file;
use super::{PICTURE_EXTENSIONS, Wanted};
use crate::browser;
use crate::disk;

pub(in crate::ui) enum FileDialog {
    Choosing,
    /// The browser asks where a download goes, if the user wants to be asked.
    Download(PathBuf),
}

impl FileDialog {
    pub fn open(_title: &str, wanted: Wanted, _near: Option<&Path>) -> Self {
        match wanted {
            Wanted::AnyFile => browser::choose_files(""),
            Wanted::Picture => browser::choose_files(&PICTURE_EXTENSIONS.map(|it| format!(".{it}")).join(",")),
            Wanted::NewFile(name) => return Self::Download(free_name(name)),
        }
        Self::Choosing
    }

    /// `Ready(None)` if it was cancelled.
    pub fn show(&mut self, _: &Context) -> Poll<Option<PathBuf>> {
        match self {
            Self::Choosing => browser::take_chosen_files().map_or(Poll::Pending, |files| Poll::Ready(to_open(files))),
            Self::Download(file) => Poll::Ready(Some(file.clone())),
        }
    }
}

/// One that replaces no file in the page.
fn free_name(name: &str) -> PathBuf {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
    let mut names = std::iter::once(name.to_owned()).chain(numbered).map(PathBuf::from);
    names.find(|name| !disk::exists(name)).expect("the numbers never run out")
}

fn to_open(files: Vec<String>) -> Option<PathBuf> {
    main_file(files.into_iter().map(PathBuf::from).collect())
}

/// Since the last picture.
pub(in crate::ui) fn dropped_files() -> Vec<PathBuf> {
    to_open(browser::take_dropped_files()).into_iter().collect()
}
