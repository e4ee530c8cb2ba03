//! What is to be painted on this picture.

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};

use super::brush::Brush;

const TEXTURES: usize = 3;

/// The drawings of this picture. They are painted in the order of their brushes.
#[derive(Resource, Default)]
pub(in crate::view) struct Canvas(pub(super) Vec<Drawing>);

/// One draw.
pub(in crate::view) struct Drawing {
    pub(super) brush: Brush,
    pub(super) count: u32,
    pub(super) items: Vec<u8>,
    pub(super) settings: Vec<u8>,
    pub(super) textures: [Handle<Image>; TEXTURES],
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
pub(in crate::view) struct Disc {
    pub centre: Vec3,
    pub radius_m: f32,
    pub colour: LinearRgba,
}
