//! Builds meshes from faces and solids, in plan coordinates with z up.

mod mesh_set;
mod paint;

pub(super) use mesh_set::{MeshChunk, MeshSet, Vertex, circle, rectangle, spokes, standing, upright};
pub(super) use paint::{Light, MeshLayer, Paint, Pass};
