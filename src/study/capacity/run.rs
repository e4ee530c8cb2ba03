//! One run with one head count, as the journal keeps it. A new field needs a default.

use serde::{Deserialize, Serialize};

use crate::analysis::Record;
use crate::sim::{Closure, Ending, ExitId, ExitStatus, FloorId, PersonId, Simulation, Site};
use crate::study::{Runner, StudyError};

const QUEUES_KEPT: usize = 5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Run {
    pub people: u32,
    pub seed: u64,
    /// `None` unless everyone got out, in time or not.
    pub everyone_out_s: Option<f64>,
    /// `None` if everyone was out in time.
    pub miss: Option<Miss>,
    /// The worst first.
    pub queues: Vec<Queue>,
    /// The exit by which the last one left.
    pub last_exit: Option<ExitId>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Miss {
    pub limit: Limit,
    /// How many it might have worked for, going by this run.
    pub might_suit: u32,
    /// For [`Limit::Space`]: the first person of the crowd that did not fit.
    pub crowd: Option<PersonId>,
}

/// What keeps the head count from being higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Limit {
    /// People are still on their way when the time is up.
    Time,
    /// A start area has no room for its share.
    Space,
    /// The exits' seats run out.
    Seats,
    /// Someone can reach no exit.
    NoWayOut,
    /// Someone is injured.
    Casualties,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Queue {
    pub floor: FloorId,
    /// In plan coordinates.
    pub at: [f32; 2],
    pub duration_s: f64,
    pub to_s: f64,
    pub person_seconds: f64,
}

impl Run {
    pub fn make(site: &Site, seed: u64, within_s: f64, runner: &Runner) -> Result<Self, StudyError> {
        let people = site.people();
        let simulation = Simulation::on_site(site, seed);
        let mut record = Record::start(&simulation);
        if let Some(miss) = lack_of_room(site, &record) {
            runner.skip(1);
            return Ok(Self {
                people,
                seed,
                everyone_out_s: None,
                miss: Some(miss),
                queues: Vec::new(),
                last_exit: None,
            });
        }
        let simulation = runner.simulate(simulation, |simulation| {
            if simulation.tick() > 0 {
                record.observe(simulation);
            }
        })?;
        let out_in_time = record.departures_s().partition_point(|&left_s| left_s <= within_s) as u32;
        let queues = record.bottlenecks().into_iter().take(QUEUES_KEPT).map(|jam| Queue {
            floor: jam.floor,
            at: jam.at.to_array(),
            duration_s: jam.duration_s,
            to_s: jam.to_s,
            person_seconds: jam.person_seconds,
        });
        let last_departures = (site.exits().iter().zip(&record.exits))
            .filter_map(|(exit, record)| Some((exit.id, *record.departures_s.last()?)));
        Ok(Self {
            people,
            seed,
            everyone_out_s: (simulation.ending() == Some(Ending::EveryoneOut)).then(|| simulation.time_s()),
            miss: (out_in_time < people).then(|| Miss {
                limit: limit(&simulation, out_in_time),
                might_suit: out_in_time,
                crowd: None,
            }),
            queues: queues.collect(),
            last_exit: last_departures.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(exit, _)| exit),
        })
    }
}

/// A plain run lets those who find no room enter later. A room cannot be said to hold people who are not in it.
fn lack_of_room(site: &Site, start: &Record) -> Option<Miss> {
    let due_at_once = site
        .crowds()
        .iter()
        .filter(|crowd| crowd.description.enter_at <= 0.0 && crowd.description.enter_rate.is_none());
    let misses = due_at_once.filter_map(|crowd| {
        let members = &start.people[crowd.first_person.index()..][..crowd.count as usize];
        let placed_share = members.iter().flatten().count() as f64 / f64::from(crowd.count);
        let might_suit = (placed_share * f64::from(site.people())) as u32;
        (placed_share < 1.0).then_some(Miss { limit: Limit::Space, might_suit, crowd: Some(crowd.first_person) })
    });
    misses.min_by_key(|miss| miss.might_suit)
}

fn limit(simulation: &Simulation, out_in_time: u32) -> Limit {
    let count = simulation.headcount();
    let is_any_full = simulation.frame().exits.iter().any(|exit| exit.status == ExitStatus::Closed(Closure::Full));
    let is_stuck = count.stranded > 0 || simulation.ending() == Some(Ending::NoWayOut);
    match (count.casualties, is_stuck && out_in_time == count.evacuated) {
        (1.., _) => Limit::Casualties,
        (0, true) if is_any_full => Limit::Seats,
        (0, true) => Limit::NoWayOut,
        (0, false) => Limit::Time,
    }
}
