//! The controls that a section of parameters is made of.

use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{Align, Button, Layout, RichText, Slider, SliderClamping, Ui};

use crate::ui::paint::style::{ACCENT, QUIET_TEXT, TEXT};

pub(super) const NO_OR_YES: &[(bool, &str)] = &[(false, "No"), (true, "Yes")];
pub(super) const STEP: About = fixed("Step", "s", "The simulated time from one step to the next.");

/// What the panel says about one parameter.
pub(super) struct About {
    pub name: &'static str,
    pub unit: &'static str,
    pub meaning: &'static str,
    pub restart: Restart,
}

/// When a change is more than a run can take up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Restart {
    Never,
    AboveTheStart,
    Always,
}

pub(super) const fn about(name: &'static str, unit: &'static str, meaning: &'static str) -> About {
    About { name, unit, meaning, restart: Restart::Never }
}

/// For what is fixed when a run starts.
pub(super) const fn fixed(name: &'static str, unit: &'static str, meaning: &'static str) -> About {
    About { name, unit, meaning, restart: Restart::Always }
}

pub(super) trait Form {
    fn heading(&mut self, title: &str);

    /// The range spans the useful values. Any other can be typed.
    fn number<T: Numeric>(&mut self, value: &mut T, given: T, range: RangeInclusive<T>, about: About);

    fn choice<T: Copy + PartialEq>(&mut self, value: &mut T, given: T, choices: &[(T, &str)], about: About);
}

impl Form for Ui {
    fn heading(&mut self, title: &str) {
        self.add_space(6.0);
        self.label(RichText::new(title).size(17.0).color(ACCENT));
    }

    fn number<T: Numeric>(&mut self, value: &mut T, given: T, range: RangeInclusive<T>, about: About) {
        let (least, most) = (range.start().to_f64(), range.end().to_f64());
        row(self, value, given, &about, |ui, value| {
            let slider = Slider::new(value, range).clamping(SliderClamping::Never).update_while_editing(false);
            ui.add(slider.logarithmic(least > 0.0 && most > 20.0 * least));
        });
    }

    fn choice<T: Copy + PartialEq>(&mut self, value: &mut T, given: T, choices: &[(T, &str)], about: About) {
        row(self, value, given, &about, |ui, value| {
            ui.horizontal_wrapped(|ui| {
                choices.iter().for_each(|&(one, label)| _ = ui.selectable_value(value, one, label))
            });
        });
    }
}

fn row<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, given: T, about: &About, edit: impl FnOnce(&mut Ui, &mut T)) {
    ui.horizontal(|ui| {
        ui.label(RichText::new(about.name).color(TEXT));
        ui.label(RichText::new(about.unit).color(QUIET_TEXT));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add_space(12.0);
            let reset = ui.add_visible(*value != given, Button::new("Reset").small());
            if reset.on_hover_text("To the scene's value").clicked() {
                *value = given;
            }
        });
    });
    edit(ui, value);
    ui.label(RichText::new(about.meaning).size(13.0).color(QUIET_TEXT));
    let caution = match about.restart {
        Restart::Never => None,
        Restart::AboveTheStart => Some("More than at the start restarts the run."),
        Restart::Always => Some("A change restarts the run."),
    };
    if let Some(caution) = caution {
        ui.label(RichText::new(caution).size(13.0).color(TEXT).italics());
    }
    ui.add_space(5.0);
}
