//! A floor as someone walks it who has no field to follow: coarse nodes, and the moves that their body can make.

use std::sync::Arc;

use bevy::math::Vec2;

use super::lattice::Lattice;
use super::{Ability, Routes};
use crate::geometry::{Grid, Moves, Walls};
use crate::sim::building::CELL_M;
use crate::sim::common::LayerId;

pub(crate) struct Roadmap {
    lattice: Lattice,
    moves: Vec<Moves>,
    radius_m: f32,
    walls: Arc<Walls>,
}

impl Routes {
    pub fn roadmap(&self, layer: LayerId, ability: Ability) -> Roadmap {
        let (walls, radius_m) =
            (self.field_sets[0].layers[layer.index()].walls.clone(), self.class_radii_m[ability.size()]);
        let (lattice, links) = self.spacing.lattice(&self.building, layer, &walls, CELL_M);
        Roadmap { moves: lattice.moves(&links, radius_m), lattice, radius_m, walls }
    }

    /// Whether no hazard has changed the floor since.
    pub fn still_holds(&self, roadmap: &Roadmap, layer: LayerId) -> bool {
        Arc::ptr_eq(&roadmap.walls, &self.field_sets[0].layers[layer.index()].walls)
    }
}

impl Roadmap {
    pub fn grid(&self) -> &Grid {
        &self.lattice.grid
    }

    pub fn point(&self, node: usize) -> Vec2 {
        self.lattice.point(node)
    }

    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        self.moves[node].sides().map(move |side| side.of(node, self.grid()))
    }

    /// The nearest at which the body fits, with no wall between.
    pub fn node_at(&self, point: Vec2) -> Option<usize> {
        let is_usable =
            |&node: &usize| self.lattice.fits(node, self.radius_m) && !self.walls.block(point, self.point(node));
        self.grid().nearest(point, 2, is_usable)
    }
}
