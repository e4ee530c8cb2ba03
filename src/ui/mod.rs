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

mod desk;

mod state;

mod panels;

mod window;

pub(crate) use desk::{Greeting, Own, Rival, Started, Subject};
pub(crate) use display::{Display, WindowError};
pub(crate) use film::{Item, Lettering, Pane, Split};
pub(crate) use paint::fonts::Fonts;
pub(crate) use search::{SearchNews, watch_search};
pub(crate) use state::public::PublicScreen;
pub(crate) use terminal::{Outcome, Terminal};
pub(crate) use window::WindowOptions;
