//! One run with one head count, as the journal keeps it. A new field needs a default.

use serde::{Deserialize, Serialize};

use crate::analysis::{Record, Summary, Tenability, at_refuge, finished_s, is_sample_due};
use crate::sim::{Activity, Closure, Ending, ExitId, ExitStatus, FloorId, Frame, PersonId, Simulation, Site};
use crate::study::journal::Revision;
use crate::study::{Runner, StudyError};

/// A run goes on to this multiple of the limit, so that the report can show how late a near miss was.
pub(super) const OVERRUN: f64 = 1.25;
const QUEUES_KEPT: usize = 5;
/// Someone who makes less than this share of the speed that they intend is held up.
const HELD_UP_SHARE: f32 = 0.5;
/// A hold-up matters if it lasts this long, and for this share of the person's way.
const SHORTEST_S: f64 = 2.0;
const LEAST_SHARE: f64 = 0.15;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct CapacityRun {
    pub people: u32,
    pub seed: u64,
    /// `None` unless everyone got out or to a refuge, in time or not.
    pub everyone_out_s: Option<f64>,
    /// `None` if everyone was out in time.
    pub miss: Option<Miss>,
    /// The worst first.
    pub queues: Vec<Queue>,
    /// The exit by which the last one left.
    pub last_exit: Option<ExitId>,
    /// Where that person was held up for long.
    #[serde(default)]
    pub last_holdup: Option<Queue>,
    #[serde(default)]
    pub at_refuge: u32,
    /// The first that became untenable with people in it.
    #[serde(default)]
    pub breach: Option<UntenableZone>,
    #[serde(default)]
    pub revision: Revision,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Miss {
    pub limit: LimitingFactor,
    /// How many it might have worked for, going by this run.
    pub might_suit: u32,
    /// For [`LimitingFactor::Space`]: the first person of the crowd that did not fit.
    pub crowd: Option<PersonId>,
}

/// What keeps the head count from being higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LimitingFactor {
    /// People are still on their way when the time is up.
    Time,
    /// A start area has no room for its share.
    Space,
    /// The exits' seats run out.
    Seats,
    /// Someone can reach no exit.
    NoWayOut,
    /// Someone is injured by a crush or a hazard.
    Casualties,
    /// Someone is still in a zone after its ASET, or takes an FED of 0.3.
    Tenability,
}

impl CapacityRun {
    pub fn make(site: &Site, seed: u64, within_s: f64, runner: &Runner) -> Result<Self, StudyError> {
        let people = site.people();
        let simulation = Simulation::on_site(site, seed);
        let mut record = Record::start(&simulation);
        if let Some(miss) = lack_of_room(site, &record) {
            runner.skip(1);
            return Ok(Self { people, seed, miss: Some(miss), revision: Revision::CURRENT, ..Self::default() });
        }
        let mut holdups = Holdups::new(&simulation);
        // Those who wait at a refuge are followed for as long as the fire is.
        let goes_on =
            |simulation: &Simulation| simulation.time_s() < OVERRUN * within_s || simulation.halted_s().is_some();
        let simulation = runner.simulate_while(simulation, goes_on, |simulation| {
            if simulation.tick() > 0 {
                record.observe(simulation);
                holdups.observe(simulation);
            }
        })?;
        // What the fire does after everyone has left cannot make a margin negative.
        let summary = match at_refuge(&simulation) {
            0 => Summary::so_far(&simulation, &record),
            _ => Summary::of(&simulation, &record),
        };
        let breach = UntenableZone::first_in(&summary);
        let safe_s = [record.departures_s(), record.refuge_arrivals_s(&simulation.frame())].concat();
        let safe_by = |time_s: f64| safe_s.iter().filter(|&&safe_s| safe_s <= time_s).count() as u32;
        let deadline_s = breach.as_ref().map_or(within_s, |breach| breach.untenable_s.min(within_s));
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
            everyone_out_s: finished_s(&simulation),
            miss: limit(&simulation, &summary, safe_by(within_s), breach.as_ref(), within_s).map(|limit| Miss {
                limit,
                might_suit: safe_by(deadline_s),
                crowd: None,
            }),
            queues: queues.collect(),
            last_exit: last_departures.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(exit, _)| exit),
            last_holdup: holdups.of_the_last_to_leave(&record),
            at_refuge: summary.at_refuge,
            breach,
            revision: Revision::CURRENT,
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
        (placed_share < 1.0).then_some(Miss {
            limit: LimitingFactor::Space,
            might_suit,
            crowd: Some(crowd.first_person),
        })
    });
    misses.min_by_key(|miss| miss.might_suit)
}

