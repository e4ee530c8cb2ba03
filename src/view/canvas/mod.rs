//! Paints on the picture after the scene is drawn: shadows under people, smoke, flames and overlays. Every brush can
//! read how far away each pixel is. A picture with no drawings costs nothing.

mod brush;
mod drawing;
mod lens;
mod render;

use bevy::prelude::*;
use bevy::render::render_resource::TextureUsages;

use super::scene_camera::SceneCamera;
pub(super) use brush::Brush;
pub(super) use drawing::{Canvas, Disc, Drawing};
pub(super) use lens::Lens;

/// What is painted on a floor lies this far above it, clear of carpets.
pub(super) const ABOVE_FLOOR_M: f32 = 0.04;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Canvas>()
        .add_plugins(render::plugin)
        .add_systems(First, |mut canvas: ResMut<Canvas>| canvas.0.clear())
        .add_systems(PostUpdate, expose_depth);
}

fn expose_depth(mut cameras: Query<&mut Camera3d, Added<SceneCamera>>) {
    for mut camera in &mut cameras {
        camera.depth_texture_usages =
            (TextureUsages::from(camera.depth_texture_usages) | TextureUsages::TEXTURE_BINDING).into();
    }
}
