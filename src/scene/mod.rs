//! What a scene file holds, how it is read and changed, and what can be wrong with it.

mod bundled;
mod crowd;
mod diagnostic;
mod document;
mod floor;
mod includes;
mod layout;
mod outline;
mod overrides;
mod parameters;
mod parse;
mod path;
mod problem;
mod settings;
mod shape;
mod source;
mod validate;

pub use bundled::{BUNDLED, Bundled, DEFAULT_SCENE};
pub use crowd::{Crowd, Distribution};
pub use diagnostic::{Diagnostic, InputError};
pub use document::Document;
pub use floor::{Door, Exit, ExitKind, Fire, Floor, Growth, Part, Room, Wall};
pub use overrides::Override;
pub use parameters::{Crush, PanicParameters, SocialForceParameters};
pub use path::FieldPath;
pub use problem::{Problem, Severity};
pub use settings::{Model, News, Routing, Scene};
pub use shape::{Point, Shape};

pub(crate) use document::Origin;
pub(crate) use layout::{CrowdLayout, ExitLayout, FloorLayout, Layout, Start};
pub(crate) use problem::suggestion;
pub(crate) use source::{Place, Source};
pub(crate) use validate::{MOST_EXITS, RADIUS_M, SPEED_M_S, TIME_S};
