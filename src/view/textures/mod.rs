//! The textures that surfaces are covered with, generated when the program starts.

mod paintings;
mod patterns;
mod procedural;

pub(super) use paintings::Painting;
pub(super) use patterns::{Pattern, sea, sky};
pub(super) use procedural::{Noise, paint, painted_once, random_at, texture};
