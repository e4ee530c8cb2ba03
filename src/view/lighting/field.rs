//! A number for each cell of a floor's grid.

use bevy::math::{IVec2, Vec2, ivec2};

use crate::geometry::{Grid, Region};

#[derive(Clone)]
pub(super) struct Field {
    pub grid: Grid,
    pub values: Vec<f32>,
}

impl Field {
    pub fn new(grid: Grid, value: f32) -> Self {
        Self { grid, values: vec![value; grid.len()] }
    }

    /// 1 in the cells whose centres lie in the region, and 0 elsewhere.
    pub fn covering(grid: Grid, region: &Region) -> Self {
        let mut field = Self::new(grid, 0.0);
        region.cells_inside(&grid).for_each(|cell| field.values[cell] = 1.0);
        field
    }

    /// As [`Self::covering`], but no part of the region is too thin to show.
    pub fn touching(grid: Grid, region: &Region) -> Self {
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

    pub fn at(&self, point: Vec2) -> f32 {
        self.values[self.grid.index_at(point)]
    }

    /// Beyond the grid, the value at its edge.
    pub fn get(&self, cell: IVec2) -> f32 {
        let last = ivec2(self.grid.columns as i32 - 1, self.grid.rows as i32 - 1);
        self.values[self.grid.index(cell.clamp(IVec2::ZERO, last).as_uvec2())]
    }

    pub fn map(&self, value: impl Fn(IVec2, f32) -> f32) -> Self {
        let mut field = self.clone();
        for (y, row) in (0..).zip(field.values.chunks_mut(self.grid.columns)) {
            (0..).zip(row).for_each(|(x, old)| *old = value(ivec2(x, y), *old));
        }
        field
    }

    /// The mean over a square round each cell. Beyond the grid, the values at its edge count.
    pub fn blurred(&self, radius_m: f32) -> Self {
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
    pub fn distances_m(&self) -> Self {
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
    pub fn shine(&mut self, from: Vec2, reach_m: f32, strength: f32, walls: &Self) {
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
    pub fn spread_into(&self, walls: &Self) -> Self {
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
        let spot = Field::new(grid, 1.0).map(|cell, one| if cell == ivec2(4, 2) { 10.0 } else { one });
        let expected = spot.map(|cell, _| if (cell - ivec2(4, 2)).abs().max_element() <= 1 { 2.0 } else { 1.0 });
        assert!(
            spot.blurred(1.0).values.iter().zip(expected.values).all(|(found, wanted)| (found - wanted).abs() < 1e-5)
        );
    }

    #[test]
    fn light_fades_with_distance_and_does_not_pass_a_wall_thinner_than_a_cell() {
        let grid = Grid::covering(Region::rectangle(0.0, 0.0, 10.0, 10.0).bounds(), 0.25);
        let walls = Field::touching(grid, &Region::rectangle(6.02, 0.0, 6.07, 10.0));
        let mut light = Field::new(grid, 0.0);
        light.shine(vec2(5.1, 5.1), 4.0, 1.0, &walls);
        let along = [5.1, 4.1, 2.6, 0.6].map(|x| light.at(vec2(x, 5.1)));
        assert!(
            along[0] == 1.0 && along[1] < 1.0 && along[2] < along[1] && along[2] > 0.0 && along[3] == 0.0,
            "{along:?}"
        );
        assert_eq!([3.0, 5.1, 7.0].map(|y| light.at(vec2(6.6, y))), [0.0; 3]);
    }
}
