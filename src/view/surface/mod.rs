//! The patterns and the material of everything built.

mod canvas;
mod material;
mod paintings;
mod patterns;
mod pictograms;
mod scenery;
mod workshop;

use bevy::prelude::*;

pub(super) use canvas::{Grain, chance, paint_layers, texture};
pub(super) use material::{Bearings, Pass, Surface};
pub(super) use paintings::Painting;
pub(super) use patterns::Pattern;
pub(super) use scenery::{sea, sky};
pub(super) use workshop::{Stock, Workshop};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((material::plugin, workshop::plugin));
}
