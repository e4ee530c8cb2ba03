//! Paints on the picture after the scene is drawn: shadows under people, smoke, flames and overlays. Every brush can
//! read how far away each pixel is. A picture with no drawings costs nothing.

mod brush;
mod lens;
mod render;

use super::SceneCamera;
use bevy::asset::{AssetEventSystems, RenderAssetUsages};
use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages};
use bytemuck::{Pod, Zeroable};

pub(super) use brush::Brush;
pub(super) use lens::Lens;

/// What is painted on a floor lies this far above it, clear of carpets.
pub(super) const ABOVE_FLOOR_M: f32 = 0.04;
const TEXTURES: usize = 3;

pub(super) fn plugin(app: &mut App) {
    let painting = (Painting.after(CameraUpdateSystems).after(super::Staging))
        .before(TransformSystems::Propagate)
        .before(VisibilitySystems::VisibilityPropagate)
        .before(VisibilitySystems::CalculateBounds)
        .before(AssetEventSystems);
    app.init_resource::<Canvas>()
        .add_plugins((brush::plugin, render::plugin))
        .configure_sets(PostUpdate, painting.run_if(super::camera::is_up))
        .add_systems(First, |mut canvas: ResMut<Canvas>| canvas.0.clear())
        .add_systems(PostUpdate, expose_depth);
}

/// Runs when the camera and the building are in place, and in time for what it adds to be in this picture.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Painting;

/// The drawings of this picture. They are painted in the order of their brushes.
#[derive(Resource, Default)]
pub(super) struct Canvas(Vec<Drawing>);

/// One draw.
pub(super) struct Drawing {
    brush: Brush,
    count: u32,
    items: Vec<u8>,
    settings: Vec<u8>,
    textures: [Handle<Image>; TEXTURES],
}

impl Canvas {
    pub fn add(&mut self, drawing: Drawing) {
        if drawing.count > 0 {
            self.0.push(drawing);
        }
    }
}

impl Drawing {
    /// The items are laid out as the brush's shader reads them.
    pub fn new(brush: Brush, items: &[impl Pod]) -> Self {
        /// The least that every adapter can bind.
        const MOST_BYTES: usize = 128 << 20;
        let count = items.first().map_or(0, |item| items.len().min(MOST_BYTES / size_of_val(item)));
        let items = bytemuck::cast_slice(&items[..count]).to_vec();
        Self { brush, count: count as u32, items, settings: vec![0; 16], textures: default() }
    }

    #[must_use]
    pub fn with_settings(self, settings: &impl Pod) -> Self {
        Self { settings: bytemuck::bytes_of(settings).to_vec(), ..self }
    }

    #[must_use]
    pub fn with_textures(mut self, textures: &[&Handle<Image>]) -> Self {
        self.textures.iter_mut().zip(textures).for_each(|(slot, &texture)| *slot = texture.clone());
        self
    }
}

/// A level disc, for [`Brush::Shadow`] and [`Brush::Dot`].
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Disc {
    pub centre: Vec3,
    pub radius_m: f32,
    pub colour: LinearRgba,
}

/// A texture that is read smoothly between its texels, which are given row by row.
pub(super) fn texture(size: UVec2, format: TextureFormat, texels: &[impl Pod], edges: ImageAddressMode) -> Image {
    let extent = Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 };
    let bytes = bytemuck::cast_slice(texels).to_vec();
    let mut image = Image::new(extent, TextureDimension::D2, bytes, format, RenderAssetUsages::RENDER_WORLD);
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: edges,
        address_mode_v: edges,
        ..ImageSamplerDescriptor::linear()
    });
    image
}

fn expose_depth(mut cameras: Query<&mut Camera3d, Added<SceneCamera>>) {
    for mut camera in &mut cameras {
        camera.depth_texture_usages =
            (TextureUsages::from(camera.depth_texture_usages) | TextureUsages::TEXTURE_BINDING).into();
    }
}
