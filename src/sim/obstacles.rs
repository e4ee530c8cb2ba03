//! Things that stand in people's way.

use bevy::ecs::prelude::*;

use super::{FloorId, LayerId, Site};
use crate::geometry::Region;

/// Marks what never moves and must be walked round: furniture, and people who lie injured.
#[derive(Component, Clone, Copy, Debug)]
pub(crate) struct Obstacle;

/// The ground that a column or a piece of furniture covers.
#[derive(Component, Clone, Debug)]
pub(crate) struct Footprint {
    /// The floor that it stands on.
    pub floor: FloorId,
    /// In plan coordinates.
    pub area: Region,
}

/// Their outlines are among the site's walls, which is where forces and routes meet them.
pub(super) fn spawn_furniture(world: &mut World, site: &Site) {
    for floor in site.floors() {
        world.spawn_batch(
            floor.obstacles.iter().map(|area| (Obstacle, Footprint { floor: floor.id, area: area.clone() })),
        );
    }
}

/// The layers whose walls are out of date.
#[derive(Resource, Clone, Default)]
pub(super) struct ChangedLayers(pub Vec<LayerId>);
