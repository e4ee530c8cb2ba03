//! Turns a run's events and frames into figures.

mod bottlenecks;
mod exits;
mod fire;
mod gauges;
mod imo;
mod measure;
mod occupant_load;
mod record;
mod statistics;
mod summary;
mod tenability;
mod trends;
mod whereabouts;

pub use bottlenecks::BottleneckSummary;
pub(crate) use bottlenecks::{Bottleneck, Square};
pub use exits::{ExitSummary, PlaceSummary};
pub(crate) use exits::{mean_flow_per_s, steady_flow_per_s};
pub(crate) use fire::FireHistory;
pub use fire::{FireOutcome, FireSummary, Harms};
pub(crate) use gauges::{AreaRecord, AreaSample, LineCrossing, LineRecord};
pub use gauges::{AreaSummary, LevelOfService, LineSummary};
pub(crate) use imo::{ImoTerms, ImoTotal};
pub(crate) use measure::Measure;
pub(crate) use occupant_load::OccupantLoad;
pub use record::{Fate, PersonRecord, Record};
pub(crate) use record::{at_refuge, finished_s, is_sample_due};
pub(crate) use statistics::{Bin, Interval, Statistics, bin_width, histogram, mean, most_of, rounded, share_interval};
pub use summary::{Summary, TargetTime};
pub use tenability::{Limit, Tenability, ZoneKind};
pub(crate) use trends::{MEASURED_SPEEDS, SpeedAtDensity, TrendSample, Trends, lane_order};
pub(crate) use whereabouts::CrowdNames;
pub use whereabouts::{StrandedSummary, Whereabouts};
