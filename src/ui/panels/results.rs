//! The panel under the picture: the head count or the findings, and the chart.

use bevy_egui::egui::{self, Ui};

use super::{chart, findings, rival, status};
use crate::ui::paint::style;
use crate::ui::state::controls::Controls;
use crate::ui::state::seeds;

const HEIGHT: f32 = 150.0;
/// In a lesson or over many seeds, the chart is the point.
const TALL: f32 = 215.0;
const WORDS_WIDTH: f32 = 330.0;

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    let is_tall = controls.workspace.ensemble.is_some() || controls.workspace.open.open_lesson.is_some();
    let (id, height) = if is_tall { ("tall results", TALL) } else { ("results", HEIGHT) };
    egui::Panel::bottom(id).frame(style::bar()).resizable(true).default_size(height).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(WORDS_WIDTH);
                if controls.workspace.ensemble.is_some() {
                    findings::show(ui, controls);
                } else {
                    status::show(ui, controls);
                    chart::show_choice(ui, controls);
                    show_buttons(ui, controls);
                }
            });
            ui.add_space(8.0);
            chart::show(ui, &chart::shown(controls));
        });
    });
}

fn show_buttons(ui: &mut Ui, controls: &mut Controls) {
    ui.horizontal(|ui| {
        let hint = "Run this again and again with other random draws, and draw the spread (S)";
        if ui.button("🎲 Many seeds").on_hover_text(hint).clicked() {
            seeds::run_those_shown(controls, None);
        }
        let menu = ui.menu_button("⚖ Compare", |ui| rival::show_menu(ui, controls));
        menu.response.on_hover_text("A second run beside this one, on the same seed and clock");
    });
}
