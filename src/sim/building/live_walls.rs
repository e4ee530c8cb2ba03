//! The walls as they stand in a run, with shut doors and hazards.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::Building;
use crate::geometry::{Region, Walls};
use crate::sim::common::{DoorId, LayerId, copied};

/// Something that takes up floor for a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Barrier {
    Leaf(DoorId),
    /// Numbered as they were spawned.
    Hazard(usize),
}

#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct LiveWalls {
    /// By layer.
    walls: Vec<Arc<Walls>>,
    barriers: BTreeMap<Barrier, Ground>,
    /// The layers whose walls are out of date.
    changed: Vec<LayerId>,
}

#[derive(Clone)]
struct Ground {
    layers: Vec<LayerId>,
    area: Region,
}

impl LiveWalls {
    pub fn new(building: &Building) -> Self {
        let walls = building.layers.iter().map(|layer| layer.walls.clone()).collect();
        Self { walls, barriers: BTreeMap::new(), changed: Vec::new() }
    }

    /// A layer whose walls change gets new ones, so a pointer tells whether they are the same.
    #[inline]
    pub fn on(&self, layer: LayerId) -> &Arc<Walls> {
        &self.walls[layer.index()]
    }

    pub fn all(&self) -> &[Arc<Walls>] {
        &self.walls
    }

    /// In the order of their ids.
    pub fn shut_doors(&self) -> impl Iterator<Item = DoorId> {
        self.barriers.keys().filter_map(|barrier| if let Barrier::Leaf(door) = barrier { Some(*door) } else { None })
    }

    pub fn put_up(&mut self, barrier: Barrier, layers: Vec<LayerId>, area: Region, building: &Building) {
        let is_covered = |layer: &&LayerId| {
            matches!(barrier, Barrier::Leaf(_)) || !area.within(&building.layers[layer.index()].region).is_empty()
        };
        self.changed.extend(layers.iter().filter(is_covered));
        self.barriers.insert(barrier, Ground { layers, area });
    }

    pub fn take_down(&mut self, barrier: Barrier) {
        self.changed.extend(self.barriers.remove(&barrier).into_iter().flat_map(|ground| ground.layers));
    }

    /// Lets the walls follow the barriers. Returns the layers that have changed.
    pub fn rebuild(&mut self, building: &Building) -> Vec<LayerId> {
        self.changed.sort_unstable_by_key(|layer| layer.0);
        self.changed.dedup();
        for layer in &self.changed {
            let own = self.barriers.values().filter(|ground| ground.layers.contains(layer));
            let (built, blocked) = (&building.layers[layer.index()], Region::union_of(own.map(|ground| &ground.area)));
            self.walls[layer.index()] = match blocked.is_empty() {
                true => built.walls.clone(),
                false => Arc::new(Walls::around(&built.region.without(&blocked))),
            };
        }
        std::mem::take(&mut self.changed)
    }

    /// The building's walls with the same shut doors and no other barrier. They are yet to be rebuilt.
    pub fn with_doors_alone(&self, building: &Building) -> Self {
        let mut walls = Self::new(building);
        for (&leaf, ground) in self.barriers.iter().filter(|(barrier, _)| matches!(barrier, Barrier::Leaf(_))) {
            walls.put_up(leaf, ground.layers.clone(), ground.area.clone(), building);
        }
        walls
    }
}
