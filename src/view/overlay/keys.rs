//! The keys of a legend: swatches, or a bar with ticks.

use bevy::prelude::*;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum LegendKeys {
    #[default]
    None,
    Swatches(Vec<Swatch>),
    /// Colours from left to right: in equal blocks if it is stepped, and otherwise running into each other.
    Bar {
        colours: Vec<Srgba>,
        is_stepped: bool,
        ticks: Vec<LegendTick>,
        band_names: Vec<String>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Swatch {
    pub colour: Srgba,
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LegendTick {
    /// How far along the bar, from 0 to 1.
    pub share: f32,
    pub label: String,
}
