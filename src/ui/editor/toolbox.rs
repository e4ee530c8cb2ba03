//! The tools down the left side, and the line that says how the chosen one is worked.

use bevy_egui::egui::{
    self, Align2, FontId, Key, Label, Rect, RichText, Sense, Ui, Vec2, WidgetInfo, WidgetType, vec2,
};

use super::icons;
use super::plan::{Board, Kind, Tool};
use crate::ui::paint::style::{QUIET_TEXT, TEXT};

pub(super) const WIDTH: f32 = 180.0;
const ROW_HEIGHT: f32 = 31.0;

struct Choice {
    tool: Tool,
    label: &'static str,
    key: Key,
    /// The kind whose picture it has.
    makes: Option<Kind>,
    hint: &'static str,
}

const fn choice(tool: Tool, label: &'static str, key: Key, makes: Option<Kind>, hint: &'static str) -> Choice {
    Choice { tool, label, key, makes, hint }
}

#[rustfmt::skip]
const GROUPS: [&[Choice]; 4] = [
    &[choice(Tool::Select, "Select", Key::V, None,
        "Click to select and drag to move; Shift adds. The wheel zooms, and the right button pans.")],
    &[
        choice(Tool::Room, "Room", Key::R, Some(Kind::Room),
            "Drag a rectangle, or click corner after corner. Alt turns snapping off."),
        choice(Tool::Door, "Door", Key::D, Some(Kind::Door),
            "Click on a wall. A door in an outer wall is a way out."),
        choice(Tool::Crowd, "Crowd", Key::C, Some(Kind::Crowd),
            "Click in a room to fill it, or drag an area. Shift and a click places one person."),
        choice(Tool::Exit, "Exit", Key::E, Some(Kind::Exit),
            "Click on an outer wall, or drag the area in which people count as out."),
    ],
    &[
        choice(Tool::Wall, "Wall", Key::W, Some(Kind::Wall),
            "Drag one wall, or click corner after corner and press Enter."),
        choice(Tool::Column, "Column", Key::O, None, "Click to place a column."),
        choice(Tool::Furniture, "Furniture", Key::U, Some(Kind::Furniture),
            "Choose a kind on the right, and click to place it. T turns it."),
        choice(Tool::Obstacle, "Obstacle", Key::B, Some(Kind::Obstacle),
            "A block to walk round. Drag a rectangle, or click corner after corner."),
        choice(Tool::Ground, "Open floor", Key::P, Some(Kind::Ground),
            "Floor that joins what it touches with no wall. Drag a rectangle, or click corner after corner."),
        choice(Tool::Stair, "Stair", Key::S, Some(Kind::Stair),
            "Drag from the foot of the stair to its head, about 5 m. Leave floor in front of both."),
    ],
    &[
        choice(Tool::Sign, "Sign", Key::G, Some(Kind::Sign), "Click to hang a sign to the nearest exit."),
        choice(Tool::Fire, "Fire", Key::I, Some(Kind::Fire), "Click where a fire starts."),
        choice(Tool::Line, "Counting line", Key::L, Some(Kind::Line),
            "Drag a line across which people are counted."),
        choice(Tool::Area, "Measure area", Key::A, Some(Kind::Area),
            "Drag an area in which density, speed and pressure are measured."),
    ],
];

fn choices() -> impl Iterator<Item = &'static Choice> {
    GROUPS.into_iter().flatten()
}

pub(super) fn tool_for(key: Key) -> Option<Tool> {
    choices().find(|choice| choice.key == key).map(|choice| choice.tool)
}

pub(super) fn show(ui: &mut Ui, board: &mut Board) {
    egui::ScrollArea::vertical().show(ui, |ui| {
        for (index, group) in GROUPS.into_iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for choice in group {
                if button(ui, choice, board.tool == choice.tool).on_hover_text(choice.hint).clicked() {
                    board.choose(choice.tool);
                }
            }
        }
    });
}

fn button(ui: &mut Ui, choice: &Choice, is_chosen: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(WidgetType::RadioButton, true, is_chosen, choice.label));
    let painter = ui.painter();
    if is_chosen || response.hovered() {
        painter.rect_filled(rect, 5.0, ui.style().interact_selectable(&response, is_chosen).weak_bg_fill);
    }
    let icon = Rect::from_center_size(rect.left_center() + vec2(16.0, 0.0), Vec2::splat(18.0));
    match choice.makes {
        Some(kind) => icons::paint(painter, kind, icon, TEXT),
        None if choice.tool == Tool::Column => icons::paint_a_column(painter, icon, TEXT),
        None => icons::paint_the_pointer(painter, icon, TEXT),
    }
    painter.text(
        rect.left_center() + vec2(34.0, 0.0),
        Align2::LEFT_CENTER,
        choice.label,
        FontId::proportional(15.0),
        TEXT,
    );
    let key_place = rect.right_center() - vec2(11.0, 0.0);
    painter.text(key_place, Align2::CENTER_CENTER, choice.key.name(), FontId::monospace(13.0), QUIET_TEXT);
    response
}

pub(super) fn show_hint(ui: &mut Ui, board: &Board) {
    let hint = match (board.tool, board.gesture.corners().len()) {
        (Tool::ScalePicture, _) => "The wheel zooms, to click more exactly. Esc leaves the scale as it is.",
        (Tool::MovePicture, _) => "Drag the picture into place, and then press Esc.",
        (Tool::Room | Tool::Ground | Tool::Obstacle | Tool::Area | Tool::Crowd | Tool::Exit, 1) => {
            "Go to the opposite corner, or type a size such as 8x5 and press Enter. Esc gives up."
        }
        (Tool::Stair | Tool::Line, 1) => "Go to the other end, or type a length and press Enter. Esc gives up.",
        (Tool::Room | Tool::Ground | Tool::Obstacle | Tool::Area | Tool::Wall, 1..) => {
            "Click the next corner, or type a length. Enter finishes, and Backspace takes a corner back."
        }
        (tool, _) => choices().find(|choice| choice.tool == tool).map_or("", |choice| choice.hint),
    };
    let at = board.aim().at;
    egui::Sides::new().shrink_left().show(
        ui,
        |ui| ui.add(Label::new(RichText::new(hint).color(TEXT)).truncate()),
        |ui| ui.label(RichText::new(format!("x {:.2}   y {:.2}", at.x, at.y)).monospace().color(QUIET_TEXT)),
    );
}
