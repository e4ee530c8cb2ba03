//! The flags of `muster view` and `muster edit`.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::cli::args::{Settings, number_within};
use crate::scene::DEFAULT_SCENE;

#[derive(Args)]
pub(in crate::cli) struct ViewArgs {
    /// A bundled scene or lesson, a .ron file, or a plan [default: the start screen, over the cruise ship]
    pub(super) scene: Option<PathBuf>,
    /// Start paused
    #[arg(long)]
    pub(super) paused: bool,
    /// Start without sound
    #[arg(long)]
    pub(super) mute: bool,
    /// The folder for the window's screenshots, films and replays
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub(super) out: PathBuf,
    /// Fill the screen, with large panels (F11)
    #[arg(long)]
    pub(super) projector: bool,
    /// Run as a public screen: full screen, with locked settings, and back to the tour when left alone
    #[arg(long, conflicts_with_all = ["paused", "tracks"])]
    pub(super) public: bool,
    /// How long a public screen waits before it goes back to the tour
    #[arg(long, value_name = "S", default_value = "60", requires = "public")]
    #[arg(value_parser = |text: &str| number_within(text, 1.0, 86_400.0))]
    pub(super) idle: f64,
    /// Play measured tracks beside a simulation of them. With no SCENE, the set-up is guessed
    #[arg(long, value_name = "FILE", conflicts_with = "people", help_heading = "Two runs side by side")]
    pub(super) tracks: Option<PathBuf>,
    #[cfg(feature = "view")]
    #[command(flatten)]
    pub(super) versus: crate::cli::versus::Versus,
    #[cfg(feature = "view")]
    #[command(flatten)]
    pub(super) look: crate::cli::look::Look,
    #[command(flatten)]
    pub(super) settings: Settings,
}

#[derive(Args)]
pub(in crate::cli) struct EditArgs {
    /// A .ron scene, or anything else that stands for a scene [default: an empty floor]
    pub(super) scene: Option<PathBuf>,
    /// Go on with the newest work that was left unsaved
    #[arg(long, conflicts_with = "scene")]
    pub(super) recover: bool,
    /// The folder for the window's screenshots, films and replays
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub(super) out: PathBuf,
    /// Fill the screen, with large panels (F11)
    #[arg(long)]
    pub(super) projector: bool,
}

impl ViewArgs {
    pub(super) fn scene(&self) -> &Path {
        self.scene.as_deref().unwrap_or(DEFAULT_SCENE.as_ref())
    }
}
