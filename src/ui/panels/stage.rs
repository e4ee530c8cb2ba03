//! The mouse on the 3D picture: moving the camera, and clicking.

use std::f32::consts::TAU;

use bevy::math::{Ray3d, Rect, Vec2};
use bevy_egui::egui::{self, CursorIcon, Painter, PointerButton, Response, Sense, Shape, Stroke, Ui};

use crate::sim::{Closure, ExitStatus};
use crate::ui::paint::exit_labels;
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::controls::Controls;
use crate::ui::state::pick::{self, FloorPoint, Picked};
use crate::ui::state::tools;
use crate::ui::workspace::Screen;
use crate::view::{Rig, describe_activity, to_world};

const ZOOM_PER_POINT_SCROLLED: f32 = 0.004;
const RADIANS_PER_POINT_DRAGGED: f32 = 0.004;

pub(super) fn show(ui: &mut Ui, controls: &mut Controls, projection: &ScreenProjection) {
    let free = take_what_is_free(ui, controls);
    if controls.steering.is_mouse_captured {
        return;
    }
    // It takes no focus, or the arrow keys would move that about.
    let response = ui.allocate_rect(free, Sense::CLICK | Sense::DRAG);
    let pointer = response.hover_pos().or(response.interact_pointer_pos());
    let ray = pointer.and_then(|pointer| projection.ray(pointer));
    move_camera(ui, &response, ray, controls);

    let (mode, painter) = (CameraMode::of(controls), ui.painter_at(free));
    let Controls { playback, markers, stacking, .. } = &*controls;
    let on_a_label = mode
        .is_from_above()
        .then(|| exit_labels::show(&painter, playback, markers, stacking, projection, pointer))
        .flatten();
    let Some(ray) = ray.filter(|_| !response.dragged()) else { return };
    if let Some(choice) = controls.panels.tool.choice() {
        let ground = pick::ground(ray, controls);
        ui.ctx().set_cursor_icon(if ground.is_some() { CursorIcon::Crosshair } else { CursorIcon::NotAllowed });
        match ground {
            Some(ground) if response.clicked() => choice.tool.apply(ground, controls),
            Some(ground) => draw_reach(&painter, choice, ground, controls, projection),
            None => {}
        }
    } else if matches!(mode, CameraMode::Walk | CameraMode::Fly) {
        // A public screen may have no key to let the mouse go with.
        controls.steering.is_mouse_captured = response.clicked() && controls.public.is_none();
    } else if !mode.is_a_show()
        && let Some(thing) = on_a_label.map(Picked::Exit).or_else(|| pick::thing(ray, controls))
    {
        offer(thing, response, controls);
    }
}

/// Beside the start screen, where a click chooses the run.
pub fn show_as_a_backdrop(ui: &mut Ui, controls: &mut Controls) {
    let free = take_what_is_free(ui, controls);
    let response = ui.allocate_rect(free, Sense::CLICK).on_hover_cursor(CursorIcon::PointingHand);
    if response.on_hover_text_at_pointer(format!("Watch: {}", controls.playback.site().scene().name)).clicked() {
        controls.workspace.screen = Screen::Run;
    }
}

fn take_what_is_free(ui: &Ui, controls: &mut Controls) -> egui::Rect {
    let (free, window) = (ui.available_rect_before_wrap(), ui.ctx().viewport_rect().size());
    controls.viewpoint.free =
        Rect::new(free.min.x / window.x, free.min.y / window.y, free.max.x / window.x, free.max.y / window.y);
    free
}

/// Says what a click would do, and does it on a click.
fn offer(thing: Picked, response: Response, controls: &mut Controls) {
    let (playback, site) = (&controls.playback, controls.playback.site());
    let inspects = controls.public.is_none() && CameraMode::of(controls).is_from_above();
    let (about, action) = match thing {
        Picked::Exit(exit) => {
            let (exit, now) = (site.exit(exit), playback.frame().exits[exit.index()]);
            let seats = exit.capacity.map_or_else(|| " out".to_owned(), |seats| format!(" of {seats}"));
            let action = match now.status {
                ExitStatus::Closed(Closure::Full | Closure::Fire) => None,
                ExitStatus::Open => Some("close it"),
                ExitStatus::NotYetOpen | ExitStatus::Closed(_) => Some("open it"),
            };
            (format!("{}: {}{seats}", exit.name, now.count), action)
        }
        Picked::Door(door) => {
            let action = if playback.frame().shut_doors.contains(&door) { "open it" } else { "shut it" };
            (site.doors()[door.index()].name.clone(), Some(action))
        }
        Picked::Person(person) => {
            let doing = playback.person(person).map_or_else(String::new, |person| describe_activity(playback, &person));
            (format!("Person {}. {doing}", person.0), Some(if inspects { "look closer" } else { "follow" }))
        }
    };
    let Some(action) = action else {
        response.on_hover_text_at_pointer(about);
        return;
    };
    let hint = format!("{about}\nClick to {action}");
    if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text_at_pointer(hint.trim_start()).clicked() {
        match thing {
            Picked::Exit(exit) => controls.playback.toggle(exit),
            Picked::Door(door) => controls.playback.toggle_door(door),
            Picked::Person(person) if inspects => controls.panels.inspected = Some(person),
            Picked::Person(person) => cameras::follow(Some(person), controls),
        }
    }
}

fn draw_reach(
    painter: &Painter,
    choice: &tools::Choice,
    ground: FloorPoint,
    controls: &Controls,
    projection: &ScreenProjection,
) {
    const CORNERS: u8 = 32;
    let corner = |index: u8| {
        let point = ground.point + Vec2::from_angle(TAU * f32::from(index) / f32::from(CORNERS)) * choice.radius_m;
        projection.project(to_world(point, controls.stacking.floor_height_m(ground.floor)))
    };
    if let Some(ring) = (0..CORNERS).map(corner).collect() {
        painter.add(Shape::closed_line(ring, Stroke::new(2.5, choice.colour)));
    }
}

pub(super) fn move_camera(ui: &Ui, response: &Response, ray: Option<Ray3d>, controls: &mut Controls) {
    let drag = Vec2::new(response.drag_delta().x, response.drag_delta().y);
    let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y * ZOOM_PER_POINT_SCROLLED).exp());
    let zooms = response.hovered() && factor != 1.0;
    let viewpoint = &mut controls.viewpoint;
    match *controls.rig {
        Rig::Orbit { .. } if response.dragged() || zooms => *controls.rig = Rig::Overview,
        Rig::Overview if response.dragged() => {
            let orbits = response.dragged_by(PointerButton::Primary)
                && !viewpoint.is_plan_view
                && !ui.input(|input| input.modifiers.shift);
            if orbits { viewpoint.orbit(drag) } else { viewpoint.pan(drag / ui.ctx().viewport_rect().height()) }
        }
        Rig::Overview if zooms => viewpoint.zoom(factor, ray),
        Rig::Walk(_) | Rig::Free(_) => controls.steering.turn += drag * RADIANS_PER_POINT_DRAGGED,
        _ => {}
    }
}
