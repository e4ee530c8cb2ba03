//! The run that is shown, and the time that is shown of it.

use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::interpolation::ROUNDING_S;
use super::run_state::{RunState, Script};
use super::slow_step::SlowStep;
use super::snapshots::Snapshots;
use crate::analysis::Record;
use crate::export::{LiveChart, RunHistory, Topic};
use crate::sim::{
    Closure, Command, DoorId, ExitId, ExitStatus, Fingerprint, FloorId, Frame, Opened, PersonFrame, PersonId, Simd,
    Simulation, Site,
};
use crate::view::person::PersonHistories;

/// After a hitch, such as the first picture's, things carry on rather than leap ahead.
pub(crate) const LONGEST_PICTURE: Duration = Duration::from_millis(250);

/// How long the simulation may take to reach a time.
#[derive(Clone, Copy)]
pub(in crate::view) enum StepLimit {
    Unlimited,
    /// Then an earlier time is shown: playback slows down, and the window stays responsive.
    Until(Instant),
}

#[derive(Resource)]
pub(crate) struct Playback {
    pub is_playing: bool,
    /// Simulated seconds per second.
    pub speed: f64,
    pub(super) run: RunState,
    pub(super) snapshots: Snapshots,
    pub(super) opened_with: Script,
    pub(super) other_tries: Vec<Script>,
    /// Where a seek is going, until it is there.
    pub(super) sought_s: Option<f64>,
    pub(super) jumps: u32,
    pub(super) shown_s: f64,
    /// How long the end of the run has been shown.
    pub(super) overtime_s: f64,
    /// At the time shown, in the order of their ids.
    pub(super) people: Vec<PersonFrame>,
    /// The latest word of the visitor. It is sent with the next step, so it neither piles up nor prolongs a run.
    pub(super) visitor: Option<Command>,
    pub(super) has_visitor: bool,
    pub(super) slow_step: Option<SlowStep>,
}

impl Playback {
    pub fn new(site: &Site, simd: Simd, is_playing: bool) -> Self {
        Self { is_playing, ..Self::of(Simulation::on_site(site, site.scene().seed).with_simd(simd), None) }
    }

    /// Paused, and watching whether it turns out as its replay says.
    pub fn opening(opened: &Opened, simd: Simd) -> Self {
        Self::of(opened.start(simd), opened.original().map(|replay| replay.fingerprint))
    }

    /// Paused. The simulation has not been stepped yet; if it comes from a replay, that says what to expect.
    pub fn of(simulation: Simulation, expected: Option<Fingerprint>) -> Self {
        let mut playback = Self::showing(RunState::start(simulation, expected));
        playback.advance_to(0.0, StepLimit::Unlimited);
        playback
    }

    /// A copy that goes on by itself from the time shown, and keeps no history.
    pub(in crate::view) fn fork(&self) -> Self {
        let (shown_s, overtime_s, people) = (self.shown_s, self.overtime_s, self.people.clone());
        Self { shown_s, overtime_s, people, ..Self::showing(self.run.clone()) }
    }

    fn showing(run: RunState) -> Self {
        Self {
            is_playing: false,
            speed: 1.0,
            snapshots: Snapshots::starting_with(&run),
            opened_with: run.script(),
            run,
            other_tries: Vec::new(),
            sought_s: None,
            jumps: 0,
            shown_s: 0.0,
            overtime_s: 0.0,
            people: Vec::new(),
            visitor: None,
            has_visitor: false,
            slow_step: None,
        }
    }

    /// It may be a few steps ahead of the time shown.
    pub fn simulation(&self) -> &Simulation {
        &self.run.simulation
    }

    pub fn site(&self) -> &Site {
        self.run.simulation.site()
    }

    pub fn record(&self) -> &Record {
        &self.run.record
    }

    /// Of the run so far.
    pub fn chart(&self, topic: Topic) -> LiveChart {
        LiveChart::of(topic, self.history())
    }

