//! What stands on a floor.
//!
//! A kind of item is a struct that implements [`FloorItem`], and a row of the table in [`floor`]. With that it is read,
//! repeated in parts, checked, counted towards the limits, and shown and moved in the editor.

mod building;
mod crowd;
mod dressing;
mod fire_protection;
mod floor;
mod furniture;
mod incidents;
mod item;
mod lift;
mod marks;
mod rake;
mod stairs;

pub use building::{Door, Exit, ExitKind, Leaf, Room, Wall};
pub use crowd::{Crowd, Role, Stop};
pub use dressing::{Colour, Cover, Finish, Flooring, Picture, Theme, Underlay, Usage, Zone};
pub use fire_protection::{Detector, Sprinklers, Vent};
pub use floor::{Floor, Part};
pub(crate) use floor::{Item, ItemId, ItemKind, PlacedItems};
pub use furniture::{Furniture, FurnitureKind};
pub use incidents::{Fire, Growth, Hazard, Smoke};
pub(crate) use item::{FloorItem, ItemGeometry, Placed, Referent};
pub use lift::{Lift, LiftOrder, LiftUsers};
pub use marks::{MeasuredArea, MeasuredLine, Place, PlaceKind, Sign};
pub use rake::Rake;
pub use stairs::{Leads, Loop, Stair, StairKind, Stairwell};
