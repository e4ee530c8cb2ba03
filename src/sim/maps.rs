//! A quantity over a whole floor, as plain data.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::exits::ExitSummary;
use super::fabric::{CELL_M, CellId, Tiling};
use super::fire::{Air, Conditions};
use super::movement::Board;
use super::routes::Routes;
use super::{FloorId, LayerId, Site};
use crate::geometry::Walls;

/// What a [`FieldMap`] can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(not(feature = "view"), allow(dead_code, reason = "the tests ask for only some"))]
pub(crate) enum Quantity {
    /// The thickness of smoke, K, in 1/m.
    Extinction,
    /// To the heat of a fire, in kW/m².
    Exposure,
    /// In parts per million.
    #[cfg(test)]
    CarbonMonoxide,
    /// The walk to the nearest exit that has not closed, in metres, for someone who knows of no fire.
    ExitDistance,
    /// To the nearest wall, in metres, up to 3.
    WallDistance,
    /// The floor field's S towards the nearest such exit: the floor's greatest distance less the cell's, in cells.
    StaticField,
    /// The floor field's D, in units.
    DynamicField,
}

/// Values on a grid of square cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub(crate) struct FieldMap {
    /// The corner with the least x and y, in plan coordinates.
    pub origin: Vec2,
    /// The side of a cell.
    pub cell_m: f32,
    /// Cells along x.
    pub columns: usize,
    /// Cells along y.
    pub rows: usize,
    /// Row by row from the origin. Not a number off the floor, and for a distance where there is no way.
    pub values: Vec<f32>,
}

impl FieldMap {
    /// The value in the cell that holds the point, if it has one.
    pub fn at(&self, point: Vec2) -> Option<f32> {
        let cell = ((point - self.origin) / self.cell_m).floor();
        let is_on_it = cell.min_element() >= 0.0 && cell.x < self.columns as f32 && cell.y < self.rows as f32;
        is_on_it.then(|| self.values[cell.y as usize * self.columns + cell.x as usize]).filter(|value| !value.is_nan())
    }

    pub(super) fn capture(world: &World, floor: FloorId, quantity: Quantity) -> Option<Self> {
        let (site, routes, layer) = (world.resource::<Site>(), world.resource::<Routes>(), LayerId::from(floor));
        let of_the_air = |pick: fn(Conditions) -> f32| {
            world.get_resource::<Air>().map(|air| Self::of(&air.tiling, layer, |cell, _| pick(air.conditions(cell))))
        };
        let exits = site.all_exits().without(world.resource::<ExitSummary>().closed);
        let exit_distance_m = |_, centre: Vec2| {
            let standpoint = routes.standpoint(layer, centre, routes.ability(0.0, true));
            let ways = exits.iter().filter_map(|exit| standpoint.shortest_to(exit.into()));
            ways.map(|way| way.total_m()).fold(f32::NAN, f32::min)
        };
        match quantity {
            Quantity::Extinction => of_the_air(|air| air.extinction_per_m),
            Quantity::Exposure => of_the_air(|air| air.exposure_kw_m2),
            #[cfg(test)]
            Quantity::CarbonMonoxide => of_the_air(|air| air.co_ppm),
            Quantity::ExitDistance => Some(Self::of(site.air_cells(), layer, exit_distance_m)),
            Quantity::WallDistance => Some(Self::of(site.air_cells(), layer, |_, centre| {
                routes.walls(layer).clearance(centre, Walls::REACH_M)
            })),
            Quantity::StaticField => {
                let mut map = Self::of(site.walking_cells()?, layer, exit_distance_m);
                let furthest_m = map.values.iter().copied().fold(0.0, f32::max);
                map.values.iter_mut().for_each(|value| *value = (furthest_m - *value) / CELL_M);
                Some(map)
            }
            Quantity::DynamicField => {
                let board = world.get_resource::<Board>()?;
                Some(Self::of(site.walking_cells()?, layer, |cell, _| board.trace_units(cell)))
            }
        }
    }

    fn of(tiling: &Tiling, layer: LayerId, value: impl Fn(CellId, Vec2) -> f32) -> Self {
        let (grid, ids) = (tiling.sheet(layer).grid, &tiling.sheet(layer).ids);
        let values = ids.iter().enumerate().map(|(slot, id)| id.map_or(f32::NAN, |id| value(id, grid.centre_of(slot))));
        Self {
            origin: grid.origin,
            cell_m: grid.cell_m,
            columns: grid.columns,
            rows: grid.rows,
            values: values.collect(),
        }
    }
}
