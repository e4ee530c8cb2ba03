//! Turns a run's events and frames into figures.

mod bottlenecks;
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
mod statistics;
mod summary;
mod tenability;
mod trends;

pub use bottlenecks::Bottleneck;
pub use findings::{AreaSummary, BottleneckSummary, LineSummary, StrandedSummary, Whereabouts};
pub use fire::{FireOutcome, FireSample, FireSummary, Harms};
pub use flow::{clogging_factor, mean_flow_per_s, steady_flow_per_s};
pub use gauges::{AreaRecord, AreaSample, Crossing, LevelOfService, LineRecord};
pub use record::{ExitRecord, Fate, PersonRecord, Record};
pub use statistics::{Interval, Statistics, share_interval};
pub use summary::{ExitSummary, Summary, TargetTime};
pub use tenability::{Limit, Tenability, ZoneKind};

pub(crate) use findings::rounded;
pub(crate) use histogram::{Bin, bin_width, histogram};
pub(crate) use imo::{ImoTerms, ImoTotal};
pub(crate) use lanes::lane_order;
pub(crate) use measure::Measure;
pub(crate) use occupant_load::OccupantLoad;
pub(crate) use pace::{MEASURED_PACES, Pace};
pub(crate) use statistics::most_of;
pub(crate) use trends::{Sample, Trends};
