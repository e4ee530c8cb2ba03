//! Copies a finished picture to its target image. Bevy would draw it there, which a software adapter is slow at.

use bevy::camera::{CameraOutputMode, NormalizedRenderTarget};
use bevy::core_pipeline::Core3d;
use bevy::core_pipeline::upscaling::upscaling;
use bevy::prelude::*;
use bevy::render::camera::ExtractedCamera;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::Texture;
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::texture::GpuImage;
use bevy::render::view::ViewTarget;
use bevy::render::{Render, RenderApp, RenderSystems};

pub(super) fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp)
        .add_systems(Render, skip_upscaling.in_set(RenderSystems::PrepareBindGroups))
        .add_systems(Core3d, copy_to_target.after(upscaling));
}

/// The camera's image, if it has the picture's size and format. In high quality it has not.
fn like_target<'a>(
    camera: &ExtractedCamera,
    view: &ViewTarget,
    images: &'a RenderAssets<GpuImage>,
) -> Option<&'a Texture> {
    let Some(NormalizedRenderTarget::Image(target)) = &camera.target else { return None };
    let (target, picture) = (&images.get(&target.handle)?.texture, view.main_texture());
    (target.format() == picture.format() && target.size() == picture.size()).then_some(target)
}

/// Only now, since a camera that skips its output from the start is not drawn at all.
fn skip_upscaling(images: Res<RenderAssets<GpuImage>>, mut views: Query<(&mut ExtractedCamera, &ViewTarget)>) {
    for (mut camera, _) in views.iter_mut().filter(|(camera, view)| like_target(camera, view, &images).is_some()) {
        camera.output_mode = CameraOutputMode::Skip;
    }
}

fn copy_to_target(
    view: ViewQuery<(&ExtractedCamera, &ViewTarget)>,
    images: Res<RenderAssets<GpuImage>>,
    mut context: RenderContext,
) {
    let (camera, view) = view.into_inner();
    if let Some(target) = like_target(camera, view, &images) {
        let picture = view.main_texture().as_image_copy();
        context.command_encoder().copy_texture_to_texture(picture, target.as_image_copy(), target.size());
    }
}
