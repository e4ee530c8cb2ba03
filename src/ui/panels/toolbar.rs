//! The row of buttons along the top.

use bevy::prelude::DetectChangesMut;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui};
use clap::ValueEnum;

use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::{captions, style};
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::controls::Controls;
use crate::ui::state::tools;
use crate::view::Overlay;

/// In a narrower window the buttons take two rows.
const ONE_ROW: f32 = 1250.0;

pub(super) fn show(ui: &mut Ui, controls: &mut Controls, projection: &ScreenProjection) {
    let is_wide = ui.available_width() >= ONE_ROW;
    ui.spacing_mut().interact_size.y = 26.0;
    ui.horizontal(|ui| {
        show_time(ui, controls);
        ui.separator();
        show_cameras(ui, controls, projection);
        if is_wide {
            ui.separator();
            show_tools_and_looks(ui, controls);
        }
    });
    if !is_wide {
        ui.horizontal(|ui| show_tools_and_looks(ui, controls));
    }
}

fn show_time(ui: &mut Ui, controls: &mut Controls) {
    let is_over = controls.is_over();
    let icon = |glyph: &str| Button::new(glyph).min_size(egui::vec2(32.0, 0.0));
    let glyph = if controls.playback.is_playing && !is_over { "⏸" } else { "⏵" };
    if ui.add(icon(glyph)).on_hover_text("Play or pause (Space)").clicked() {
        controls.play_or_pause();
    }
    if ui.add_enabled(!is_over, icon("⏭")).on_hover_text("One step (full stop)").clicked() {
        controls.playback.step_once();
    }
    if ui.add(icon("⟲")).on_hover_text("Restart (R)").clicked() {
        controls.restart();
    }
    let clock = RichText::new(captions::clock(controls.shown_s())).monospace().size(17.0).color(style::TEXT);
    ui.add_sized([76.0, 20.0], egui::Label::new(clock));
    if ui.button("−").on_hover_text("Slower (minus)").clicked() {
        controls.play_slower();
    }
    ui.add_sized([36.0, 20.0], egui::Label::new(format!("{}×", controls.playback.speed)));
    if ui.button("+").on_hover_text("Faster (plus)").clicked() {
        controls.play_faster();
    }
}

fn show_cameras(ui: &mut Ui, controls: &mut Controls, projection: &ScreenProjection) {
    for choice in &cameras::CHOICES {
        let button = ui.selectable_label(CameraMode::of(controls) == choice.mode, choice.label);
        if button.on_hover_text(format!("{} ({})", choice.effect, choice.key.name())).clicked() {
            choice.mode.enter(controls, projection);
        }
    }
}

fn show_tools_and_looks(ui: &mut Ui, controls: &mut Controls) {
    for choice in &tools::CHOICES {
        let button = ui.selectable_label(controls.panels.tool == choice.tool, choice.label);
        if button.on_hover_text(format!("{} ({})", choice.effect, choice.key.name())).clicked() {
            choice.tool.toggle(controls);
        }
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.toggle_value(&mut controls.panels.shows_help, "Help").on_hover_text("H");
        ui.menu_button("⚙", |ui| show_settings(ui, controls)).response.on_hover_text("Settings");
        ui.toggle_value(&mut controls.panels.shows_parameters, "Model").on_hover_text("Change its parameters (T)");
        let mut wanted = *controls.overlay;
        let shown = if wanted == Overlay::default() { "Overlay" } else { wanted.label() };
        let chooser =
            egui::ComboBox::from_id_salt("overlay").selected_text(shown).width(128.0).height(560.0).truncate();
        chooser.show_ui(ui, |ui| {
            for &overlay in Overlay::value_variants() {
                ui.selectable_value(&mut wanted, overlay, overlay.label());
            }
        });
        controls.overlay.set_if_neq(wanted);
        if ui.button("Edit").on_hover_text("Change the scene in the editor (F5)").clicked() {
            controls.workspace.edit_open_document();
        }
        if ui.button("Open").on_hover_text("The start screen, with the lessons and the scenes (L)").clicked() {
            controls.workspace.show_start_screen();
        }
    });
}

fn show_settings(ui: &mut Ui, controls: &mut Controls) {
    ui.checkbox(&mut controls.sound.is_on, "Sound");
    ui.checkbox(&mut controls.projector.is_on, "Projector").on_hover_text("The whole screen, with large panels (F11)");
    let panels = &mut *controls.panels;
    for (is_hidden, label) in [(&mut panels.hides_results, "Head count and chart"), (&mut panels.hides_map, "Map")] {
        let mut is_shown = !*is_hidden;
        ui.checkbox(&mut is_shown, label);
        *is_hidden = !is_shown;
    }
}
