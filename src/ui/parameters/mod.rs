//! The panel in which the model's parameters are changed while it runs.

mod sections;

use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Slider, SliderClamping, Ui};

use super::Controls;
use super::style::{ACCENT, QUIET_TEXT, TEXT};
use crate::scene::Tuning;
use crate::sim::Command;

pub(super) const WIDTH: f32 = 320.0;

/// A section that a slider is changing, or whose change the run has yet to take up.
#[derive(Default)]
pub(super) struct Draft(Option<Tuning>);

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    let simulation = controls.playback.simulation();
    let (now, given) = (Tuning::all_of(simulation.site().scene()), Tuning::all_of(simulation.given_scene()));
    let is_queued = simulation.script().len() > simulation.command_log().len()
        && simulation.script()[simulation.command_log().len()].tick == simulation.tick();
    let is_held = ui.input(|input| input.pointer.any_down());
    let draft = &mut controls.panels.draft.0;

    let mut wanted = None;
    ui.spacing_mut().slider_width = WIDTH - 150.0;
    egui::ScrollArea::vertical().show(ui, |ui| {
        for (now, given) in now.into_iter().zip(given) {
            let shown = draft.filter(|draft| std::mem::discriminant(draft) == std::mem::discriminant(&now));
            let mut section = shown.unwrap_or(now);
            sections::show(&mut Form(ui), &mut section, given);
            if section != shown.unwrap_or(now) || shown.is_some() {
                *draft = Some(section);
                // Once for each change, and not for each picture of a drag.
                wanted = Some(section).filter(|&section| !is_held && !is_queued && section != now).or(wanted);
            }
        }
    });
    if !is_held && !is_queued && wanted.is_none() {
        *draft = None;
    }
    let Some(tuning) = wanted else { return };
    match tuning.applied_to(controls.playback.site().scene()) {
        Ok(_) => controls.playback.send(Command::Tune(tuning)),
        Err(problem) => controls.notices.post(format!("Not changed: {}", problem.message)),
    }
    controls.panels.draft.0 = None;
}

/// What the panel says about one parameter.
struct About {
    name: &'static str,
    unit: &'static str,
    meaning: &'static str,
}

struct Form<'a>(&'a mut Ui);

impl Form<'_> {
    fn heading(&mut self, title: &str) {
        self.0.add_space(6.0);
        self.0.label(RichText::new(title).size(17.0).color(ACCENT));
    }

    fn remark(&mut self, text: &str) {
        self.0.label(RichText::new(text).size(13.0).color(QUIET_TEXT));
        self.0.add_space(5.0);
    }

    /// The slider spans the useful values. Any other can be typed.
    fn number<T: Numeric>(&mut self, value: &mut T, given: T, range: RangeInclusive<T>, about: About) {
        let (least, most) = (range.start().to_f64(), range.end().to_f64());
        self.row(value, given, &about, |ui, value| {
            let slider = Slider::new(value, range).clamping(SliderClamping::Never).update_while_editing(false);
            ui.add(slider.logarithmic(least > 0.0 && most > 30.0 * least));
        });
    }

    fn choice<T: Copy + PartialEq>(&mut self, value: &mut T, given: T, choices: &[(T, &str)], about: About) {
        self.row(value, given, &about, |ui, value| {
            ui.horizontal_wrapped(|ui| {
                choices.iter().for_each(|&(one, label)| _ = ui.selectable_value(value, one, label))
            });
        });
    }

    fn row<T: Copy + PartialEq>(&mut self, value: &mut T, given: T, about: &About, edit: impl FnOnce(&mut Ui, &mut T)) {
        self.0.horizontal(|ui| {
            ui.label(RichText::new(about.name).color(TEXT));
            ui.label(RichText::new(about.unit).color(QUIET_TEXT));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(12.0);
                if ui
                    .add_visible(*value != given, Button::new("Reset").small())
                    .on_hover_text("To the scene's value")
                    .clicked()
                {
                    *value = given;
                }
            });
        });
        edit(self.0, value);
        self.remark(about.meaning);
    }
}
