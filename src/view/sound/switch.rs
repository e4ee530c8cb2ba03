//! Whether the window plays sound, if it can.

use bevy::prelude::*;

#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sound {
    pub is_on: bool,
}

impl Default for Sound {
    fn default() -> Self {
        Self { is_on: true }
    }
}
