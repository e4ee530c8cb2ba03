//! The desk's dialogs: for a file, for a slow load, and for one that has failed.

use std::time::Duration;

use bevy_egui::egui::{self, Align2, Context, Rect, RichText, Stroke, vec2};

use super::chooser::Chooser;
use super::held::Desk;
use super::loading::Arrival;
use crate::ui::paint::style::{self, ACCENT, DANGER, GAP, QUIET_TEXT, TEXT};

const WIDEST: f32 = 760.0;

/// A quicker load needs no word.
const NOTICEABLE: Duration = Duration::from_millis(200);

/// What lies over any screen.
pub fn show(context: &Context, free: Rect, desk: &mut Desk) {
    show_the_loading(context, free, desk);
    if let Some((purpose, file)) = Chooser::show(&mut desk.chooser, context) {
        desk.take_file(purpose, file);
    }
}

/// That it goes on, or why it has failed.
fn show_the_loading(context: &Context, free: Rect, desk: &mut Desk) {
    let area = |id: &str| egui::Area::new(egui::Id::new(id)).order(egui::Order::Foreground).pivot(Align2::CENTER_TOP);
    let top = free.center_top() + vec2(0.0, GAP);
    if let Some(loading) = desk.loading.as_ref().filter(|loading| loading.began.elapsed() > NOTICEABLE) {
        let text = format!("Loading… {} s", loading.began.elapsed().as_secs());
        let cancels = area("loading").fixed_pos(top).show(context, |ui| {
            let row = |ui: &mut egui::Ui| {
                ui.spinner();
                ui.label(RichText::new(text).size(16.0).color(TEXT));
                ui.button("Cancel").clicked()
            };
            style::card().stroke(Stroke::new(1.5, ACCENT)).show(ui, |ui| ui.horizontal(row).inner).inner
        });
        desk.loading.take_if(|_| cancels.inner);
        return;
    }
    let Some((trouble, arrival)) = &desk.trouble else { return };
    let (mut closes, mut edits) = (false, false);
    area("trouble").fixed_pos(top).show(context, |ui| {
        style::card().fill(style::PANEL).stroke(Stroke::new(1.5, DANGER)).inner_margin(14).show(ui, |ui| {
            ui.set_width(WIDEST.min(context.viewport_rect().width() - 5.0 * GAP));
            let title = if *arrival == Arrival::Reloaded { "The file has a mistake" } else { "That cannot be opened" };
            ui.label(RichText::new(title).size(18.0).color(DANGER));
            let list = egui::ScrollArea::both().min_scrolled_height(0.5 * free.height());
            list.max_height(0.5 * free.height()).show(ui, |ui| {
                let words = RichText::new(trouble.error.to_string()).monospace().size(13.5).color(TEXT);
                ui.add(egui::Label::new(words).wrap());
            });
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                closes = ui.button("Close").on_hover_text("Esc").clicked();
                edits = trouble.subject.is_some() && ui.button("Mend it in the editor").clicked();
                if *arrival == Arrival::Reloaded {
                    ui.label(RichText::new("The last good scene runs on until you save again.").color(QUIET_TEXT));
                }
            });
        });
    });
    let subject = desk.trouble.take_if(|_| closes || edits).and_then(|(trouble, _)| trouble.subject);
    if let Some(subject) = subject.filter(|_| edits) {
        desk.edit(subject.draft());
    }
}
