//! Going back and forth in a run, and trying something else from any moment.

use std::time::Duration;

use bevy::math::Vec2;
use bevy::platform::time::Instant;

use super::player::{Playback, StepLimit};
use super::run_state::{RunState, Script, TimelineMark, marks_of_commands};
use crate::sim::{Command, Fingerprint, LoggedCommand, Replay};
use crate::view::location::{Gaze, GroundPose, Location, turn_between};

/// A seek that takes longer goes on between the next pictures.
const SEEK_BUDGET: Duration = Duration::from_millis(if cfg!(target_family = "wasm") { 60 } else { 600 });
const MOST_TRIES: usize = 12;
/// Whoever has come further between two samples has walked during a pause, or taken a stairwell.
const LONGEST_STRIDE_M: f32 = 1.5;

/// Of the visitor's walk, as the commands of a run tell it.
#[derive(Clone, Copy)]
struct PoseSample {
    time_s: f64,
    pose: GroundPose,
}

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
        self.snapshots.keep();
        self.snapshots.look_ahead(|| self.run.clone());
    }

    pub fn timeline(&self) -> Timeline {
        let actions = marks_of_commands(self.simulation().script(), self.site());
        self.at_the_furthest(|run| Timeline {
            known_s: run.time_s(),
            is_complete: self.snapshots.is_complete() || self.run.has_ended(),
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
        let copy = self.snapshots.at(time_s);
        if time_s < self.shown_s || copy.time_s() > self.run.time_s() {
            self.jump_to(copy.following(&self.run.script()));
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
        self.snapshots.forget_after(tick);
        // Nobody can foresee where the visitor will go.
        if !self.has_visitor {
            self.snapshots.look_ahead(|| self.run.clone());
        }
    }

    fn change_script(&mut self, script: &Script, time_s: f64) {
        self.dismiss_visitor();
        let left = self.run.script();
        self.other_tries.retain(|other| other.commands != script.commands);
        if let Some(tick) = left.parts_from(script) {
            self.set_aside(left);
            self.snapshots.forget_after(tick);
            self.snapshots.look_ahead(|| self.snapshots.latest().following(script));
        }
        self.jump_to(self.snapshots.at(time_s).following(script));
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

    fn jump_to(&mut self, run: RunState) {
        (self.shown_s, self.run, self.jumps) = (run.time_s(), run, self.jumps + 1);
        self.people.clear();
    }

    fn head_for(&mut self, time_s: f64) {
        (self.sought_s, self.overtime_s) = (Some(time_s), 0.0);
        self.advance_to(time_s, StepLimit::Until(Instant::now() + SEEK_BUDGET));
    }

    fn at_the_furthest<T>(&self, read: impl FnOnce(&RunState) -> T) -> T {
        let latest = self.snapshots.latest();
        read(if latest.time_s() > self.run.time_s() { &latest } else { &self.run })
    }

    /// Whether the visitor is on foot in the step that comes next.
    pub fn has_visitor_on_foot(&self) -> bool {
        let (script, tick) = (self.simulation().script(), self.simulation().tick());
        let so_far = &script[..script.partition_point(|logged| logged.tick <= tick)];
        let last = so_far
            .iter()
            .rfind(|logged| matches!(logged.command, Command::MoveVisitor { .. } | Command::RemoveVisitor));
        last.is_some_and(|logged| logged.command != Command::RemoveVisitor)
    }

    /// What the visitor saw at the time shown, or else at the nearest end of a walk. `None` if nobody walked.
    pub fn recorded_pose(&self) -> Option<GroundPose> {
        let (script, step_s) = (self.simulation().script(), self.site().step_s());
        let (past, future) =
            script.split_at(script.partition_point(|logged| logged.tick as f64 * step_s <= self.shown_s));
        let before = past.iter().rev().find_map(|logged| self.pose_sample(logged));
        let after = future.iter().find_map(|logged| self.pose_sample(logged));
        let (Some(before), Some(after)) = (before, after) else { return before.or(after).map(|sample| sample.pose) };
        let (from, to) = (before.pose, after.pose);
        if from.location.position.distance(to.location.position) > LONGEST_STRIDE_M {
            return Some(from);
        }
        let share = ((self.shown_s - before.time_s) / (after.time_s - before.time_s)) as f32;
        let turn = turn_between(from.gaze.heading, to.gaze.heading);
        let pitch = from.gaze.pitch + share * (to.gaze.pitch - from.gaze.pitch);
        Some(GroundPose {
            location: from.location.moved_to(self.site(), from.location.position.lerp(to.location.position, share)),
            gaze: Gaze { heading: from.gaze.heading + share * turn, pitch },
        })
    }

    /// A replay may have been edited, or may be played on a changed plan.
    fn pose_sample(&self, logged: &LoggedCommand) -> Option<PoseSample> {
        let Command::MoveVisitor { footing, position, gaze: [heading, pitch], .. } = logged.command else {
            return None;
        };
        let location = Location { footing, position: Vec2::from(position) };
        let pose = GroundPose { location, gaze: Gaze { heading, pitch } };
        let is_sound = self.site().spans(footing, pose.location.position) && (heading + pitch).is_finite();
        is_sound.then(|| PoseSample { time_s: logged.tick as f64 * self.site().step_s(), pose })
    }
}
