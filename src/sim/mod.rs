//! The simulation: commands go in, frames and events come out.
//!
//! Nothing here depends on rendering, files, the wall clock, the number of threads or the vector instructions in use.

mod agents;
mod building;
mod common;
mod connectors;
mod environment;
mod exits;
mod kinds;
mod measured;
mod models;
mod navigation;
mod run;
mod site;
#[cfg(test)]
mod tests;

pub use crate::geometry::{Bounds, Region};
pub use building::{DoorSite, ExitSite, FloorSite};
pub use common::{
    Closure, Command, DoorId, Event, ExitId, FireId, FloorId, Happening, Harm, LiftId, LoggedCommand, PersonId,
    PlaceId, Stage, StairId,
};
pub use environment::FireFrame;
pub use exits::ExitStatus;
pub use run::{
    Activity, Ending, ExitFrame, Frame, Headcount, PersonFrame, Replay, Simulation, StateHash, Step, System,
};
pub use site::Site;

pub(crate) use agents::{ANNOUNCEMENT_RANGE_M, DrillEnd, DrillOutcome, DrillState};
pub(crate) use building::{
    CELL_M, CellId, FieldMap, LIT_CONTRAST, PLAIN_CONTRAST, PlaceSite, Quantity, StairSite, StartPlaces,
};
pub(crate) use common::{Footing, LayerId, Simd};
pub(crate) use connectors::{LiftFrame, LiftSite, StairwellSite, VisitorRide};
pub(crate) use environment::{Atmosphere, Conditions, Doses, HEAD_HEIGHT_M, SmokeLayer, UNBEARABLE_KW_M2};
pub(crate) use measured::{Experiment, FASTEST_M_S, Sample, Track, Tracks};
pub(crate) use models::Forces;
pub(crate) use run::{Explanation, Fingerprint, FireOnlyRun, Flame, Opened, Pose, Reason, Walk, WalkPoint, WayOut};
