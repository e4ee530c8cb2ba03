//! People per square metre: each person is spread over the floor around them, but not through walls.

use bevy::prelude::*;

use super::scale::{Ramp, Scale};
use crate::analysis::LevelOfService;
use crate::geometry::{Bounds, Grid, Region, Segment};
use crate::sim::{FieldMap, PersonFrame};
use crate::view::playback::Playback;
use crate::view::raster::Raster;

const CELL_M: f32 = 0.5;
/// A larger plan gets larger cells.
const MOST_CELLS_ACROSS: f32 = 800.0;
/// The standard deviation of a person's spread. Someone who walks alone then stays at level A.
const SPREAD_M: f32 = 0.9;
/// The share of the difference between two cells that is evened out in one round.
const MIXING: f32 = 0.2;
/// On a stair, people are counted this far up and down from each person.
const STAIR_REACH_M: f32 = 1.5;

pub(in crate::view) fn density_scale() -> Scale {
    let edges = [0.0].into_iter().chain(LevelOfService::CHANGES_AT_PER_M2.map(|limit| limit as f32)).chain([4.0]);
    Scale { edges: edges.collect(), ramp: Ramp::Warm, is_stepped: true }
}

/// A floor as cells, and the ways between them.
pub(super) struct FloorCells {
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

/// Who is on each stair, by stair id.
pub(in crate::view) struct StairDensities(Vec<OnStair>);

struct OnStair {
    width_m: f32,
    people: Vec<Vec3>,
}

impl StairDensities {
    pub(super) fn of(playback: &Playback) -> Self {
        let widths_m = playback.site().stairs().iter().map(|stair| stair.flights[0].width_m);
        let mut stairs: Vec<OnStair> = widths_m.map(|width_m| OnStair { width_m, people: Vec::new() }).collect();
        for person in playback.people() {
            if let Some(stair) = person.stair {
                stairs[stair.index()].people.push(person.position.extend(person.elevation_m));
            }
        }
        Self(stairs)
    }

    /// `None` for someone who is not on a stair.
    pub(super) fn around(&self, person: &PersonFrame) -> Option<f32> {
        let OnStair { width_m, people } = &self.0[person.stair?.index()];
        let is_near = |other: &&Vec3| {
            other.xy().distance(person.position) < STAIR_REACH_M && (other.z - person.elevation_m).abs() < 1.0
        };
        let area_m2 = (2.0 * STAIR_REACH_M * width_m).min(std::f32::consts::PI * STAIR_REACH_M * STAIR_REACH_M);
        Some(people.iter().filter(is_near).count() as f32 / area_m2)
    }
}
