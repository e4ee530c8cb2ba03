//! The simulation: commands go in, frames and events come out.
//!
//! Nothing here depends on rendering, the wall clock, the number of threads or the vector instructions in use.

mod agenda;
mod bits;
mod blockages;
mod clock;
mod commands;
mod copy;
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
#[cfg(any(test, feature = "view"))]
mod maps;
mod measured;
mod movement;
mod navigation;
mod news;
mod obstacles;
mod occupancy;
mod opened;
mod own_systems;
mod passages;
mod person;
mod prefetch;
#[cfg(any(test, feature = "view"))]
mod probing;
mod random;
mod replay;
mod schedule;
mod simulation;
mod site;
mod state_hash;
mod threads;
mod tuning;
mod visitor;
mod wayfinding;

pub use crate::geometry::{Bounds, Region};
pub use commands::{Command, LoggedCommand};
pub use ending::{Ending, Headcount};
pub use events::{Event, Happening};
pub use exits::{Closure, ExitStatus};
pub use fire::FireFrame;
pub use frame::{Activity, ExitFrame, Frame, PersonFrame};
pub use ids::{DoorId, ExitId, FireId, FloorId, PersonId, StairId};
pub use injury::Harm;
pub use own_systems::{Step, System};
pub use replay::Replay;
pub use schedule::Stage;
pub use simulation::Simulation;
pub use site::{DoorSite, ExitSite, FloorSite, Site};
pub use state_hash::StateHash;

pub(crate) use fire::{Air, Conditions, PLAIN_CONTRAST, UNBEARABLE_KW_M2};
pub(crate) use ids::{GateId, LayerId};
pub(crate) use measured::Experiment;
pub(crate) use movement::Simd;
pub(crate) use obstacles::Footprint;
pub(crate) use opened::Opened;
pub(crate) use site::{CellId, StartPlaces};
pub(crate) use visitor::Footing;

#[cfg(feature = "view")]
pub(crate) use {
    fire::LIT_CONTRAST,
    movement::Forces,
    navigation::CELL_M,
    replay::Fingerprint,
    site::{PlaceSite, SignSite, StairSite, StairwellSite},
};
#[cfg(any(test, feature = "view"))]
pub(crate) use {maps::FieldMap, maps::Quantity, probing::Flame};