/// What went wrong first, if anything did. `in_time` got out or to a refuge within the limit.
fn limit(
    simulation: &Simulation,
    summary: &Summary,
    in_time: u32,
    breach: Option<&UntenableZone>,
    within_s: f64,
) -> Option<LimitingFactor> {
    let (count, overcome) = (summary.headcount, summary.casualties_by.overcome() as u32);
    let is_any_full = simulation.frame().exits.iter().any(|exit| exit.status == ExitStatus::Closed(Closure::Full));
    let is_late = in_time < count.evacuated + summary.at_refuge;
    let is_stuck =
        !is_late && (count.stranded > summary.at_refuge || summary.ended == Some(Ending::NoWayOut) && count.inside > 0);
    // Air that turns bad after the limit matters only to those who were not late anyway.
    let is_exposed = breach.is_some() || summary.fire.as_ref().is_some_and(|fire| fire.overdosed > 0);
    let is_exposed_early = breach.is_some_and(|breach| breach.untenable_s <= within_s);
    let is_slow = is_late || count.inside > 0;
    let limits = [
        (count.casualties > overcome, LimitingFactor::Casualties),
        (is_stuck && is_any_full, LimitingFactor::Seats),
        (is_exposed_early || is_exposed && !is_slow, LimitingFactor::Tenability),
        (is_stuck, LimitingFactor::NoWayOut),
        (in_time < count.people, LimitingFactor::Time),
    ];
    limits.into_iter().find_map(|(holds, limit)| holds.then_some(limit))
}

/// A zone that became untenable with people in it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct UntenableZone {
    pub name: String,
    pub floor: String,
    /// Its ASET.
    pub untenable_s: f64,
}

impl UntenableZone {
    fn first_in(summary: &Summary) -> Option<Self> {
        let breach = |zone: &Tenability| {
            let untenable_s = zone.untenable_s.filter(|_| zone.margin_s.is_some_and(|margin_s| margin_s < 0.0))?;
            Some(Self { name: zone.name.clone(), floor: zone.floor.clone(), untenable_s })
        };
        summary.tenability.iter().filter_map(breach).min_by(|a, b| a.untenable_s.total_cmp(&b.untenable_s))
    }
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

/// Where the last person to leave was held up. Under design flows, the end of a queue is too loose to count as a jam.
pub(super) struct Holdups {
    last_sample: Frame,
    /// By person.
    people: Vec<PersonHoldups>,
}

#[derive(Clone, Copy, Default)]
struct PersonHoldups {
    current_s: f64,
    /// At the place where it ended.
    longest: Option<Queue>,
}

impl Holdups {
    pub fn new(start: &Simulation) -> Self {
        Self { last_sample: start.frame(), people: vec![PersonHoldups::default(); start.site().ids() as usize] }
    }

    pub fn observe(&mut self, simulation: &Simulation) {
        let elapsed_s = simulation.time_s() - self.last_sample.time_s;
        if !is_sample_due(simulation, self.last_sample.time_s) {
            return;
        }
        let now = simulation.frame();
        for person in &now.people {
            let is_held_up = self.last_sample.person(person.id).is_some_and(|earlier| {
                let intended_m = person.intended_speed_m_s.min(earlier.intended_speed_m_s) * elapsed_s as f32;
                person.activity == Activity::Leaving
                    && earlier.position.distance(person.position) < HELD_UP_SHARE * intended_m
            });
            let PersonHoldups { current_s, longest } = &mut self.people[person.id.index()];
            *current_s = if is_held_up { *current_s + elapsed_s } else { 0.0 };
            if *current_s > longest.map_or(0.0, |spell| spell.duration_s) {
                let (floor, at, to_s) = (person.floor, person.position.to_array(), now.time_s);
                *longest = Some(Queue { floor, at, duration_s: *current_s, to_s, person_seconds: *current_s });
            }
        }
        self.last_sample = now;
    }

    pub fn of_the_last_to_leave(&self, record: &Record) -> Option<Queue> {
        let (person, left_s) = record.departures().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let way_s = left_s - record.people[person.index()]?.sets_off_s;
        self.people[person.index()]
            .longest
            .filter(|spell| spell.duration_s + 1e-9 >= SHORTEST_S.max(LEAST_SHARE * way_s))
    }
}
