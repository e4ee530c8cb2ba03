//! The keys that act once. Those that steer are read in [`crate::ui::state::steering`].

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers};
use clap::ValueEnum;

use crate::ui::panels::{WindowUi, camera_menu, floors};
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::capture::{Capture, CaptureRequest};
use crate::ui::state::device::InputDevice;
use crate::ui::state::game::{self, GamePlay, Stage};
use crate::ui::state::panels::{PanelState, RunTool};
use crate::ui::state::projector::Projector;
use crate::ui::state::public::PublicScreen;
use crate::ui::state::steering::PointerSteering;
use crate::ui::state::{ensemble, playback, tools};
use crate::ui::workspace::{FilePurpose, Screen, Workspace};
use crate::view::{Overlay, OverviewCamera, Playback, Rig, Stacking};

/// Arrow keys pan by this many window heights per press.
const PAN_STEP: f32 = 0.05;
const ZOOM_STEP: f32 = 1.25;
const LEAP_S: f64 = 5.0;

/// A slow picture may hold several presses. Each has its whole effect before the next is looked at.
pub(super) fn read_keys(
    window: Res<WindowUi>,
    (workspace, public): (Res<Workspace>, Option<Res<PublicScreen>>),
    mut projector: ResMut<Projector>,
    mut commands: Commands,
) {
    let context = window.ui.ctx();
    if public.is_none() && context.input(|input| input.key_pressed(Key::F11)) {
        projector.is_on ^= true;
    }
    // Digits that are typed into a field choose no camera.
    if context.text_edit_focused() || workspace.shows_a_dialog() || matches!(workspace.screen, Screen::Editor) {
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
    presses.into_iter().for_each(|press| commands.run_system_cached_with(handle_key, press));
}

fn handle_key(
    In((key, modifiers)): In<(Key, Modifiers)>,
    (mut workspace, mut capture): (ResMut<Workspace>, ResMut<Capture>),
    (public, play, mut panels): (Option<Res<PublicScreen>>, Option<Res<GamePlay>>, ResMut<PanelState>),
    mut commands: Commands,
) {
    if modifiers.command {
        match key {
            _ if public.is_some() => {}
            Key::S => capture.requests.push(CaptureRequest::Replay),
            Key::O => workspace.choose_file(FilePurpose::Open),
            _ => {}
        }
        return;
    }
    if key == Key::Escape && workspace.dismiss_error() {
        return;
    }
    if panels.shows_games {
        panels.shows_games = key != Key::Escape;
        return;
    }
    // Any key of the run shows the run.
    if workspace.screen == Screen::Start && !matches!(key, Key::Tab | Key::Enter | Key::F11) {
        workspace.screen = Screen::Run;
        if key == Key::L {
            return;
        }
    }
    commands.run_system_cached_with(handle_overview_key, key);
    if key == Key::F2 && public.is_none() {
        capture.requests.push(CaptureRequest::Screenshot);
    } else if play.is_some() {
        commands.run_system_cached_with(handle_game_key, key);
    } else {
        commands.run_system_cached_with(handle_view_key, key);
        if public.is_none() {
            commands.run_system_cached_with(handle_run_key, key);
        }
    }
}

/// A game has its own camera, and nothing else may change its run.
fn handle_game_key(In(key): In<Key>, play: Res<GamePlay>, mut panels: ResMut<PanelState>, mut commands: Commands) {
    match (key, &play.stage) {
        (Key::Escape | Key::Space, Stage::Escaping) => commands.run_system_cached(game::pause),
        (Key::Enter | Key::Space, _) | (Key::Escape, Stage::Paused) => commands.run_system_cached(game::go_on),
        (Key::Escape, _) => panels.shows_games = true,
        (Key::C, _) => commands.run_system_cached(game::toggle_crouch),
        (Key::R, _) => commands.run_system_cached(game::try_again),
        _ => {}
    }
}

fn handle_view_key(
    In(key): In<Key>,
    (rig, overview, device): (Res<Rig>, Res<OverviewCamera>, Res<InputDevice>),
    (mut panels, mut steering): (ResMut<PanelState>, ResMut<PointerSteering>),
    mut commands: Commands,
) {
    let mode = CameraMode::of(&rig, &overview);
    let mut switch_to = |mode| commands.run_system_cached_with(cameras::switch_to, mode);
    if let Some(choice) = cameras::CHOICES.iter().find(|choice| choice.key == key) {
        switch_to(choice.mode);
    }
    match key {
        Key::P if mode == CameraMode::Plan => switch_to(CameraMode::Overview),
        Key::P => switch_to(CameraMode::Plan),
        Key::C => commands.run_system_cached(cameras::toggle_follow_mode),
        Key::N => commands.run_system_cached(cameras::follow_another),
        Key::M => panels.hides_map ^= true,
        Key::H | Key::F1 => panels.shows_help ^= true,
        Key::Escape if steering.is_mouse_captured => steering.is_mouse_captured = false,
        Key::Escape if panels.chart_fills_window => panels.chart_fills_window = false,
        Key::Escape if panels.shows_help => panels.shows_help = false,
        Key::Escape if panels.tool != RunTool::Select => panels.tool = RunTool::Select,
        Key::Escape if panels.inspected.is_some() => panels.inspected = None,
        Key::Escape
            if matches!(mode, CameraMode::Follow | CameraMode::Walk | CameraMode::Fly)
                && *device == InputDevice::Gamepad =>
        {
            switch_to(CameraMode::Overview)
        }
        Key::Escape if mode == CameraMode::Follow || mode.is_automatic() => switch_to(CameraMode::Overview),
        _ => {}
    }
}

fn handle_overview_key(
    In(key): In<Key>,
    rig: Res<Rig>,
    mut overview: ResMut<OverviewCamera>,
    mut stacking: ResMut<Stacking>,
) {
    if !CameraMode::of(&rig, &overview).is_from_above() {
        return;
    }
    match key {
        Key::V => stacking.arrangement = floors::next_arrangement(stacking.arrangement),
        Key::U | Key::D => {
            let floor = stacking.chosen.index();
            stacking.choose(if key == Key::U { floor + 1 } else { floor.saturating_sub(1) });
        }
        Key::F | Key::Home => overview.go_home(),
        Key::ArrowLeft => overview.pan(Vec2::X * PAN_STEP),
        Key::ArrowRight => overview.pan(Vec2::NEG_X * PAN_STEP),
        Key::ArrowUp => overview.pan(Vec2::Y * PAN_STEP),
        Key::ArrowDown => overview.pan(Vec2::NEG_Y * PAN_STEP),
        Key::PageUp => overview.zoom(ZOOM_STEP, None),
        Key::PageDown => overview.zoom(ZOOM_STEP.recip(), None),
        _ => {}
    }
}

/// What a public screen does not allow.
fn handle_run_key(
    In(key): In<Key>,
    (run, rig, overview): (Res<Playback>, Res<Rig>, Res<OverviewCamera>),
    (mut workspace, mut capture): (ResMut<Workspace>, ResMut<Capture>),
    (mut panels, mut overlay): (ResMut<PanelState>, ResMut<Overlay>),
    mut commands: Commands,
) {
    if let Some(choice) = tools::CHOICES.iter().find(|choice| choice.key == key) {
        commands.run_system_cached_with(tools::toggle, choice.tool);
    }
    let is_from_above = CameraMode::of(&rig, &overview).is_from_above();
    match key {
        Key::Space => commands.run_system_cached(playback::play_or_pause),
        Key::Period => commands.run_system_cached(playback::step_once),
        Key::Plus | Key::Equals => commands.run_system_cached(playback::play_faster),
        Key::Minus => commands.run_system_cached(playback::play_slower),
        Key::R => commands.run_system_cached(playback::restart),
        Key::OpenBracket => commands.run_system_cached_with(playback::seek_by, -LEAP_S),
        Key::CloseBracket => commands.run_system_cached_with(playback::seek_by, LEAP_S),
        Key::Num7 => commands.run_system_cached_with(cameras::switch_to, CameraMode::Film),
        Key::K => commands.run_system_cached(camera_menu::add_keyframe),
        Key::F3 => capture.requests.push(CaptureRequest::Film),
        Key::S if is_from_above => commands.run_system_cached_with(ensemble::start, None),
        Key::C if is_from_above => workspace.toggle_comparison(run.simulation()),
        Key::L => workspace.show_start_screen(),
        Key::F5 => workspace.edit_open_document(),
        Key::T => panels.shows_parameters ^= true,
        Key::O => *overlay = next_overlay(*overlay),
        _ => {}
    }
}

fn next_overlay(now: Overlay) -> Overlay {
    let all = Overlay::value_variants();
    let index = all.iter().position(|&overlay| overlay == now).unwrap_or(0);
    all[(index + 1) % all.len()]
}
