//! Going back and forth in a run, and trying something else from any moment.

use std::time::{Duration, Instant};

use super::marks::{self, TimelineMark};
use super::player::{Patience, Playback};
use super::run::Run;
use super::script::Script;
use crate::sim::{Command, Fingerprint, LoggedCommand, Replay};

/// A seek that takes longer goes on between the next pictures.
const SEEK_BUDGET: Duration = Duration::from_millis(600);
const MOST_TRIES: usize = 12;

/// What is known of a run, beyond the time shown too.
pub(crate) struct Timeline {
    pub known_s: f64,
    /// Whether that is its end.
    pub is_complete: bool,
    pub marks: Vec<TimelineMark>,
}

impl Playback {
    /// From now on seeking is quick, for the price of memory and of one more run in the background.
    pub fn keep_history(&mut self) {
        self.history.keep();
        self.history.look_ahead(|| self.run.clone());
    }

    pub fn timeline(&self) -> Timeline {
        let actions = marks::of_commands(self.simulation().script(), self.site());
        self.at_the_furthest(|run| Timeline {
            known_s: run.time_s(),
            is_complete: self.history.is_complete() || self.run.has_ended(),
            marks: run.marks.iter().cloned().chain(actions).collect(),
        })
    }

    /// Whether the run has turned out otherwise than the replay that it was opened from.
    pub fn has_diverged(&self) -> bool {
        self.at_the_furthest(|run| run.has_diverged)
    }

    /// With all that the user has done, after the time shown too.
    pub fn replay(&self) -> Replay {
        let fingerprint = self.at_the_furthest(|run| Fingerprint::of(&run.simulation));
        Replay { fingerprint, ..Replay::of(self.simulation()) }
    }

    /// Shows a time just as playing to it would.
    pub fn seek(&mut self, time_s: f64) {
        self.dismiss_visitor();
        let copy = self.history.at(time_s);
        if time_s < self.shown_s || copy.time_s() > self.run.time_s() {
            self.leap_to(copy.following(&self.run.script()));
        }
        self.head_for(time_s);
    }

    /// Whether a seek has yet to arrive.
    pub fn is_seeking(&self) -> bool {
        self.sought_s.is_some()
    }

    /// Back to the start, and to the actions that the run was opened with.
    pub fn restart(&mut self) {
        self.change_script(&self.opened_with.clone(), 0.0);
    }

    /// The scripts that have been left for others, oldest first.
    pub fn other_tries(&self) -> &[Script] {
        &self.other_tries
    }

    /// Shows the same time in one of [`Self::other_tries`].
    pub fn switch_to_try(&mut self, other_try: usize) {
        let script = self.other_tries.remove(other_try);
        self.change_script(&script, self.shown_s);
    }

    /// Queues a command. Whatever was done after this moment goes to the other tries.
    pub(super) fn branch_with(&mut self, command: Command) {
        let tick = self.simulation().tick();
        if self.simulation().script().last().is_some_and(|last| last.tick > tick) {
            let (script, was_walking) = (self.run.script(), self.has_visitor_on_foot());
            let so_far: Vec<LoggedCommand> = script.commands.iter().copied().filter(|done| done.tick <= tick).collect();
            self.run.simulation.plan(&so_far);
            if was_walking {
                self.run.simulation.send(Command::RemoveVisitor);
            }
            self.set_aside(script);
        }
        self.run.expected = None;
        self.run.simulation.send(command);
        self.history.forget_after(tick);
        // Nobody can foresee where the visitor will go.
        if !self.has_visitor {
            self.history.look_ahead(|| self.run.clone());
        }
    }

    fn change_script(&mut self, script: &Script, time_s: f64) {
        self.dismiss_visitor();
        let left = self.run.script();
        self.other_tries.retain(|other| other.commands != script.commands);
        if let Some(tick) = left.parts_from(script) {
            self.set_aside(left);
            self.history.forget_after(tick);
            self.history.look_ahead(|| self.history.latest().following(script));
        }
        self.leap_to(self.history.at(time_s).following(script));
        self.head_for(time_s);
    }

    fn set_aside(&mut self, script: Script) {
        if !script.commands.is_empty() && !self.other_tries.contains(&script) {
            self.other_tries.push(script);
            self.other_tries.drain(..self.other_tries.len().saturating_sub(MOST_TRIES));
        }
    }

    /// Ends a walk, or the visitor's body would stand in the crowd's way for the rest of the run.
    fn dismiss_visitor(&mut self) {
        let is_leaving = self.visitor.take() == Some(Command::RemoveVisitor);
        if (std::mem::take(&mut self.has_visitor) || is_leaving) && self.has_visitor_on_foot() && !self.run.has_ended()
        {
            self.branch_with(Command::RemoveVisitor);
        }
    }

    fn leap_to(&mut self, run: Run) {
        (self.shown_s, self.run, self.leaps) = (run.time_s(), run, self.leaps + 1);
        self.people.clear();
    }

    fn head_for(&mut self, time_s: f64) {
        (self.sought_s, self.overtime_s) = (Some(time_s), 0.0);
        self.show(time_s, Patience::Until(Instant::now() + SEEK_BUDGET));
    }

    fn at_the_furthest<T>(&self, read: impl FnOnce(&Run) -> T) -> T {
        let latest = self.history.latest();
        read(if latest.time_s() > self.run.time_s() { &latest } else { &self.run })
    }
}
