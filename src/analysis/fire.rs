//! A run's fires, followed to its end or beyond it, and what harm came to people.

use serde::Serialize;

use super::record::{FireSample, SAMPLE_EVERY_S};
use super::statistics::rounded;
use super::tenability::{TenabilityZones, UNTENABLE_FED};
use super::{Record, Whereabouts};
use crate::scene::Role;
use crate::sim::{FireFrame, FireOnlyRun, Frame, Harm, PersonId, Simulation, Site};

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
        let doses = || occupants(site).filter_map(|person| record.fed(person, now));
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
            occupants(site)
                .filter(|id| record.people[id.index()].and_then(|person| person.harm()) == Some(cause))
                .count()
        };
        Self { crush: by(Harm::Crush), smoke: by(Harm::Smoke), heat: by(Harm::Heat), hazard: by(Harm::Hazard) }
    }
}

/// Those in the head count.
fn occupants(site: &Site) -> impl Iterator<Item = PersonId> {
    (0..site.ids()).map(PersonId).filter(|&person| site.role(person) != Role::Responder)
}

/// What the fire did for as long as it was followed.
pub(crate) struct FireHistory {
    /// One a second for each fire that has started.
    pub samples: Vec<FireSample>,
    /// At the end.
    pub(super) fires: Vec<FireFrame>,
    pub(super) zones: TenabilityZones,
}

impl FireHistory {
    /// Up to where the run stands. `None` without fire or smoke.
    pub fn so_far(simulation: &Simulation, record: &Record) -> Option<Self> {
        let (air, now) = (simulation.air()?, simulation.frame());
        let mut zones = record.zones.clone().unwrap_or_else(|| TenabilityZones::new(simulation.site(), air, &now));
        // The run may stand between two samples.
        zones.observe(air, &now);
        Some(Self { samples: record.fires.clone(), fires: simulation.fires(), zones })
    }

    /// If the run has ended, follows the fire alone until each zone has its ASET or the time is up.
    pub fn in_full(simulation: &Simulation, record: &Record) -> Option<Self> {
        let mut history = Self::so_far(simulation, record)?;
        if let Some(fire) = simulation.ending().and_then(|_| FireOnlyRun::after(simulation)) {
            history.follow(fire);
        }
        Some(history)
    }

    fn follow(&mut self, mut fire: FireOnlyRun) {
        let sample_number = |time_s: f64| (time_s / SAMPLE_EVERY_S + 1e-9).floor();
        while !fire.is_over() && !self.zones.are_all_decided() {
            fire.step();
            self.zones.note_closures(fire.events());
            let time_s = fire.time_s();
            if sample_number(time_s) > sample_number(self.zones.observed_s()) || fire.is_over() {
                self.zones.observe_air(fire.air(), time_s);
                self.samples.extend(fire.fires().iter().map(|fire| FireSample::of(fire, time_s)));
            }
        }
        self.zones.observe_air(fire.air(), fire.time_s());
        self.fires = fire.fires();
    }
}
