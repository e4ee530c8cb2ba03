//! `muster view` and `muster edit`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::args::{Settings, number_within};
use super::run::{Outputs, compare, run_opened};
use super::tracks::open_experiment;
use super::{Failure, warn};
use crate::scene::DEFAULT_SCENE;

#[derive(Args)]
pub(super) struct ViewArgs {
    /// A bundled scene or lesson, a .ron file, or a plan [default: the start screen, over the cruise ship]
    pub scene: Option<PathBuf>,
    /// Start paused
    #[arg(long)]
    pub paused: bool,
    /// Start without sound
    #[arg(long)]
    pub mute: bool,
    /// The folder for the window's screenshots, films and replays
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub out: PathBuf,
    /// Fill the screen, with large panels (F11)
    #[arg(long)]
    pub projector: bool,
    /// Run as a public screen: full screen, with locked settings, and back to the tour when left alone
    #[arg(long, conflicts_with_all = ["paused", "tracks"])]
    pub public: bool,
    /// How long a public screen waits before it goes back to the tour
    #[arg(long, value_name = "S", default_value = "60", requires = "public")]
    #[arg(value_parser = |text: &str| number_within(text, 1.0, 86_400.0))]
    pub idle: f64,
    /// Play measured tracks beside a simulation of them. With no SCENE, the set-up is guessed
    #[arg(long, value_name = "FILE", conflicts_with = "people", help_heading = "Two runs side by side")]
    pub tracks: Option<PathBuf>,
    #[cfg(feature = "view")]
    #[command(flatten)]
    pub versus: super::versus::Versus,
    #[cfg(feature = "view")]
    #[command(flatten)]
    pub look: super::look::Look,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub(super) struct EditArgs {
    /// A .ron scene, or anything else that stands for a scene [default: an empty floor]
    pub scene: Option<PathBuf>,
    /// Go on with the newest work that was left unsaved
    #[arg(long, conflicts_with = "scene")]
    pub recover: bool,
    /// The folder for the window's screenshots, films and replays
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub out: PathBuf,
    /// Fill the screen, with large panels (F11)
    #[arg(long)]
    pub projector: bool,
}

impl ViewArgs {
    pub fn scene(&self) -> &Path {
        self.scene.as_deref().unwrap_or(DEFAULT_SCENE.as_ref())
    }
}

pub(super) fn view(args: &ViewArgs) -> Result<(), Failure> {
    args.settings.machine.start_threads()?;
    #[cfg(feature = "view")]
    let Err(super::window::NoWindow { reason, opened }) = super::window::view(args)? else { return Ok(()) };
    #[cfg(not(feature = "view"))]
    let (reason, opened) = (
        "this program was built without the `view` feature",
        super::open::prepare(&super::open::read_changed(args.scene(), &args.settings, &[])?)?,
    );
    warn([format!("{reason}; running the scene without a window")]);
    match &args.tracks {
        Some(file) => compare(open_experiment(file, args.scene.as_deref(), &args.settings)?, &Outputs::default()),
        None => run_opened(&opened, args.settings.machine.simd, &Outputs::default()),
    }
}
