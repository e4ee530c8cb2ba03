//! The start screen: the lessons, the scenes, and the ways to a scene of one's own.

mod catalogue;
mod thumbnail;

use std::time::Duration;

use bevy::prelude::ResMut;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Align, Button, Color32, FontId, Layout, Rect, RichText, Sense, Ui, vec2};

use super::WindowUi;
use crate::draft::Draft;
use crate::ui::paint::style::{self, ACCENT, DANGER, QUIET_TEXT, TEXT};
use crate::ui::state::panels::PanelState;
use crate::ui::workspace::{FilePurpose, Screen, Workspace};
use catalogue::{CatalogueEntry, Category};

/// The run goes on beside it, where there is room.
const WIDTH: f32 = 780.0;
const ROW_HEIGHT: f32 = 49.0;
const THUMBNAIL_SIZE: egui::Vec2 = vec2(68.0, 43.0);
const MOST_RECOVERED: usize = 3;

pub(super) fn show(mut window: ResMut<WindowUi>, mut workspace: ResMut<Workspace>, mut panels: ResMut<PanelState>) {
    let ui = &mut window.ui;
    let panel = style::side_panel(ui, egui::Panel::left, "start", WIDTH.min(ui.available_width()), 0.72);
    panel.frame(style::bar().inner_margin(egui::Margin::symmetric(18, 12))).show(ui, |ui| {
        show_head(ui, &mut workspace, &mut panels);
        show_unsaved(ui, &mut workspace);
        ui.add_space(6.0);
        let screen = &mut workspace.start_screen;
        let mut chosen = None;
        let mut show_list = |ui: &mut Ui, category: Category| {
            ui.spacing_mut().item_spacing.y = 3.0;
            for entry in catalogue::entries().iter().filter(|entry| entry.category == category) {
                chosen = show_entry(ui, entry).then_some(entry.name).or(chosen);
            }
        };
        let list = |category: Category| egui::ScrollArea::vertical().id_salt(category as u8).auto_shrink(false);
        if style::is_narrow(ui.ctx()) {
            ui.horizontal(|ui| {
                ui.selectable_value(&mut screen.shows_lessons, false, RichText::new("Scenes").size(18.0));
                ui.selectable_value(&mut screen.shows_lessons, true, RichText::new("Lessons").size(18.0));
            });
            let category = if screen.shows_lessons { Category::Lessons } else { Category::Scenes };
            list(category).show(ui, |ui| show_list(ui, category));
        } else {
            ui.columns(2, |columns| {
                columns[0].horizontal(|ui| ui.label(RichText::new("Lessons").size(18.0).color(ACCENT)));
                columns[1].horizontal(|ui| {
                    ui.label(RichText::new("Scenes").size(18.0).color(ACCENT));
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        ui.checkbox(&mut screen.shows_cases, "Standard test cases");
                    });
                });
                let categories =
                    [Category::Lessons, if screen.shows_cases { Category::Cases } else { Category::Scenes }];
                for (ui, category) in columns.iter_mut().zip(categories) {
                    list(category).show(ui, |ui| show_list(ui, category));
                }
            });
        }
        chosen.into_iter().for_each(|name| workspace.open(name.into()));
    });
}

fn show_head(ui: &mut Ui, workspace: &mut Workspace, panels: &mut PanelState) {
    let button = |label: &str| Button::new(RichText::new(label).size(16.0)).min_size(vec2(0.0, 34.0));
    let (title, is_narrow) = (RichText::new("Muster").size(30.0).color(TEXT), style::is_narrow(ui.ctx()));
    if is_narrow {
        ui.label(title.clone());
    }
    ui.horizontal(|ui| {
        if !is_narrow {
            ui.vertical(|ui| {
                ui.label(title);
                ui.label(RichText::new("Choose below, or drop a file on the window.").color(QUIET_TEXT));
            });
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.add(button("Close")).on_hover_text("Back to the run (Esc)").clicked() {
                workspace.screen = Screen::Run;
            }
            if ui.add(button("✏ Draw a scene")).on_hover_text("Open the editor on an empty floor").clicked() {
                workspace.edit(Ok(Draft::blank()));
            }
            if ui
                .add(button("📂 Open a file…"))
                .on_hover_text("A scene, lesson, replay, plan or tracks (Ctrl+O)")
                .clicked()
            {
                workspace.choose_file(FilePurpose::Open);
            }
            panels.shows_games |=
                ui.add(button("▶ Play").selected(true)).on_hover_text("Drills and challenges").clicked();
        });
    });
}

fn show_unsaved(ui: &mut Ui, workspace: &mut Workspace) {
    let row = |ui: &mut Ui, words: String, buttons: &mut dyn FnMut(&mut Ui)| {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                buttons(ui);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(RichText::new(words).color(DANGER)).truncate());
                });
            });
        });
    };
    if let Some(title) = workspace.draft().filter(|draft| !draft.is_saved()).map(Draft::title) {
        row(ui, format!("Not saved yet: {title}"), &mut |ui| {
            if ui.button("Back to the editor").clicked() {
                workspace.screen = Screen::Editor;
            }
        });
    }
    let screen = &mut workspace.start_screen;
    let (mut opened, mut discarded) = (None, None);
    for (index, work) in screen.recovered.iter().enumerate().take(MOST_RECOVERED) {
        row(ui, format!("Unsaved work from {}: {}", ago(work.age), work.title), &mut |ui| {
            let is_asked = screen.discarding == Some(index);
            if ui.button(if is_asked { "Discard it for good" } else { "Discard" }).clicked() {
                (discarded, screen.discarding) = (is_asked.then_some(index), (!is_asked).then_some(index));
            }
            if ui.button("Recover").clicked() {
                opened = Some(work.open());
            }
        });
    }
    discarded.into_iter().for_each(|index| screen.recovered.remove(index).discard());
    opened.into_iter().for_each(|draft| workspace.edit(draft));
}

fn ago(age: Duration) -> String {
    match age.as_secs() / 60 {
        0..2 => "a moment ago".to_owned(),
        minutes @ 2..120 => format!("{minutes} minutes ago"),
        minutes @ 120..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    }
}

/// Returns whether it was clicked.
fn show_entry(ui: &mut Ui, entry: &CatalogueEntry) -> bool {
    let (place, response) = ui.allocate_exact_size(vec2(ui.available_width() - 8.0, ROW_HEIGHT), Sense::click());
    if !ui.is_rect_visible(place) {
        return false;
    }
    let painter = ui.painter();
    let is_lit = response.hovered() || response.has_focus();
    painter.rect_filled(place, 6.0, if is_lit { Color32::from_rgb(52, 66, 84) } else { Color32::from_rgb(31, 39, 51) });
    let frame = Rect::from_min_size(place.min + vec2(3.0, 3.0), THUMBNAIL_SIZE);
    thumbnail::draw(painter, frame, entry.thumbnail.get().and_then(Option::as_ref));
    for (text, size, colour, down) in [(&entry.title, 16.0, TEXT, 2.0), (&entry.line, 13.0, QUIET_TEXT, 24.0)] {
        let mut job = LayoutJob::simple_singleline(text.clone(), FontId::proportional(size), colour);
        job.wrap = egui::text::TextWrapping::truncate_at_width(place.right() - frame.right() - 16.0);
        painter.galley(frame.right_top() + vec2(9.0, down), painter.layout_job(job), colour);
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text(&entry.line).clicked()
}
