//! Exits that the fire reaches.

use bevy::ecs::prelude::*;

use super::air::{Air, UNBEARABLE_KW_M2};
use super::fuel::Fuel;
use crate::sim::exits::ExitState;
use crate::sim::fabric::CellId;
use crate::sim::{ExitId, Site};

/// The fire has reached an exit when flames or unbearable heat are on any part of it.
pub(in crate::sim) fn close_exits(
    (site, air, fuel): (Res<Site>, Res<Air>, Res<Fuel>),
    mut cells_by_exit: Local<Vec<Vec<CellId>>>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
) {
    if cells_by_exit.is_empty() {
        cells_by_exit.extend(site.exits().iter().map(|exit| air.tiling.cells_in(exit.floor.into(), &exit.area)));
    }
    let is_reached = |&cell: &CellId| {
        air.exposure_kw_m2(cell) >= UNBEARABLE_KW_M2
            || fuel.has_caught(cell)
            || air.neighbours(cell).any(|(_, beside)| fuel.has_caught(beside))
    };
    for (exit, mut state) in exits.iter_mut().filter(|(_, state)| !state.is_burnt) {
        state.is_burnt = cells_by_exit[exit.index()].iter().any(is_reached);
    }
}
