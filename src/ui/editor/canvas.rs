//! The plan in the middle of the window: what the mouse does on it, and the order in which it is painted.

use bevy_egui::egui::{self, Context, CursorIcon, Event, MouseWheelUnit, Order, PointerButton, Pos2, Ui};

use super::ink::{Ink, PAPER, WALL};
use super::plan::{Gesture, Kind, Pointer, Tool};
use super::state::Editor;
use super::{keys, marks, painting, problems};

const ZOOM_PER_NOTCH: f32 = 1.2;
const POINTS_PER_NOTCH: f32 = 50.0;
/// The right button pans once it has moved so many points, and until then it is a click.
const LEAST_PAN: f32 = 4.0;

/// Goes through the events one by one, since on a slow machine a whole drag may come between two pictures.
pub(super) fn obey(context: &Context, editor: &mut Editor, takes_keys: bool) {
    let (events, modifiers) = context.input(|input| (input.events.clone(), input.modifiers));
    let point_at = |editor: &mut Editor, at: Pos2| {
        let (at, point_m) = (editor.paper.on_plan(at), editor.paper.point_m());
        editor.board.point_at(Pointer { at, point_m, adds: modifiers.shift, is_free: modifiers.alt });
    };
    for (index, event) in events.iter().enumerate() {
        let is_on_the_plan = is_on_the_plan(context, editor);
        match *event {
            Event::PointerMoved(_) if matches!(events.get(index + 1), Some(Event::PointerMoved(_))) => {}
            Event::PointerMoved(to) => {
                let way = to - std::mem::replace(&mut editor.mouse.at, to);
                if let Some(panned) = &mut editor.mouse.panned {
                    *panned += way.length();
                    editor.paper.pan(way);
                }
                point_at(editor, to);
            }
            Event::PointerButton { button, pressed, .. } if is_on_the_plan || !pressed => {
                point_at(editor, editor.mouse.at);
                click(editor, button, pressed);
                if pressed {
                    context.memory_mut(egui::Memory::stop_text_input);
                }
            }
            Event::MouseWheel { unit, delta, .. } if is_on_the_plan => {
                let notches = if unit == MouseWheelUnit::Point { delta.y / POINTS_PER_NOTCH } else { delta.y };
                editor.paper.zoom(ZOOM_PER_NOTCH.powf(notches), editor.mouse.at);
            }
            Event::Zoom(factor) if is_on_the_plan => editor.paper.zoom(factor, editor.mouse.at),
            _ => keys::obey(event, editor, takes_keys),
        }
    }
    point_at(editor, editor.mouse.at);
}

fn is_on_the_plan(context: &Context, Editor { paper, mouse, .. }: &Editor) -> bool {
    paper.rect.contains(mouse.at) && context.layer_id_at(mouse.at).is_none_or(|layer| layer.order == Order::Background)
}

fn click(Editor { board, mouse, .. }: &mut Editor, button: PointerButton, is_pressed: bool) {
    match (button, is_pressed) {
        (PointerButton::Primary, true) => {
            mouse.is_down = true;
            board.press();
        }
        (PointerButton::Primary, false) if std::mem::take(&mut mouse.is_down) => board.release(),
        (PointerButton::Secondary | PointerButton::Middle, true) => mouse.panned = Some(0.0),
        (PointerButton::Secondary | PointerButton::Middle, false) => {
            let is_a_click = mouse.panned.take().is_some_and(|panned| panned < LEAST_PAN);
            if is_a_click && button == PointerButton::Secondary {
                board.press_the_other_button();
            }
        }
        _ => {}
    }
}

pub(super) fn show(ui: &mut Ui, editor: &mut Editor) {
    let is_pointing = is_on_the_plan(ui.ctx(), editor) && ui.ctx().input(|input| input.pointer.has_pointer());
    let Editor { board, paper, underlays, notices, checks, .. } = editor;
    ui.allocate_rect(paper.rect, egui::Sense::CLICK);
    let ink = Ink { painter: ui.painter_at(paper.rect), paper: *paper };
    ink.painter.rect_filled(paper.rect, 0.0, PAPER);

    painting::paint_the_ground(&ink, &board.sketch().figures);
    if underlays.paint(&ink, board).is_some() {
        // The picture covers the edges of the open floor.
        ink.visible(board.sketch().of_kind(Kind::Ground)).for_each(|ground| ink.outline(ground, 2.0, WALL));
    }
    marks::paint_the_grid(&ink, board.grid);
    painting::paint_the_floor_below(&ink, board);
    painting::paint(&ink, &board.sketch().figures);
    painting::name(&ink, board.sketch());
    problems::outline(&ink, board, checks);
    marks::paint_the_selection(&ink, board);
    if is_pointing || !matches!(board.gesture, Gesture::Idle) {
        marks::paint_the_gesture(&ink, board);
    }
    problems::explain(&ink, board, checks);
    marks::paint_the_scale(&ink);
    marks::paint_the_next_step(&ink, board);

    board.remark.take().into_iter().for_each(|remark| notices.post(remark));
    notices.show(&ink.painter, paper.rect);
    if is_pointing {
        ui.ctx().set_cursor_icon(match board.tool {
            Tool::Select if board.handle_at_the_pointer().is_some() => CursorIcon::Grab,
            Tool::Select if !board.gesture.is_changing_things() => CursorIcon::Default,
            Tool::Select | Tool::MovePicture => CursorIcon::Move,
            _ => CursorIcon::Crosshair,
        });
    }
}
