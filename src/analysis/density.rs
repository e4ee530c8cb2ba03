//! The density of the crowd over a floor.

use bevy::math::{UVec2, Vec2};

use crate::geometry::{Bounds, Grid, Region, Segment};
use crate::sim::{FieldMap, FloorId, PersonFrame};

const CELL_M: f32 = 0.5;
/// A larger plan gets larger cells.
const MOST_CELLS_ACROSS: f32 = 800.0;
/// The standard deviation of a person's spread. Someone who walks alone then stays at level A.
const SPREAD_M: f32 = 0.9;
/// The share of the difference between two cells that is evened out in one round.
const MIXING: f32 = 0.2;

/// A floor as cells, and the ways between them.
pub(crate) struct FloorCells {
    /// 0 on the floor, and NaN off it.
    empty: FieldMap,
    /// How freely each cell mixes with the next along x, and with the next along y.
    mixing: [Vec<f32>; 2],
}

impl FloorCells {
    pub fn of(floor: &Region) -> Self {
        let cell_m = CELL_M.max(floor.bounds().size().max_element() / MOST_CELLS_ACROSS);
        let grid = Grid::covering(floor.bounds().grown(cell_m), cell_m);
        let mut mixing = [vec![MIXING; grid.len()], vec![MIXING; grid.len()]];
        let mut crossings = vec![false; grid.len()];
        for edge in floor.edges() {
            for cell in grid.cells_in(Bounds::around([edge.start, edge.end]).grown(cell_m)) {
                let centre = grid.centre(cell);
                for axis in
                    (0..2).filter(|&axis| edge.crosses(Segment::new(centre, grid.centre(cell + UVec2::AXES[axis]))))
                {
                    mixing[axis][grid.index(cell)] = 0.0;
                    crossings[grid.index(cell)] ^= axis == 0;
                }
            }
        }
        // Each row starts off the floor, and each wall that it crosses takes it on or off.
        let values = crossings.chunks(grid.columns).flat_map(|row| {
            row.iter().scan(false, |is_on, &crosses| {
                Some(if std::mem::replace(is_on, *is_on ^ crosses) { 0.0 } else { f32::NAN })
            })
        });
        let Grid { origin, columns, rows, .. } = grid;
        Self { empty: FieldMap { origin, cell_m, columns, rows, values: values.collect() }, mixing }
    }

    /// Of those who stand on this floor, and not on its stairs.
    pub fn density_on(&self, floor: FloorId, people: impl Iterator<Item = PersonFrame>) -> FieldMap {
        let is_here =
            |person: &PersonFrame| person.floor == floor && person.stair.is_none() && !person.activity.is_in_a_shaft();
        self.density(people.filter(is_here).map(|person| person.position))
    }

    /// People per square metre: each person is spread over the floor around them, but not through walls.
    pub fn density(&self, people: impl Iterator<Item = Vec2>) -> FieldMap {
        let FieldMap { origin, cell_m, columns, .. } = self.empty;
        let mut density = vec![0.0; self.empty.values.len()];
        for position in people {
            // Shared among the four nearest cells, a person glides over the map.
            let first = ((position - origin) / cell_m - 0.5).floor().as_uvec2();
            let shares = [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE].map(|step| {
                let centre = self.empty.centre_of(first + step);
                let share = (1.0 - (centre - position).abs() / cell_m).max(Vec2::ZERO).element_product();
                (first + step, self.empty.at(centre).map_or(0.0, |_| share))
            });
            let whole: f32 = shares.iter().map(|(_, share)| share).sum();
            for (cell, share) in shares.into_iter().filter(|(_, share)| *share > 0.0) {
                density[cell.y as usize * columns + cell.x as usize] += share / (whole * cell_m * cell_m);
            }
        }

        let mut flows = vec![0.0; density.len()];
        let rounds = (SPREAD_M * SPREAD_M / (2.0 * MIXING * cell_m * cell_m)).round() as usize;
        for (mixing, next) in (0..rounds).flat_map(|_| self.mixing.iter().zip([1, columns])) {
            for (flow, ((here, there), mixing)) in
                flows.iter_mut().zip(density.iter().zip(&density[next..]).zip(mixing))
            {
                *flow = mixing * (here - there);
            }
            let links = density.len() - next;
            density.iter_mut().zip(&flows[..links]).for_each(|(here, flow)| *here -= flow);
            density[next..].iter_mut().zip(&flows).for_each(|(there, flow)| *there += flow);
        }
        density.iter_mut().zip(&self.empty.values).for_each(|(density, on_floor)| *density += on_floor);
        FieldMap { values: density, ..self.empty }
    }
}
