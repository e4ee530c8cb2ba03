//! Fires and flames as plain data.

use bevy::math::Vec2;

use super::air::Air;
use super::flames::{Blaze, Burning};
use crate::sim::site::CellId;
use crate::sim::{FireId, FloorId, Site, StairId};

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

/// A square of floor that burns or has burnt.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flame {
    /// The floor that it is on; on a stair, the nearer one.
    pub floor: FloorId,
    /// The stair that it is on.
    pub stair: Option<StairId>,
    /// Its centre, in plan coordinates.
    pub position: Vec2,
    /// The height of the ground.
    pub elevation_m: f32,
    /// Its side.
    pub cell_m: f32,
    /// Up to 1, for mean fuel at its full rate or more. It is 0 only when burnt out.
    pub intensity: f32,
}

impl Flame {
    pub(in crate::sim) fn on(cell: CellId, burning: Option<&Burning>, air: &Air, site: &Site) -> Self {
        let (cell, full_kw) = (air.tiling.cell(cell), site.scene().fire.burning_rate * air.cell_m2());
        let footing = cell.layer.into();
        Self {
            floor: site.floor_at(footing, cell.centre),
            stair: site.layer(cell.layer).stair,
            position: cell.centre,
            elevation_m: site.height_at(footing, cell.centre),
            cell_m: air.tiling.cell_m,
            intensity: burning.map_or(0.0, |burning| (burning.output_kw / full_kw).clamp(0.01, 1.0) as f32),
        }
    }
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
