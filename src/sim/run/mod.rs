//! A whole run: the order of its steps, when it ends, and what can be asked of it.

mod fire_only;
mod frame;
mod needs;
mod opened;
mod own_systems;
mod probing;
mod reasons;
mod replay;
mod schedule;
mod simulation;
mod state_hash;
mod termination;
mod tuning;
mod ways_out;

pub(crate) use fire_only::FireOnlyRun;
pub(crate) use frame::Pose;
pub use frame::{Activity, ExitFrame, Frame, Headcount, PersonFrame};
pub(crate) use opened::Opened;
pub use own_systems::{Step, System};
pub(crate) use probing::Flame;
pub(crate) use reasons::{Explanation, Reason};
pub(crate) use replay::Fingerprint;
pub use replay::Replay;
pub use simulation::Simulation;
pub use state_hash::StateHash;
pub use termination::Ending;
pub(crate) use termination::Termination;
pub(crate) use ways_out::{Walk, WalkPoint, WayOut};
