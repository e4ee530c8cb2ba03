//! The result of a run's fires, and what harm came to people.

use serde::Serialize;

use super::statistics::rounded;
use super::tenability::UNTENABLE_FED;
use super::{FireHistory, Record, Whereabouts};
use crate::scene::Role;
use crate::sim::{FireFrame, Frame, Harm, PersonId, Site};

/// The result for one fire.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FireSummary {
    /// Where it started.
    #[serde(flatten)]
    pub place: Whereabouts,
    /// When.
    pub start_s: f64,
    /// Its highest heat output.
    pub peak_output_kw: f64,
    /// All that it gave off.
    pub heat_released_mj: f64,
}

/// The fires of a run, and the doses that people took.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FireOutcome {
    /// Until when fire and smoke were followed. A zone without an ASET is known to hold this long.
    pub followed_s: f64,
    /// Those that have started by then.
    pub fires: Vec<FireSummary>,
    /// The highest fractional effective dose (FED) of anyone in the head count. At 1 a person is overcome.
    pub highest_dose: f64,
    /// How many took 0.3 or more.
    pub overdosed: usize,
}

impl FireOutcome {
    pub(super) fn of(history: &FireHistory, record: &Record, now: &Frame, site: &Site) -> Self {
        let doses = || counted(site).filter_map(|person| record.fed(person, now));
        let summary = |fire: &FireFrame| FireSummary {
            place: Whereabouts::of(fire.floor, fire.position, site),
            start_s: fire.started_s,
            peak_output_kw: rounded(fire.peak_output_kw.into()),
            heat_released_mj: rounded(fire.heat_released_mj),
        };
        Self {
            followed_s: history.zones.observed_s(),
            fires: history.fires.iter().map(summary).collect(),
            highest_dose: rounded(doses().fold(0.0, f32::max).into()),
            overdosed: doses().filter(|&dose| dose >= UNTENABLE_FED).count(),
        }
    }
}

/// Casualties by their [`Harm`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "named after the causes")]
pub struct Harms {
    pub crush: usize,
    pub smoke: usize,
    pub heat: usize,
    pub hazard: usize,
}

impl Harms {
    /// Those who were overcome by smoke or heat.
    pub(crate) fn overcome(self) -> usize {
        self.smoke + self.heat
    }

    pub(super) fn in_run(record: &Record, site: &Site) -> Self {
        let by = |cause| {
            counted(site).filter(|id| record.people[id.index()].and_then(|person| person.harm()) == Some(cause)).count()
        };
        Self { crush: by(Harm::Crush), smoke: by(Harm::Smoke), heat: by(Harm::Heat), hazard: by(Harm::Hazard) }
    }
}

/// Those in the head count.
fn counted(site: &Site) -> impl Iterator<Item = PersonId> {
    (0..site.ids()).map(PersonId).filter(|&person| site.role(person) != Role::Responder)
}
