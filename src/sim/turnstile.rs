//! Letting people through one at a time.

use super::clock::Clock;

/// Lets people through at no more than a set rate.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turnstile {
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
