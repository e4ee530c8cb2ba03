//! What a scene file holds, how it is read and changed, and what can be wrong with it.
//!
//! Later releases may add fields, so other crates cannot write these structs as literals. A constructor takes what has
//! no sensible default, and leaves the other fields, which are all public, as a scene file would.

mod bundled;
mod diagnostic;
mod distribution;
mod document;
mod film;
mod fire;
mod heel;
mod items;
mod layout;
mod limits;
mod models;
mod optimise;
mod overrides;
mod parameters;
pub(crate) mod parse;
mod problem;
mod profile;
mod profile_mix;
mod rewrite;
mod settings;
mod shape;
mod syntax;
mod tuning;
mod validate;
mod validator;
mod writing;

pub use diagnostic::{Diagnostic, InputError};
pub use distribution::Distribution;
pub use document::Document;
pub use film::{Arrangement, CameraPath, Caption, Keyframe};
pub use fire::{FdsCase, FireParameters, SmokeModel, Spread};
pub use items::*;
pub use models::{
    DiscParameters, FloorFieldParameters, FlowParameters, PanicParameters, Preset, SocialForceParameters, Variant,
};
pub use optimise::{ColumnArea, DoorWall, Fitness, Optimise};
pub use overrides::Override;
pub use parameters::{Crush, Excitement, Factors, Helping, Ship, Wayfinding};
pub use problem::{FieldPath, Problem};
pub use profile::Profile;
pub use settings::{Model, News, Routing, Scene};
pub use shape::{Point, Shape};
pub use tuning::Tuning;

pub(crate) use bundled::{BUNDLED, BundledScene, DEFAULT_SCENE};
pub(crate) use diagnostic::{Excerpt, Source};
pub(crate) use document::{FieldOrigin, FileSystem, REPLAY_VERSION, SceneFile, is_replay};
pub(crate) use heel::Heel;
pub(crate) use layout::{
    Belt, CrowdLayout, CrowdStart, DesignFire, ExitLayout, FireLayout, Flight, FloorLayout, Furnishings,
    FurnitureLayout, Gauge, GaugeShape, Incidents, Layout, LiftLayout, LoopLayout, PictureLayout, PlaceLayout,
    RaisedArea, Relief, STAIR_WALL_M, Seat, SeatKind, Seating, Seatway, SignLayout, SmokeLayout, SpaceLayout,
    SprinklerLayout, StairEnd, StairLayout, StairwellLayout, WallOpening, can_burn,
};
pub(crate) use limits::{LARGEST_EXTENT_M, MOST_EXITS, MOST_FIRES, MOST_FLOORS, MOST_PEOPLE, MOST_VERTICES};
pub(crate) use problem::suggestion;
pub(crate) use profile_mix::ResolvedProfile;
pub(crate) use rewrite::{Rewritten, Written, rewrite};
pub(crate) use shape::unit_vector;
pub(crate) use validator::{RADIUS_M, SPEED_M_S, TIME_S};
