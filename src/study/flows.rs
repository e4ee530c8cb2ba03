//! Whether a study's doors and stairs carry design flows, which an approval must rest on.

use serde::Serialize;

use crate::scene::{Model, Preset, Scene, SocialForceParameters};

/// The field that names a preset.
pub(super) const PRESET_PATH: &str = "social_force.preset";

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct DesignFlows {
    pub preset: Preset,
    /// At every door and stair: `SocialForce` with `Regulatory` as it was fitted, or with a longer time gap.
    pub design_flows: bool,
    #[serde(skip)]
    is_social_force: bool,
}

/// Whether the scene leaves it to the study to pick a preset that gives design flows throughout.
pub(super) fn leaves_the_preset_open(scene: &Scene) -> bool {
    scene.model == Model::SocialForce && scene.social_force.preset == Preset::Auto
}

impl DesignFlows {
    pub fn of(scene: &Scene) -> Self {
        let given = scene.social_force;
        let is_social_force = scene.model == Model::SocialForce;
        let fitted = SocialForceParameters { preset: Preset::Regulatory, ..Default::default() };
        let is_as_fitted =
            SocialForceParameters { time_gap: None, ..given } == fitted && given.time_gap_s() >= fitted.time_gap_s();
        Self { preset: given.preset.in_effect(), design_flows: is_social_force && is_as_fitted, is_social_force }
    }

    pub fn in_words(self) -> &'static str {
        match (self.is_social_force, self.preset) {
            _ if self.design_flows => "Doors and stairs carry design flows, by the Regulatory preset.",
            (true, Preset::Regulatory) => {
                "The scene changes the parameters of the Regulatory preset, so doors may carry more than design flows."
            }
            (true, _) => "Doors carry the flows of the Laboratory preset, which are well above design flows.",
            (false, Preset::Regulatory) => {
                "The Regulatory preset holds exit doors to design flows. Inner doors and stairs carry the model's own."
            }
            (false, _) => "Doors carry the model's own flows, which may be above design flows.",
        }
    }
}
