//! The row of buttons along the top.

use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui};

use super::Controls;
use crate::view::Playback;

const SPEEDS: [f64; 9] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];

pub(super) fn faster(playback: &mut Playback) {
    playback.speed = SPEEDS.into_iter().find(|&speed| speed > playback.speed).unwrap_or(playback.speed);
}

pub(super) fn slower(playback: &mut Playback) {
    playback.speed = SPEEDS.into_iter().rfind(|&speed| speed < playback.speed).unwrap_or(playback.speed);
}

/// Plays or pauses. A run that is over plays again from its start.
pub(super) fn play_or_pause(playback: &mut Playback) {
    if playback.simulation().ending().is_some() {
        playback.restart();
        playback.is_playing = true;
    } else {
        playback.is_playing = !playback.is_playing;
    }
}

pub(super) fn show(ui: &mut Ui, Controls { playback, viewpoint, shows_help, .. }: &mut Controls) {
    ui.horizontal(|ui| {
        let is_over = playback.simulation().ending().is_some();
        let label = if playback.is_playing && !is_over { "⏸ Pause" } else { "⏵ Play" };
        if ui.add(Button::new(label).min_size(egui::vec2(86.0, 0.0))).on_hover_text("Space").clicked() {
            play_or_pause(playback);
        }
        if ui.add_enabled(!is_over, Button::new("⏭ Step")).on_hover_text("Full stop").clicked() {
            playback.step_once();
        }
        if ui.button("⏮ Restart").on_hover_text("R").clicked() {
            playback.restart();
        }
        ui.separator();
        if ui.button("−").on_hover_text("Slower (minus)").clicked() {
            slower(playback);
        }
        ui.add_sized([46.0, 20.0], egui::Label::new(format!("{}×", playback.speed)));
        if ui.button("+").on_hover_text("Faster (plus)").clicked() {
            faster(playback);
        }
        ui.separator();
        // A new glyph reaches the screen a frame late, so all digits are made ready at once.
        let _ =
            ui.painter().layout_no_wrap("0123456789".to_owned(), egui::FontId::monospace(19.0), egui::Color32::WHITE);
        let tenths = (playback.shown_s() * 10.0) as u64;
        ui.label(
            RichText::new(format!("{}:{:02}.{}", tenths / 600, tenths / 10 % 60, tenths % 10))
                .monospace()
                .size(19.0)
                .strong(),
        );

        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.toggle_value(shows_help, "Help").on_hover_text("H");
            if ui.button("Show all").on_hover_text("F").clicked() {
                viewpoint.go_home();
            }
            ui.selectable_value(&mut viewpoint.is_plan_view, true, "Plan").on_hover_text("P");
            ui.selectable_value(&mut viewpoint.is_plan_view, false, "3D").on_hover_text("P");
            let name = egui::Label::new(RichText::new(&playback.site().scene().name).size(17.0).strong()).truncate();
            ui.centered_and_justified(|ui| ui.add(name));
        });
    });
}
