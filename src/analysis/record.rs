//! What has happened to each person and at each exit.

use serde::Serialize;

use super::bottlenecks::Jams;
use super::exits::{ExitRecord, PlaceRecord};
use super::tenability::TenabilityZones;
use super::{AreaRecord, Bottleneck, LineRecord, rounded};
use crate::scene::{Gauge, GaugeShape, Role};
use crate::sim::{
    Event, ExitId, FireFrame, FireId, FloorId, Frame, Happening, Harm, PersonFrame, PersonId, Simulation, Site,
};

/// Areas, jams and fires are sampled this often.
pub(super) const SAMPLE_EVERY_S: f64 = 1.0;

/// A run's events, sorted by whom they concern.
#[derive(Clone, Debug)]
pub struct Record {
    /// By person id; `None` for those who have not entered.
    pub people: Vec<Option<PersonRecord>>,
    /// By exit id.
    pub(crate) exits: Vec<ExitRecord>,
    /// By place id.
    pub(crate) places: Vec<PlaceRecord>,
    /// In the scene's order.
    pub(crate) lines: Vec<LineRecord>,
    /// In the scene's order.
    pub(crate) areas: Vec<AreaRecord>,
    /// A sample a second for each fire that has started.
    pub(crate) fires: Vec<FireSample>,
    /// From when the run has fire or smoke.
    pub(super) zones: Option<TenabilityZones>,
    jams: Jams,
    last_sample: Frame,
    /// Kept only if there are lines.
    last_step: Frame,
}

/// One person's part in a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PersonRecord {
    /// When they entered.
    pub entered_s: f64,
    /// When their pre-movement time is over.
    pub sets_off_s: f64,
    /// See [`crate::sim::Site::profile_name`].
    pub profile: u16,
    /// The body's radius.
    pub radius_m: f32,
    /// How fast they wish to walk.
    pub desired_speed_m_s: f32,
    /// How often they gave up a usable exit for a better one.
    pub changes_of_mind: u32,
    /// `None` while they are still on their feet inside.
    pub fate: Option<Fate>,
}

/// How a person's part ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named by their types and units")]
pub enum Fate {
    /// They got out, with that fractional effective dose (FED).
    #[non_exhaustive]
    Left { exit: ExitId, time_s: f64, dose: f32 },
    /// They went down.
    #[non_exhaustive]
    Injured { time_s: f64, harm: Harm },
}

/// One fire at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct FireSample {
    pub fire: FireId,
    pub time_s: f64,
    /// Over the last half second.
    pub heat_output_kw: f32,
    /// So far.
    pub heat_released_mj: f64,
}

impl FireSample {
    pub(super) fn of(fire: &FireFrame, time_s: f64) -> Self {
        let heat_released_mj = rounded(fire.heat_released_mj);
        Self { fire: fire.id, time_s, heat_output_kw: fire.heat_output_kw, heat_released_mj }
    }
}

impl Record {
    /// The record of a simulation that has not been stepped yet. Call [`Self::observe`] after each step.
    pub fn start(simulation: &Simulation) -> Self {
        let site = simulation.site();
        let mut record = Self {
            people: vec![None; site.ids() as usize],
            exits: vec![ExitRecord::default(); site.exits().len()],
            places: vec![PlaceRecord::default(); site.places().len()],
            lines: Vec::new(),
            areas: Vec::new(),
            fires: Vec::new(),
            zones: None,
            jams: Jams::default(),
            last_sample: simulation.frame(),
            last_step: Frame::default(),
        };
        for Gauge { name, floor, shape } in site.gauges().iter().cloned() {
            let floor = FloorId(floor as u16);
            match shape {
                GaugeShape::Line(line) => record.lines.push(LineRecord::new(name, floor, line)),
                GaugeShape::Area { area, after_s } => record.areas.push(AreaRecord::new(name, floor, area, after_s)),
            }
        }
        record.observe(simulation);
        record
    }

    /// Runs a simulation that has not been stepped yet to its end.
    pub fn of_whole_run(simulation: &mut Simulation) -> Self {
        let mut record = Self::start(simulation);
        while simulation.ending().is_none() {
            simulation.step();
            record.observe(simulation);
        }
        record
    }

    /// Takes note of the step that the simulation has just taken.
    pub fn observe(&mut self, simulation: &Simulation) {
        self.add(simulation.events(), simulation.site());
        if let Some(air) = simulation.air() {
            let zones =
                self.zones.get_or_insert_with(|| TenabilityZones::new(simulation.site(), air, &self.last_sample));
            zones.note_closures(simulation.events());
        }
        if !self.lines.is_empty() {
            let now = simulation.frame();
            self.lines
                .iter_mut()
                .for_each(|line| line.observe(&self.last_step, &now, simulation.events(), simulation.site()));
            self.last_step = now;
        }
        if is_sample_due(simulation, self.last_sample.time_s) {
            let now = simulation.frame();
            self.areas.iter_mut().for_each(|area| area.observe(&self.last_sample, &now, simulation.site()));
            self.jams.observe(&self.last_sample, &now);
            self.observe_fire(simulation, &now);
            self.last_sample = now;
        }
    }

    fn observe_fire(&mut self, simulation: &Simulation, now: &Frame) {
        let Some((zones, air)) = self.zones.as_mut().zip(simulation.air()) else { return };
        zones.observe(air, now);
        self.fires.extend(simulation.fires().iter().map(|fire| FireSample::of(fire, now.time_s)));
    }

