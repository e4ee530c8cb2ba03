//! The pictures that surfaces are covered with, painted when the program starts.

mod paintings;
mod pattern;
mod pictograms;
mod scenery;
mod tools;

pub(super) use paintings::Painting;
pub(super) use pattern::Pattern;
pub(super) use scenery::{sea, sky};
pub(super) use tools::{Grain, chance, paint, texture};
