//! Lists that a shader reads. WebGL2 has no storage buffers, so they go into textures, 16 bytes to a texel.

use bevy::render::render_resource::{Extent3d, TexelCopyBufferLayout, Texture, TextureFormat};
use bevy::render::renderer::{RenderDevice, RenderQueue};

pub(super) const FORMAT: TextureFormat = TextureFormat::Rgba32Uint;
const TEXEL_BYTES: usize = 16;
/// As in items.wgsl. Every adapter has textures so wide.
const ROW_TEXELS: usize = 2048;

/// Of a texture with room for so many bytes, or for as many as the adapter allows.
pub(super) fn size_for(bytes: usize, device: &RenderDevice) -> Extent3d {
    let texels = bytes.div_ceil(TEXEL_BYTES).max(1);
    let height = (texels.div_ceil(ROW_TEXELS) as u32).min(device.limits().max_texture_dimension_2d);
    Extent3d { width: texels.min(ROW_TEXELS) as u32, height, depth_or_array_layers: 1 }
}

pub(super) fn capacity_bytes(size: Extent3d) -> usize {
    size.width as usize * size.height as usize * TEXEL_BYTES
}

/// Fills as many rows as the bytes need. They are padded to whole rows, and cut to what fits.
pub(super) fn write(queue: &RenderQueue, texture: &Texture, bytes: &mut Vec<u8>) {
    let row_bytes = texture.width() as usize * TEXEL_BYTES;
    let height = (bytes.len().div_ceil(row_bytes) as u32).min(texture.height());
    bytes.resize(height as usize * row_bytes, 0);
    let layout = TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes as u32), rows_per_image: None };
    queue.write_texture(texture.as_image_copy(), bytes, layout, Extent3d { height, ..texture.size() });
}
