//! Where people are between the steps of a simulation.
//!
//! Short steps are joined by straight lines. On a grid, people hop a whole cell in one step and may wait in the next,
//! so there each hop is spread over the steps before and after it.

use std::collections::VecDeque;
use std::f32::consts::TAU;

use bevy::math::Vec2;

use crate::sim::{Frame, PersonFrame, Simulation};

/// Times this close are the same.
pub(in crate::view) const ROUNDING_S: f64 = 1e-9;
/// Only a model on a grid takes longer steps than this.
const LONGEST_SHORT_STEP_S: f64 = 0.1;
/// A hop is spread over its own step and this many on either side.
const STEPS_AROUND: usize = 2;
/// Whoever has come further in a step has come round a loop, or out of a stairwell.
const LONGEST_HOP_M: f32 = 1.2;

/// The frames around the time shown, oldest first. There is always one.
#[derive(Clone)]
pub(super) struct RecentFrames {
    frames: VecDeque<Frame>,
    step_s: f64,
    steps_around: usize,
}

impl RecentFrames {
    pub fn start(simulation: &Simulation) -> Self {
        let step_s = simulation.site().step_s();
        let steps_around = if step_s > LONGEST_SHORT_STEP_S { STEPS_AROUND } else { 0 };
        Self { frames: [simulation.frame()].into(), step_s, steps_around }
    }

    /// How far the simulation must be ahead of the time shown.
    pub fn lead_s(&self) -> f64 {
        self.steps_around as f64 * self.step_s
    }

    /// Whether the frame at a time is needed by a simulation that is on its way to a later one.
    pub fn needs(&self, time_s: f64, goal_s: f64) -> bool {
        self.steps_around > 0 || time_s + self.step_s >= goal_s - 2.0 * ROUNDING_S
    }

    pub fn keep(&mut self, simulation: &Simulation) {
        if self.latest().time_s < simulation.time_s() {
            if self.frames.len() == 2 * self.steps_around + 2 {
                self.frames.pop_front();
            }
            self.frames.push_back(simulation.frame());
        }
    }

    pub fn latest(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    /// The first frame that is not before a time.
    pub fn after(&self, time_s: f64) -> &Frame {
        self.frames.iter().find(|frame| frame.time_s >= time_s - ROUNDING_S).unwrap_or(self.latest())
    }

    pub fn people_at(&self, time_s: f64, people: &mut Vec<PersonFrame>) {
        let now = self.frames.iter().rposition(|frame| frame.time_s <= time_s + ROUNDING_S).unwrap_or(0);
        people.clear();
        if self.steps_around == 0 {
            people.extend(self.frames[now].people_at(time_s, self.frames.get(now + 1).unwrap_or(self.latest())));
            return;
        }
        people.extend(self.frames[now].people.iter().map(|&person| PersonFrame { velocity: Vec2::ZERO, ..person }));
        for hop in 0..self.frames.len() - 1 {
            let (before, after) = (&self.frames[hop], &self.frames[hop + 1]);
            let HopProgress { share, share_per_s } = self.progress(time_s - before.time_s.midpoint(after.time_s));
            // The earlier hops are already in the positions.
            let share = if hop < now { share - 1.0 } else { share };
            for person in people.iter_mut() {
                let (Some(from), Some(to)) = (before.person(person.id), after.person(person.id)) else { continue };
                let moved = to.position - from.position;
                if moved.length() < LONGEST_HOP_M {
                    person.position += moved * share;
                    person.elevation_m += (to.elevation_m - from.elevation_m) * share;
                    person.velocity += moved * share_per_s;
                }
            }
        }
    }

    /// The speed of a hop rises and falls as a raised cosine. A hop in every step then adds up to an even speed.
    fn progress(&self, since_its_middle_s: f64) -> HopProgress {
        let duration_s = (2.0 * self.lead_s() + self.step_s) as f32;
        let phase = (since_its_middle_s as f32 / duration_s + 0.5).clamp(0.0, 1.0);
        HopProgress { share: phase - (TAU * phase).sin() / TAU, share_per_s: (1.0 - (TAU * phase).cos()) / duration_s }
    }
}

/// How much of a hop has been made.
struct HopProgress {
    share: f32,
    share_per_s: f32,
}