    pub fn history(&self) -> RunHistory<'_> {
        RunHistory { site: self.site(), record: self.record(), trends: &self.run.trends, now_s: self.frame().time_s }
    }

    pub(in crate::view) fn histories(&self) -> &PersonHistories {
        &self.run.histories
    }

    /// The time of the run, which stops at its end.
    pub fn shown_s(&self) -> f64 {
        self.shown_s
    }

    /// The time for whatever moves by itself, such as waves and cameras. It goes on after the end of the run.
    pub fn picture_s(&self) -> f64 {
        self.shown_s + self.overtime_s
    }

    /// Whether the end of the run is shown.
    pub fn is_over(&self) -> bool {
        self.run.simulation.ending().is_some() && self.shown_s >= self.run.simulation.time_s() - ROUNDING_S
    }

    /// Whether the alarm has sounded by the time shown.
    pub fn is_alarm(&self) -> bool {
        self.shown_s > self.site().alarm_s()
    }

    /// The same on one floor.
    pub(crate) fn is_alarm_on(&self, floor: FloorId) -> bool {
        self.shown_s > self.site().alarm_on_s(floor)
    }

    /// The state after the step that the time shown lies in.
    pub fn frame(&self) -> &Frame {
        self.run.recent.after(self.shown_s)
    }

    /// Everyone at the time shown.
    pub fn people(&self) -> impl Iterator<Item = PersonFrame> {
        self.people.iter().copied()
    }

    /// One person at the time shown, if present.
    pub fn person(&self, id: PersonId) -> Option<PersonFrame> {
        self.people.binary_search_by_key(&id, |person| person.id).ok().map(|index| self.people[index])
    }

    /// Goes up whenever another run, or another part of it, takes the place of the one that was shown.
    pub(in crate::view) fn jumps(&self) -> u32 {
        self.jumps
    }

    /// Pauses, one step further on.
    pub fn step_once(&mut self) {
        self.is_playing = false;
        self.advance_to(self.frame().time_s + self.site().step_s(), StepLimit::Unlimited);
    }

    /// Closes the exit, or opens it if it is shut. A boat that is full or too high stays as it is.
    pub fn toggle(&mut self, exit: ExitId) {
        match self.run.recent.latest().exits[exit.index()].status {
            ExitStatus::Closed(Closure::Full | Closure::Heel) => {}
            ExitStatus::Open => self.send(Command::CloseExit(exit)),
            ExitStatus::NotYetOpen | ExitStatus::Closed(_) => self.send(Command::OpenExit(exit)),
        }
    }

    /// Shuts the door, or opens it if it is shut.
    pub fn toggle_door(&mut self, door: DoorId) {
        let is_shut = self.run.recent.latest().shut_doors.contains(&door);
        self.send(if is_shut { Command::OpenDoor(door) } else { Command::ShutDoor(door) });
    }

    /// A command acts in the next step, which is taken even in a pause, because a click should show at once.
    pub fn send(&mut self, command: Command) {
        self.branch_with(command);
        (self.sought_s, self.overtime_s) = (None, 0.0);
        let after_s = self.run.simulation.time_s() + self.site().step_s();
        match self.is_playing {
            true => {}
            false if SlowStep::is_next(&self.run) => self.sought_s = Some(after_s),
            false => self.advance_to(after_s, StepLimit::Unlimited),
        }
    }

    /// Takes the command that moves the visitor, or `None` while there is no visitor.
    pub(in crate::view) fn place_visitor(&mut self, command: Option<Command>) {
        let had_visitor = std::mem::replace(&mut self.has_visitor, command.is_some());
        self.visitor = command.or(had_visitor.then_some(Command::RemoveVisitor)).or(self.visitor);
    }

    /// The [`Self::picture_s`] that is due when so much real time has passed.
    pub(in crate::view) fn time_after(&self, elapsed: Duration) -> f64 {
        let played_s = if self.is_playing { elapsed.min(LONGEST_PICTURE).as_secs_f64() * self.speed } else { 0.0 };
        self.sought_s.unwrap_or(self.picture_s() + played_s)
    }

    /// Goes on to this [`Self::picture_s`], or as near to it as the limit allows. It never goes back.
    pub(in crate::view) fn advance_to(&mut self, picture_s: f64, limit: StepLimit) {
        let wanted_s = picture_s.max(self.picture_s());
        let needed_s = wanted_s + self.run.recent.lead_s();
        while self.run.simulation.time_s() < needed_s - ROUNDING_S
            && self.run.simulation.ending().is_none()
            && !matches!(limit, StepLimit::Until(deadline) if Instant::now() > deadline)
        {
            let slow_step = self.slow_step.take().filter(|step| step.goes_on_from(&self.run));
            if let Some(command) = self.visitor.take_if(|_| slow_step.is_none()) {
                self.branch_with(command);
            }
            let can_wait = matches!(limit, StepLimit::Until(_));
            self.slow_step = match slow_step {
                None if can_wait && SlowStep::is_next(&self.run) => Some(SlowStep::start(&self.run, needed_s)),
                step => step,
            };
            if can_wait && self.slow_step.as_ref().is_some_and(SlowStep::is_under_way) {
                break;
            }
            match self.slow_step.take().and_then(SlowStep::result) {
                Some(run) => self.run = run,
                None => self.run.step_towards(needed_s),
            }
            self.snapshots.offer(&self.run);
        }
        self.run.recent.keep(&self.run.simulation);

        let has_ended = self.run.simulation.ending().is_some();
        let latest_s = self.run.simulation.time_s() - if has_ended { 0.0 } else { self.run.recent.lead_s() };
        let shown_s = if wanted_s > latest_s - ROUNDING_S { latest_s.max(self.shown_s) } else { wanted_s };
        self.overtime_s = if has_ended { (wanted_s - shown_s).max(0.0) } else { 0.0 };
        if shown_s != self.shown_s || self.people.is_empty() {
            self.shown_s = shown_s;
            self.run.recent.people_at(shown_s, &mut self.people);
        }
        self.sought_s.take_if(|sought_s| has_ended || shown_s > *sought_s - 2.0 * ROUNDING_S);
    }
}

/// The most time spent on steps between two pictures.
pub(in crate::view) const STEP_BUDGET: Duration = Duration::from_millis(40);
