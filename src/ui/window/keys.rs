//! The keys that act once. Those that steer are read in [`crate::ui::state::steering`].

use bevy::math::Vec2;
use bevy_egui::egui::{self, Context, Key, Modifiers};
use clap::ValueEnum;

use crate::ui::paint::projection::ScreenProjection;
use crate::ui::panels::{camera_menu, floors};
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::capture::CaptureRequest;
use crate::ui::state::controls::Controls;
use crate::ui::state::panels::Tool;
use crate::ui::state::{seeds, tools, versus};
use crate::ui::workspace::{FilePurpose, Screen};
use crate::view::Overlay;

/// Arrow keys pan by this many window heights per press.
const PAN_STEP: f32 = 0.05;
const ZOOM_STEP: f32 = 1.25;
const LEAP_S: f64 = 5.0;

pub(super) fn obey(context: &Context, controls: &mut Controls, projection: &ScreenProjection) {
    if controls.public.is_none() && context.input(|input| input.key_pressed(Key::F11)) {
        controls.projector.is_on ^= true;
    }
    // Digits that are typed into a field choose no camera.
    if context.text_edit_focused()
        || controls.workspace.is_choosing_file()
        || matches!(controls.workspace.screen, Screen::Editor)
    {
        return;
    }
    let presses: Vec<(Key, Modifiers)> = context.input(|input| {
        let pressed = |event: &egui::Event| match *event {
            egui::Event::Key { key, pressed: true, modifiers, .. } if !modifiers.alt => Some((key, modifiers)),
            _ => None,
        };
        input.events.iter().filter_map(pressed).collect()
    });
    // Otherwise it would also press whichever button has the focus.
    context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space));
    for (key, modifiers) in presses {
        if modifiers.command {
            match key {
                _ if controls.public.is_some() => {}
                Key::S => controls.capture.wishes.push(CaptureRequest::Replay),
                Key::O => controls.workspace.choose_file(FilePurpose::Open),
                _ => {}
            }
            continue;
        }
        if key == Key::Escape && controls.workspace.dismiss_error() {
            continue;
        }
        // Any key of the run shows the run.
        if matches!(controls.workspace.screen, Screen::Start) && !matches!(key, Key::Tab | Key::Enter | Key::F11) {
            controls.workspace.screen = Screen::Run;
            if key == Key::L {
                continue;
            }
        }
        look(key, controls, projection);
        if CameraMode::of(controls).is_from_above() {
            look_from_above(key, controls);
        }
        if controls.public.is_none() {
            change(key, controls, projection);
        }
    }
}

fn look(key: Key, controls: &mut Controls, projection: &ScreenProjection) {
    if let Some(choice) = cameras::CHOICES.iter().find(|choice| choice.key == key) {
        choice.mode.enter(controls, projection);
    }
    match key {
        Key::P if CameraMode::of(controls) == CameraMode::Plan => CameraMode::Overview.enter(controls, projection),
        Key::P => CameraMode::Plan.enter(controls, projection),
        Key::C => cameras::change_seat(&mut controls.rig),
        Key::N => cameras::follow_another(controls),
        Key::M => controls.panels.hides_map ^= true,
        Key::H | Key::F1 => controls.panels.shows_help ^= true,
        Key::Escape if controls.steering.is_mouse_captured => controls.steering.is_mouse_captured = false,
        Key::Escape if controls.panels.shows_help => controls.panels.shows_help = false,
        Key::Escape if controls.panels.tool != Tool::Select => controls.panels.tool = Tool::Select,
        Key::Escape if controls.panels.inspected.is_some() => controls.panels.inspected = None,
        Key::Escape if matches!(CameraMode::of(controls), CameraMode::Follow | CameraMode::Tour | CameraMode::Film) => {
            CameraMode::Overview.enter(controls, projection)
        }
        _ => {}
    }
}

fn look_from_above(key: Key, Controls { viewpoint, stacking, .. }: &mut Controls) {
    match key {
        Key::V => stacking.arrangement = floors::next_arrangement(stacking.arrangement),
        Key::U | Key::D => {
            let floor = stacking.chosen.index();
            stacking.choose(if key == Key::U { floor + 1 } else { floor.saturating_sub(1) });
        }
        Key::F | Key::Home => viewpoint.go_home(),
        Key::ArrowLeft => viewpoint.pan(Vec2::X * PAN_STEP),
        Key::ArrowRight => viewpoint.pan(Vec2::NEG_X * PAN_STEP),
        Key::ArrowUp => viewpoint.pan(Vec2::Y * PAN_STEP),
        Key::ArrowDown => viewpoint.pan(Vec2::NEG_Y * PAN_STEP),
        Key::PageUp => viewpoint.zoom(ZOOM_STEP, None),
        Key::PageDown => viewpoint.zoom(ZOOM_STEP.recip(), None),
        _ => {}
    }
}

/// What a public screen does not allow.
fn change(key: Key, controls: &mut Controls, projection: &ScreenProjection) {
    if let Some(choice) = tools::CHOICES.iter().find(|choice| choice.key == key) {
        choice.tool.toggle(controls);
    }
    let is_from_above = CameraMode::of(controls).is_from_above();
    match key {
        Key::Space => controls.play_or_pause(),
        Key::Period => controls.playback.step_once(),
        Key::Plus | Key::Equals => controls.play_faster(),
        Key::Minus => controls.play_slower(),
        Key::R => controls.restart(),
        Key::OpenBracket => controls.seek(controls.shown_s() - LEAP_S),
        Key::CloseBracket => controls.seek(controls.shown_s() + LEAP_S),
        Key::Num7 => CameraMode::Film.enter(controls, projection),
        Key::K => camera_menu::drop_a_keyframe(controls, projection),
        Key::F2 => controls.capture.wishes.push(CaptureRequest::Screenshot),
        Key::F3 => controls.capture.wishes.push(CaptureRequest::Film),
        Key::S if is_from_above => seeds::run_those_shown(controls, None),
        Key::C if is_from_above => versus::toggle(controls),
        Key::L => controls.workspace.show_start_screen(),
        Key::F5 => controls.workspace.edit_open_document(),
        Key::T => controls.panels.shows_parameters ^= true,
        Key::O => next_overlay(controls),
        _ => {}
    }
}

fn next_overlay(controls: &mut Controls) {
    let all = Overlay::value_variants();
    let index = all.iter().position(|overlay| *overlay == *controls.overlay).unwrap_or(0);
    *controls.overlay = all[(index + 1) % all.len()];
}
