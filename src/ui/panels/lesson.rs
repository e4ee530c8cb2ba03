//! A lesson's text, its question and its sliders.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui};

use super::WindowUi;
use crate::language::{Language, say};
use crate::lesson::{BUNDLED, Lesson, Setting, Slider, SliderScale};
use crate::ui::paint::style::{self, ACCENT, QUIET_TEXT, TEXT};
use crate::ui::paint::text::{legible, paragraphs};
use crate::ui::state::ensemble;
use crate::ui::state::panels::{LessonPanel, PanelState};
use crate::ui::workspace::{ComparisonSource, OpenLesson, ShownEnsemble, Workspace};

const WIDTH: f32 = 330.0;
const TEXT_SIZE: f32 = 16.5;

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    mut workspace: ResMut<Workspace>,
    mut panels: ResMut<PanelState>,
    language: Res<Language>,
    mut commands: Commands,
) {
    let Some(OpenLesson { lesson, setting }) = workspace.open.open_lesson.clone() else { return };
    let lesson_panel = &mut panels.lesson_panel;
    // In a narrow window the text gives way to the findings.
    let share = if workspace.ensemble.is_some() && !lesson_panel.shows_answer { 0.25 } else { 0.4 };
    style::side_panel(&window.ui, egui::Panel::left, "lesson", WIDTH, share).show(&mut window.ui, |ui| {
        ui.spacing_mut().item_spacing.y = 6.0;
        // What is worked comes first, so that a long text cannot push it out of sight.
        egui::Panel::bottom("sliders").frame(egui::Frame::NONE).resizable(false).show(ui, |ui| {
            ui.add_space(6.0);
            show_sliders(ui, &lesson, &setting, lesson_panel, &mut workspace);
            ui.add_space(2.0);
            show_buttons(
                ui,
                &lesson,
                &setting,
                &mut lesson_panel.shows_answer,
                &mut workspace,
                *language,
                &mut commands,
            );
        });
        egui::ScrollArea::vertical().id_salt(&lesson.title).min_scrolled_height(0.0).auto_shrink(false).show(
            ui,
            |ui| {
                show_title(ui, &lesson, &mut workspace, *language);
                let paragraph = |ui: &mut Ui, text: &str, colour| paragraphs(ui, text, TEXT_SIZE, colour);
                // The answer takes the place of the text, which the class has read by then.
                if !lesson_panel.shows_answer {
                    paragraph(ui, &lesson.text, TEXT);
                }
                paragraph(ui, &lesson.question, ACCENT);
                if lesson_panel.shows_answer {
                    paragraph(ui, &lesson.answer, TEXT);
                }
            },
        );
    });
}

fn show_title(ui: &mut Ui, lesson: &Lesson, workspace: &mut Workspace, language: Language) {
    if let Some(number) = BUNDLED.iter().position(|bundled| workspace.open.is_bundled(bundled.name)) {
        ui.horizontal(|ui| {
            ui.label(
                RichText::new(say!(language, "lesson-number", number = number + 1, lessons = BUNDLED.len()))
                    .color(QUIET_TEXT),
            );
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for (label, other) in [("next", number + 1), ("back", number.wrapping_sub(1))] {
                    if ui.add_enabled(other < BUNDLED.len(), Button::new(say!(language, label)).small()).clicked() {
                        workspace.open(BUNDLED[other].name.into());
                    }
                }
            });
        });
    }
    paragraphs(ui, &lesson.title, 22.0, TEXT);
}

fn show_sliders(
    ui: &mut Ui,
    lesson: &Lesson,
    setting: &Setting,
    lesson_panel: &mut LessonPanel,
    workspace: &mut Workspace,
) {
    if lesson_panel.is_requested && !workspace.is_loading() {
        (lesson_panel.wanted, lesson_panel.is_requested) = (None, false);
    }
    let shown = lesson.fitted(lesson_panel.wanted.as_ref().unwrap_or(setting));
    let mut wanted = shown.clone();
    for (slider, position) in lesson.sliders.iter().zip(&mut wanted.0) {
        show_slider(ui, slider, position);
    }
    if wanted != shown {
        (lesson_panel.wanted, lesson_panel.is_requested) = (Some(wanted.clone()), false);
    }
    // Once for each change, and not for each picture of a drag.
    if lesson_panel.wanted.is_some() && !lesson_panel.is_requested && !ui.input(|input| input.pointer.any_down()) {
        lesson_panel.is_requested = true;
        workspace.restart_at(wanted);
    }
}

fn show_slider(ui: &mut Ui, slider: &Slider, position: &mut usize) {
    let label = RichText::new(legible(&slider.label)).size(TEXT_SIZE).color(QUIET_TEXT);
    match &slider.scale {
        SliderScale::Number { .. } => {
            ui.spacing_mut().interact_size.y = 18.0;
            ui.horizontal(|ui| {
                ui.label(label);
                let value = RichText::new(slider.scale.text_at(*position)).size(TEXT_SIZE).color(TEXT);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(value));
            });
            ui.spacing_mut().slider_width = ui.available_width();
            ui.add(egui::Slider::new(position, 0..=slider.positions() - 1).show_value(false).trailing_fill(true));
        }
        SliderScale::Choice(options) => {
            ui.spacing_mut().interact_size.y = 25.0;
            ui.horizontal_wrapped(|ui| {
                ui.label(label);
                for (index, option) in options.iter().enumerate() {
                    if ui.add(Button::new(legible(option)).selected(index == *position)).clicked() {
                        *position = index;
                    }
                }
            });
        }
    }
}

fn show_buttons(
    ui: &mut Ui,
    lesson: &Lesson,
    setting: &Setting,
    shows_answer: &mut bool,
    workspace: &mut Workspace,
    language: Language,
    commands: &mut Commands,
) {
    ui.separator();
    ui.horizontal_wrapped(|ui| {
        let is_contrasted =
            workspace.comparison.as_ref().and_then(ComparisonSource::setting).is_some_and(|other| other != setting);
        let button = ui.add(Button::new(say!(language, "compare")).selected(is_contrasted));
        let contrast = lesson.contrast_to(setting);
        match button
            .on_hover_text(say!(language, "about-compare", other = lesson.describe(&contrast, setting)))
            .clicked()
        {
            true if is_contrasted => workspace.stop_comparing(),
            true => workspace.compare(|open| open.with_setting(contrast)),
            false => {}
        }
        let is_charted = workspace.ensemble.as_ref().is_some_and(ShownEnsemble::is_answer);
        let button = ui.add(Button::new(say!(language, "chart-it")).selected(is_charted));
        match button.on_hover_text(say!(language, "about-chart-it")).clicked() {
            true if is_charted => workspace.ensemble = None,
            true => commands.run_system_cached_with(ensemble::start_answer, None),
            false => {}
        }
        let button = Button::new(say!(language, "show-answer")).selected(*shows_answer);
        if !lesson.answer.is_empty() && ui.add(button).clicked() {
            *shows_answer ^= true;
            if *shows_answer && !is_charted {
                commands.run_system_cached_with(ensemble::start_answer, None);
            }
        }
    });
    ui.add_space(2.0);
}
