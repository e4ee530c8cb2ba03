//! Hangs a floor's lamps, and works out the light and shade on each spot of it.

use bevy::prelude::*;

use super::field::Field;
use crate::geometry::{Bounds, Grid, Region};
use crate::view::axes::to_plan;
use crate::view::layout::{Plan, Storey, bays, beside};
use crate::view::palette::SUN;

const FINEST_CELL_M: f32 = 0.16;
const MOST_CELLS: f32 = 300_000.0;
const MOST_CELLS_ACROSS: f32 = 2000.0;
/// A spot with less lamplight than this gets a lamp of its own.
const DARK: f32 = 0.24;
/// The daylight in the shadow of a building.
const SHADOW: f32 = 0.52;
const BEACONS_APART_M: f32 = 9.0;

/// Where the lamps hang.
#[derive(Default)]
pub(in crate::view) struct Luminaires {
    pub lamps: Vec<Vec2>,
    pub beacons: Vec<Vec2>,
}

pub(super) struct LightMap {
    pub grid: Grid,
    /// Lamplight, daylight, emergency light, and what of them reaches the floor between walls and furniture.
    pub texels: Vec<[u8; 4]>,
    pub luminaires: Luminaires,
}

/// The height of the highest roof over each point of the site.
pub(super) struct Skyline(Field);

impl Skyline {
    pub fn of(storeys: &[Storey]) -> Self {
        let grid = grid_over(storeys.iter().map(|storey| storey.slab.bounds()).fold(Bounds::EMPTY, Bounds::union));
        let mut tops_m = Field::new(grid, f32::MIN);
        for storey in storeys {
            for (region, top_m) in
                [(&storey.slab, storey.elevation_m), (&storey.envelope, storey.elevation_m + storey.height_m)]
            {
                let covered = Field::covering(grid, region);
                tops_m = tops_m.map(|cell, old_m| if covered.get(cell) > 0.0 { old_m.max(top_m) } else { old_m });
            }
        }
        Self(tops_m)
    }

    fn shades(&self, point: Vec2, elevation_m: f32) -> bool {
        let towards_the_sun = to_plan(SUN) / SUN.y;
        (1..40).map(|step| 0.6 * step as f32).any(|up_m| self.0.at(point + towards_the_sun * up_m) > elevation_m + up_m)
    }
}

fn grid_over(bounds: Bounds) -> Grid {
    let size_m = bounds.grown(1.5).size();
    let cell_m = (size_m.element_product() / MOST_CELLS).sqrt().max(size_m.max_element() / MOST_CELLS_ACROSS);
    Grid::covering(bounds.grown(1.5), cell_m.max(FINEST_CELL_M))
}

impl LightMap {
    pub fn bake(plan: Plan, skyline: &Skyline) -> Self {
        let grid = grid_over(plan.storey.slab.bounds());
        let (walls, indoors) =
            (Field::touching(grid, &plan.storey.walls), Field::covering(grid, &plan.storey.envelope));
        let (lamps, lamplight) = hang_lamps(plan, &walls, &indoors);
        let mut emergency = Field::new(grid, 0.0);
        let mut beacons: Vec<Vec2> = Vec::new();
        for at in lamps.iter().map(|lamp| lamp + Vec2::X * 0.55).filter(|&at| walls.at(at) == 0.0) {
            if emergency.at(at) == 0.0
                && beacons.iter().rev().take(50).all(|other| other.distance(at) > BEACONS_APART_M)
            {
                emergency.shine(at, 1.5 * plan.storey.ceiling_m, 1.0, &walls);
                beacons.push(at);
            }
        }
        let lamplight = lamplight.map(|_, sum| 1.0 - (-1.25 * sum).exp());
        let channels =
            [lamplight, daylight(plan, &walls, &indoors, skyline), emergency].map(|light| light.spread_into(&walls));
        let shade = shade(plan, &walls);
        let texel = |index: usize| {
            [&channels[0], &channels[1], &channels[2], &shade].map(|field| (field.values[index] * 255.0) as u8)
        };
        Self { grid, texels: (0..grid.len()).map(texel).collect(), luminaires: Luminaires { lamps, beacons } }
    }
}

