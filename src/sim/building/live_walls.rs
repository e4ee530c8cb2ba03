//! The walls as they stand in a run, with shut doors and hazards.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::{Building, DoorSite};
use crate::geometry::{Region, Walls};
use crate::sim::common::{DoorId, LayerId, copied};

#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct LiveWalls {
    /// By layer.
    walls: Vec<Arc<Walls>>,
    layers: Vec<Barriers>,
    shut_doors: BTreeMap<DoorId, Leaf>,
}

#[derive(Clone)]
struct Leaf {
    layer: LayerId,
    area: Region,
    /// Routes lead through a portal, shut or not. Any other leaf is a wall to them.
    is_in_a_portal: bool,
}

/// What has been put up on one layer.
#[derive(Clone)]
struct Barriers {
    hazards: Vec<Region>,
    for_routes: Arc<Walls>,
    /// What the walls have yet to follow.
    changes_routes: bool,
    has_lost_a_leaf: bool,
    new_leaves: Vec<Region>,
}

impl LiveWalls {
    pub fn new(building: &Building) -> Self {
        let walls: Vec<Arc<Walls>> = building.layers.iter().map(|layer| layer.walls.clone()).collect();
        let none = |walls: &Arc<Walls>| Barriers {
            hazards: Vec::new(),
            for_routes: walls.clone(),
            changes_routes: false,
            has_lost_a_leaf: false,
            new_leaves: Vec::new(),
        };
        Self { layers: walls.iter().map(none).collect(), walls, shut_doors: BTreeMap::new() }
    }

    /// A layer whose walls change gets new ones, so a pointer tells whether they are the same.
    #[inline]
    pub fn on(&self, layer: LayerId) -> &Arc<Walls> {
        &self.walls[layer.index()]
    }

    pub fn all(&self) -> &[Arc<Walls>] {
        &self.walls
    }

    /// Without the leaves of portals.
    pub fn for_routes(&self, layer: LayerId) -> &Arc<Walls> {
        &self.layers[layer.index()].for_routes
    }

    /// In the order of their ids.
    pub fn shut_doors(&self) -> impl Iterator<Item = DoorId> {
        self.shut_doors.keys().copied()
    }

    pub fn shut(&mut self, door: &DoorSite, area: Region) {
        let (layer, is_in_a_portal) = (LayerId::from(door.floor), door.is_a_portal);
        self.layers[layer.index()].new_leaves.push(area.clone());
        self.layers[layer.index()].changes_routes |= !is_in_a_portal;
        self.shut_doors.insert(door.id, Leaf { layer, area, is_in_a_portal });
    }

    pub fn open(&mut self, door: DoorId) {
        if let Some(leaf) = self.shut_doors.remove(&door) {
            self.layers[leaf.layer.index()].has_lost_a_leaf = true;
            self.layers[leaf.layer.index()].changes_routes |= !leaf.is_in_a_portal;
        }
    }

    /// The building's walls with the same shut doors and no hazard. They are yet to be rebuilt.
    pub fn with_doors_alone(&self, building: &Building) -> Self {
        let mut walls = Self::new(building);
        self.shut_doors.iter().for_each(|(door, leaf)| walls.shut(&building.doors[door.index()], leaf.area.clone()));
        walls
    }

    /// Takes an area out of a layer for good.
    pub fn block(&mut self, layer: LayerId, area: &Region, building: &Building) {
        if !area.within(&building.layers[layer.index()].region).is_empty() {
            self.layers[layer.index()].hazards.push(area.clone());
            self.layers[layer.index()].changes_routes = true;
        }
    }

    /// Lets the walls follow the barriers. Returns the layers whose routes must follow too.
    pub fn rebuild(&mut self, building: &Building) -> Vec<LayerId> {
        let mut blocked = Vec::new();
        for ((layer, own), walls) in building.layer_ids().zip(&mut self.layers).zip(&mut self.walls) {
            let leaves = |are_in_portals: bool| {
                let own = self
                    .shut_doors
                    .values()
                    .filter(move |leaf| leaf.layer == layer && leaf.is_in_a_portal == are_in_portals);
                own.map(|leaf| &leaf.area)
            };
            if own.changes_routes {
                let floor = building.layers[layer.index()]
                    .region
                    .without(&Region::union_of(own.hazards.iter().chain(leaves(false))));
                own.for_routes = Arc::new(Walls::around(&floor));
                blocked.push(layer);
            }
            if std::mem::take(&mut own.changes_routes) | std::mem::take(&mut own.has_lost_a_leaf) {
                *walls = Arc::new(own.for_routes.with(leaves(true)));
            } else if !own.new_leaves.is_empty() {
                *walls = Arc::new(walls.with(&own.new_leaves));
            }
            own.new_leaves.clear();
        }
        blocked
    }
}
