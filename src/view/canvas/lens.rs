//! What the camera takes in, for leaving out or simplifying what it hardly sees.

use bevy::prelude::*;

#[derive(Clone, Copy)]
pub(in crate::view) struct Lens {
    pub eye: Vec3,
    clip_from_world: Mat4,
    /// From metres at unit depth to half widths and half heights of the picture.
    zoom: Vec2,
    height_px: f32,
}

impl Lens {
    pub fn of(camera: &Camera, placement: &Transform) -> Self {
        Self::new(camera.clip_from_view(), placement, camera.physical_viewport_size().map_or(0, |size| size.y))
    }

    pub fn new(clip_from_view: Mat4, placement: &Transform, height_px: u32) -> Self {
        Self {
            eye: placement.translation,
            clip_from_world: clip_from_view * placement.to_matrix().inverse(),
            zoom: Vec2::new(clip_from_view.x_axis.x, clip_from_view.y_axis.y),
            height_px: height_px as f32,
        }
    }

    /// How many pixels a metre spans at the middle of a ball, or `None` if none of the ball is in the picture.
    pub fn pixels_per_m(&self, centre: Vec3, radius_m: f32) -> Option<f32> {
        let clip = self.clip_from_world * centre.extend(1.0);
        let is_orthographic = self.clip_from_world.row(3) == Vec4::W;
        let margin = radius_m * if is_orthographic { self.zoom } else { (self.zoom * self.zoom + 1.0).map(f32::sqrt) };
        let is_in_view = clip.w > -radius_m && clip.xy().abs().cmple(clip.w + margin).all();
        is_in_view.then(|| 0.5 * self.height_px * self.zoom.y / clip.w.max(0.1))
    }
}
