//! What the editor does to a scene. Nothing here knows of a screen: places are in the scene's own metres.

mod arranging;
mod belongings;
mod berths;
mod board;
mod checks;
mod drawing;
mod figure;
mod form;
mod gesture;
mod handles;
mod history;
mod making;
mod names;
mod opening;
mod pointing;
mod shapes;
mod sketch;
mod snap;
mod storeys;
#[cfg(test)]
mod tests;
mod thing;
mod tool;
mod unfold;

pub(super) use board::Board;
pub(super) use checks::{Checks, Finding};
pub(super) use figure::{Figure, way_up};
pub(super) use form::Form;
pub(super) use gesture::{Gesture, Pointer};
pub(super) use handles::Handle;
pub(super) use history::Direction;
pub(super) use opening::{Opening, WayOut};
pub(super) use shapes::{Edge, Extent, point, tidy};
pub(super) use sketch::Sketch;
pub(super) use snap::{Catch, Grid};
pub(super) use thing::{Id, Kind, Thing};
pub(super) use tool::Tool;
