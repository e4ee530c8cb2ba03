//! The camera that everything is drawn for, whatever moves it.

use bevy::prelude::*;
use bevy::render::extract_component::ExtractComponent;

use crate::sim::FloorId;

/// The camera that the simulation is drawn for. There must be just one.
///
/// It is given the tone mapping, the antialiasing and the bloom that the picture's quality needs.
#[derive(Component, ExtractComponent, Clone, Copy, Debug, Default)]
#[require(Camera3d)]
pub struct SceneCamera;

/// Whether the camera is in the scene or looks at it from outside.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CameraFloor {
    /// The floor on which the camera is at eye level.
    pub inside: Option<FloorId>,
}
