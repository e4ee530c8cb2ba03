//! The row of buttons along the top.

use bevy_egui::egui::{self, Button, Color32, ComboBox, Label, RichText, Slider, Ui};

use super::marks::metres;
use super::plan::{Direction, Grid, Tool};
use super::state::Editor;
use crate::ui::paint::style::{ACCENT, QUIET_TEXT};
use crate::ui::paint::text::legible;

/// In a narrower window the buttons take two rows.
const ONE_ROW: f32 = 1120.0;

pub(super) fn show(ui: &mut Ui, editor: &mut Editor) {
    let is_wide = ui.available_width() >= ONE_ROW;
    ui.spacing_mut().interact_size.y = 26.0;
    ui.horizontal(|ui| {
        show_filing(ui, editor);
        if is_wide {
            ui.separator();
            show_the_rest(ui, editor);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let run = Button::new(RichText::new("⏵ Run  F5").color(Color32::BLACK).size(15.5)).fill(ACCENT);
            if ui.add(run).on_hover_text("F5 in the run comes back here").clicked() {
                editor.run();
            }
            let draft = editor.draft();
            let title = legible(&draft.title()) + if draft.is_saved() { " " } else { " (not saved) " };
            ui.add(Label::new(RichText::new(title).color(QUIET_TEXT)).truncate());
        });
    });
    if !is_wide {
        ui.horizontal(|ui| show_the_rest(ui, editor));
    }
}

fn show_filing(ui: &mut Ui, editor: &mut Editor) {
    if ui.button("⏴ Scenes").on_hover_text("Back to the start screen. Unsaved work is kept").clicked() {
        editor.leave();
    }
    if ui.button("Save").on_hover_text("Ctrl+S").clicked() {
        editor.filing.save(&mut editor.board);
    }
    if ui.button("Save as…").on_hover_text("Ctrl+Shift+S").clicked() {
        editor.filing.ask_where_to_save(&editor.board);
    }
    ui.separator();
    for (direction, label, keys) in [(Direction::Back, "Undo", "Ctrl+Z"), (Direction::Forward, "Redo", "Ctrl+Y")] {
        if ui.add_enabled(editor.board.can_go(direction), Button::new(label)).on_hover_text(keys).clicked() {
            editor.board.go(direction);
        }
    }
}

fn show_the_rest(ui: &mut Ui, editor: &mut Editor) {
    show_floors(ui, editor);
    ui.menu_button("Picture", |ui| show_picture_menu(ui, editor)).response.on_hover_text("A plan to draw over");
    ui.separator();
    let label = |grid| match grid {
        Grid::ByZoom => "Snap by zoom".to_owned(),
        Grid::Metres(step_m) => format!("Snap to {}", metres(step_m)),
        Grid::Off => "No snapping".to_owned(),
    };
    ComboBox::from_id_salt("grid").selected_text(label(editor.board.grid)).width(130.0).height(400.0).show_ui(
        ui,
        |ui| {
            for grid in [Grid::ByZoom].into_iter().chain([1.0, 0.5, 0.25, 0.1].map(Grid::Metres)).chain([Grid::Off]) {
                ui.selectable_value(&mut editor.board.grid, grid, label(grid));
            }
        },
    );
    if ui.button("Show all").on_hover_text("F").clicked() {
        editor.show_all();
    }
}

fn show_floors(ui: &mut Ui, Editor { board, renames_the_floor, .. }: &mut Editor) {
    let names = board.floor_names();
    let chooser =
        ComboBox::from_id_salt("floor").selected_text(legible(&names[board.floor])).width(150.0).height(500.0);
    ui.allocate_ui(egui::vec2(150.0, 26.0), |ui| {
        let chooser = chooser.truncate().show_ui(ui, |ui| {
            for (floor, name) in names.iter().enumerate().rev() {
                if ui.selectable_label(floor == board.floor, legible(name)).clicked() {
                    board.show_floor(floor);
                }
            }
        });
        chooser.response.on_hover_text("Page Up and Page Down");
    });
    ui.menu_button("Floors", |ui| {
        for (has_the_same_rooms, label) in [(true, "Add a floor with these rooms"), (false, "Add an empty floor")] {
            if ui.button(label).clicked() {
                board.add_floor(has_the_same_rooms);
            }
        }
        if ui.button("Rename this floor").clicked() {
            board.choose(Tool::Select);
            board.selection.clear();
            *renames_the_floor = true;
        }
        if ui.add_enabled(names.len() > 1, Button::new("Remove this floor")).clicked() {
            board.remove_floor();
        }
    });
}

fn show_picture_menu(ui: &mut Ui, editor: &mut Editor) {
    if ui.button("Choose a picture of the plan…").clicked() {
        editor.filing.ask_for_a_picture(&editor.board);
    }
    ui.add_enabled_ui(editor.board.plan().underlay.is_some(), |ui| {
        for (tool, label) in [(Tool::ScalePicture, "Scale it by two clicks"), (Tool::MovePicture, "Move it")] {
            if ui.button(label).clicked() {
                editor.board.choose(tool);
            }
        }
        if ui.button("Take it away").clicked() {
            editor.board.choose(Tool::Select);
            editor.board.plan_mut().underlay = None;
        }
        ui.add(Slider::new(&mut editor.underlays.opacity, 0.0..=1.0).show_value(false).text("Strength"));
    });
}
