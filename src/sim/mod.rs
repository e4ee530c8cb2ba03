//! The simulation: commands go in, frames and events come out.
//!
//! Nothing here depends on rendering, the wall clock, the number of threads or the vector instructions in use.

mod agenda;
mod bits;
mod blockages;
mod clock;
mod commands;
mod departures;
mod doors;
mod ending;
mod entries;
mod events;
mod exit_set;
mod exits;
mod fire;
mod frame;
mod groups;
mod ids;
mod injury;
mod inspection;
mod maps;
mod movement;
mod navigation;
mod news;
mod obstacles;
mod occupancy;
mod passages;
mod person;
mod random;
mod schedule;
mod simulation;
mod site;
mod state_hash;
mod visitor;
mod wayfinding;

pub use commands::{Command, LoggedCommand};
pub use ending::{Ending, Headcount};
pub use events::{Event, Happening};
pub use exits::{Closure, ExitStatus};
pub(crate) use fire::{Air, Conditions, UNBEARABLE_KW_M2};
pub use fire::{FireFrame, Flame};
pub use fire::{LIT_CONTRAST, PLAIN_CONTRAST};
pub use frame::{Activity, ExitFrame, Frame, PersonFrame};
pub use ids::{DoorId, ExitId, FireId, FloorId, PersonId, StairId};
pub(crate) use ids::{GateId, LayerId};
pub use injury::Harm;
pub use maps::{FieldMap, Quantity};
pub use movement::{CellChance, Simd};
pub use obstacles::Footprint;
pub use simulation::Simulation;
pub(crate) use site::{CellId, StartPlaces};
pub use site::{DoorSite, ExitSite, FloorSite, PlaceSite, RoomSite, SignSite, Site, StairSite, StairwellSite};
pub use state_hash::StateHash;
pub use visitor::Footing;
