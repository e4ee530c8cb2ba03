//! Connects to the display, or says why there can be no window.

use std::panic::{self, AssertUnwindSafe};

use bevy::prelude::*;
use bevy::window::WindowResizeConstraints;

use crate::view::{has_adapter, quiet_plugins};
use bevy::winit::WinitPlugin;

const WAYLAND_ALONE: &str = "this desktop has only Wayland, and the window needs XWayland to be installed and enabled";

/// The window opened, and then failed. The cause has been logged.
pub(crate) struct WindowError;

/// An app that is connected to the display, and whose window has yet to open.
pub(crate) struct Display(pub(super) App);

impl Display {
    /// The error says why there can be no window.
    pub fn connect() -> Result<Self, String> {
        connect().map(Self)
    }
}

/// Until the user closes the window.
pub(super) fn run(mut app: App) -> Result<(), WindowError> {
    // Ctrl-C in the terminal closes the window, too.
    const INTERRUPTED: u8 = 130;
    match app.run() {
        AppExit::Error(code) if code.get() != INTERRUPTED => Err(WindowError),
        _ => Ok(()),
    }
}

/// The page has checked for WebGL2. The window is its canvas, whose size it sets.
#[cfg(target_family = "wasm")]
fn connect() -> Result<App, String> {
    // Taking the focus would scroll a course page to its frame.
    let focused = !crate::browser::is_embedded();
    let window = Window { canvas: Some("#picture".to_owned()), focused, ..default() };
    let plugins = quiet_plugins().set(WindowPlugin { primary_window: Some(window), ..default() });
    let mut app = App::new();
    app.add_plugins(plugins.disable::<bevy::app::PanicHandlerPlugin>());
    Ok(app)
}

/// Bevy offers no error for a display that does not answer or a window library that is missing: it panics.
#[cfg(not(target_family = "wasm"))]
fn connect() -> Result<App, String> {
    let is_set = |variable: &str| std::env::var_os(variable).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !is_set("DISPLAY") {
        return Err(if is_set("WAYLAND_DISPLAY") { WAYLAND_ALONE } else { "there is no display" }.to_owned());
    }
    if !has_adapter() {
        return Err("there is no graphics adapter".to_owned());
    }
    let window = Window {
        title: "Muster".to_owned(),
        resolution: (1280, 720).into(),
        resize_constraints: WindowResizeConstraints { min_width: 640.0, min_height: 400.0, ..default() },
        ..default()
    };
    let plugins = quiet_plugins().set(WindowPlugin { primary_window: Some(window), ..default() });
    // A test has no main thread to offer.
    let plugins = plugins.set(WinitPlugin { run_on_any_thread: cfg!(test) });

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
        match library {
            Some(library) => format!("the window needs the library {library}, which is not installed"),
            None => "there is no display that answers".to_owned(),
        }
    })
}
