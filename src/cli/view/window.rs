//! From the flags of `view` and `edit` to an open window.

use std::time::Duration;

use super::{EditArgs, ViewArgs};
use crate::cli::{CliError, print, print_stderr, report, warn};
use crate::draft::Draft;
use crate::import::read_tracks;
use crate::scene::InputError;
use crate::sim::{Opened, Simd};
use crate::ui::{
    Display, Greeting, Outcome, Own, PublicScreen, Rival, Started, Subject, Terminal, WindowError, WindowOptions,
};
use crate::view::{CameraChoice, Playback, PreparedView, Rig, Sound, ViewSetup};

/// Something small, for the window to hold while only the editor shows.
const BEHIND_THE_EDITOR: &str = "one-room";

/// Whoever started the window from a terminal keeps the results after closing it.
const TERMINAL: Terminal = Terminal(|outcome| match outcome {
    Outcome::Run(summary) => drop(print(&report::describe(summary))),
    Outcome::Said(sentence) => drop(print(sentence)),
    Outcome::Trouble(cause) => warn([cause]),
    Outcome::Quoted(words) => print_stderr(words),
});

/// Why there can be no window, and what it would have shown.
pub(super) struct NoWindow {
    pub reason: String,
    pub opened: Opened,
}

pub(super) fn view(args: &ViewArgs) -> Result<Result<(), NoWindow>, CliError> {
    let subject = match (&args.scene, &args.tracks) {
        (None, Some(file)) => Subject::of_tracks(read_tracks(file)?)?,
        (Some(scene), Some(file)) => Subject::open(scene)?.beside(read_tracks(file)?),
        (_, None) => Subject::open(args.scene())?,
    };
    let subject = subject.changed(args.settings.overrides())?;
    let Started { opened, playback, measured, discrepancy, .. } = start(&subject, args.machine.simd)?;
    let mut show =
        args.camera.view_setup(playback, if args.public { CameraChoice::Tour } else { CameraChoice::Overview })?;
    show.playback.is_playing = !args.paused;
    let rival = match (measured, variant(args)?) {
        (Some(_), Some(_)) => return Err(CliError::bad_input("there is room for tracks or for --versus, not both")),
        (measured, variant) => measured.map(|playback| (Rival::Measured, playback)).or(variant),
    };
    if rival.is_some() && !matches!(show.rig, Rig::Overview) {
        return Err(CliError::bad_input("two runs in the window need --camera overview or plan, and no --public"));
    }
    let display = match Display::connect() {
        Ok(display) => display,
        Err(reason) => return Ok(Err(NoWindow { reason, opened })),
    };
    let is_aimless = args.scene.is_none() && rival.is_none() && !args.public && args.camera.choice.is_none();
    let options = WindowOptions {
        sound: Sound { is_on: !args.mute },
        public: args.public.then(|| PublicScreen { patience: Duration::from_secs_f64(args.idle) }),
        is_projected: args.projector,
        folder: args.out.clone(),
        greeting: if is_aimless { Greeting::StartScreen } else { Greeting::None },
        simd: args.machine.simd,
        terminal: TERMINAL,
    };
    let own = Own { subject, show: show.prepare(), discrepancy };
    display.show(own, rival.map(|(rival, playback)| (rival, ready(playback))), options)?;
    Ok(Ok(()))
}

pub(in crate::cli) fn edit(args: &EditArgs) -> Result<(), CliError> {
    let draft = match &args.scene {
        Some(scene) => Subject::draft_of(scene)?,
        None if args.recover => {
            let newest = Draft::recoverable().into_iter().next();
            newest.ok_or_else(|| InputError::plain("there is no unsaved work to recover"))?.open()?
        }
        None => Draft::blank(),
    };
    let display = Display::connect().map_err(CliError::NoWindow)?;
    let subject = Subject::open(BEHIND_THE_EDITOR.as_ref())?;
    let Started { playback, .. } = start(&subject, Simd::default())?;
    let options = WindowOptions {
        sound: Sound { is_on: true },
        public: None,
        is_projected: args.projector,
        folder: args.out.clone(),
        greeting: Greeting::Editor(Box::new(draft)),
        simd: Simd::default(),
        terminal: TERMINAL,
    };
    Ok(display.show(Own { subject, show: ready(playback), discrepancy: None }, None, options)?)
}

fn ready(playback: Playback) -> PreparedView {
    ViewSetup::of(playback).prepare()
}

fn start(subject: &Subject, simd: Simd) -> Result<Started, CliError> {
    // What was doubtful in the file may be why it cannot run.
    let started = subject.start(simd).inspect_err(|_| subject.document.warnings.iter().for_each(print_stderr))?;
    started.warnings.iter().for_each(print_stderr);
    Ok(started)
}

/// The second run that the flags ask for.
fn variant(args: &ViewArgs) -> Result<Option<(Rival, Playback)>, CliError> {
    let Some((scene, changes)) = args.comparison.second(args.scene())? else { return Ok(None) };
    let subject = Subject::open(scene)?.changed(args.settings.overrides().into_iter().chain(changes))?;
    let started = start(&subject, args.machine.simd)?;
    Ok(Some((Rival::Variant { subject: Box::new(subject), names: args.comparison.given_names() }, started.playback)))
}

impl From<WindowError> for CliError {
    fn from(WindowError: WindowError) -> Self {
        Self::Window
    }
}
