//! Whether someone is getting anywhere.

/// Coming this much nearer to the goal counts as headway.
const STEP_M: f32 = 0.1;
/// Someone who ends up this much further away has been thrown back, and starts afresh from there.
const SETBACK_M: f32 = 2.0;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Headway {
    /// The walk that remained when the person last made headway, and when that was.
    mark_m: f32,
    since_s: f64,
    /// The same, but a setback must be made up for first. Otherwise a run with people thrown to and fro would never stall.
    best_m: f32,
    best_s: f64,
}

impl Headway {
    #[inline]
    pub fn note(&mut self, remaining_m: f32, now_s: f64) {
        if remaining_m < self.mark_m - STEP_M || remaining_m > self.mark_m + SETBACK_M {
            (self.mark_m, self.since_s) = (remaining_m, now_s);
            if remaining_m < self.best_m - STEP_M {
                (self.best_m, self.best_s) = (remaining_m, now_s);
            }
        }
    }

    /// When the person last got on from where they were.
    pub fn since_s(&self) -> f64 {
        self.since_s
    }

    /// When they last came nearer than ever.
    pub fn best_s(&self) -> f64 {
        self.best_s
    }

    /// The next walk that is noted counts as headway, however long it is.
    pub fn start_afresh(&mut self) {
        (self.mark_m, self.best_m) = (f32::INFINITY, f32::INFINITY);
    }

    /// The person is not expected to get on before this time.
    pub fn excuse_until(&mut self, time_s: f64) {
        (self.since_s, self.best_s) = (time_s, time_s);
    }

    /// The way has grown, through no fault of the person's.
    pub fn lengthen(&mut self, by_m: f32) {
        self.mark_m += by_m;
        self.best_m += by_m;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn walking_back_after_a_setback_is_headway_but_no_new_best() {
        let mut headway = Headway::default();
        headway.start_afresh();
        for (remaining_m, now_s) in [(5.0, 1.0), (4.95, 2.0), (6.0, 3.0)] {
            headway.note(remaining_m, now_s);
        }
        assert_eq!((headway.since_s(), headway.best_s()), (1.0, 1.0));
        for (remaining_m, now_s) in [(8.0, 4.0), (7.0, 5.0)] {
            headway.note(remaining_m, now_s);
        }
        assert_eq!((headway.since_s(), headway.best_s()), (5.0, 1.0));
    }
}
