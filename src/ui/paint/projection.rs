//! Where the camera sees a point of the world.

use bevy::math::{Ray3d, UVec2, Vec2, Vec3};
use bevy::prelude::{Camera, GlobalTransform, Resource};
use bevy_egui::egui::{Context, Pos2, Rect};

/// Converts between the world and the panels' coordinates.
#[derive(Resource)]
pub struct ScreenProjection {
    camera: Camera,
    pub transform: GlobalTransform,
    /// The user can enlarge the panels, which changes their unit.
    zoom: f32,
    /// Where the camera's picture begins.
    corner: Vec2,
}

impl ScreenProjection {
    pub fn new((camera, &transform): (&Camera, &GlobalTransform), context: &Context) -> Self {
        Self { camera: camera.clone(), transform, zoom: context.zoom_factor(), corner: Vec2::ZERO }
    }

    /// For a camera whose picture is shown in a part of the window.
    pub fn within((camera, &transform): (&Camera, &GlobalTransform), place: Rect) -> Self {
        let zoom = camera.logical_viewport_size().map_or(1.0, |size| size.y / place.height());
        Self { camera: camera.clone(), transform, zoom, corner: Vec2::new(place.min.x, place.min.y) }
    }

    /// Of the whole picture.
    pub fn size_px(&self) -> UVec2 {
        self.camera.physical_viewport_size().unwrap_or_default()
    }

    pub fn project(&self, world: Vec3) -> Option<Pos2> {
        self.camera
            .world_to_viewport(&self.transform, world)
            .ok()
            .map(|point| (self.corner + point / self.zoom).to_array().into())
    }

    /// Of the whole picture.
    pub fn height(&self) -> f32 {
        self.camera.logical_viewport_size().map_or(1.0, |size| size.y / self.zoom)
    }

    pub fn ray(&self, pointer: Pos2) -> Option<Ray3d> {
        self.camera.viewport_to_world(&self.transform, (Vec2::new(pointer.x, pointer.y) - self.corner) * self.zoom).ok()
    }
}
