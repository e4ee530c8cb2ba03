//! Shapes, grids and distance fields. Nothing here knows about people.

mod bounds;
mod box_tree;
mod cell_index;
mod grid;
mod region;
mod scan;
mod segment;
mod sweep;
mod walls;

pub use bevy::math::{DVec2, Vec2};
pub use bounds::Bounds;
pub use region::Region;
pub use segment::Segment;

pub(crate) use box_tree::BoxTree;
pub(crate) use cell_index::{CellIndex, LayerPoint};
pub(crate) use grid::Grid;
pub(crate) use region::simplified;
pub(crate) use scan::row_crossings;
pub(crate) use sweep::{CostGrid, Metric, Moves, Side};
pub(crate) use walls::{Wall, Walls};
