//! Things made of faces. A model is made in plan coordinates, with z up.

mod layer;
mod mesh;
mod paint;
mod solids;

pub(super) use layer::{Layer, Pass};
pub(super) use mesh::{Batch, Corner, Model, upright};
pub(super) use paint::{Light, Paint};
pub(super) use solids::{circle, rectangle, spokes, standing};
