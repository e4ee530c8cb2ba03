//! A slider, and what its positions do to the scene.

use crate::scene::{Document, Excerpt, InputError, Override, suggestion};

/// Stands for a slider's value in its overrides.
pub(super) const PLACEHOLDER: &str = "{}";

#[derive(Clone, Debug)]
pub(crate) struct Slider {
    pub label: String,
    pub scale: SliderScale,
    pub(super) start: usize,
    pub(super) contrast: Option<usize>,
    /// One list for a number, and one for each option of a choice.
    pub(super) templates: Vec<Vec<Template>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SliderScale {
    /// `to` is a whole number of steps from `from`. The unit may be empty.
    Number { unit: String, from: f64, to: f64, step: f64 },
    /// The options' labels.
    Choice(Vec<String>),
}

/// An override whose value may have blanks.
#[derive(Clone, Debug)]
pub(super) struct Template {
    pub path: String,
    pub value: String,
    pub place: Excerpt,
}

/// An override, and where the lesson's file has it.
#[derive(Clone, Debug)]
pub(super) struct LocatedOverride {
    change: Override,
    place: Excerpt,
}

impl LocatedOverride {
    pub fn apply(&self, document: &mut Document) -> Result<(), InputError> {
        document.set_from(&self.change, &self.place)
    }
}

impl Template {
    pub fn as_written(&self) -> LocatedOverride {
        self.filled(PLACEHOLDER)
    }

    fn filled(&self, value: &str) -> LocatedOverride {
        LocatedOverride {
            change: Override::new(&self.path, self.value.replace(PLACEHOLDER, value)),
            place: self.place.clone(),
        }
    }
}

impl SliderScale {
    pub fn positions(&self) -> usize {
        match self {
            Self::Number { from, to, step, .. } => ((to - from) / step).round() as usize + 1,
            Self::Choice(options) => options.len(),
        }
    }

    /// For a choice, the position itself.
    pub fn value_at(&self, position: usize) -> f64 {
        match self {
            // Rounded, so that three steps of 0.1 are 0.3. Adding zero turns -0 into 0.
            Self::Number { from, step, .. } => ((from + position as f64 * step) * 1e9).round() / 1e9 + 0.0,
            Self::Choice(_) => position as f64,
        }
    }

    pub fn nearest_position(&self, value: f64) -> usize {
        let steps = (value - self.value_at(0)) / (self.value_at(1) - self.value_at(0));
        (steps.round() as usize).min(self.positions() - 1)
    }

    /// "5 m/s", or an option's label.
    pub fn text_at(&self, position: usize) -> String {
        match self {
            Self::Number { unit, .. } => format!("{} {unit}", self.value_at(position)).trim_end().to_owned(),
            Self::Choice(options) => options[position].clone(),
        }
    }

    /// The position of a number or of an option's label, or else what would have one.
    pub fn position_of(&self, text: &str) -> Result<usize, String> {
        match self {
            Self::Number { from, to, step, .. } => (text.trim().parse().ok())
                .map(|value| (value, self.nearest_position(value)))
                .filter(|&(value, position)| (self.value_at(position) - value).abs() < 1e-6 * step)
                .map(|(_, position)| position)
                .ok_or_else(|| format!("it goes from {from} to {to} in steps of {step}")),
            Self::Choice(options) => (options.iter().position(|option| option == text))
                .ok_or_else(|| suggestion(text, options.iter().map(String::as_str))),
        }
    }
}

impl Slider {
    pub fn positions(&self) -> usize {
        self.scale.positions()
    }

    /// "Desired speed 5 m/s", or "Routing: Nearest".
    pub fn described_at(&self, position: usize) -> String {
        let colon = if matches!(self.scale, SliderScale::Choice(_)) { ":" } else { "" };
        format!("{}{colon} {}", self.label, self.scale.text_at(position))
    }

    /// With its unit.
    pub(super) fn axis_label(&self) -> String {
        match &self.scale {
            SliderScale::Number { unit, .. } if !unit.is_empty() => format!("{} ({unit})", self.label),
            _ => self.label.clone(),
        }
    }

    pub(super) fn changes_at(&self, position: usize) -> Vec<LocatedOverride> {
        match self.scale {
            SliderScale::Number { .. } => {
                let value = self.scale.value_at(position).to_string();
                self.templates[0].iter().map(|template| template.filled(&value)).collect()
            }
            SliderScale::Choice(_) => self.templates[position].iter().map(Template::as_written).collect(),
        }
    }
}
