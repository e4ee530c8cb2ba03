//! Mends the input that egui gets when much has happened between two slow pictures.

use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;
use bevy_egui::egui::{Event, Modifiers};
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::{EguiInput, EguiPreUpdateSet, PrimaryEguiContext};

pub(super) fn plugin(app: &mut App) {
    let mend = (correct_modifiers, prolong_quick_clicks).chain().before(super::gamepad::translate);
    app.add_systems(PreUpdate, mend.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass));
}

/// Gives each key press the Ctrl, Shift and Alt that were held at that moment. Egui is told only those that are held
/// at the next picture, so a quick Ctrl+S would be a plain S.
fn correct_modifiers(
    mut presses: MessageReader<KeyboardInput>,
    keys: Res<ButtonInput<KeyCode>>,
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    mut held: Local<ButtonInput<KeyCode>>,
) {
    let mut at_each_key = Vec::new();
    for KeyboardInput { key_code, logical_key, state, .. } in presses.read() {
        if state.is_pressed() {
            held.press(*key_code)
        } else {
            held.release(*key_code)
        }
        if bevy_to_egui_key(logical_key).or(bevy_to_egui_physical_key(key_code)).is_some() {
            at_each_key.push(modifiers_of(&held));
        }
    }
    held.clone_from(&keys);

    // From the end, because the letter that a key types comes before the key.
    let mut follows_a_shortcut = false;
    for event in input.events.iter_mut().rev() {
        match event {
            Event::Key { modifiers, .. } => {
                *modifiers = at_each_key.pop().unwrap_or(*modifiers);
                follows_a_shortcut = modifiers.command && !modifiers.alt;
            }
            Event::Text(text) if std::mem::take(&mut follows_a_shortcut) => text.clear(),
            _ => {}
        }
    }
    // Even an empty text would send a file dialog's focus to its search field.
    input.events.retain(|event| !matches!(event, Event::Text(text) if text.is_empty()));
}

fn modifiers_of(held: &ButtonInput<KeyCode>) -> Modifiers {
    use KeyCode::*;
    let ctrl = held.any_pressed([ControlLeft, ControlRight]);
    // A page may be shown on any system.
    let mac_cmd = cfg!(any(target_os = "macos", target_family = "wasm")) && held.any_pressed([SuperLeft, SuperRight]);
    let (alt, shift) = (held.any_pressed([AltLeft, AltRight]), held.any_pressed([ShiftLeft, ShiftRight]));
    Modifiers { alt, ctrl, shift, mac_cmd, command: mac_cmd || ctrl && !cfg!(target_os = "macos") }
}

/// Egui's sliders take no notice of a button that is down for less than one picture.
fn prolong_quick_clicks(mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>, mut waiting: Local<Vec<Event>>) {
    waiting.append(&mut input.events);
    let due = count_due(&waiting);
    input.events.extend(waiting.drain(..due));
}

/// A release that follows a press waits for the next picture, and so does all that comes after it.
fn count_due(events: &[Event]) -> usize {
    let mut is_pressed = false;
    let must_wait = |event: &Event| match *event {
        Event::PointerButton { pressed, .. } => std::mem::replace(&mut is_pressed, pressed) && !pressed,
        _ => false,
    };
    events.iter().position(must_wait).unwrap_or(events.len())
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::{PointerButton, Pos2};

    use super::*;

    #[test]
    fn a_button_stays_down_for_a_picture() {
        let (pos, button, modifiers) = (Pos2::ZERO, PointerButton::Primary, Modifiers::NONE);
        let event = |sign| match sign {
            'v' | '^' => Event::PointerButton { pos, button, pressed: sign == 'v', modifiers },
            _ => Event::PointerMoved(pos),
        };
        let due = |signs: &str| count_due(&signs.chars().map(event).collect::<Vec<_>>());
        assert_eq!(["", "-v-", "-^-", "-v-^-", "^v^v^"].map(due), [0, 3, 3, 3, 2]);
    }
}
