//! Imports with the dialog's choices, away from the window.

use std::collections::BTreeSet;

use bevy_egui::egui::ColorImage;

use super::choices::Choices;
use crate::import::{self, Preview};
use crate::scene::Document;

pub(super) struct Reading {
    pub layers: Vec<String>,
    /// Or why there is none.
    pub plan: Result<ReadPlan, String>,
}

pub(super) struct ReadPlan {
    pub document: Document,
    pub preview: Preview,
    /// What is probably wrong.
    pub doubts: Vec<String>,
    pub has_exits: bool,
}

impl Reading {
    /// With the layers of these files, if they have been read before.
    pub fn of(choices: &Choices, layers: Option<Vec<String>>) -> Self {
        let each = choices.files.iter().flat_map(|file| import::layers(file));
        let layers = layers.unwrap_or_else(|| Vec::from_iter(each.collect::<BTreeSet<_>>()));
        Self { plan: ReadPlan::of(choices, &layers), layers }
    }
}

impl ReadPlan {
    fn of(choices: &Choices, layers: &[String]) -> Result<Self, String> {
        if choices.lacks_a_scale() {
            return Err("Type the scale. A rough one will do, since you can then measure a known length.".to_owned());
        }
        let plan = import::import(&choices.files, &choices.options(layers)?).map_err(|error| error.to_string())?;
        let doubts = plan.imported.report.located.iter().map(|found| found.problem.message.clone()).collect();
        Ok(Self { preview: import::preview(&plan), has_exits: plan.has_exits(), doubts, document: plan.into() })
    }

    pub fn picture(&self) -> ColorImage {
        let picture = &self.preview.picture;
        ColorImage::from_rgba_premultiplied([picture.width() as usize, picture.height() as usize], picture.data())
    }
}
