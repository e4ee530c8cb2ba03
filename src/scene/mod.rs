//! What a scene file holds, how it is read and changed, and what can be wrong with it.

mod allowed;
mod bundled;
mod constructors;
mod crowd;
mod defaults;
mod diagnostic;
mod disc;
mod distribution;
mod document;

mod dressing;
mod factors;
mod film;
mod fire;
mod floor;
mod floor_field;
mod flow;
mod furniture;
mod includes;
mod kinds;
mod layout;
mod limits;
mod marks;
mod optimise;
mod outline;
mod overrides;
mod parameters;
pub(crate) mod parse;
mod path;
mod problem;
mod profile;
mod reading;
mod rewrite;
mod settings;
mod shape;
mod slips;
mod source;
mod stairs;

mod tokens;
mod tuning;
mod usage;
mod validate;
mod writing;

pub(crate) use bundled::{BUNDLED, BundledScene, DEFAULT_SCENE};
pub use crowd::{Crowd, Role, Stop};
pub use diagnostic::{Diagnostic, InputError};
pub use disc::DiscParameters;
pub use distribution::Distribution;
pub use document::Document;
pub use dressing::{Colour, Cover, Finish, Flooring, Picture, Theme, Underlay, Zone};
pub use factors::Factors;
pub use film::{Arrangement, CameraPath, Caption, Keyframe};
pub use fire::{Fire, FireParameters, Growth, Hazard, Smoke, Spread};
pub use floor::{Door, Exit, ExitKind, Floor, Part, Room, Wall};
pub use floor_field::{FloorFieldParameters, Variant};
pub use flow::FlowParameters;
pub use furniture::{Furniture, FurnitureKind};
pub(crate) use includes::{FileSystem, SceneFile};
pub use marks::{MeasuredArea, MeasuredLine, Place, PlaceKind, Sign};
pub use optimise::{ColumnArea, DoorWall, Fitness, Optimise};
pub use overrides::Override;
pub use parameters::{Crush, PanicParameters, Preset, SocialForceParameters, Wayfinding};
pub use path::FieldPath;
pub use problem::Problem;
pub use profile::Profile;
pub(crate) use rewrite::{Rewritten, Written, rewrite};
pub use settings::{Model, News, Routing, Scene};
pub use shape::{Point, Shape};
pub use stairs::{Leads, Loop, Stair, StairKind, Stairwell};
pub use tuning::Tuning;
pub use usage::Usage;

pub(crate) use allowed::{RADIUS_M, SPEED_M_S, TIME_S};
pub(crate) use document::FieldOrigin;
pub(crate) use kinds::ResolvedProfile;
pub(crate) use layout::{
    CrowdLayout, CrowdStart, ExitLayout, Flight, FloorLayout, Furnishings, Gauge, GaugeShape, Incidents, Layout,
    LoopLayout, PlaceLayout, SignLayout, StairEnd, StairLayout, StairwellLayout, can_burn,
};
pub(crate) use layout::{FurnitureLayout, PictureLayout};
pub(crate) use limits::{LARGEST_EXTENT_M, MOST_EXITS, MOST_FIRES, MOST_FLOORS, MOST_PEOPLE, MOST_VERTICES};
pub(crate) use problem::suggestion;
pub(crate) use reading::{REPLAY_VERSION, is_replay};
pub(crate) use shape::unit_vector;
pub(crate) use source::{Excerpt, Source};
