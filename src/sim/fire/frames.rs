//! A fire as plain data.

use bevy::math::Vec2;

use super::Blaze;
use crate::sim::{FireId, FloorId};

/// One fire at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FireFrame {
    /// Which it is.
    pub id: FireId,
    /// The floor that it started on.
    pub floor: FloorId,
    /// Where, in plan coordinates.
    pub position: Vec2,
    /// When.
    pub started_s: f64,
    /// Over the last half second; zero once it is out.
    pub heat_output_kw: f32,
    /// The highest so far.
    pub peak_output_kw: f32,
    /// All that it has given off.
    pub heat_released_mj: f64,
}

impl Blaze {
    pub fn frame(&self, id: FireId) -> FireFrame {
        FireFrame {
            id,
            floor: self.floor,
            position: self.at,
            started_s: self.start_s,
            heat_output_kw: self.output_kw as f32,
            peak_output_kw: self.peak_kw as f32,
            heat_released_mj: self.released_kj / 1000.0,
        }
    }
}
