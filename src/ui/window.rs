//! Opens the window, or says why there can be none.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

use bevy::prelude::*;
use bevy::window::WindowResizeConstraints;

use super::capture::Capture;
use super::notices::Notices;
use super::{Fonts, PublicScreen};
use crate::analysis::Summary;
use crate::view::{Playback, Rig, Show, Sound, Stage, has_adapter, quiet_plugins, sound_plugin};

pub(crate) enum WindowError {
    /// No window can be opened here, for this reason.
    Unavailable(String),
    /// It opened, and then failed. The cause has been logged.
    Failed,
}

/// What the window has to say to the terminal.
pub(crate) enum Outcome<'a> {
    Run(&'a Summary),
    Said(&'a str),
    Trouble(&'a str),
}

pub(crate) struct WindowOptions {
    pub sound: Sound,
    pub public: Option<PublicScreen>,
    /// For screenshots, films and replays.
    pub folder: PathBuf,
    /// What to say if the run turns out otherwise than its replay.
    pub discrepancy: Option<String>,
}

/// Plays the show until the user closes the window.
pub(crate) fn open_window(mut show: Show, options: WindowOptions, tell: fn(Outcome)) -> Result<(), WindowError> {
    let WindowOptions { sound, public, folder, mut discrepancy } = options;
    let mut app = connect(format!("Muster: {}", show.playback.site().scene().name))?;
    let report_ending = move |playback: Res<Playback>, mut reported_at: Local<Option<u64>>| {
        let simulation = playback.simulation();
        let ended_at = playback.is_over().then(|| simulation.tick());
        if std::mem::replace(&mut *reported_at, ended_at) != ended_at && ended_at.is_some() {
            tell(Outcome::Run(&Summary::of(simulation, playback.record())));
        }
    };
    let report_escape = move |playback: Res<Playback>, rig: Res<Rig>, mut was_out: Local<bool>| {
        let stage = if let Rig::Walk(visitor) = &*rig { visitor.stage() } else { Stage::Walking };
        if let (false, Stage::Out(escape)) = (std::mem::replace(&mut *was_out, matches!(stage, Stage::Out(_))), stage) {
            tell(Outcome::Said(&escape.describe(&playback).join(" ")));
        }
    };
    let report_straying = move |playback: Res<Playback>, mut notices: ResMut<Notices>| {
        if let Some(discrepancy) = discrepancy.take_if(|_| playback.has_strayed()) {
            tell(Outcome::Trouble(&discrepancy));
            notices.post(format!("Note: {discrepancy}."));
        }
    };
    match public {
        Some(public) => _ = app.insert_resource(public),
        None => show.playback.keep_history(),
    }
    let site = show.playback.site();
    let fonts = Fonts::covering([site], []);
    fonts.warning().inspect(|warning| tell(Outcome::Trouble(warning)));
    app.insert_resource(fonts).insert_resource(Capture::new(folder, &site.scene().name, tell));
    show.install(&mut app);
    app.insert_resource(sound).add_plugins((super::plugin, sound_plugin));
    app.add_systems(Update, (report_ending, report_escape, report_straying).chain());
    run(app)
}

/// Until the user closes the window.
pub(super) fn run(mut app: App) -> Result<(), WindowError> {
    // Ctrl-C in the terminal closes the window, too.
    const INTERRUPTED: u8 = 130;
    match app.run() {
        AppExit::Error(code) if code.get() != INTERRUPTED => Err(WindowError::Failed),
        _ => Ok(()),
    }
}

/// An app that is connected to the display.
///
/// Bevy offers no error for a display that does not answer or a window library that is missing: it panics.
pub(super) fn connect(title: String) -> Result<App, WindowError> {
    if cfg!(all(unix, not(target_os = "macos"))) && std::env::var_os("DISPLAY").is_none_or(|name| name.is_empty()) {
        return Err(WindowError::Unavailable("there is no display".to_owned()));
    }
    if !has_adapter() {
        return Err(WindowError::Unavailable("there is no graphics adapter".to_owned()));
    }
    let window = Window {
        title,
        resolution: (1280, 720).into(),
        resize_constraints: WindowResizeConstraints { min_width: 640.0, min_height: 400.0, ..default() },
        ..default()
    };
    let plugins = quiet_plugins().set(WindowPlugin { primary_window: Some(window), ..default() });

    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let connected = panic::catch_unwind(AssertUnwindSafe(|| {
        let mut app = App::new();
        app.add_plugins(plugins);
        app
    }));
    panic::set_hook(usual_hook);
    connected.map_err(|cause| {
        let cause = cause.downcast_ref::<String>().map_or("", String::as_str);
        let library = cause.split_whitespace().find(|word| word.starts_with("lib") && word.contains(".so"));
        WindowError::Unavailable(match library {
            Some(library) => format!("the window needs the library {library}, which is not installed"),
            None => "there is no display that answers".to_owned(),
        })
    })
}
