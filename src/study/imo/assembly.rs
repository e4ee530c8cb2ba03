//! How long it takes in one run until everyone is at their assembly station.

use serde::{Deserialize, Serialize};

use super::congestion::{Congestion, Densities};
use crate::analysis::rounded;
use crate::scene::{PlaceKind, Role};
use crate::sim::{Happening, PersonId, PlaceId, Simulation, Site};

const SAMPLE_EVERY_S: f64 = 1.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Assembly {
    /// From the alarm. `None` if someone never got there.
    pub time_s: Option<f64>,
    /// Within that time.
    pub congestion: Option<Congestion>,
}

/// What someone has yet to do.
#[derive(Clone, Copy, PartialEq)]
enum AssemblyTask {
    /// The last station of their itinerary, which may lead there more than once.
    Reach {
        station: PlaceId,
        times: usize,
    },
    /// They have no station, so their exit stands for one.
    Leave,
    Nothing,
}

/// Follows a run.
pub(crate) struct AssemblyObserver {
    /// By person.
    tasks: Vec<AssemblyTask>,
    missing: u32,
    last_arrival_s: f64,
    densities: Densities,
    sampled_s: f64,
}

impl AssemblyObserver {
    pub fn new(site: &Site) -> Self {
        let task = |person: PersonId| {
            let stops = &site.crowd_of(person).stops;
            let places = stops.iter().map(|gate| PlaceId((gate.index() - site.exits().len()) as u16));
            match places.clone().rfind(|place| site.places()[place.index()].kind == PlaceKind::Station) {
                _ if site.role(person) == Role::Responder => AssemblyTask::Nothing,
                Some(station) => {
                    AssemblyTask::Reach { station, times: places.filter(|&place| place == station).count() }
                }
                None => AssemblyTask::Leave,
            }
        };
        let (tasks, alarm_s) = ((0..site.ids()).map(PersonId).map(task).collect(), site.scene().alarm);
        Self {
            tasks,
            missing: site.people(),
            last_arrival_s: alarm_s,
            densities: Densities::default(),
            sampled_s: alarm_s,
        }
    }

    pub fn observe(&mut self, simulation: &Simulation) {
        let now_s = simulation.time_s();
        for event in simulation.events() {
            let (Happening::Arrived { person, .. } | Happening::Left { person, .. }) = event.what else { continue };
            let task = &mut self.tasks[person.index()];
            match (*task, event.what) {
                (AssemblyTask::Nothing, _) => continue,
                (AssemblyTask::Reach { station, times }, Happening::Arrived { place, .. })
                    if place == station && times > 1 =>
                {
                    *task = AssemblyTask::Reach { station, times: times - 1 };
                }
                (AssemblyTask::Reach { station, .. }, Happening::Arrived { place, .. }) if place == station => {
                    *task = AssemblyTask::Nothing;
                }
                (_, Happening::Left { .. }) => *task = AssemblyTask::Nothing,
                _ => {}
            }
            if *task == AssemblyTask::Nothing {
                (self.missing, self.last_arrival_s) = (self.missing - 1, self.last_arrival_s.max(now_s));
            }
        }
        if self.missing > 0 && now_s >= self.sampled_s + SAMPLE_EVERY_S - 1e-9 {
            let elapsed_s = now_s - std::mem::replace(&mut self.sampled_s, now_s);
            self.densities.observe(simulation.site(), &simulation.frame(), elapsed_s);
        }
    }

    pub fn result(&self, site: &Site) -> Assembly {
        Assembly {
            time_s: (self.missing == 0).then(|| rounded(self.last_arrival_s - site.scene().alarm)),
            congestion: self.densities.longest(site),
        }
    }
}
