//! How long it takes in one run until everyone is at their assembly station, and where more than four people stand on
//! a square metre meanwhile.

use std::collections::{BTreeMap, HashMap};

use bevy::math::{IVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::analysis::{Whereabouts, is_sample_due, rounded};
use crate::geometry::Region;
use crate::scene::{PlaceKind, Role};
use crate::sim::{Frame, Happening, LayerId, PersonId, PlaceId, Simulation, Site};

const CONGESTED_PER_M2: f64 = 4.0;
/// Less floor than this is taken as this much, or a few people in a corner would pass for a crowd.
const LEAST_AREA_M2: f64 = 1.5;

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
        let (tasks, alarm_s) = ((0..site.ids()).map(PersonId).map(task).collect(), site.alarm_s());
        let densities = Densities::default();
        Self { tasks, missing: site.people(), last_arrival_s: alarm_s, densities, sampled_s: alarm_s }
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
        if self.missing > 0 && is_sample_due(simulation, self.sampled_s) {
            let elapsed_s = now_s - std::mem::replace(&mut self.sampled_s, now_s);
            self.densities.observe(simulation.site(), &simulation.frame(), elapsed_s);
        }
    }

    pub fn result(&self, site: &Site) -> Assembly {
        Assembly {
            time_s: (self.missing == 0).then(|| rounded(self.last_arrival_s - site.alarm_s())),
            congestion: self.densities.longest(site),
        }
    }
}

/// The region that was congested for longest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Congestion {
    pub place: String,
    /// All its spells together.
    pub duration_s: f64,
}

/// Two metres square. There is one around each whole metre, so a crowd is found wherever it stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CongestionSquare {
    layer: u16,
    middle: [i32; 2],
}

#[derive(Default)]
pub(super) struct Densities {
    congested_s: BTreeMap<CongestionSquare, f64>,
    /// Without walls and furniture.
    areas_m2: HashMap<CongestionSquare, f64>,
}

impl Densities {
    /// The frame stands for so many seconds.
    pub fn observe(&mut self, site: &Site, frame: &Frame, elapsed_s: f64) {
        let mut counts: HashMap<CongestionSquare, f64> = HashMap::new();
        for person in frame.people.iter().filter(|person| !person.activity.is_in_a_shaft()) {
            let (LayerId(layer), corner) = (person.footing.into(), person.position.floor().as_ivec2());
            for step in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
                *counts.entry(CongestionSquare { layer, middle: (corner + step).to_array() }).or_default() += 1.0;
            }
        }
        for (square, count) in counts.into_iter().filter(|&(_, count)| count > CONGESTED_PER_M2 * LEAST_AREA_M2) {
            if count > CONGESTED_PER_M2 * *self.areas_m2.entry(square).or_insert_with(|| square.area_m2(site)) {
                *self.congested_s.entry(square).or_default() += elapsed_s;
            }
        }
    }

    pub fn longest(&self, site: &Site) -> Option<Congestion> {
        let (square, &duration_s) = self.congested_s.iter().max_by(|a, b| a.1.total_cmp(b.1))?;
        let place = Whereabouts::of(site.layer(LayerId(square.layer)).floor, square.at(), site).to_string();
        Some(Congestion { place, duration_s: rounded(duration_s) })
    }
}

impl CongestionSquare {
    fn at(self) -> Vec2 {
        IVec2::from(self.middle).as_vec2()
    }

    fn area_m2(self, site: &Site) -> f64 {
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|step| self.at() + Vec2::from(step));
        site.layer(LayerId(self.layer)).region.within(&Region::polygon(&corners)).area_m2()
    }
}
