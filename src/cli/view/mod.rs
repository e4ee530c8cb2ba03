//! `muster view` and `muster edit`.

#[cfg(all(feature = "view", target_family = "wasm"))]
pub(super) mod page;
#[cfg(feature = "view")]
mod window;

use std::path::{Path, PathBuf};

use clap::Args;

use super::args::{MachineArgs, SceneArgs, number_within};
use super::open::open_experiment;
use super::run::{OutputArgs, compare, run_opened};
use super::{CliError, warn};
use crate::scene::DEFAULT_SCENE;

#[cfg(feature = "view")]
pub(super) use window::edit;

#[derive(Args)]
pub(super) struct ViewArgs {
    /// A bundled scene, lesson, drill or challenge, a .ron file, or a plan [default: the start screen, over the cruise ship]
    scene: Option<PathBuf>,
    /// Start paused
    #[arg(long)]
    paused: bool,
    /// Start without sound
    #[arg(long)]
    mute: bool,
    /// The folder for the window's screenshots, films and replays
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// Fill the screen, with large panels (F11)
    #[arg(long)]
    projector: bool,
    /// Run as a public screen: full screen, with locked settings, and back to the tour when left alone
    #[arg(long, conflicts_with_all = ["paused", "tracks"])]
    public: bool,
    /// How long a public screen waits before it goes back to the tour
    #[arg(long, value_name = "S", default_value = "60", requires = "public")]
    #[arg(value_parser = |text: &str| number_within(text, 1.0, 86_400.0))]
    idle: f64,
    /// Play measured tracks beside a simulation of them. With no SCENE, the set-up is guessed
    #[arg(long, value_name = "FILE", conflicts_with = "people", help_heading = "Two runs side by side")]
    tracks: Option<PathBuf>,
    #[cfg(feature = "view")]
    #[command(flatten)]
    comparison: super::view_args::ComparisonArgs,
    #[cfg(feature = "view")]
    #[command(flatten)]
    camera: super::view_args::CameraArgs,
    #[command(flatten)]
    settings: SceneArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

#[derive(Args)]
pub(super) struct EditArgs {
    /// A .ron scene, or anything else that stands for a scene [default: an empty floor]
    scene: Option<PathBuf>,
    /// Go on with the newest work that was left unsaved
    #[arg(long, conflicts_with = "scene")]
    recover: bool,
    /// The folder for the window's screenshots, films and replays
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// Fill the screen, with large panels (F11)
    #[arg(long)]
    projector: bool,
}

impl ViewArgs {
    fn scene(&self) -> &Path {
        self.scene.as_deref().unwrap_or(DEFAULT_SCENE.as_ref())
    }
}

pub(super) fn view(args: &ViewArgs) -> Result<(), CliError> {
    args.machine.threads.start()?;
    #[cfg(feature = "view")]
    let Err(window::NoWindow { reason, opened }) = window::view(args)? else { return Ok(()) };
    #[cfg(not(feature = "view"))]
    let (reason, opened) = (
        "this program was built without the `view` feature",
        super::open::prepare(&super::open::read(args.scene(), &args.settings.overrides())?)?,
    );
    warn([format!("{reason}; running the scene without a window")]);
    match &args.tracks {
        Some(file) => compare(
            open_experiment(file, args.scene.as_deref(), &args.settings, args.machine.simd)?,
            &OutputArgs::default(),
        ),
        None => run_opened(&opened, args.machine.simd, &OutputArgs::default()),
    }
}
