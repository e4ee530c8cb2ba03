//! The fields of the import dialog. Each kind of plan has those that apply to it.

use bevy_egui::egui::{Button, ComboBox, Grid, Label, Response, RichText, TextEdit, Ui};

use super::choices::{Choices, ScaleBy};
use crate::import::{PlanFormat, PlanRole, usual_role};
use crate::ui::paint::style::{GAP, QUIET_TEXT};

const FIELD_WIDTH: f32 = 110.0;

pub(super) fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(GAP);
    ui.label(RichText::new(text).strong());
}

pub(super) fn field(ui: &mut Ui, label: &str, text: &mut String, hint: &str) -> Response {
    let row = ui.horizontal(|ui| {
        ui.label(label);
        ui.add(TextEdit::singleline(text).hint_text(hint).desired_width(FIELD_WIDTH))
    });
    row.inner
}

/// Returns whether another file is wanted.
pub(super) fn floors(ui: &mut Ui, choices: &mut Choices, count: usize) -> bool {
    heading(ui, "Floors, from the lowest up");
    let before = choices.files.clone();
    for (index, file) in before.iter().enumerate() {
        ui.horizontal(|ui| {
            if before.len() > 1 && ui.add_enabled(index > 0, Button::new("Lower")).clicked() {
                choices.files.swap(index - 1, index);
            }
            if before.len() > 1 && ui.button("Remove").clicked() {
                choices.files.remove(index);
            }
            ui.add(Label::new(file.file_name().unwrap_or_default().to_string_lossy()).truncate());
        });
    }
    match choices.format {
        PlanFormat::Pdf => _ = field(ui, "Pages", &mut choices.floors, "1, 2"),
        PlanFormat::Dxf => _ = field(ui, "Layers of each floor", &mut choices.floors, "EG*, OG*"),
        _ => {}
    }
    if count > 1 || !choices.storey_height_m.is_empty() {
        field(ui, "Storey height", &mut choices.storey_height_m, "3 m");
    }
    ui.button("Add a floor…").on_hover_text("Or drop its file here").clicked()
}

pub(super) fn scale(ui: &mut Ui, choices: &mut Choices) {
    heading(ui, "Scale");
    ui.horizontal(|ui| {
        ComboBox::from_id_salt("scale by").selected_text(choices.scale_by.label()).show_ui(ui, |ui| {
            for &way in ScaleBy::for_format(choices.format) {
                ui.selectable_value(&mut choices.scale_by, way, way.label());
            }
        });
        let hint = ["", "mm", "42 m", "100"][choices.scale_by as usize];
        if choices.scale_by != ScaleBy::File {
            ui.add(TextEdit::singleline(&mut choices.scale).hint_text(hint).desired_width(FIELD_WIDTH));
        }
    });
}

pub(super) fn colours(ui: &mut Ui, choices: &mut Choices) {
    heading(ui, "Colours");
    field(ui, "Walls", &mut choices.wall_colours, "black");
    field(ui, "Floor", &mut choices.floor_colours, "white, f0ced5");
}

pub(super) fn layers(ui: &mut Ui, choices: &mut Choices, layers: &[String]) {
    let word = |role: Option<PlanRole>| role.map_or("left out", PlanRole::word);
    heading(ui, "Layers");
    Grid::new("layers").max_col_width(170.0).show(ui, |ui| {
        for layer in layers {
            let mut chosen = choices.roles.get(layer).copied();
            let guess =
                usual_role(layer).map_or("as guessed".to_owned(), |role| format!("{}, as guessed", role.word()));
            let shown = chosen.map_or(RichText::new(&guess).color(QUIET_TEXT), |role| RichText::new(word(role)));
            ComboBox::from_id_salt(layer).width(140.0).selected_text(shown).show_ui(ui, |ui| {
                ui.selectable_value(&mut chosen, None, guess);
                for role in PlanRole::ALL.map(Some).into_iter().chain([None]) {
                    ui.selectable_value(&mut chosen, Some(role), word(role));
                }
            });
            match chosen {
                Some(role) => choices.roles.insert(layer.clone(), role),
                None => choices.roles.remove(layer),
            };
            ui.add(Label::new(layer).truncate());
            ui.end_row();
        }
    });
}
