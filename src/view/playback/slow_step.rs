//! A step that solves routes again can take seconds on a large site. It is taken in the background, while the clock waits.

use std::sync::{Arc, Mutex};

use super::run_state::{RunState, Script};
use crate::background::{self, Urgency};

/// On a smaller site it is over within a picture.
const LARGE_M2: f32 = 2000.0;

pub(super) struct SlowStep {
    /// The run that it goes on from.
    tick: u64,
    script: Script,
    /// The work holds it too, until it ends.
    after: Arc<Mutex<Option<RunState>>>,
}

impl SlowStep {
    pub fn is_next(run: &RunState) -> bool {
        run.simulation.site().bounds().size().element_product() > LARGE_M2 && run.simulation.next_step_may_rebuild()
    }

    pub fn start(run: &RunState, goal_s: f64) -> Self {
        let step = Self { tick: run.simulation.tick(), script: run.script(), after: Arc::default() };
        let (mut copy, after) = (run.clone(), Arc::clone(&step.after));
        let work = move || {
            copy.step_towards(goal_s);
            after.lock().into_iter().zip([copy]).for_each(|(mut after, copy)| *after = Some(copy));
        };
        background::spawn(Urgency::Awaited, rayon::current_num_threads(), work).ok();
        step
    }

    pub fn goes_on_from(&self, run: &RunState) -> bool {
        self.tick == run.simulation.tick() && self.script == run.script()
    }

    pub fn is_under_way(&self) -> bool {
        Arc::strong_count(&self.after) > 1
    }

    /// `None` if there was no thread to take it.
    pub fn result(self) -> Option<RunState> {
        self.after.lock().ok()?.take()
    }
}
