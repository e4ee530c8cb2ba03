//! Typed numbers for people, exits and floors.

use bevy::ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::copy::copied;

/// A person, numbered from 0 through the crowds in the scene's order.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[component(on_add = copied::<Self>)]
pub struct PersonId(pub u32);

/// An exit, numbered from 0 in the scene's order.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[component(on_add = copied::<Self>)]
pub struct ExitId(pub u16);

/// A floor, numbered from 0 in the scene's order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct FloorId(pub u16);

/// A stair or ramp, numbered from 0 in the scene's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct StairId(pub u16);

/// A lift, numbered from 0 in the scene's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct LiftId(pub u16);

/// A door that can be shut, numbered from 0 in the scene's order.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[component(on_add = copied::<Self>)]
pub struct DoorId(pub u32);

/// A station, sight or refuge, numbered from 0 in the scene's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PlaceId(pub u16);

/// A fire, numbered from 0: the scene's in the order of their starting times, and then those that commands start.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[component(on_add = copied::<Self>)]
pub struct FireId(pub u16);

/// A surface that people walk on: the floors come first, then the stairs.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[component(on_add = copied::<Self>)]
pub(crate) struct LayerId(pub u16);

/// Somewhere on a layer that a route field leads to: the exits come first, then the places, then the connectors.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[component(on_add = copied::<Self>)]
pub(crate) struct GateId(pub u16);

impl From<FloorId> for LayerId {
    fn from(floor: FloorId) -> Self {
        Self(floor.0)
    }
}

impl From<ExitId> for GateId {
    fn from(exit: ExitId) -> Self {
        Self(exit.0)
    }
}

impl PlaceId {
    /// `exits` is the number of exits on the site.
    pub(crate) fn of_gate(gate: GateId, exits: usize) -> Self {
        Self(gate.0 - exits as u16)
    }
}

macro_rules! list_index {
    ($($id:ty),*) => {$(
        impl $id {
            /// Its place in a list of its kind.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

list_index!(PersonId, ExitId, FloorId, StairId, LiftId, DoorId, PlaceId, FireId, LayerId, GateId);

/// The floor or stair that someone is on. It is `pub` as a field of a `Command`, but other crates cannot name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Footing(u16);

impl From<LayerId> for Footing {
    fn from(layer: LayerId) -> Self {
        Self(layer.0)
    }
}

impl From<Footing> for LayerId {
    fn from(footing: Footing) -> Self {
        Self(footing.0)
    }
}
