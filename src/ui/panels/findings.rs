//! What many seeds have shown, in place of the head count.

use bevy_egui::egui::{self, ProgressBar, RichText, Ui};

use super::chart;
use crate::ui::paint::style::{ACCENT, DANGER, TEXT};
use crate::ui::state::controls::Controls;
use crate::ui::state::seeds;

const COUNTS: [usize; 5] = [5, 10, 20, 50, 200];

/// Beside the chart.
pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    let Some(seeds) = &mut controls.workspace.ensemble else { return };
    seeds.update(controls.panels.topic, *controls.terminal);
    let (results, is_answer) = (seeds.ensemble().results(), seeds.is_answer());
    let (done, planned, mut count) = (results.done(), results.planned(), results.seeds.count);
    let (was_count, mut closes) = (count, false);
    let load_error = seeds.ensemble().error().map(|error| RichText::new(error.to_string()).color(DANGER));
    let findings = seeds.findings().iter().map(|line| RichText::new(line).color(TEXT));
    let lines: Vec<RichText> = load_error.into_iter().chain(findings).collect();
    ui.horizontal(|ui| {
        egui::ComboBox::from_id_salt("seeds").selected_text(format!("{count} seeds")).width(96.0).show_ui(ui, |ui| {
            COUNTS.into_iter().for_each(|one| _ = ui.selectable_value(&mut count, one, format!("{one} seeds")));
        });
        ui.label(if done < planned { format!("{done} of {planned}") } else { format!("{done} runs") });
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            closes = ui.button("Close").on_hover_text("Back to the live chart").clicked();
            if is_answer {
                chart::show_saving(ui, controls);
            }
        });
    });
    ui.add(ProgressBar::new(done as f32 / planned.max(1) as f32).desired_height(4.0).fill(ACCENT));
    if !is_answer {
        chart::show_choice(ui, controls);
    }
    egui::ScrollArea::vertical().show(ui, |ui| lines.into_iter().for_each(|line| _ = ui.label(line)));
    match (closes, count != was_count) {
        (true, _) => controls.workspace.ensemble = None,
        (_, true) if is_answer => seeds::run_the_answer(controls, Some(count)),
        (_, true) => seeds::run_those_shown(controls, Some(count)),
        _ => {}
    }
}
