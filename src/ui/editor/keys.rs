//! The editor's keys.

use bevy::math::DVec2;
use bevy_egui::egui::{Event, Key, Modifiers, vec2};

use super::plan::{Direction, Gesture, Tool};
use super::state::Editor;
use super::toolbox;

const ZOOM_STEP: f32 = 1.4;
const PAN_POINTS: f32 = 60.0;

/// Running and saving work even while a field is typed in, and it `takes_keys` when none is.
pub(super) fn obey(event: &Event, editor: &mut Editor, takes_keys: bool) {
    match *event {
        Event::Text(ref text) if takes_keys && editor.board.gesture.takes_digits() => {
            editor.board.typed.extend(text.chars().filter(|&sign| sign.is_ascii_digit() || ".,xX* ".contains(sign)));
        }
        Event::Key { key, pressed: true, modifiers, .. } => match key {
            Key::F5 => editor.run(),
            Key::S if modifiers.command && modifiers.shift => editor.filing.ask_where_to_save(&editor.board),
            Key::S if modifiers.command => editor.filing.save(&mut editor.board),
            _ if !takes_keys || modifiers.alt => {}
            _ if modifiers.command => command(key, modifiers, editor),
            _ if editor.board.gesture.takes_digits() => draw(key, editor),
            _ => press(key, editor),
        },
        _ => {}
    }
}

fn command(key: Key, modifiers: Modifiers, Editor { board, .. }: &mut Editor) {
    match key {
        Key::Z if modifiers.shift => board.go(Direction::Forward),
        Key::Z if board.gesture.takes_digits() => board.take_back(),
        Key::Z => board.go(Direction::Back),
        Key::Y => board.go(Direction::Forward),
        Key::A => board.select_all(),
        Key::C => board.copy(),
        Key::X => board.cut(),
        Key::V => board.paste(),
        Key::D => board.duplicate(),
        _ => {}
    }
}

fn draw(key: Key, editor: &mut Editor) {
    match key {
        Key::Enter => {
            let was_scaling = editor.board.tool == Tool::ScalePicture;
            editor.board.enter();
            if was_scaling && editor.board.tool != Tool::ScalePicture {
                editor.show_all();
            }
        }
        Key::Backspace | Key::Delete => editor.board.take_back(),
        Key::Escape => editor.board.abandon(),
        _ => look(key, editor),
    }
}

fn press(key: Key, editor: &mut Editor) {
    let board = &mut editor.board;
    match key {
        Key::Escape if !matches!(board.gesture, Gesture::Idle) => board.abandon(),
        Key::Escape if board.tool != Tool::Select => board.choose(Tool::Select),
        Key::Escape => board.selection.clear(),
        Key::Delete | Key::Backspace => board.delete(),
        Key::T => board.turn(),
        Key::PageUp => board.show_floor(board.floor + 1),
        Key::PageDown => board.show_floor(board.floor.saturating_sub(1)),
        _ => match (toolbox::tool_for(key), arrow(key)) {
            (Some(tool), _) => board.choose(tool),
            (_, Some(way)) if !board.selection.is_empty() => board.nudge(way),
            _ => look(key, editor),
        },
    }
}

fn look(key: Key, editor: &mut Editor) {
    let middle = editor.paper.rect.center();
    match (key, arrow(key)) {
        (Key::F | Key::Home, _) => editor.show_all(),
        (Key::Plus | Key::Equals, _) => editor.paper.zoom(ZOOM_STEP, middle),
        (Key::Minus, _) => editor.paper.zoom(ZOOM_STEP.recip(), middle),
        (_, Some(way)) => editor.paper.pan(vec2(-way.x as f32, way.y as f32) * PAN_POINTS),
        _ => {}
    }
}

fn arrow(key: Key) -> Option<DVec2> {
    match key {
        Key::ArrowLeft => Some(DVec2::NEG_X),
        Key::ArrowRight => Some(DVec2::X),
        Key::ArrowUp => Some(DVec2::Y),
        Key::ArrowDown => Some(DVec2::NEG_Y),
        _ => None,
    }
}
