//! Where a person is going, by which way, and whether they are getting anywhere.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::fields::{Ability, FieldSampler, Guidance, Way};
use crate::sim::common::{ExitId, ExitSet, GateId, copied};

#[derive(Component, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Route {
    /// The exits that there is a way to, open or not. Empty for those who are not to leave.
    pub reachable: ExitSet,
    /// Those that there is a way to as far as the person knows: they have yet to find the locked doors.
    pub hoped_for: ExitSet,
    /// The exits that the person has yet to learn of.
    pub unknown: ExitSet,
    /// The exit that the scene tells this person to use.
    pub assigned: Option<ExitId>,
    /// The exit of someone whom the person follows.
    pub followed: Option<ExitId>,
    /// The exit that the model has picked among those in sight.
    pub sighted: Option<ExitId>,
    /// A place to go to instead of an exit.
    pub errand: Option<GateId>,
    /// Once at that place, where to stand in it.
    pub spot: Option<Vec2>,

    /// The exit or place that the person is making for, and the exit if it is one.
    pub goal: Option<GateId>,
    pub exit: Option<ExitId>,
    /// The gate of the person's own region that leads there. `None` calls for a new choice.
    pub gate: Option<GateId>,
    /// Whether the person seems to have come into another region.
    pub is_astray: bool,
    /// The walk to that gate, and from there to the goal.
    pub distance_m: f32,
    pub onward_m: f32,
    pub progress: Progress,
    /// When the person chose this goal.
    pub chosen_s: f64,
    /// How often a usable way was given up for a better one.
    pub changes_of_mind: u8,
    /// Rounds of reviews are counted from the start, and the person sits out those before this one.
    pub next_round: u32,
    /// The turn from the shortest way that takes the person round a jam, as cosine and sine.
    pub veer: Option<Vec2>,
    /// Since when the person has stood at the gate.
    pub arrived_tick: Option<u64>,
    /// Dropped whenever the way changes.
    pub last_look_up: Option<LastLookUp>,
}

/// The way to the gate from one point, which holds for a little way round that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LastLookUp {
    pub at: Vec2,
    pub ability: Ability,
    pub guidance: Guidance,
    pub holds_within_m: f32,
}

impl LastLookUp {
    #[inline]
    pub fn guide(&self, position: Vec2, ability: Ability) -> Option<Guidance> {
        let (moved, Guidance { distance_m, heading }) = (position - self.at, self.guidance);
        let holds = moved.length_squared() < self.holds_within_m * self.holds_within_m && ability == self.ability;
        holds.then(|| Guidance { distance_m: (distance_m - heading.dot(moved)).max(0.0), heading })
    }
}

impl Route {
    pub fn remaining_m(&self) -> f32 {
        self.distance_m + self.onward_m
    }

    pub fn is_on_the_last_leg(&self) -> bool {
        self.gate.is_some() && self.gate == self.goal
    }

    /// Whether the person has yet to find a way out.
    #[inline]
    pub fn is_lost(&self) -> bool {
        self.exit.is_some_and(|exit| self.unknown.contains(exit))
    }

    /// Whether the person has got to an exit or a shaft that has yet to take them.
    pub fn waits_at_the_gate(&self) -> bool {
        self.arrived_tick.is_some() && self.spot.is_none()
    }

    /// The exits that the person would take, given those believed closed and the one that their group is making for.
    #[inline]
    pub fn acceptable(&self, closed: &ExitSet, leaders: Option<ExitId>) -> ExitSet {
        let usable = self.hoped_for.without(closed);
        let known = usable.without(&self.unknown);
        let is_usable = |exit: &ExitId| usable.contains(*exit);
        match leaders.or(self.assigned).filter(is_usable).or(self.sighted.filter(is_usable)) {
            Some(exit) => exit.into(),
            // Whoever knows no way out is lost, and has a route that they do not follow.
            None if known.is_empty() => usable,
            None => known,
        }
    }

    /// Sets the way on. `exits` is the number of exits on the site.
    pub fn take(&mut self, way: Option<Way>, exits: usize) {
        // A new layer on the way to the same goal is no fresh start: being shoved to and fro over a seam is no progress.
        if self.gate.is_some() || self.goal != way.map(|way| way.goal) {
            self.progress.start_afresh();
        }
        (self.goal, self.gate) = (way.map(|way| way.goal), way.map(|way| way.gate));
        self.exit = self.goal.filter(|goal| goal.index() < exits).map(|goal| ExitId(goal.0));
        (self.distance_m, self.onward_m) = way.map_or((0.0, 0.0), |way| (way.distance_m, way.onward_m));
        (self.veer, self.arrived_tick, self.last_look_up) = (None, None, None);
        self.next_round = 0;
    }

    /// Notes which exits can be reached from here.
    pub fn find_exits(&mut self, from: &FieldSampler) {
        (self.reachable, self.hoped_for) = (from.exits(), from.unlocked().exits());
    }

    /// Keeps the goal, and makes for it by this way. That it measures longer is no setback.
    pub fn go_on(&mut self, way: Way) {
        // Being shoved to and fro over a seam is no progress either, and there the two layers measure alike.
        if self.gate.is_some() {
            self.progress.move_marks(way.total_m() - self.remaining_m());
        }
        if self.gate != Some(way.gate) {
            self.lose_gate();
        }
        (self.gate, self.distance_m, self.onward_m) = (Some(way.gate), way.distance_m, way.onward_m);
        self.last_look_up = None;
    }

