//! The mouse on the 3D picture: moving the camera and clicking exits.

use bevy::math::{Ray3d, Rect, Vec2, Vec3};
use bevy::prelude::{Camera, GlobalTransform};
use bevy_egui::egui::{CursorIcon, PointerButton, Pos2, Response, Sense, Ui};

use super::{Controls, exit_labels};
use crate::sim::{Closure, ExitStatus};
use crate::view::{ExitMarkers, Viewpoint};

const ZOOM_PER_POINT_SCROLLED: f32 = 0.004;

/// Converts between the world and the panels' coordinates.
pub(super) struct Lens<'a> {
    pub camera: &'a Camera,
    pub placement: &'a GlobalTransform,
    /// The user can enlarge the panels, which changes their unit.
    pub zoom: f32,
}

impl Lens<'_> {
    pub fn project(&self, world: Vec3) -> Option<Pos2> {
        self.camera.world_to_viewport(self.placement, world).ok().map(|point| (point / self.zoom).to_array().into())
    }

    fn ray(&self, pointer: Pos2) -> Option<Ray3d> {
        self.camera.viewport_to_world(self.placement, Vec2::new(pointer.x, pointer.y) * self.zoom).ok()
    }
}

pub(super) fn show(
    ui: &mut Ui,
    Controls { playback, viewpoint, .. }: &mut Controls,
    markers: &ExitMarkers,
    lens: &Lens,
) {
    let (free, window) = (ui.available_rect_before_wrap(), ui.ctx().viewport_rect().size());
    viewpoint.free =
        Rect::new(free.min.x / window.x, free.min.y / window.y, free.max.x / window.x, free.max.y / window.y);
    let response = ui.allocate_rect(free, Sense::click_and_drag());
    let pointer = response.hover_pos().or(response.interact_pointer_pos());
    let ray = pointer.and_then(|pointer| lens.ray(pointer));
    move_camera(ui, &response, ray, viewpoint);

    let on_a_label = exit_labels::show(&ui.painter_at(free), playback, markers, lens, pointer);
    let pointed_at = on_a_label.or_else(|| {
        markers.0.iter().find(|marker| ray.is_some_and(|ray| marker.is_hit_by(ray))).map(|marker| marker.id)
    });
    let is_full =
        |exit: &crate::sim::ExitId| playback.frame().exits[exit.index()].status == ExitStatus::Closed(Closure::Full);
    if let Some(exit) = pointed_at.filter(|exit| !is_full(exit) && !response.dragged()) {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        if response.clicked() {
            playback.toggle(exit);
        }
    }
}

fn move_camera(ui: &Ui, response: &Response, ray: Option<Ray3d>, viewpoint: &mut Viewpoint) {
    if response.dragged() {
        let drag = Vec2::new(response.drag_delta().x, response.drag_delta().y);
        let orbits = response.dragged_by(PointerButton::Primary)
            && !viewpoint.is_plan_view
            && !ui.input(|input| input.modifiers.shift);
        if orbits { viewpoint.orbit(drag) } else { viewpoint.pan(drag / ui.ctx().viewport_rect().height()) }
    }
    let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y * ZOOM_PER_POINT_SCROLLED).exp());
    if response.hovered() && factor != 1.0 {
        viewpoint.zoom(factor, ray);
    }
}
