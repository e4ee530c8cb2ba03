//! What the mouse and the keys do on the plan.

use bevy::math::DVec2;
use bevy_egui::egui::{self, Context, Event, Key, Modifiers, MouseWheelUnit, Order, PointerButton, Pos2, vec2};

use super::plan::{EditorTool, Gesture, Pointer, UndoDirection};
use super::state::Editor;
use super::toolbox;

const ZOOM_PER_NOTCH: f32 = 1.2;
const POINTS_PER_NOTCH: f32 = 50.0;
/// The right button pans once it has moved so many points, and until then it is a click.
const LEAST_PAN: f32 = 4.0;

/// Goes through the events one by one, since on a slow machine a whole drag may come between two pictures.
pub(super) fn handle_events(context: &Context, editor: &mut Editor, takes_keys: bool) {
    let (events, modifiers) = context.input(|input| (input.events.clone(), input.modifiers));
    let point_at = |editor: &mut Editor, at: Pos2| {
        let (at, point_m) = (editor.viewport.on_plan(at), editor.viewport.point_m());
        editor.plan.point_at(Pointer { at, point_m, adds: modifiers.shift, is_free: modifiers.alt });
    };
    if let Some(pinch) = context.input(egui::InputState::multi_touch) {
        // The first finger has begun to draw, or to drag.
        if std::mem::take(&mut editor.mouse.is_down) {
            editor.plan.cancel_and_commit();
        }
        editor.viewport.pan(pinch.translation_delta);
        return editor.viewport.zoom(pinch.zoom_delta, pinch.center_pos);
    }
    for (index, event) in events.iter().enumerate() {
        let is_on_plan = is_on_plan(context, editor);
        match *event {
            Event::PointerMoved(_) if matches!(events.get(index + 1), Some(Event::PointerMoved(_))) => {}
            Event::PointerMoved(to) => {
                let way = to - std::mem::replace(&mut editor.mouse.at, to);
                if let Some(panned) = &mut editor.mouse.panned {
                    *panned += way.length();
                    editor.viewport.pan(way);
                }
                point_at(editor, to);
            }
            Event::PointerButton { button, pressed, .. } if is_on_plan || !pressed => {
                point_at(editor, editor.mouse.at);
                click(editor, button, pressed);
                if pressed {
                    context.memory_mut(egui::Memory::stop_text_input);
                }
            }
            Event::MouseWheel { unit, delta, .. } if is_on_plan => {
                let notches = if unit == MouseWheelUnit::Point { delta.y / POINTS_PER_NOTCH } else { delta.y };
                editor.viewport.zoom(ZOOM_PER_NOTCH.powf(notches), editor.mouse.at);
            }
            Event::Zoom(factor) if is_on_plan => editor.viewport.zoom(factor, editor.mouse.at),
            _ => handle_key(event, editor, takes_keys),
        }
    }
    point_at(editor, editor.mouse.at);
}

pub(super) fn is_on_plan(context: &Context, Editor { viewport, mouse, .. }: &Editor) -> bool {
    viewport.rect.contains(mouse.at)
        && context.layer_id_at(mouse.at).is_none_or(|layer| layer.order == Order::Background)
}

fn click(Editor { plan, mouse, .. }: &mut Editor, button: PointerButton, is_pressed: bool) {
    match (button, is_pressed) {
        (PointerButton::Primary, true) => {
            mouse.is_down = true;
            plan.press();
        }
        (PointerButton::Primary, false) if std::mem::take(&mut mouse.is_down) => plan.release(),
        (PointerButton::Secondary | PointerButton::Middle, true) => mouse.panned = Some(0.0),
        (PointerButton::Secondary | PointerButton::Middle, false) => {
            let is_a_click = mouse.panned.take().is_some_and(|panned| panned < LEAST_PAN);
            if is_a_click && button == PointerButton::Secondary {
                plan.right_click();
            }
        }
        _ => {}
    }
}

const ZOOM_STEP: f32 = 1.4;
const PAN_POINTS: f32 = 60.0;

/// Running and saving work even while a field is typed in, and it `takes_keys` when none is.
fn handle_key(event: &Event, editor: &mut Editor, takes_keys: bool) {
    match *event {
        Event::Text(ref text) if takes_keys && editor.plan.gesture.takes_digits() => {
            editor.plan.typed.extend(text.chars().filter(|&sign| sign.is_ascii_digit() || ".,xX* ".contains(sign)));
        }
        Event::Key { key, pressed: true, modifiers, .. } => match key {
            Key::F5 => editor.run(),
            Key::S if modifiers.command && modifiers.shift => editor.files.ask_where_to_save(&editor.plan),
            Key::S if modifiers.command => editor.files.save(&mut editor.plan),
            _ if !takes_keys || modifiers.alt => {}
            _ if modifiers.command => handle_shortcut(key, modifiers, editor),
            _ if editor.plan.gesture.takes_digits() => handle_drawing_key(key, editor),
            _ => handle_plain_key(key, editor),
        },
        _ => {}
    }
}

fn handle_shortcut(key: Key, modifiers: Modifiers, Editor { plan, .. }: &mut Editor) {
    match key {
        Key::Z if modifiers.shift => plan.step(UndoDirection::Forward),
        Key::Z if plan.gesture.takes_digits() => plan.backspace(),
        Key::Z => plan.step(UndoDirection::Back),
        Key::Y => plan.step(UndoDirection::Forward),
        Key::A => plan.select_all(),
        Key::C => plan.copy(),
        Key::X => plan.cut(),
        Key::V => plan.paste(),
        Key::D => plan.duplicate(),
        _ => {}
    }
}

fn handle_drawing_key(key: Key, editor: &mut Editor) {
    match key {
        Key::Enter => {
            let was_scaling = editor.plan.tool == EditorTool::ScalePicture;
            editor.plan.enter();
            if was_scaling && editor.plan.tool != EditorTool::ScalePicture {
                editor.show_all();
            }
        }
        Key::Backspace | Key::Delete => editor.plan.backspace(),
        Key::Escape => editor.plan.cancel(),
        _ => handle_view_key(key, editor),
    }
}

fn handle_plain_key(key: Key, editor: &mut Editor) {
    let plan = &mut editor.plan;
    match key {
        Key::Escape if !matches!(plan.gesture, Gesture::Idle) => plan.cancel(),
        Key::Escape if plan.tool != EditorTool::Select => plan.choose(EditorTool::Select),
        Key::Escape => plan.selection.clear(),
        Key::Delete | Key::Backspace => plan.delete(),
        Key::T => plan.turn(),
        Key::PageUp => plan.show_floor(plan.floor + 1),
        Key::PageDown => plan.show_floor(plan.floor.saturating_sub(1)),
        _ => match (toolbox::tool_for(key), arrow(key)) {
            (Some(tool), _) => plan.choose(tool),
            (_, Some(way)) if !plan.selection.is_empty() => plan.nudge(way),
            _ => handle_view_key(key, editor),
        },
    }
}

fn handle_view_key(key: Key, editor: &mut Editor) {
    let middle = editor.viewport.rect.center();
    match (key, arrow(key)) {
        (Key::F | Key::Home, _) => editor.show_all(),
        (Key::Plus | Key::Equals, _) => editor.viewport.zoom(ZOOM_STEP, middle),
        (Key::Minus, _) => editor.viewport.zoom(ZOOM_STEP.recip(), middle),
        (_, Some(way)) => editor.viewport.pan(vec2(-way.x as f32, way.y as f32) * PAN_POINTS),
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
