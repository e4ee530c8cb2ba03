//! Where air passes from one layer to another. Smoke rises readily, and sinks slowly.

use bevy::math::DVec2;

use crate::geometry::Bounds;
use crate::sim::building::{CellId, Seam, Shaft};
use crate::sim::common::LayerId;
use crate::sim::environment::atmosphere::Atmosphere;
use crate::sim::site::Site;

/// The air within this distance of a seam takes part.
const DEPTH_M: f32 = 1.5;
/// Smoke sinks at this share of the speed at which it rises.
const SINKING: f64 = 0.05;
/// The height of the stream.
const OPENING_M: f64 = 2.0;

/// The cells at one end.
#[derive(Clone)]
struct VentEnd {
    layer: LayerId,
    cells: Vec<CellId>,
}

/// Two ends swap equal volumes of air, so nothing is lost, and neither end gets thicker than the other.
#[derive(Clone)]
pub(super) struct VerticalVent {
    lower: VentEnd,
    upper: VentEnd,
    width_m: f64,
    /// True for the ends of a loop.
    is_level: bool,
}

impl VerticalVent {
    pub fn all(site: &Site, Atmosphere { tiling, walls, .. }: &Atmosphere) -> Vec<Self> {
        let vent_end = |layer: LayerId, at, seam: &Seam, side: f32| {
            let (layer_cells, walls) = (tiling.layer_cells(layer), &walls[layer.index()]);
            let near = Bounds::around([at]).grown(seam.half_width_m + DEPTH_M.max(tiling.cell_m));
            let takes_part = |&cell: &CellId| {
                let (cell, outward) = (tiling.cell(cell), seam.across * side);
                let (depth_m, aside_m) = (outward.dot(cell.centre - at), outward.perp_dot(cell.centre - at));
                cell.layer == layer
                    && (0.0..=DEPTH_M.max(tiling.cell_m)).contains(&depth_m)
                    && aside_m.abs() < seam.half_width_m
                    && !walls.block(cell.centre, cell.centre - outward * depth_m)
            };
            let cells =
                layer_cells.grid.cells_in(near).filter_map(|cell| layer_cells.ids[layer_cells.grid.index(cell)]);
            let mut cells: Vec<CellId> = cells.filter(takes_part).collect();
            cells.sort_unstable();
            cells.dedup();
            VentEnd { layer, cells }
        };
        let mut vents = Vec::new();
        for (id, layer) in (0..site.floors().len() as u16).map(LayerId).zip(&site.building().layers) {
            for seam in &layer.seams {
                let (near, far) =
                    (vent_end(id, seam.at, seam, -1.0), vent_end(seam.to, seam.at + seam.shift, seam, 1.0));
                let leads_up = site.layer(seam.to).floor == layer.floor;
                let (lower, upper) = if leads_up { (near, far) } else { (far, near) };
                vents.push(Self { lower, upper, width_m: 2.0 * f64::from(seam.half_width_m), is_level: seam.to == id });
            }
        }
        for gate in &site.building().gates {
            let Some((to, &Shaft { rise_m, open_width_m: Some(width_m), ref spots, .. })) = gate.shaft() else {
                continue;
            };
            let mut cells: Vec<CellId> =
                spots.iter().filter_map(|&spot| tiling.cell_near(to, spot, &walls[to.index()])).collect();
            cells.sort_unstable();
            cells.dedup();
            let near = VentEnd { layer: gate.layer, cells: tiling.cells_in(gate.layer, &gate.target.area) };
            let far = VentEnd { layer: to, cells };
            let (lower, upper) = if rise_m > 0.0 { (near, far) } else { (far, near) };
            vents.push(Self { lower, upper, width_m: width_m.into(), is_level: false });
        }
        vents.retain(|vent| !vent.lower.cells.is_empty() && !vent.upper.cells.is_empty());
        vents
    }

    pub fn layers(&self) -> [LayerId; 2] {
        [self.lower.layer, self.upper.layer]
    }

    /// `risen_m` is how far the draught goes in this step, and `cell_m3` gives the volume of a layer's cells.
    /// Returns whether anything passed.
    pub fn draw(&self, amounts: &mut [DVec2], risen_m: f64, cell_m3: impl Fn(LayerId) -> f64) -> bool {
        let ends = [&self.lower, &self.upper];
        let held = ends.map(|end| end.cells.iter().map(|cell| amounts[cell.index()]).sum::<DVec2>());
        if held == [DVec2::ZERO; 2] {
            return false;
        }
        let volumes_m3 = ends.map(|end| end.cells.len() as f64 * cell_m3(end.layer));
        let rises = self.is_level || held[0].y / volumes_m3[0] > held[1].y / volumes_m3[1];
        let swapped_m3 = (risen_m * self.width_m * OPENING_M * if rises { 1.0 } else { SINKING })
            .min(volumes_m3[0].min(volumes_m3[1]) / 2.0);
        for (own, other) in [(0, 1), (1, 0)] {
            let gained = held[other] * (swapped_m3 / volumes_m3[other] / ends[own].cells.len() as f64);
            for cell in &ends[own].cells {
                amounts[cell.index()] = amounts[cell.index()] * (1.0 - swapped_m3 / volumes_m3[own]) + gained;
            }
        }
        true
    }
}
