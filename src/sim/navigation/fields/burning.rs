//! Routes round known fires. They are solved again as the flames spread, a part in each step so that none stalls.

use std::sync::Arc;

use super::field::SOLVED_TOGETHER;
use super::layer_routes::{LayerSolver, NavGrid};
use super::{DangerSpot, FieldSet, Routes, cell_for};
use crate::sim::common::LayerId;
use crate::sim::navigation::knowledge::KnownFires;

/// The fields of a burning layer get fewer nodes than others, up to this size of cell.
const MOST_NODES: f32 = 0.3e6;
const COARSEST_CELL_M: f32 = 0.5;
/// A graph takes about as long for each gate as a field for so many nodes, and for one more with each goal.
const NODES_FOR_A_GATE: usize = 30;

/// Routes that are not yet in use.
#[derive(Clone)]
pub(crate) struct Resolving {
    /// A copy of the routes, with the new set of fields in place of the old.
    draft: Routes,
    field_set: usize,
    layers: Vec<LayerId>,
    solver: Option<LayerSolver>,
    /// Those that were solved ahead of their turn, with others of their group.
    nodes_ahead: usize,
}

impl Routes {
    /// Begins the routes for those who know of these fires and their dangers, by layer. `None` if they are the same.
    pub fn resolve(&self, fires: KnownFires, dangers: Vec<Vec<DangerSpot>>) -> Option<Resolving> {
        let mut draft = self.clone();
        if !self.has_field_set(fires) {
            draft.field_sets.push(FieldSet { fires, ..self.field_sets[0].clone() });
        }
        let field_set = draft.field_set_index(fires);
        let own = &mut draft.field_sets[field_set];
        let has_changed = |layer: &LayerId| own.dangers[layer.index()] != dangers[layer.index()];
        let layers: Vec<LayerId> = self.building.layer_ids().filter(has_changed).collect();
        own.dangers = dangers;
        own.graphs.clear();
        (!layers.is_empty() || !self.has_field_set(fires)).then_some(Resolving {
            draft,
            field_set,
            layers,
            solver: None,
            nodes_ahead: 0,
        })
    }

    /// Puts finished routes to use, and says for whom. Those that a hazard has overtaken are dropped.
    pub fn adopt(&mut self, Resolving { mut draft, field_set, .. }: Resolving) -> Option<KnownFires> {
        let mut layers = self.field_sets[0].layers.iter().zip(&draft.field_sets[0].layers);
        layers.all(|(now, then)| Arc::ptr_eq(now, then)).then_some(())?;
        let mut new = draft.field_sets.swap_remove(field_set);
        if draft.locked != self.locked {
            new.graphs.iter_mut().for_each(|graph| graph.lock(&self.building, &self.locked));
        }
        let fires = new.fires;
        self.field_sets.retain(|old| old.fires != fires);
        self.field_sets.push(new);
        self.burning_grids = draft.burning_grids;
        Some(fires)
    }

    /// All at once.
    pub(super) fn solve_round_dangers(&mut self, field_set: usize, layer: LayerId) {
        let solver = self.solver_round_dangers(field_set, layer);
        solver
            .into_iter()
            .for_each(|solver| self.field_sets[field_set].layers[layer.index()] = Arc::new(solver.finish()));
    }

    /// A layer with no danger gets the plain routes, and needs none.
    fn solver_round_dangers(&mut self, field_set: usize, layer: LayerId) -> Option<LayerSolver> {
        self.field_sets[field_set].layers[layer.index()] = self.field_sets[0].layers[layer.index()].clone();
        let grid = (!self.field_sets[field_set].dangers[layer.index()].is_empty()).then(|| self.burning_grid(layer))?;
        Some(LayerSolver::new(grid, &self.class_radii_m, &self.field_sets[field_set].dangers[layer.index()]))
    }

    pub(super) fn burning_grid(&mut self, layer: LayerId) -> Arc<NavGrid> {
        let new = || {
            let (built, walls) =
                (&self.building.layers[layer.index()], self.field_sets[0].layers[layer.index()].walls.clone());
            let needed_m = (built.fields_m2() * self.class_radii_m.len() as f32 / MOST_NODES).sqrt();
            let cell_m = needed_m.min(COARSEST_CELL_M).max(cell_for(built, self.cell_m));
            Arc::new(NavGrid::new(&self.building, layer, walls, cell_m, self.spacing))
        };
        self.burning_grids[layer.index()].get_or_insert_with(new).clone()
    }
}

impl Resolving {
    /// Works on about so many nodes. The count decides when it is done, so that is the same on any machine.
    pub fn advance(&mut self, share: usize) -> bool {
        let Self { draft, field_set, layers, solver, nodes_ahead } = self;
        let mut nodes = share.saturating_sub(*nodes_ahead);
        *nodes_ahead = nodes_ahead.saturating_sub(share);
        while nodes > 0 {
            match (layers.last().copied(), solver.take()) {
                (Some(layer), None) => {
                    *solver = draft.solver_round_dangers(*field_set, layer);
                    layers.pop_if(|_| solver.is_none());
                }
                (Some(layer), Some(done)) if done.is_done() => {
                    draft.field_sets[*field_set].layers[layer.index()] = Arc::new(done.finish());
                    layers.pop();
                }
                (Some(_), Some(begun)) => {
                    let spent = solver.insert(begun).advance(nodes);
                    *nodes_ahead = spent.saturating_sub(nodes).min((SOLVED_TOGETHER - 1) * share);
                    nodes = nodes.saturating_sub(spent);
                }
                (None, _) if draft.add_a_graph(*field_set) => {
                    nodes =
                        nodes.saturating_sub(draft.building.gates.len() * (NODES_FOR_A_GATE + draft.building.goals()));
                }
                (None, _) => return true,
            }
        }
        false
    }
}
