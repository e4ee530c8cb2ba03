//! What the editor does to a scene. Nothing here knows of a screen: places are in the scene's own metres.

mod checks;
mod drawing;
mod editable;
mod footprint;
mod footprints;
mod geometry;
mod gesture;
mod history;
mod opening;
mod pointing;
mod selection;
#[cfg(test)]
mod tests;
mod transform;

pub(super) use checks::{Checks, Finding};
pub(super) use editable::EditablePlan;
pub(super) use footprint::{Footprint, way_up};
pub(super) use footprints::FloorFootprints;
pub(super) use geometry::{Edge, Extent, point, rounded};
pub(super) use gesture::{EditorTool, Gesture, Pointer, SnapGrid, SnapTarget};
pub(super) use history::UndoDirection;
pub(super) use opening::WallOpening;
pub(super) use transform::Handle;
