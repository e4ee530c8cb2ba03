//! Turns a run's events and frames into figures.

mod bottlenecks;
mod crowd_names;
mod exits;
mod findings;
mod fire;
mod flow;
mod gauges;
mod histogram;
mod imo;
mod lanes;
mod measure;
mod occupant_load;
mod pace;
mod record;
mod squares;
mod statistics;
mod summary;
mod tenability;
mod trends;

pub use bottlenecks::Bottleneck;
pub use exits::{ExitRecord, ExitSummary};
pub use findings::{AreaSummary, BottleneckSummary, LineSummary, StrandedSummary, Whereabouts};
pub use fire::{FireOutcome, FireSummary, Harms};
pub use flow::{clogging_factor, mean_flow_per_s, steady_flow_per_s};
pub use gauges::{AreaRecord, AreaSample, Crossing, LevelOfService, LineRecord};
pub use record::{Fate, FireSample, PersonRecord, Record};
pub use statistics::{Interval, Statistics, share_interval};
pub use summary::{Summary, TargetTime};
pub use tenability::{Limit, Tenability, ZoneKind};

pub(crate) use crowd_names::CrowdNames;
pub(crate) use histogram::{Bin, bin_width, histogram};
pub(crate) use imo::{ImoTerms, ImoTotal};
pub(crate) use lanes::lane_order;
pub(crate) use measure::Measure;
pub(crate) use occupant_load::OccupantLoad;
pub(crate) use pace::{MEASURED_PACES, Pace};
pub(crate) use squares::Square;
pub(crate) use statistics::{most_of, rounded};
pub(crate) use trends::{Sample, Trends};
