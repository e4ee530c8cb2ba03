//! The window and its panels.

// Each module uses only those in the groups above its own.
mod background;
mod display;
mod file_dialog;
mod paint;
mod terminal;
mod watch;

mod editor;
mod film;
mod search;

mod workspace;

mod state;

mod panels;

mod window;

pub(crate) use display::{Display, WindowError};
pub(crate) use film::{AnnotationKind, FilmAnnotations, Pane, Split};
pub(crate) use paint::fonts::Fonts;
pub(crate) use search::{SharedSearchProgress, watch_search};
pub(crate) use state::public::PublicScreen;
pub(crate) use terminal::{Terminal, TerminalText};
pub(crate) use window::WindowOptions;
pub(crate) use workspace::{ComparisonSource, FirstScreen, LoadedRun, OpenDocument, StartedRun};
