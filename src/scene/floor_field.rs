//! The parameters of the floor-field model.

use serde::{Deserialize, Serialize};

/// The weights of the terms by which a person picks the next cell, and the life of the traces that people leave.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "FloorField", default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FloorFieldParameters {
    /// Which terms count.
    pub variant: Variant,
    /// kS, on the static field: how well people know the way.
    pub k_s: f32,
    /// kD, on the dynamic field: how much they follow others.
    pub k_d: f32,
    /// kO, on the inverse of the occupied cells ahead.
    pub k_o: f32,
    /// kE, on the inverse of the distance to an exit.
    pub k_e: f32,
    /// kV, on the empty cells ahead.
    pub k_v: f32,
    /// kC, on the empty cells before an exit.
    pub k_c: f32,
    /// kRV, on the occupied cells in the other three directions.
    pub k_rv: f32,
    /// kF, against the exposure to a fire in kW/m².
    pub k_f: f32,
    /// r, how far people look, in cells.
    pub sight_radius: u8,
    /// l, how far before an exit its empty cells are counted, in cells.
    pub exit_radius: u8,
    /// How many exits a person weighs: their own, and the nearest others.
    pub exits_weighed: u16,
    /// The chance in each step that a unit of the dynamic field vanishes.
    pub decay: f32,
    /// The chance that it moves to a neighbour instead.
    pub diffusion: f32,
    /// The chance in each step that two who block each other's way squeeze past.
    pub passing: f32,
}

impl Default for FloorFieldParameters {
    fn default() -> Self {
        Self {
            variant: Variant::default(),
            k_s: 2.0,
            k_d: 1.0,
            k_o: 1.0,
            k_e: 2.0,
            k_v: 0.5,
            k_c: 0.1,
            k_rv: 0.5,
            k_f: 1.0,
            sight_radius: 2,
            exit_radius: 4,
            exits_weighed: 2,
            decay: 0.5,
            diffusion: 0.5,
            passing: 0.3,
        }
    }
}

/// The terms that a floor-field model adds up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Variant {
    /// The static and the dynamic field.
    Basic,
    /// Those, few people ahead, and a near exit.
    DirectionalFlow,
    /// The two fields, free cells ahead, and the exits that lie that way.
    VisualField,
    /// Those, and the people in the other directions.
    #[default]
    RemainderVisualField,
}
