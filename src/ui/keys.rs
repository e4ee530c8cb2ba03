//! The keyboard, and the help that lists the controls.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Align2, Context, Key, Modifiers};

use super::{Controls, toolbar};

/// Arrow keys pan by this many window heights per press.
const PAN_STEP: f32 = 0.05;
const ZOOM_STEP: f32 = 1.25;

const HELP: [[&str; 2]; 13] = [
    ["Click an exit or a door", "close it, or open it again"],
    ["Drag", "orbit (in the plan, pan)"],
    ["Right drag, arrow keys", "pan"],
    ["Wheel, Page Up, Page Down", "zoom"],
    ["Space", "play or pause"],
    ["Full stop", "one step"],
    ["Plus, minus", "faster, slower"],
    ["R", "restart"],
    ["P", "plan or 3D"],
    ["V", "arrange the floors another way"],
    ["U, D", "a floor up, a floor down"],
    ["F", "show the whole plan"],
    ["H", "this help"],
];

pub(super) fn obey(context: &Context, Controls { playback, viewpoint, stacking, shows_help, .. }: &mut Controls) {
    let presses: Vec<Key> = context.input(|input| {
        let pressed = |event: &egui::Event| match *event {
            egui::Event::Key { key, pressed: true, modifiers, .. } if !modifiers.command && !modifiers.alt => Some(key),
            _ => None,
        };
        input.events.iter().filter_map(pressed).collect()
    });
    // Otherwise it would also press whichever button has the focus.
    context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space));
    for key in presses {
        match key {
            Key::Space => toolbar::play_or_pause(playback),
            Key::Period => playback.step_once(),
            Key::Plus | Key::Equals => toolbar::faster(playback),
            Key::Minus => toolbar::slower(playback),
            Key::R => playback.restart(),
            Key::P => viewpoint.is_plan_view ^= true,
            Key::V => stacking.arrangement = super::floors::next_arrangement(stacking.arrangement),
            Key::U | Key::D => {
                let floor = stacking.chosen.index();
                stacking.choose(if key == Key::U { floor + 1 } else { floor.saturating_sub(1) });
            }
            Key::F | Key::Home => viewpoint.go_home(),
            Key::H | Key::F1 => **shows_help ^= true,
            Key::Escape => **shows_help = false,
            Key::ArrowLeft => viewpoint.pan(Vec2::X * PAN_STEP),
            Key::ArrowRight => viewpoint.pan(Vec2::NEG_X * PAN_STEP),
            Key::ArrowUp => viewpoint.pan(Vec2::Y * PAN_STEP),
            Key::ArrowDown => viewpoint.pan(Vec2::NEG_Y * PAN_STEP),
            Key::PageUp => viewpoint.zoom(ZOOM_STEP, None),
            Key::PageDown => viewpoint.zoom(ZOOM_STEP.recip(), None),
            _ => {}
        }
    }
}

pub(super) fn show_help(context: &Context, is_open: &mut bool) {
    let window = egui::Window::new("Controls").open(is_open).collapsible(false).resizable(false);
    window.anchor(Align2::RIGHT_TOP, [-12.0, 56.0]).show(context, |ui| {
        egui::Grid::new("controls").spacing([18.0, 5.0]).show(ui, |ui| {
            for [control, effect] in HELP {
                ui.strong(control);
                ui.label(effect);
                ui.end_row();
            }
        });
    });
}
