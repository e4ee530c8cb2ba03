//! Exits: whether each is open, and who leaves by it.

mod departures;
mod status;

pub(crate) use departures::{Arrivals, depart, note_arrivals};
pub use status::ExitStatus;
pub(crate) use status::{ExitState, ExitsByStatus, command_exits, open_and_close, spawn_exits};
