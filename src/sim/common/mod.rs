//! What all parts of the simulation share: time, ids, events, commands, random numbers, and the parts of a step.

mod clock;
mod commands;
mod copy;
mod events;
mod exit_set;
mod ids;
mod per_thread;
mod random;
mod rows;
mod simd;
mod stages;

pub(crate) use clock::{Clock, Turnstile, advance_clock};
pub use commands::{Command, LoggedCommand};
pub(crate) use commands::{CommandLog, Commanded, DueCommands};
pub(crate) use copy::{copied, copy_into};
pub(crate) use events::Events;
pub use events::{Closure, Event, Happening, Harm};
pub(crate) use exit_set::ExitSet;
pub use ids::{DoorId, ExitId, FireId, FloorId, Footing, LiftId, PersonId, PlaceId, StairId};
pub(crate) use ids::{GateId, LayerId};
pub(crate) use per_thread::PerThread;
pub(crate) use random::{Purpose, Seed, Stream, draw, turn_within};
pub(crate) use rows::{PEOPLE_PER_TASK, ROWS_AHEAD, RowFilter, prefetch, tables, tables_mut, whole_share};
pub(crate) use simd::{Simd, set_bits};
pub use stages::Stage;
pub(crate) use stages::{Chain, RunBuilder, Slot, Systems};
