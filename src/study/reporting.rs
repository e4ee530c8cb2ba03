//! What the reports of all studies have in common.

use bevy::math::Vec2;

use crate::analysis::Interval;
use crate::export::{PlanPicture, Report};
use crate::sim::{FloorId, Frame, Simulation, Site};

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
