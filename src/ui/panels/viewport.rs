//! The mouse and fingers on the 3D picture: moving the camera, and clicking.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_egui::egui::{self, CursorIcon, Painter, PointerButton, Response, Sense, Shape, Stroke, Ui};

use super::WindowUi;
use crate::language::{Language, say};
use crate::sim::{Closure, Command, ExitStatus};
use crate::ui::paint::exit_labels;
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::GAP;
use crate::ui::paint::text::legible;
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::device::InputDevice;
use crate::ui::state::game::{self, GamePlay, Stage};
use crate::ui::state::panels::PanelState;
use crate::ui::state::pick::{FloorPoint, Picked, Picker};
use crate::ui::state::public::PublicScreen;
use crate::ui::state::steering::PointerSteering;
use crate::ui::state::tools::{self, RunToolButton};
use crate::ui::workspace::{Screen, Workspace};
use crate::view::{OverviewCamera, Playback, Rig, Stacking, describe_activity, to_world};

const ZOOM_PER_POINT_SCROLLED: f32 = 0.004;
const RADIANS_PER_POINT_DRAGGED: f32 = 0.004;

/// Gives the picture what the panels leave free.
pub(super) fn fit_camera(mut window: ResMut<WindowUi>, mut overview: ResMut<OverviewCamera>) {
    let (free, size) = (window.ui.available_rect_before_wrap(), window.ui.ctx().viewport_rect().size());
    overview.free = Rect::new(free.min.x / size.x, free.min.y / size.y, free.max.x / size.x, free.max.y / size.y);
    window.viewport = free;
    window.card_corner = free.min + egui::vec2(GAP, GAP + window.names_height());
}

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    (mut rig, mut overview, mut steering): (ResMut<Rig>, ResMut<OverviewCamera>, ResMut<PointerSteering>),
    (picker, projection): (Picker, Res<ScreenProjection>),
    (panels, public, play): (Res<PanelState>, Option<Res<PublicScreen>>, Option<Res<GamePlay>>),
    (device, language): (Res<InputDevice>, Res<Language>),
    mut commands: Commands,
) {
    if steering.is_mouse_captured {
        return;
    }
    let (painter, free, ui) = (window.painter(), window.viewport, &mut window.ui);
    // It takes no focus, or the arrow keys would move that about.
    let response = ui.allocate_rect(free, Sense::CLICK | Sense::DRAG);
    let pointer = response.hover_pos().or(response.interact_pointer_pos());
    let ray = pointer.and_then(|pointer| projection.ray(pointer));
    match *rig {
        Rig::Orbit { .. } if response.dragged() || zoom_factor(ui, &response).is_some() => *rig = Rig::Overview,
        Rig::Overview => move_overview(ui, &response, ray, &mut overview),
        // A finger holds on to what it has touched.
        Rig::Walk(_) | Rig::Free(_) => {
            let sense = if *device == InputDevice::Touch { -0.5 } else { 1.0 };
            steering.turn += sense * drag_delta(&response) * RADIANS_PER_POINT_DRAGGED;
        }
        _ => {}
    }

    let (mode, Picker { playback, markers, stacking, .. }) = (CameraMode::of(&rig, &overview), &picker);
    let on_a_label = mode
        .is_from_above()
        .then(|| exit_labels::show(&painter, playback, markers, stacking, &projection, pointer, *language))
        .flatten();
    let Some(ray) = ray.filter(|_| !response.dragged()) else { return };
    if let Some(choice) = panels.tool.choice() {
        let ground = picker.ground(ray);
        ui.ctx().set_cursor_icon(if ground.is_some() { CursorIcon::Crosshair } else { CursorIcon::NotAllowed });
        match ground {
            Some(ground) if response.clicked() => commands.run_system_cached_with(tools::apply, ground),
            Some(ground) => draw_reach(&painter, choice, ground, stacking, &projection),
            None => {}
        }
    } else if matches!(mode, CameraMode::Walk | CameraMode::Fly) {
        // A public screen may have no key to let the mouse go with.
        let captures = public.is_none() && *device == InputDevice::Keys;
        steering.is_mouse_captured = response.clicked() && captures;
        steering.tapped = Some(ray).filter(|_| response.clicked() && !captures);
    } else if let Some(play) = play {
        if let Some(ground) =
            picker.near_ground(ray).filter(|_| response.clicked() && matches!(play.stage, Stage::Planning))
        {
            commands.run_system_cached_with(game::place, ground);
        }
    } else if !mode.is_automatic()
        && let Some(picked) = on_a_label.map(Picked::Exit).or_else(|| picker.pick(ray))
    {
        let inspects = public.is_none() && mode.is_from_above();
        if show_tooltip(picked, inspects, response, playback, *language) {
            commands.run_system_cached_with(click, (picked, inspects));
        }
    }
}