    /// Where people have queued, worst first.
    pub(crate) fn bottlenecks(&self) -> Vec<Bottleneck> {
        self.jams.bottlenecks()
    }

    fn add(&mut self, events: &[Event], site: &Site) {
        for &Event { time_s, what } in events {
            match what {
                Happening::Entered { person, profile, radius_m, desired_speed_m_s, sets_off_s } => {
                    self.people[person.index()] = Some(PersonRecord {
                        entered_s: time_s,
                        sets_off_s,
                        profile,
                        radius_m,
                        desired_speed_m_s,
                        changes_of_mind: 0,
                        fate: None,
                    });
                }
                Happening::Alerted { person, sets_off_s } => {
                    self.people[person.index()].iter_mut().for_each(|person| person.sets_off_s = sets_off_s);
                }
                Happening::ChangedMind { person, .. } => {
                    self.people[person.index()].iter_mut().for_each(|person| person.changes_of_mind += 1);
                }
                Happening::Arrived { person, place } => {
                    if site.role(person) != Role::Responder {
                        self.places[place.index()].arrivals_s.entry(person).or_insert(time_s);
                    }
                }
                Happening::Left { person, exit, dose, .. } => {
                    self.set_fate(person, Fate::Left { exit, time_s, dose });
                    self.exits[exit.index()].departures_s.push(time_s);
                }
                Happening::Injured { person, harm } => self.set_fate(person, Fate::Injured { time_s, harm }),
                Happening::DoorMoved { .. }
                | Happening::LiftService { .. }
                | Happening::FireStarted { .. }
                | Happening::Flashover { .. }
                | Happening::SprinklerOpened { .. }
                | Happening::AlarmRaised
                | Happening::DrillEnded { .. }
                | Happening::FireOut { .. }
                | Happening::AreaBlocked { .. } => {}
                Happening::ExitOpened { exit } => self.exits[exit.index()].set_closure(None, time_s),
                Happening::ExitClosed { exit, why } => self.exits[exit.index()].set_closure(Some(why), time_s),
            }
        }
    }

    fn set_fate(&mut self, person: PersonId, fate: Fate) {
        self.people[person.index()].iter_mut().for_each(|person| person.fate = Some(fate));
    }

    /// When each person left, by whichever exit, earliest first.
    pub fn departures_s(&self) -> Vec<f64> {
        let mut times_s: Vec<f64> = self.exits.iter().flat_map(|exit| exit.departures_s.iter().copied()).collect();
        times_s.sort_by(f64::total_cmp);
        times_s
    }

    /// When each of those who wait at a refuge in the frame arrived there, in the order of their ids.
    pub(crate) fn refuge_arrivals_s(&self, now: &Frame) -> Vec<f64> {
        let arrival_s = |person: &PersonFrame| self.places[person.refuge?.index()].arrivals_s.get(&person.id).copied();
        now.people.iter().filter_map(arrival_s).collect()
    }

    /// Who has left and when, in the order of their ids.
    pub(crate) fn departures(&self) -> impl Iterator<Item = (PersonId, f64)> {
        self.fates()
            .filter_map(|(id, fate)| if let Fate::Left { time_s, .. } = fate { Some((id, time_s)) } else { None })
    }

    /// Those who have left or gone down, in the order of their ids.
    pub(crate) fn fates(&self) -> impl Iterator<Item = (PersonId, Fate)> {
        (0..).zip(&self.people).filter_map(|(id, person)| Some((PersonId(id), person.as_ref()?.fate?)))
    }

    /// The FED with which a person left, or the one that they have in the frame.
    pub(crate) fn fed(&self, person: PersonId, now: &Frame) -> Option<f32> {
        match self.people[person.index()]?.fate {
            Some(Fate::Left { dose, .. }) => Some(dose),
            _ => now.person(person).map(|person| person.dose),
        }
    }

    /// The FED of each in the head count who has entered.
    pub(crate) fn doses(&self, site: &Site, now: &Frame) -> impl Iterator<Item = f32> {
        (0..site.ids()).map(PersonId).filter(|&it| site.role(it) != Role::Responder).filter_map(|it| self.fed(it, now))
    }

    /// How many have left.
    pub(crate) fn evacuated(&self) -> usize {
        self.exits.iter().map(|exit| exit.departures_s.len()).sum()
    }
}

impl PersonRecord {
    /// What brought them down, if anything did.
    pub(crate) fn harm(&self) -> Option<Harm> {
        if let Some(Fate::Injured { harm, .. }) = self.fate { Some(harm) } else { None }
    }
}

/// Those who wait at a refuge.
pub(crate) fn at_refuge(simulation: &Simulation) -> u32 {
    simulation.frame().people.iter().filter(|person| person.refuge.is_some()).count() as u32
}

/// When the last person got out or to a refuge. `None` if someone has not, or was overcome there.
pub(crate) fn finished_s(simulation: &Simulation) -> Option<f64> {
    let safe = simulation.headcount().evacuated + at_refuge(simulation);
    (safe == simulation.site().people()).then(|| simulation.people_time_s())
}

/// Whether it is time for the next of the samples that are taken every second.
pub(crate) fn is_sample_due(simulation: &Simulation, last_s: f64) -> bool {
    simulation.time_s() >= last_s + SAMPLE_EVERY_S - 1e-9
}
