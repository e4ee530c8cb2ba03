//! What a scene file holds, how it is read and changed, and what can be wrong with it.

mod bundled;
mod constructors;
mod crowd;
mod defaults;
mod diagnostic;
mod disc;
mod distribution;
mod document;
mod draft;
mod dressing;
mod factors;
mod film;
mod fire;
mod floor;
mod floor_field;
mod flow;
mod furniture;
mod includes;
mod layout;
mod marks;
mod optimise;
mod outline;
mod overrides;
mod parameters;
pub(crate) mod parse;
mod path;
mod problem;
mod profile;
mod settings;
mod shape;
mod source;
mod stairs;
mod tokens;
mod tuning;
mod usage;
mod validate;
mod writing;

pub use bundled::{BUNDLED, Bundled, DEFAULT_SCENE};
pub use crowd::{Crowd, Role, Stop};
pub use diagnostic::{Diagnostic, InputError};
pub use disc::DiscParameters;
pub use distribution::Distribution;
pub use document::Document;
pub use draft::{Draft, Recovered, SaveError, Saved};
pub use dressing::{Colour, Cover, Finish, Flooring, Picture, Theme, Underlay, Zone};
pub use factors::Factors;
pub use film::{Arrangement, CameraPath, Caption, Keyframe};
pub use fire::{Fire, FireParameters, Growth, Hazard, Smoke, Spread};
pub use floor::{Door, Exit, ExitKind, Floor, Part, Room, Wall};
pub use floor_field::{FloorFieldParameters, Variant};
pub use flow::FlowParameters;
pub use furniture::{Furniture, FurnitureKind};
pub use marks::{MeasuredArea, MeasuredLine, Place, PlaceKind, Sign};
pub use optimise::{ColumnArea, DoorWall, Fitness, Optimise};
pub use overrides::Override;
pub use parameters::{Crush, PanicParameters, Preset, SocialForceParameters, Wayfinding};
pub use path::FieldPath;
pub use problem::{Problem, Severity};
pub use profile::Profile;
pub use settings::{Model, News, Routing, Scene};
pub use shape::{Point, Shape};
pub use stairs::{Leads, Loop, Stair, StairKind, Stairwell};
pub use tuning::Tuning;
pub use usage::Usage;

pub(crate) use document::{Origin, REPLAY_VERSION};
pub(crate) use layout::{
    CrowdLayout, Dangers, ExitLayout, FloorLayout, LARGEST_EXTENT_M, Layout, LoopLayout, MOST_FIRES, Mouth,
    PlaceLayout, SignLayout, StairLayout, StairwellLayout, Start, can_burn,
};
pub use layout::{Doorway, Dressing, Flight, Gauge, GaugeShape, HungPicture, Piece, Space};
pub(crate) use problem::suggestion;
pub(crate) use profile::Kind;
pub(crate) use shape::unit_vector;
pub(crate) use source::{Excerpt, Source};
pub(crate) use validate::{MOST_EXITS, MOST_PEOPLE, RADIUS_M, SPEED_M_S, TIME_S};
