//! Turns a run's events and frames into figures.

mod bottlenecks;
mod findings;
mod flow;
mod gauges;
mod record;
mod summary;

pub use bottlenecks::Bottleneck;
pub use findings::{AreaSummary, BottleneckSummary, LineSummary, StrandedSummary, Whereabouts};
pub use flow::{clogging_factor, mean_flow_per_s, steady_flow_per_s};
pub use gauges::{AreaRecord, AreaSample, Crossing, LevelOfService, LineRecord};
pub use record::{ExitRecord, Fate, PersonRecord, Record};
pub use summary::{ExitSummary, Summary, TargetTime};
