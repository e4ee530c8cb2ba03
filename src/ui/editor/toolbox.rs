//! The tools down the left side, and the line that says how the chosen one is worked.

use bevy_egui::egui::{
    self, Align2, FontId, Key, Label, Rect, RichText, Sense, Ui, Vec2, WidgetInfo, WidgetType, vec2,
};

use super::painting;
use super::plan::{EditablePlan, EditorTool};
use crate::scene::ItemKind;
use crate::ui::paint::style::{self, QUIET_TEXT, TEXT};

pub(super) const WIDTH: f32 = 180.0;
const ROW_HEIGHT: f32 = 28.0;

struct ToolButton {
    tool: EditorTool,
    label: &'static str,
    key: Key,
    /// The kind whose picture it has.
    makes: Option<ItemKind>,
    hint: &'static str,
}

const fn entry(
    tool: EditorTool,
    label: &'static str,
    key: Key,
    makes: Option<ItemKind>,
    hint: &'static str,
) -> ToolButton {
    ToolButton { tool, label, key, makes, hint }
}

#[rustfmt::skip]
const GROUPS: [&[ToolButton]; 5] = [
    &[entry(EditorTool::Select, "Select", Key::V, None,
        "Click to select and drag to move; Shift adds, Ctrl+A takes all. The wheel, + and - zoom, and the right button pans.")],
    &[
        entry(EditorTool::Room, "Room", Key::R, Some(ItemKind::Room),
            "Drag a rectangle, or click corner after corner. Alt turns snapping off."),
        entry(EditorTool::Door, "Door", Key::D, Some(ItemKind::Door),
            "Click on a wall. A door in an outer wall is a way out."),
        entry(EditorTool::Crowd, "Crowd", Key::C, Some(ItemKind::Crowd),
            "Click in a room to fill it, or drag an area. Shift and a click places one person."),
        entry(EditorTool::Exit, "Exit", Key::E, Some(ItemKind::Exit),
            "Click on an outer wall, or drag the area in which people count as out."),
    ],
    &[
        entry(EditorTool::Wall, "Wall", Key::W, Some(ItemKind::Wall),
            "Drag one wall, or click corner after corner and press Enter."),
        entry(EditorTool::Column, "Column", Key::O, None, "Click to place a column."),
        entry(EditorTool::Furniture, "Furniture", Key::U, Some(ItemKind::Furniture),
            "Choose a kind on the right, and click to place it. T turns it."),
        entry(EditorTool::Obstacle, "Obstacle", Key::B, Some(ItemKind::Obstacle),
            "A block to walk round. Drag a rectangle, or click corner after corner."),
        entry(EditorTool::Ground, "Open floor", Key::P, Some(ItemKind::Ground),
            "Floor that joins what it touches with no wall. Drag a rectangle, or click corner after corner."),
        entry(EditorTool::Stair, "Stair", Key::S, Some(ItemKind::Stair),
            "Drag from the foot of the stair to its head, about 5 m. Leave floor in front of both."),
        entry(EditorTool::Lift, "Lift", Key::H, Some(ItemKind::Lift),
            "On the floor that it brings people to, drag from its door to the back of its car, about 1.6 m."),
        entry(EditorTool::Rake, "Rake", Key::Q, Some(ItemKind::Rake),
            "A floor that rises, as under seats. Drag from its low edge to its high one."),
    ],
    &[
        entry(EditorTool::Sign, "Sign", Key::G, Some(ItemKind::Sign), "Click to hang a sign to the nearest exit."),
        entry(EditorTool::Fire, "Fire", Key::I, Some(ItemKind::Fire), "Click where a fire starts."),
        entry(EditorTool::Line, "Counting line", Key::L, Some(ItemKind::Line),
            "Drag a line across which people are counted."),
        entry(EditorTool::Area, "Measure area", Key::A, Some(ItemKind::Area),
            "Drag an area in which density, speed and pressure are measured."),
    ],
    &[
        entry(EditorTool::Detector, "Detector", Key::J, Some(ItemKind::Detector),
            "Click to hang one. The alarm then waits for smoke, unless it has a time."),
        entry(EditorTool::Sprinklers, "Sprinklers", Key::K, Some(ItemKind::Sprinklers),
            "Drag the area in which they hold a fire."),
        entry(EditorTool::Vent, "Smoke vent", Key::N, Some(ItemKind::Vent), "Drag an opening in the ceiling."),
        entry(EditorTool::Zone, "Zone", Key::Z, Some(ItemKind::Zone),
            "Drag an area that has a finish or a use of its own, and no walls."),
    ],
];