/// In rows across each room, and then wherever it is still dark, as far from the walls as can be.
fn hang_lamps(plan: Plan, walls: &Field, indoors: &Field) -> (Vec<Vec2>, Field) {
    let (Plan { storey, furnishings, .. }, grid) = (plan, walls.grid);
    let apart_m = (1.35 * storey.ceiling_m).clamp(3.4, 7.5).max(8.0 * grid.cell_m);
    let clearance_m = walls.map(|cell, wall| wall.max(1.0 - indoors.get(cell))).distances_m();
    let (mut lamps, mut light) = (Vec::new(), Field::new(grid, 0.0));
    let mut hang = |at: Vec2, light: &mut Field| {
        light.shine(at, 1.3 * apart_m, 1.0, walls);
        lamps.push(at);
    };
    let rooms = furnishings.spaces.iter().filter(|space| space.is_room).map(|space| &space.area);
    for area in rooms.chain([&storey.envelope]) {
        let bounds = area.bounds();
        let count = (bounds.size() / apart_m).round().max(Vec2::ONE);
        let places = (0..count.y as u32).flat_map(|y| (0..count.x as u32).map(move |x| UVec2::new(x, y)));
        let least_m = (0.3 * bounds.size().min_element()).min(1.2);
        let spots: Vec<Vec2> = (places.map(|place| bounds.min + bounds.size() * (place.as_vec2() + 0.5) / count))
            .filter(|&at| clearance_m.at(at) >= least_m && light.at(at) < DARK && area.contains(at))
            .collect();
        spots.into_iter().for_each(|at| hang(at, &mut light));
    }
    let mut dark: Vec<usize> =
        (0..grid.len()).filter(|&cell| clearance_m.values[cell] > 0.4 && light.values[cell] < DARK).collect();
    dark.sort_by(|&a, &b| clearance_m.values[b].total_cmp(&clearance_m.values[a]));
    for cell in dark {
        if light.values[cell] < DARK * if clearance_m.values[cell] > 0.6 { 1.0 } else { 0.2 } {
            hang(grid.centre_of(cell), &mut light);
        }
    }
    // Under a skylight or in a stair's well there is nothing to hang a lamp from, but there is light all the same.
    let open_above = Field::covering(grid, &plan.skylights().union_with(&storey.ceiling_holes).grown(0.4));
    lamps.retain(|&at| open_above.at(at) == 0.0);
    (lamps, light)
}

fn daylight(plan: Plan, walls: &Field, indoors: &Field, skyline: &Skyline) -> Field {
    let (Plan { storey, style, .. }, grid) = (plan, walls.grid);
    let mut let_in = Field::covering(grid, &plan.skylights()).blurred(1.5).map(|_, share| 0.4 * share);
    for bay in
        storey.screens.iter().flat_map(|screen| bays(screen.line, style.bay_m)).filter(|&bay| plan.is_indoors(bay))
    {
        if let Some(window) = plan.window_in(bay) {
            let_in.shine(beside(bay, 1.1), 1.3 * window.max.y, 0.26, walls);
        }
    }
    let slab = Field::covering(grid, &storey.slab);
    let is_shaded =
        |cell: IVec2| slab.get(cell) > 0.0 && skyline.shades(grid.centre(cell.as_uvec2()), storey.elevation_m);
    let outdoors = indoors.map(|cell, inside| if inside > 0.0 || is_shaded(cell) { SHADOW } else { 1.0 }).blurred(0.3);
    let_in.map(|cell, light| if indoors.get(cell) > 0.0 { light.min(0.6) } else { outdoors.get(cell) })
}

/// Darker in corners and under furniture, and a little on the side away from the sun.
fn shade(Plan { furnishings, storey, .. }: Plan, walls: &Field) -> Field {
    let grid = walls.grid;
    let furniture = Region::union_of(
        furnishings
            .furniture
            .iter()
            .map(|piece| &piece.footprint)
            .chain(&furnishings.blocks)
            .chain([&storey.ceiling_holes]),
    );
    let covered = Field::covering(grid, &furniture);
    let solid = walls.map(|cell, wall| wall.max(0.8 * covered.get(cell)));
    let (close, wide) = (solid.blurred(0.16), solid.blurred(0.5).blurred(0.3));
    let fall = (to_plan(SUN) / SUN.y * 0.55 / grid.cell_m).round().as_ivec2();
    close.map(|cell, close| (1.0 - 0.3 * close) * (1.0 - 0.42 * wide.get(cell)) * (1.0 - 0.25 * wide.get(cell + fall)))
}
