//! Turns a run's events into figures.

mod flow;
mod record;
mod summary;

pub use flow::{clogging_factor, mean_flow_per_s, steady_flow_per_s};
pub use record::{ExitRecord, Fate, PersonRecord, Record};
pub use summary::{ExitSummary, Summary, TargetTime};
