//! Typed numbers for people, exits and floors.

use bevy::ecs::prelude::*;
use serde::{Deserialize, Serialize};

/// A person, numbered from 0 through the crowds in the scene's order.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PersonId(pub u32);

/// An exit, numbered from 0 in the scene's order.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ExitId(pub u16);

/// A floor, numbered from 0 in the scene's order.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct FloorId(pub u16);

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

list_index!(PersonId, ExitId, FloorId);
