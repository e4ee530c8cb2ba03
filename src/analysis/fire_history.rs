//! A run's fire and smoke, followed to the end of the run or beyond it.

use super::record::{FireSample, Record, SAMPLE_EVERY_S};
use super::tenability::TenabilityZones;
use crate::sim::{FireAlone, FireFrame, Simulation};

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
        if let Some(fire) = simulation.ending().and_then(|_| FireAlone::after(simulation)) {
            history.follow(fire);
        }
        Some(history)
    }

    fn follow(&mut self, mut fire: FireAlone) {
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
