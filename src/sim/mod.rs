//! The simulation: commands go in, frames and events come out.
//!
//! Nothing here depends on rendering, the wall clock, the number of threads or the vector instructions in use.

mod clock;
mod commands;
mod departures;
mod ending;
mod entries;
mod events;
mod exit_set;
mod exits;
mod frame;
mod ids;
mod injury;
mod movement;
mod navigation;
mod news;
mod obstacles;
mod person;
mod random;
mod schedule;
mod simulation;
mod site;
mod state_hash;

pub use commands::{Command, LoggedCommand};
pub use ending::{Ending, Headcount};
pub use events::{Event, Happening};
pub use exits::{Closure, ExitStatus};
pub use frame::{Activity, ExitFrame, Frame, PersonFrame};
pub use ids::{ExitId, FloorId, PersonId};
pub use movement::Simd;
pub use obstacles::Footprint;
pub use simulation::Simulation;
pub use site::{ExitSite, FloorSite, Site};
pub use state_hash::StateHash;