/// Beside the start screen, where a click chooses the run.
pub(super) fn show_preview(mut window: ResMut<WindowUi>, playback: Res<Playback>, mut workspace: ResMut<Workspace>) {
    let free = window.viewport;
    let response = window.ui.allocate_rect(free, Sense::CLICK).on_hover_cursor(CursorIcon::PointingHand);
    if response.on_hover_text_at_pointer(format!("Watch: {}", playback.site().scene().name)).clicked() {
        workspace.screen = Screen::Run;
    }
}

/// Says what a click would do, and returns whether there was such a click.
fn show_tooltip(picked: Picked, inspects: bool, response: Response, playback: &Playback, language: Language) -> bool {
    let site = playback.site();
    let (about, action) = match picked {
        Picked::Exit(exit) => {
            let (exit, now) = (site.exit(exit), playback.frame().exits[exit.index()]);
            let action = match now.status {
                ExitStatus::Closed(Closure::Full | Closure::Fire | Closure::Heel) => None,
                ExitStatus::Open => Some("click-to-close"),
                ExitStatus::NotYetOpen | ExitStatus::Closed(_) => Some("click-to-open"),
            };
            (format!("{}: {}", language.name(&exit.name), exit_labels::count(exit, now, language)), action)
        }
        Picked::Door(door) => {
            let action = if playback.frame().shut_doors.contains(&door) { "click-to-unlock" } else { "click-to-lock" };
            (site.doors()[door.index()].name.clone(), Some(action))
        }
        Picked::Lift(lift) => {
            let action = if playback.lift(lift).is_in_service { "click-to-stop" } else { "click-to-start" };
            (site.lifts()[lift.index()].lift().name.clone(), Some(action))
        }
        Picked::Escalator(stair) => (site.stairs()[stair.index()].name.clone(), Some("click-to-stop")),
        Picked::Person(person) => {
            let doing = playback
                .person(person)
                .map_or_else(String::new, |person| describe_activity(playback, &person, language));
            (
                format!("{}. {doing}", say!(language, "person", number = person.0)),
                Some(if inspects { "click-to-inspect" } else { "click-to-follow" }),
            )
        }
    };
    let Some(action) = action else {
        response.on_hover_text_at_pointer(about);
        return false;
    };
    let hint = legible(&format!("{about}\n{}", say!(language, action)));
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text_at_pointer(hint.trim_start()).clicked()
}

fn click(
    In((picked, inspects)): In<(Picked, bool)>,
    mut playback: ResMut<Playback>,
    mut rig: ResMut<Rig>,
    mut panels: ResMut<PanelState>,
) {
    match picked {
        Picked::Exit(exit) => playback.toggle(exit),
        Picked::Door(door) => playback.toggle_door(door),
        Picked::Lift(lift) => playback.toggle_lift(lift),
        Picked::Escalator(stair) => playback.send(Command::StopEscalator(stair)),
        Picked::Person(person) if inspects => panels.inspected = Some(person),
        Picked::Person(person) => cameras::follow(Some(person), &mut rig, &playback),
    }
}

fn draw_reach(
    painter: &Painter,
    choice: &RunToolButton,
    ground: FloorPoint,
    stacking: &Stacking,
    projection: &ScreenProjection,
) {
    const CORNERS: u8 = 32;
    let corner = |index: u8| {
        let point = ground.point + Vec2::from_angle(TAU * f32::from(index) / f32::from(CORNERS)) * choice.radius_m;
        projection.project(to_world(point, stacking.floor_height_m(ground.floor)))
    };
    if let Some(ring) = (0..CORNERS).map(corner).collect() {
        painter.add(Shape::closed_line(ring, Stroke::new(2.5, choice.colour)));
    }
}

pub(super) fn move_overview(ui: &Ui, response: &Response, ray: Option<Ray3d>, overview: &mut OverviewCamera) {
    if let Some(pinch) = ui.input(|input| input.multi_touch()) {
        overview
            .pan(Vec2::new(pinch.translation_delta.x, pinch.translation_delta.y) / ui.ctx().viewport_rect().height());
        overview.zoom(pinch.zoom_delta, None);
    } else if response.dragged() {
        let orbits = response.dragged_by(PointerButton::Primary)
            && !overview.is_plan_view
            && !ui.input(|input| input.modifiers.shift);
        let drag = drag_delta(response);
        if orbits { overview.orbit(drag) } else { overview.pan(drag / ui.ctx().viewport_rect().height()) }
    } else if let Some(factor) = zoom_factor(ui, response) {
        overview.zoom(factor, ray);
    }
}

fn drag_delta(response: &Response) -> Vec2 {
    Vec2::new(response.drag_delta().x, response.drag_delta().y)
}

fn zoom_factor(ui: &Ui, response: &Response) -> Option<f32> {
    let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y * ZOOM_PER_POINT_SCROLLED).exp());
    (response.hovered() && factor != 1.0).then_some(factor)
}