fn entries() -> impl Iterator<Item = &'static ToolButton> {
    GROUPS.into_iter().flatten()
}

pub(super) fn tool_for(key: Key) -> Option<EditorTool> {
    entries().find(|entry| entry.key == key).map(|entry| entry.tool)
}

pub(super) fn show(ui: &mut Ui, plan: &mut EditablePlan) {
    let is_narrow = style::is_narrow(ui.ctx());
    let show_buttons = |ui: &mut Ui| {
        for (index, group) in GROUPS.into_iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for entry in group {
                if button(ui, entry, plan.tool == entry.tool).on_hover_text(entry.hint).clicked() {
                    plan.choose(entry.tool);
                }
            }
        }
    };
    if is_narrow {
        egui::ScrollArea::horizontal().show(ui, |ui| ui.horizontal(show_buttons));
    } else {
        egui::ScrollArea::vertical().show(ui, show_buttons);
    }
}

fn button(ui: &mut Ui, entry: &ToolButton, is_chosen: bool) -> egui::Response {
    let (font, is_narrow) = (FontId::proportional(15.0), style::is_narrow(ui.ctx()));
    let label = ui.painter().layout_no_wrap(entry.label.to_owned(), font, TEXT);
    let size = if is_narrow { vec2(label.size().x + 42.0, 34.0) } else { vec2(ui.available_width(), ROW_HEIGHT) };
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(WidgetType::RadioButton, true, is_chosen, entry.label));
    let painter = ui.painter();
    if is_chosen || response.hovered() {
        painter.rect_filled(rect, 5.0, ui.style().interact_selectable(&response, is_chosen).weak_bg_fill);
    }
    let icon = Rect::from_center_size(rect.left_center() + vec2(16.0, 0.0), Vec2::splat(18.0));
    match entry.makes {
        Some(kind) => painting::paint_icon(painter, kind, icon, TEXT),
        None if entry.tool == EditorTool::Column => painting::paint_column(painter, icon, TEXT),
        None => painting::paint_pointer(painter, icon, TEXT),
    }
    painter.galley(rect.left_center() + vec2(34.0, -label.size().y / 2.0), label, TEXT);
    if !is_narrow {
        let key_place = rect.right_center() - vec2(11.0, 0.0);
        painter.text(key_place, Align2::CENTER_CENTER, entry.key.name(), FontId::monospace(13.0), QUIET_TEXT);
    }
    response
}

pub(super) fn show_hint(ui: &mut Ui, plan: &EditablePlan) {
    let hint = match (plan.tool, plan.gesture.corners().len()) {
        (EditorTool::ScalePicture, _) => "The wheel zooms, to click more exactly. Esc leaves the scale as it is.",
        (EditorTool::MovePicture, _) => "Drag the picture into place, and then press Esc.",
        (
            EditorTool::Room
            | EditorTool::Ground
            | EditorTool::Obstacle
            | EditorTool::Area
            | EditorTool::Crowd
            | EditorTool::Exit,
            1,
        ) => "Go to the opposite corner, or type a size such as 8x5 and press Enter. Esc gives up.",
        (EditorTool::Stair | EditorTool::Lift | EditorTool::Rake | EditorTool::Line, 1) => {
            "Go to the other end, or type a length and press Enter. Esc gives up."
        }
        (EditorTool::Room | EditorTool::Ground | EditorTool::Obstacle | EditorTool::Area | EditorTool::Wall, 1..) => {
            "Click the next corner, or type a length. Enter finishes, and Backspace takes a corner back."
        }
        (tool, _) => entries().find(|entry| entry.tool == tool).map_or("", |entry| entry.hint),
    };
    if style::is_narrow(ui.ctx()) {
        // Of one height for any hint, so that the plan stays where it is.
        ui.set_height(36.0);
        ui.label(RichText::new(hint).color(TEXT));
        return;
    }
    let at = plan.snapped_pointer().at;
    egui::Sides::new().shrink_left().show(
        ui,
        |ui| ui.add(Label::new(RichText::new(hint).color(TEXT)).truncate()),
        |ui| ui.label(RichText::new(format!("x {:.2}   y {:.2}", at.x, at.y)).monospace().color(QUIET_TEXT)),
    );
}
