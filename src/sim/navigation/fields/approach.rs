//! The width that everyone must pass on the last stretch to an exit.

use super::field::Field;
use super::lattice::Lattice;
use crate::geometry::{CostGrid, Walls};

/// The narrowest place on the way to a gate is looked for up to this far from it.
const APPROACH_M: f32 = 15.0;

/// The length of the shortest line of equal distance around the gate (a band's area over its depth), with a body's width.
pub(super) fn narrowest_width_m(
    lattice: &Lattice,
    terrain: &CostGrid,
    walls: &Walls,
    field: &Field,
    radius_m: f32,
) -> f32 {
    let distances_m = || field.distances_m().map(|(cell, distance_m)| (lattice.grid.index(cell), distance_m));
    let cell_m = lattice.grid.cell_m;
    let band_m = 3.0 * cell_m;
    let mut contours_m = vec![0.0; (APPROACH_M / band_m) as usize + 1];
    let mut total_m = 0.0;
    for (node, distance_m) in distances_m() {
        if distance_m > 0.0 && lattice.fits(node, radius_m) {
            let share_m = terrain.slowness[node] * cell_m * cell_m / band_m;
            total_m += share_m;
            if let Some(contour_m) = contours_m.get_mut((distance_m / band_m) as usize) {
                *contour_m += share_m;
            }
        }
    }
    // Contours also shrink towards the floor's far corners, which few must pass: stop half-way.
    let mut passed_m = 0.0;
    let near_half = contours_m.into_iter().take_while(|contour_m| {
        let is_near = passed_m <= total_m / 2.0;
        passed_m += contour_m;
        is_near
    });
    let narrowest = near_half.enumerate().filter(|&(_, contour_m)| contour_m > 0.0).min_by(|a, b| a.1.total_cmp(&b.1));
    let Some((band, contour_m)) = narrowest else { return 2.0 * radius_m };
    let counted_m = contour_m + 2.0 * radius_m;

    // Counting nodes is a cell out either way, by how the grid lies, and equal doors would not be shared equally.
    // So a single opening is measured against its walls.
    let in_the_band = distances_m().filter(|&(_, distance_m)| (distance_m / band_m) as usize == band);
    let rooms_m = in_the_band.map(|(node, _)| (node, walls.clearance(lattice.point(node), Walls::REACH_M)));
    let middle = rooms_m.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(node, _)| node);
    let measured_m = middle.map_or(counted_m, |node| 2.0 * lattice.room_around(node, walls));
    if (measured_m - counted_m).abs() < 2.0 * cell_m { measured_m } else { counted_m }
}
