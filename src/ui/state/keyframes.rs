//! The camera path that the user is making.

use bevy::prelude::*;

use crate::scene::{CameraPath, Keyframe, Scene};
use crate::view::Playback;

/// What a saved replay calls the path.
pub const NAME: &str = "path";

/// In the order of their times.
#[derive(Resource)]
pub struct Keyframes(pub Vec<Keyframe>);

/// The work on a saved path goes on.
impl FromWorld for Keyframes {
    fn from_world(world: &mut World) -> Self {
        let saved = world.resource::<Playback>().site().scene().cameras.iter().find(|camera| camera.name == NAME);
        Self(saved.map_or_else(Vec::new, |camera| camera.keyframes.clone()))
    }
}

impl Keyframes {
    pub fn put_into(&self, scene: &mut Scene) {
        scene.cameras.retain(|camera| camera.name != NAME);
        if !self.0.is_empty() {
            scene.cameras.push(CameraPath { name: NAME.to_owned(), keyframes: self.0.clone() });
        }
    }
}
