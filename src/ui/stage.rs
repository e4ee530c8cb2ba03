//! The mouse on the 3D picture: moving the camera and clicking exits.

use bevy::math::{Ray3d, Rect, Vec2, Vec3};
use bevy::prelude::{Camera, GlobalTransform};
use bevy_egui::egui::{CursorIcon, PointerButton, Pos2, Response, Sense, Ui};

use super::{Controls, exit_labels};
use crate::sim::{Closure, DoorId, ExitId, ExitStatus};
use crate::view::{ExitMarkers, Playback, Stacking, Viewpoint, to_plan};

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
    Controls { playback, viewpoint, stacking, .. }: &mut Controls,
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

    let on_a_label = exit_labels::show(&ui.painter_at(free), playback, markers, stacking, lens, pointer);
    let pointed_at = on_a_label.map(Clickable::Exit).or_else(|| pick(ray?, playback, markers, stacking));
    if let Some(Clickable::Exit(exit)) = pointed_at.filter(|_| !response.dragged()) {
        let (exit, count) = (playback.site().exit(exit), playback.frame().exits[exit.index()].count);
        let seats = exit.capacity.map_or_else(String::new, |seats| format!(" of {seats}"));
        response.clone().on_hover_text_at_pointer(format!("{}: {count}{seats}", exit.name));
    }
    let is_full = |thing: &Clickable| matches!(thing, Clickable::Exit(exit) if playback.frame().exits[exit.index()].status == ExitStatus::Closed(Closure::Full));
    if let Some(thing) = pointed_at.filter(|thing| !is_full(thing) && !response.dragged()) {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        match thing {
            _ if !response.clicked() => {}
            Clickable::Exit(exit) => playback.toggle(exit),
            Clickable::Door(door) => playback.toggle_door(door),
        }
    }
}

#[derive(Clone, Copy)]
enum Clickable {
    Exit(ExitId),
    Door(DoorId),
}

/// What the ray meets on the highest floor that it meets at all.
fn pick(ray: Ray3d, playback: &Playback, markers: &ExitMarkers, stacking: &Stacking) -> Option<Clickable> {
    const DOOR_REACH_M: f32 = 0.7;
    let site = playback.site();
    let mut floors: Vec<_> = site.floors().iter().filter(|floor| stacking.shows(floor.id)).collect();
    floors.sort_by(|a, b| b.elevation_m.total_cmp(&a.elevation_m));
    for floor in floors {
        let ground = Vec3::Y * stacking.floor_height_m(floor.id);
        let Some(point) =
            ray.plane_intersection_point(ground, bevy::math::primitives::InfinitePlane3d::new(Vec3::Y)).map(to_plan)
        else {
            continue;
        };
        let exit = markers.0.iter().find(|marker| marker.floor == floor.id && marker.covers(point));
        let door =
            site.doors().iter().find(|door| door.floor == floor.id && door.line.distance_to(point) < DOOR_REACH_M);
        let thing = exit.map(|marker| Clickable::Exit(marker.id)).or(door.map(|door| Clickable::Door(door.id)));
        if thing.is_some() || floor.unfurnished.contains(point) {
            return thing;
        }
    }
    None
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
