//! The row of buttons along the top.

use bevy_egui::egui::{self, Button, Color32, ComboBox, Label, RichText, Slider, Ui};

use super::guides::metres;
use super::plan::{EditorTool, SnapGrid, UndoDirection};
use super::state::Editor;
use crate::ui::paint::style::{self, ACCENT, QUIET_TEXT};
use crate::ui::paint::text::legible;

/// In a narrower window the buttons take two rows.
const ONE_ROW: f32 = 1120.0;

pub(super) fn show(ui: &mut Ui, editor: &mut Editor) {
    let is_wide = ui.available_width() >= ONE_ROW;
    ui.spacing_mut().interact_size.y = 26.0;
    ui.horizontal(|ui| {
        show_file_buttons(ui, editor);
        if is_wide {
            ui.separator();
            show_other_buttons(ui, editor);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let run = Button::new(RichText::new("⏵ Run  F5").color(Color32::BLACK).size(15.5)).fill(ACCENT);
            if ui.add(run).on_hover_text("F5 in the run comes back here").clicked() {
                editor.run();
            }
            let draft = editor.draft();
            let title = legible(&draft.title()) + if draft.is_saved() { " " } else { " (not saved) " };
            if !style::is_narrow(ui.ctx()) {
                ui.add(Label::new(RichText::new(title).color(QUIET_TEXT)).truncate());
            }
        });
    });
    if !is_wide {
        ui.horizontal_wrapped(|ui| show_other_buttons(ui, editor));
    }
}

fn show_file_buttons(ui: &mut Ui, editor: &mut Editor) {
    if ui.button("⏴ Scenes").on_hover_text("Back to the start screen. Unsaved work is kept").clicked() {
        editor.leave();
    }
    if ui.button(if cfg!(target_family = "wasm") { "Download" } else { "Save" }).on_hover_text("Ctrl+S").clicked() {
        editor.files.save(&mut editor.plan);
    }
    if !cfg!(target_family = "wasm") && ui.button("Save as…").on_hover_text("Ctrl+Shift+S").clicked() {
        editor.files.ask_where_to_save(&editor.plan);
    }
    ui.separator();
    let steps = [(UndoDirection::Back, "Undo", "Ctrl+Z"), (UndoDirection::Forward, "Redo", "Ctrl+Y")];
    for (direction, label, keys) in steps {
        if ui.add_enabled(editor.plan.can_step(direction), Button::new(label)).on_hover_text(keys).clicked() {
            editor.plan.step(direction);
        }
    }
}

fn show_other_buttons(ui: &mut Ui, editor: &mut Editor) {
    show_floors(ui, editor);
    ui.menu_button("Picture", |ui| show_picture_menu(ui, editor)).response.on_hover_text("A plan to draw over");
    ui.separator();
    let label = |grid| match grid {
        SnapGrid::ByZoom => "Snap by zoom".to_owned(),
        SnapGrid::Metres(step_m) => format!("Snap to {}", metres(step_m)),
        SnapGrid::Off => "No snapping".to_owned(),
    };
    let chooser = ComboBox::from_id_salt("grid").selected_text(label(editor.plan.grid)).width(130.0).height(400.0);
    chooser.show_ui(ui, |ui| {
        let fixed = [1.0, 0.5, 0.25, 0.1].map(SnapGrid::Metres);
        for grid in [SnapGrid::ByZoom].into_iter().chain(fixed).chain([SnapGrid::Off]) {
            ui.selectable_value(&mut editor.plan.grid, grid, label(grid));
        }
    });
    if ui.button("Show all").on_hover_text("F").clicked() {
        editor.show_all();
    }
}

fn show_floors(ui: &mut Ui, Editor { plan, renames_the_floor, .. }: &mut Editor) {
    let names = plan.floor_names();
    let chooser = ComboBox::from_id_salt("floor").selected_text(legible(&names[plan.floor])).width(150.0).height(500.0);
    ui.allocate_ui(egui::vec2(150.0, 26.0), |ui| {
        let chooser = chooser.truncate().show_ui(ui, |ui| {
            for (floor, name) in names.iter().enumerate().rev() {
                if ui.selectable_label(floor == plan.floor, legible(name)).clicked() {
                    plan.show_floor(floor);
                }
            }
        });
        chooser.response.on_hover_text("Page Up and Page Down");
    });
    ui.menu_button("Floors", |ui| {
        for (has_the_same_rooms, label) in [(true, "Add a floor with these rooms"), (false, "Add an empty floor")] {
            if ui.button(label).clicked() {
                plan.add_floor(has_the_same_rooms);
            }
        }
        if ui.button("Rename this floor").clicked() {
            plan.choose(EditorTool::Select);
            plan.selection.clear();
            *renames_the_floor = true;
        }
        if ui.add_enabled(names.len() > 1, Button::new("Remove this floor")).clicked() {
            plan.remove_floor();
        }
    });
}

fn show_picture_menu(ui: &mut Ui, editor: &mut Editor) {
    if ui.button("Choose a picture of the plan…").clicked() {
        editor.files.ask_for_picture(&editor.plan);
    }
    ui.add_enabled_ui(editor.plan.current_floor().underlay.is_some(), |ui| {
        for (tool, label) in
            [(EditorTool::ScalePicture, "Scale it by two clicks"), (EditorTool::MovePicture, "Move it")]
        {
            if ui.button(label).clicked() {
                editor.plan.choose(tool);
            }
        }
        if ui.button("Take it away").clicked() {
            editor.plan.choose(EditorTool::Select);
            editor.plan.current_floor_mut().underlay = None;
        }
        ui.add(Slider::new(&mut editor.underlays.opacity, 0.0..=1.0).show_value(false).text("Strength"));
    });
}
