//! Simulated time, and rates in it.

use bevy::ecs::prelude::*;

use super::copy::copied;

/// Times are rounded to this, so that 600 steps of 0.05 s are exactly 30 s.
const TICKS_OF_ROUNDING_PER_S: f64 = 1e9;

#[derive(Resource, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Clock {
    /// The steps taken so far.
    pub tick: u64,
    pub step_s: f64,
}

impl Clock {
    #[inline]
    pub fn now_s(&self) -> f64 {
        nearest_whole(self.tick as f64 * self.step_s * TICKS_OF_ROUNDING_PER_S) as f64 / TICKS_OF_ROUNDING_PER_S
    }

    /// The whole number of steps nearest to a duration; at least one.
    #[inline]
    pub fn ticks_in(&self, duration_s: f64) -> u64 {
        nearest_whole(duration_s / self.step_s).max(1) as u64
    }

    /// The first tick that is not before a time.
    pub fn first_tick_at(&self, time_s: f64) -> u64 {
        ((time_s - 1.0 / TICKS_OF_ROUNDING_PER_S) / self.step_s).ceil() as u64
    }

    /// True in one step of each period.
    pub fn every(&self, period_s: f64) -> bool {
        self.tick.is_multiple_of(self.ticks_in(period_s))
    }

    /// The same, but this long after the period's start, so that work of the same period falls into different steps.
    pub fn every_at(&self, period_s: f64, offset_s: f64) -> bool {
        let every = self.ticks_in(period_s);
        self.tick % every == (offset_s / self.step_s).round() as u64 % every
    }
}

/// For a number that is not negative. On most targets `round` is a call, and the time is asked for all the time.
#[inline]
fn nearest_whole(number: f64) -> i64 {
    (number + 0.5) as i64
}

pub(crate) fn advance_clock(mut clock: ResMut<Clock>) {
    clock.tick += 1;
}

/// Lets people through at no more than a set rate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Turnstile {
    next_turn_s: f64,
}

impl Turnstile {
    pub fn admits(&mut self, per_s: f64, clock: &Clock) -> bool {
        let now_s = clock.now_s();
        let is_free = now_s > self.next_turn_s;
        if is_free {
            // Counted from the turn's own start, so the rate does not depend on the step; idle time is not saved up.
            self.next_turn_s = self.next_turn_s.max(now_s - clock.step_s) + 1.0 / per_s;
        }
        is_free
    }
}
