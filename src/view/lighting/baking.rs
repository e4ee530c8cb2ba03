//! Hangs a floor's lamps, and works out the light and shade on each spot of it.

use bevy::prelude::*;

use crate::background::give_way;
use crate::geometry::{Bounds, Grid, Region};
use crate::view::layout::{Storey, StoreyPlan, bays, beside};
use crate::view::math::to_plan;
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
pub(super) struct RoofHeights(LightGrid);

impl RoofHeights {
    pub fn of(storeys: &[Storey]) -> Self {
        let grid = grid_over(storeys.iter().map(|storey| storey.slab.bounds()).fold(Bounds::EMPTY, Bounds::union));
        let mut tops_m = LightGrid::new(grid, f32::MIN);
        for storey in storeys {
            for (region, top_m) in
                [(&storey.slab, storey.elevation_m), (&storey.envelope, storey.elevation_m + storey.height_m)]
            {
                let covered = LightGrid::covering(grid, region);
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
    pub fn bake(plan: StoreyPlan, roofs: &RoofHeights) -> Self {
        let grid = grid_over(plan.storey.slab.bounds());
        let (walls, indoors) =
            (LightGrid::touching(grid, &plan.storey.walls), LightGrid::covering(grid, &plan.storey.envelope));
        let (lamps, lamplight) = hang_lamps(plan, &walls, &indoors);
        let mut emergency = LightGrid::new(grid, 0.0);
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
            [lamplight, daylight(plan, &walls, &indoors, roofs), emergency].map(|light| light.spread_into(&walls));
        let shade = shade(plan, &walls);
        let texel = |index: usize| {
            [&channels[0], &channels[1], &channels[2], &shade].map(|field| (field.values[index] * 255.0) as u8)
        };
        Self { grid, texels: (0..grid.len()).map(texel).collect(), luminaires: Luminaires { lamps, beacons } }
    }
}

/// In rows across each room, and then wherever it is still dark, as far from the walls as can be.
fn hang_lamps(plan: StoreyPlan, walls: &LightGrid, indoors: &LightGrid) -> (Vec<Vec2>, LightGrid) {
    let (StoreyPlan { storey, furnishings, .. }, grid) = (plan, walls.grid);
    let apart_m = (1.35 * storey.ceiling_m).clamp(3.4, 7.5).max(8.0 * grid.cell_m);
    let clearance_m = walls.map(|cell, wall| wall.max(1.0 - indoors.get(cell))).distances_m();
    let (mut lamps, mut light) = (Vec::new(), LightGrid::new(grid, 0.0));
    let mut hang = |at: Vec2, light: &mut LightGrid| {
        give_way();
        light.shine(at, 1.3 * apart_m, 1.0, walls);
        lamps.push(at);
    };
    let rooms = furnishings.spaces.iter().filter(|space| space.is_room).map(|space| &space.area);
    for area in rooms.chain([&storey.envelope]) {
        let bounds = area.bounds();
        let count = (bounds.size() / apart_m).round().max(Vec2::ONE);
        let places = (0..count.y as u32).flat_map(|y| (0..count.x as u32).map(move |x| UVec2::new(x, y)));
        let least_m = (0.3 * bounds.size().min_element()).min(1.2);
        let points: Vec<Vec2> = (places.map(|place| bounds.min + bounds.size() * (place.as_vec2() + 0.5) / count))
            .filter(|&at| clearance_m.at(at) >= least_m && light.at(at) < DARK && area.contains(at))
            .collect();
        points.into_iter().for_each(|at| hang(at, &mut light));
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
    let open_above = LightGrid::covering(grid, &plan.skylights().union_with(&storey.ceiling_holes).grown(0.4));
    lamps.retain(|&at| open_above.at(at) == 0.0);
    (lamps, light)
}

fn daylight(plan: StoreyPlan, walls: &LightGrid, indoors: &LightGrid, roofs: &RoofHeights) -> LightGrid {
    let (StoreyPlan { storey, style, .. }, grid) = (plan, walls.grid);
    let mut let_in = LightGrid::covering(grid, &plan.skylights()).blurred(1.5).map(|_, share| 0.4 * share);
    let all_bays = storey.wall_faces.iter().flat_map(|face| bays(face.line, style.bay_m));
    for bay in all_bays.filter(|&bay| plan.is_indoors(bay)) {
        if let Some(window) = plan.window_in(bay) {
            let_in.shine(beside(bay, 1.1), 1.3 * window.max.y, 0.26, walls);
        }
    }
    let slab = LightGrid::covering(grid, &storey.slab);
    let is_shaded =
        |cell: IVec2| slab.get(cell) > 0.0 && roofs.shades(grid.centre(cell.as_uvec2()), storey.elevation_m);
    let outdoors = indoors.map(|cell, inside| if inside > 0.0 || is_shaded(cell) { SHADOW } else { 1.0 }).blurred(0.3);
    let_in.map(|cell, light| if indoors.get(cell) > 0.0 { light.min(0.6) } else { outdoors.get(cell) })
}

/// Darker in corners and under furniture, and a little on the side away from the sun.
fn shade(StoreyPlan { furnishings, storey, .. }: StoreyPlan, walls: &LightGrid) -> LightGrid {
    let grid = walls.grid;
    let footprints = furnishings.furniture.iter().map(|piece| &piece.footprint);
    let furniture = Region::union_of(footprints.chain(&furnishings.blocks).chain([&storey.ceiling_holes]));
    let covered = LightGrid::covering(grid, &furniture);
    let solid = walls.map(|cell, wall| wall.max(0.8 * covered.get(cell)));
    let (close, wide) = (solid.blurred(0.16), solid.blurred(0.5).blurred(0.3));
    let fall = (to_plan(SUN) / SUN.y * 0.55 / grid.cell_m).round().as_ivec2();
    close.map(|cell, close| (1.0 - 0.3 * close) * (1.0 - 0.42 * wide.get(cell)) * (1.0 - 0.25 * wide.get(cell + fall)))
}

/// A number for each cell of a floor's grid.
#[derive(Clone)]
struct LightGrid {
    grid: Grid,
    values: Vec<f32>,
}

impl LightGrid {
    fn new(grid: Grid, value: f32) -> Self {
        Self { grid, values: vec![value; grid.len()] }
    }

    /// 1 in the cells whose centres lie in the region, and 0 elsewhere.
    fn covering(grid: Grid, region: &Region) -> Self {
        let mut field = Self::new(grid, 0.0);
        region.cells_inside(&grid).for_each(|cell| field.values[cell] = 1.0);
        field
    }

    /// As [`Self::covering`], but no part of the region is too thin to show.
    fn touching(grid: Grid, region: &Region) -> Self {
        let mut field = Self::covering(grid, region);
        for edge in region.edges() {
            let steps = (2.0 * edge.span().length() / grid.cell_m).ceil().max(1.0);
            let just_inside = 0.02 * edge.span().perp().normalize_or_zero();
            for step in 0..=steps as u32 {
                field.values[grid.index_at(edge.start.lerp(edge.end, step as f32 / steps) + just_inside)] = 1.0;
            }
        }
        field
    }

    fn at(&self, point: Vec2) -> f32 {
        self.values[self.grid.index_at(point)]
    }

    /// Beyond the grid, the value at its edge.
    fn get(&self, cell: IVec2) -> f32 {
        let last = ivec2(self.grid.columns as i32 - 1, self.grid.rows as i32 - 1);
        self.values[self.grid.index(cell.clamp(IVec2::ZERO, last).as_uvec2())]
    }

    fn map(&self, value: impl Fn(IVec2, f32) -> f32) -> Self {
        let mut field = self.clone();
        for (y, row) in (0..).zip(field.values.chunks_mut(self.grid.columns)) {
            (0..).zip(row).for_each(|(x, old)| *old = value(ivec2(x, y), *old));
        }
        field
    }

    /// The mean over a square round each cell. Beyond the grid, the values at its edge count.
    fn blurred(&self, radius_m: f32) -> Self {
        let Grid { columns, rows, cell_m, .. } = self.grid;
        let reach = (radius_m / cell_m).round().max(1.0) as usize;
        let weight = 1.0 / (2 * reach + 1) as f32;
        let add = |means: &mut [f32], row: &[f32]| {
            means.iter_mut().zip(row).for_each(|(mean, value)| *mean += weight * value)
        };
        let (mut along_x, mut blurred) = (Self::new(self.grid, 0.0), Self::new(self.grid, 0.0));
        for (means, row) in along_x.values.chunks_mut(columns).zip(self.values.chunks(columns)) {
            let padded = [&vec![row[0]; reach], row, &vec![row[columns - 1]; reach]].concat();
            padded.windows(columns).for_each(|shifted| add(means, shifted));
        }
        for (y, means) in blurred.values.chunks_mut(columns).enumerate() {
            for near in (y..=y + 2 * reach).map(|near| near.saturating_sub(reach).min(rows - 1)) {
                add(means, &along_x.values[near * columns..]);
            }
        }
        blurred
    }

    /// Roughly how far each cell is from the nearest that is not 0.
    fn distances_m(&self) -> Self {
        let mut field = self.map(|_, value| if value > 0.0 { 0.0 } else { f32::MAX });
        let (columns, count) = (self.grid.columns, self.grid.len());
        for is_forward in [true, false] {
            for step in 0..count {
                let index = if is_forward { step } else { count - 1 - step };
                let cell = ivec2((index % columns) as i32, (index / columns) as i32);
                for back in [ivec2(-1, 0), ivec2(-1, -1), ivec2(0, -1), ivec2(1, -1)] {
                    let through_m = field.get(if is_forward { cell + back } else { cell - back })
                        + back.as_vec2().length() * self.grid.cell_m;
                    field.values[index] = field.values[index].min(through_m);
                }
            }
        }
        field
    }

    /// Adds the light of a source, as far as the walls let it pass.
    fn shine(&mut self, from: Vec2, reach_m: f32, strength: f32, walls: &Self) {
        let (grid, source) = (self.grid, self.grid.cell_at(from).as_ivec2());
        let reach = (reach_m / grid.cell_m).ceil() as usize;
        let mut passed = vec![0.0; (reach + 1) * (reach + 1)];
        for quadrant in [ivec2(1, 1), ivec2(-1, 1), ivec2(1, -1), ivec2(-1, -1)] {
            for (x, y) in (0..=reach).flat_map(|y| (0..=reach).map(move |x| (x, y))) {
                // What reaches a cell came through its two neighbours on the source's side, so shadows are soft.
                let before = |x: usize, y: usize| passed[y * (reach + 1) + x];
                let (long, short) = (x.max(y) as f32, x.min(y) as f32);
                let arriving = match (x, y) {
                    (0, 0) => 1.0,
                    _ => {
                        let straight = if x >= y { before(x - 1, y) } else { before(x, y - 1) };
                        straight + (before(x.saturating_sub(1), y.saturating_sub(1)) - straight) * short / long
                    }
                };
                let cell = source + quadrant * ivec2(x as i32, y as i32);
                let light = arriving * if (x, y) == (0, 0) { 1.0 } else { 1.0 - walls.get(cell) };
                passed[y * (reach + 1) + x] = light;
                let is_counted = (x > 0 || quadrant.x > 0) && (y > 0 || quadrant.y > 0);
                let is_on_the_grid =
                    cell.min_element() >= 0 && cell.x < grid.columns as i32 && cell.y < grid.rows as i32;
                if light > 0.0 && is_counted && is_on_the_grid {
                    let spent = ((long * long + short * short) * (grid.cell_m / reach_m).powi(2)).min(1.0);
                    self.values[grid.index(cell.as_uvec2())] +=
                        strength * light * (1.0 - spent).powi(2) * (0.33 + 0.67 / (1.0 + 16.0 * spent));
                }
            }
        }
    }

    /// Gives the cells of walls the values beside them, so that no dark seam is blended in.
    fn spread_into(&self, walls: &Self) -> Self {
        self.map(|cell, value| {
            if walls.get(cell) == 0.0 {
                return value;
            }
            let around = (-1..=1).flat_map(|y| (-1..=1).map(move |x| cell + ivec2(x, y)));
            let (sum, count) = around
                .filter(|&near| walls.get(near) == 0.0)
                .fold((0.0, 0.0), |(sum, count), near| (sum + self.get(near), count + 1.0));
            if count > 0.0 { sum / count } else { 0.6 }
        })
    }
}

#[cfg(test)]
mod tests {
    use bevy::math::vec2;

    use super::*;

    #[test]
    fn a_blur_shares_a_cell_among_its_square_and_keeps_an_even_field_even_up_to_the_edge() {
        let grid = Grid::covering(Region::rectangle(0.0, 0.0, 7.0, 5.0).bounds(), 1.0);
        let point = LightGrid::new(grid, 1.0).map(|cell, one| if cell == ivec2(4, 2) { 10.0 } else { one });
        let expected = point.map(|cell, _| if (cell - ivec2(4, 2)).abs().max_element() <= 1 { 2.0 } else { 1.0 });
        assert!(
            point.blurred(1.0).values.iter().zip(expected.values).all(|(found, wanted)| (found - wanted).abs() < 1e-5)
        );
    }

    #[test]
    fn light_fades_with_distance_and_does_not_pass_a_wall_thinner_than_a_cell() {
        let grid = Grid::covering(Region::rectangle(0.0, 0.0, 10.0, 10.0).bounds(), 0.25);
        let walls = LightGrid::touching(grid, &Region::rectangle(6.02, 0.0, 6.07, 10.0));
        let mut light = LightGrid::new(grid, 0.0);
        light.shine(vec2(5.1, 5.1), 4.0, 1.0, &walls);
        let along = [5.1, 4.1, 2.6, 0.6].map(|x| light.at(vec2(x, 5.1)));
        assert!(
            along[0] == 1.0 && along[1] < 1.0 && along[2] < along[1] && along[2] > 0.0 && along[3] == 0.0,
            "{along:?}"
        );
        assert_eq!([3.0, 5.1, 7.0].map(|y| light.at(vec2(6.6, y))), [0.0; 3]);
    }
}