    /// The same way, whose later part may have grown or shrunk through no doing of the person's.
    pub fn measure_anew(&mut self, way: Way) {
        let before_m = std::mem::replace(&mut self.onward_m, way.onward_m);
        self.progress.lengthen(way.onward_m - before_m);
    }

    /// The same way, in fields that have been solved again.
    pub fn carry_over(&mut self, way: Way) {
        self.progress.latest_m += way.total_m() - self.remaining_m();
        self.go_on(way);
    }

    /// The person is on another layer, where their plan may have a gate for them.
    pub fn change_layer(&mut self) {
        self.lose_gate();
        self.is_astray = true;
    }

    /// Drops the gate, so that the person thinks again.
    pub fn lose_gate(&mut self) {
        (self.gate, self.veer, self.arrived_tick, self.last_look_up) = (None, None, None, None);
    }
}

/// Coming this much nearer to the goal counts as progress.
const STEP_M: f32 = 0.1;
/// Someone who ends up this much further away has been thrown back, and starts afresh from there.
const SETBACK_M: f32 = 2.0;
/// Someone this near to where they were stuck is there again.
const BOUNCE_M: f32 = 0.3;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    /// The last progress, or the last setback.
    mark: Checkpoint,
    /// The last progress for which every setback was made up first.
    best: Checkpoint,
    /// The last progress for which none was. It follows the person back.
    regained: Checkpoint,
    /// The walk that remained when it was last noted, and how much it has shrunk since that was last taken.
    latest_m: f32,
    advance_m: f32,
    excused_until_s: f64,
}

/// The walk that remained at some time.
#[derive(Clone, Copy, Debug, Default)]
struct Checkpoint {
    remaining_m: f32,
    time_s: f64,
}

impl Progress {
    #[inline]
    pub fn note(&mut self, remaining_m: f32, now_s: f64) {
        let here = Checkpoint { remaining_m, time_s: now_s };
        let is_past = |mark: Checkpoint| remaining_m < mark.remaining_m - STEP_M;
        if is_past(self.mark) || remaining_m > self.mark.remaining_m + SETBACK_M {
            self.mark = here;
            if is_past(self.best) {
                self.best = here;
            }
        }
        self.regained.remaining_m = self.regained.remaining_m.max(remaining_m);
        // Bouncing between the posts of a door regains nothing.
        if is_past(self.regained) && remaining_m > self.mark.remaining_m + BOUNCE_M {
            self.regained = here;
        }
        let before_m = std::mem::replace(&mut self.latest_m, remaining_m);
        self.advance_m += if before_m.is_finite() { before_m - remaining_m } else { 0.0 };
    }

    /// When the person last got on from where they were.
    pub fn since_s(&self) -> f64 {
        self.mark.time_s
    }

    /// For how long they have tried to get on, and have not. Zero after a fresh start.
    pub fn held_up_s(&self, now_s: f64) -> f64 {
        if self.mark.remaining_m.is_finite() { now_s - self.since_s() } else { 0.0 }
    }

    /// When they last came nearer than ever.
    pub fn best_s(&self) -> f64 {
        self.best.time_s
    }

    /// When they last came nearer at all, if only over ground that they had lost.
    pub fn regained_s(&self) -> f64 {
        self.regained.time_s
    }

    /// How much nearer they have come since the last call; negative if they have lost ground.
    pub fn take_advance_m(&mut self) -> f32 {
        std::mem::take(&mut self.advance_m)
    }

    /// The next walk that is noted counts as progress, however long it is, but not as an advance.
    pub fn start_afresh(&mut self) {
        self.lengthen(f32::INFINITY);
    }

    /// The person is not expected to get on before this time.
    pub fn excuse_until(&mut self, time_s: f64) {
        (self.mark.time_s, self.best.time_s, self.excused_until_s) = (time_s, time_s, time_s);
    }

    pub fn excused_until_s(&self) -> f64 {
        self.excused_until_s
    }

    /// The way has grown, through no fault of the person's.
    pub fn lengthen(&mut self, by_m: f32) {
        self.move_marks(by_m);
        self.latest_m += by_m;
    }

    /// The advance is left as it is, so that going to and fro through a portal adds up to none.
    fn move_marks(&mut self, by_m: f32) {
        for mark in [&mut self.mark, &mut self.best, &mut self.regained] {
            mark.remaining_m += by_m;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn walking_back_after_a_setback_is_headway_but_no_new_best() {
        let mut progress = Progress::default();
        progress.start_afresh();
        for (remaining_m, now_s) in [(5.0, 1.0), (4.95, 2.0), (6.0, 3.0)] {
            progress.note(remaining_m, now_s);
        }
        assert_eq!((progress.since_s(), progress.best_s()), (1.0, 1.0));
        for (remaining_m, now_s) in [(8.0, 4.0), (7.0, 5.0)] {
            progress.note(remaining_m, now_s);
        }
        assert_eq!((progress.since_s(), progress.best_s()), (5.0, 1.0));
    }
}
