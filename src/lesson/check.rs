//! Tries a lesson's sliders before a class does.

use super::{Lesson, Setting, SliderScale};
use crate::scene::{Diagnostic, FieldPath, InputError, Problem};
use crate::sim::Site;

/// What the settings that were tried have shown.
pub(crate) struct SliderCheck {
    pub settings: usize,
    /// Each once.
    pub warnings: Vec<Diagnostic>,
}

impl Lesson {
    /// Prepares the scene at the start, at each slider's ends, first step and options, and as the answer needs it.
    pub fn try_sliders(&self) -> Result<SliderCheck, InputError> {
        let (start, settings) = (self.start(), self.settings_to_try());
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for setting in &settings {
            let explained = |mut diagnostic: Diagnostic| {
                if *setting != start {
                    diagnostic.problem.message += &format!(" (with {})", self.describe(setting, &start));
                }
                diagnostic
            };
            let found = self.warnings_at(setting).map_err(|error| error.map(explained))?;
            let is_new = |found: &Diagnostic| {
                let is_alike = |known: &Diagnostic| known.problem.message.starts_with(&found.problem.message);
                !warnings.iter().any(|known| known.problem.path == found.problem.path && is_alike(known))
            };
            let new: Vec<Diagnostic> = found.into_iter().filter(is_new).map(explained).collect();
            warnings.extend(new);
        }
        Ok(SliderCheck { settings: settings.len(), warnings })
    }

    fn warnings_at(&self, setting: &Setting) -> Result<Vec<Diagnostic>, InputError> {
        let document = self.document(setting)?;
        let site = Site::of(&document)?;
        // A slider that picks the model is there to show what that cannot do.
        let is_picked = document.scene.model != self.document(&self.start())?.scene.model;
        let is_meant = |problem: &&Problem| is_picked && problem.path == FieldPath::of("model");
        let found =
            site.warnings().iter().filter(|problem| !is_meant(problem)).map(|problem| document.locate(problem.clone()));
        Ok(document.warnings.iter().cloned().chain(found).collect())
    }

    fn settings_to_try(&self) -> Vec<Setting> {
        let start = self.start();
        let mut settings = vec![start.clone()];
        let moved = self.sliders.iter().enumerate().flat_map(|(index, slider)| {
            let positions = match slider.scale {
                // The first step shows fractions where a field takes only whole numbers.
                SliderScale::Number { .. } => vec![0, 1, slider.positions() - 1],
                SliderScale::Choice(_) => (0..slider.positions()).collect(),
            };
            positions.into_iter().map(move |position| (index, position))
        });
        let moved = moved.map(|(slider, position)| start.with(slider, position));
        for setting in moved.chain([self.contrast_to(&start)]).chain(self.compared(&start)) {
            if !settings.contains(&setting) {
                settings.push(setting);
            }
        }
        settings
    }
}
