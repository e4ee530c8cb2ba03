//! Shapes, grids and distance fields. Nothing here knows about people.

mod bands;
mod bounds;
mod cell_index;
mod disjoint_sets;
mod eikonal;
mod grid;
mod region;
mod segment;
mod walls;

pub use bevy::math::{DVec2, Vec2};

pub(crate) use bands::Bands;
pub use bounds::Bounds;
pub(crate) use bounds::BoxTree;
pub(crate) use cell_index::{CellIndex, LayerPoint};
pub(crate) use disjoint_sets::DisjointSets;
pub(crate) use eikonal::{CostGrid, Front, Metric, Moves, Side};
pub(crate) use grid::{Grid, row_crossings};
pub use region::Region;
pub(crate) use region::{simplified, simplified_indices};
pub use segment::Segment;
pub(crate) use walls::{NearbyWalls, Wall, Walls};
