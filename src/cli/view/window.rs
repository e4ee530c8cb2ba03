//! From the flags of `view` and `edit` to an open window.

use std::time::Duration;

use super::{EditArgs, ViewArgs};
use crate::cli::{CliError, print, print_stderr, report, warn};
use crate::draft::Draft;
use crate::import::read_tracks;
use crate::language::Language;
use crate::scene::InputError;
use crate::sim::{Opened, Simd};
use crate::ui::{
    ComparisonSource, Display, FirstScreen, LoadedRun, OpenDocument, PublicScreen, StartedRun, Terminal, TerminalText,
    WindowError, WindowOptions,
};
use crate::view::{CameraChoice, Playback, PreparedView, Rig, Sound, ViewSetup};

/// Something small, for the window to have open while only the editor shows.
const BEHIND_THE_EDITOR: &str = "one-room";

/// Whoever started the window from a terminal keeps the results after closing it.
const TERMINAL: Terminal = Terminal(|outcome| match outcome {
    TerminalText::Summary(summary) => drop(print(&report::describe(summary))),
    TerminalText::Line(sentence) => drop(print(sentence)),
    TerminalText::Warning(cause) => warn([cause]),
    TerminalText::Diagnostic(words) => print_stderr(words),
});

/// Why there can be no window, and what it would have shown.
pub(super) struct NoWindow {
    pub reason: String,
    pub opened: Opened,
}

pub(super) fn view(args: &ViewArgs) -> Result<Result<(), NoWindow>, CliError> {
    let open = match (&args.scene, &args.tracks) {
        (None, Some(file)) => OpenDocument::of_tracks(read_tracks(file)?)?,
        (Some(scene), Some(file)) => OpenDocument::open(scene)?.with_tracks(read_tracks(file)?),
        (_, None) => OpenDocument::open(args.scene())?,
    };
    let (prepared, opened) = prepare(args, open)?;
    match Display::connect() {
        Ok(display) => Ok(Ok(prepared.open(display)?)),
        Err(reason) => Ok(Err(NoWindow { reason, opened })),
    }
}

/// All that a window opens with.
pub(super) struct PreparedWindow {
    own: LoadedRun,
    comparison: Option<(ComparisonSource, PreparedView)>,
    pub options: WindowOptions,
}

impl PreparedWindow {
    pub fn open(self, display: Display) -> Result<(), WindowError> {
        display.open_window(self.own, self.comparison, self.options)
    }
}

pub(super) fn prepare(args: &ViewArgs, open: OpenDocument) -> Result<(PreparedWindow, Opened), CliError> {
    let open = open.with_overrides(args.settings.overrides())?;
    let StartedRun { open, opened, playback, measured, divergence_warning, .. } = start(&open, args.machine.simd)?;
    let usual_camera = if args.public { CameraChoice::Tour } else { CameraChoice::Overview };
    let mut view = args.camera.view_setup(playback, args.camera.choice.clone().unwrap_or(usual_camera))?;
    view.playback.is_playing = !args.paused;
    let comparison = match (measured, comparison_variant(args)?) {
        (Some(_), Some(_)) => return Err(CliError::bad_input("there is room for tracks or for --versus, not both")),
        (measured, variant) => measured.map(|playback| (ComparisonSource::Measured, playback)).or(variant),
    };
    if comparison.is_some() && !matches!(view.rig, Rig::Overview) {
        return Err(CliError::bad_input("two runs in the window need --camera overview or plan, and no --public"));
    }
    if open.is_game() && (comparison.is_some() || args.camera.choice.is_some()) {
        return Err(CliError::bad_input("a drill or a challenge has its own camera, and no second run"));
    }
    let shows_start_screen =
        args.scene.is_none() && comparison.is_none() && !args.public && args.camera.choice.is_none();
    let options = WindowOptions {
        sound: Sound { is_on: !args.mute },
        public: args
            .public
            .then(|| PublicScreen { idle_timeout: Duration::from_secs_f64(args.idle), language: args.camera.language }),
        language: args.camera.language,
        is_projected: args.projector,
        folder: args.out.clone(),
        first_screen: if shows_start_screen { FirstScreen::StartScreen } else { FirstScreen::Run },
        simd: args.machine.simd,
        terminal: TERMINAL,
    };
    let own = LoadedRun { open, view: view.prepare(), divergence_warning };
    let comparison = comparison.map(|(source, playback)| (source, prepare_view(playback)));
    Ok((PreparedWindow { own, comparison, options }, opened))
}

pub(in crate::cli) fn edit(args: &EditArgs) -> Result<(), CliError> {
    let draft = match &args.scene {
        Some(scene) => OpenDocument::draft_of(scene)?,
        None if args.recover => {
            let newest = Draft::recoverable().into_iter().next();
            newest.ok_or_else(|| InputError::plain("there is no unsaved work to recover"))?.open()?
        }
        None => Draft::blank(),
    };
    let display = Display::connect().map_err(CliError::NoWindow)?;
    let open = OpenDocument::open(BEHIND_THE_EDITOR.as_ref())?;
    let StartedRun { playback, .. } = start(&open, Simd::default())?;
    let options = WindowOptions {
        sound: Sound { is_on: true },
        public: None,
        language: Language::default(),
        is_projected: args.projector,
        folder: args.out.clone(),
        first_screen: FirstScreen::Editor(Box::new(draft)),
        simd: Simd::default(),
        terminal: TERMINAL,
    };
    Ok(display.open_window(
        LoadedRun { open, view: prepare_view(playback), divergence_warning: None },
        None,
        options,
    )?)
}

fn prepare_view(playback: Playback) -> PreparedView {
    ViewSetup::of(playback).prepare()
}

fn start(open: &OpenDocument, simd: Simd) -> Result<StartedRun, CliError> {
    // What was doubtful in the file may be why it cannot run.
    let started = open.start(simd).inspect_err(|_| open.document.warnings.iter().for_each(print_stderr))?;
    started.warnings.iter().for_each(print_stderr);
    Ok(started)
}

/// The second run that the flags ask for.
fn comparison_variant(args: &ViewArgs) -> Result<Option<(ComparisonSource, Playback)>, CliError> {
    let Some((scene, changes)) = args.comparison.second(args.scene())? else { return Ok(None) };
    let open = OpenDocument::open(scene)?.with_overrides(args.settings.overrides().into_iter().chain(changes))?;
    let started = start(&open, args.machine.simd)?;
    Ok(Some((
        ComparisonSource::Variant { open: Box::new(open), names: args.comparison.given_names() },
        started.playback,
    )))
}

impl From<WindowError> for CliError {
    fn from(WindowError: WindowError) -> Self {
        Self::Window
    }
}
