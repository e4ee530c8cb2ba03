//! What the reports of all studies have in common.

use bevy::math::Vec2;
use serde::Serialize;

use crate::analysis::Interval;
use crate::export::{PlanPicture, Report};
use crate::scene::{Model, Preset, Scene, SocialForceParameters};
use crate::sim::{FloorId, Frame, Simulation, Site};

/// The field that names a preset.
pub(super) const PRESET_PATH: &str = "social_force.preset";

/// A place that a plan marks with a number.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlanMarker {
    pub floor: FloorId,
    /// In plan coordinates.
    pub at: Vec2,
}

/// The people as they start on the scene's seed.
pub(super) fn start_of(site: &Site) -> Frame {
    Simulation::on_site(site, site.scene().seed).frame()
}

/// Adds a picture of each of the floors at the start. The marks are numbered from 1.
pub(super) fn with_plans(
    report: Report,
    site: &Site,
    floors: impl IntoIterator<Item = FloorId>,
    marks: &[PlanMarker],
) -> Report {
    let start = start_of(site);
    floors.into_iter().fold(report, |report, floor| {
        let here = marks.iter().zip(1..).filter(|(mark, _)| mark.floor == floor);
        let plan = PlanPicture::of(site, floor).with_people(&start);
        let plan = here.fold(plan, |plan, (mark, number)| plan.with_mark(mark.at, number));
        report.picture(&plan.svg(), &site.floor(floor).name)
    })
}

/// "1.2 to 3.4", or a dash.
pub(super) fn ends(interval: Option<Interval>, decimals: usize) -> String {
    interval.map_or_else(|| "-".to_owned(), |Interval { low, high }| format!("{low:.decimals$} to {high:.decimals$}"))
}

/// Whether a study's doors and stairs carry design flows, which an approval must rest on.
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
