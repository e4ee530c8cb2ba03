//! The museum benchmark: the speed of the floor field, and what a fire adds to a social force step.

use std::time::{Duration, Instant};

use serde::Serialize;

use crate::scene::{Bundled, InputError, Model, Scene};
use crate::sim::{Happening, Simd, Simulation};

/// The two runs take turns for this long, so that a busy machine slows both alike.
const TURN_S: f64 = 1.0;

#[derive(Serialize)]
pub(crate) struct MuseumReport {
    pub floor_field: WholeRun,
    /// The simulated time over which the two social force runs are compared: until either has lost half its people.
    pub compared_s: f64,
    pub step_ms: f64,
    pub step_with_fire_ms: f64,
    /// The longest single step, in which routes are solved again.
    pub longest_step_with_fire_ms: f64,
    /// As a share of a step without fire.
    pub fire_adds: f64,
}

#[derive(Serialize)]
pub(crate) struct WholeRun {
    pub simulated_s: f64,
    pub start_up_s: f64,
    pub stepping_s: f64,
    /// With the start-up.
    pub times_real_time: f64,
}

struct Timed {
    simulation: Simulation,
    spent: Duration,
    longest: Duration,
    left: u32,
}

impl Timed {
    fn new(name: &str, model: Model, simd: Simd) -> Result<Self, InputError> {
        let scene = Scene { model, ..Bundled::find(name).expect("the museum is bundled").document()?.scene };
        let simulation = Simulation::new(&scene)?.with_simd(simd);
        Ok(Self { simulation, spent: Duration::ZERO, longest: Duration::ZERO, left: 0 })
    }

    fn run_until(&mut self, time_s: f64) {
        while self.simulation.time_s() < time_s && self.simulation.ending().is_none() {
            let began = Instant::now();
            self.simulation.step();
            (self.spent, self.longest) = (self.spent + began.elapsed(), self.longest.max(began.elapsed()));
            let events = self.simulation.events().iter();
            self.left += events.filter(|event| matches!(event.what, Happening::Left { .. })).count() as u32;
        }
    }

    fn is_crowded(&self) -> bool {
        self.simulation.ending().is_none() && 2 * self.left < self.simulation.site().people()
    }

    fn step_ms(&self) -> f64 {
        1000.0 * self.spent.as_secs_f64() / self.simulation.tick() as f64
    }
}

pub(crate) fn measure(simd: Simd) -> Result<MuseumReport, InputError> {
    let began = Instant::now();
    let mut on_cells = Timed::new("museum", Model::FloorField, simd)?;
    let start_up_s = began.elapsed().as_secs_f64();
    on_cells.run_until(f64::INFINITY);
    let (simulated_s, stepping_s) = (on_cells.simulation.time_s(), on_cells.spent.as_secs_f64());

    let mut plain = Timed::new("museum", Model::SocialForce, simd)?;
    let mut burning = Timed::new("museum-fire", Model::SocialForce, simd)?;
    let mut compared_s = 0.0;
    while plain.is_crowded() && burning.is_crowded() {
        compared_s += TURN_S;
        plain.run_until(compared_s);
        burning.run_until(compared_s);
    }
    Ok(MuseumReport {
        floor_field: WholeRun {
            simulated_s,
            start_up_s,
            stepping_s,
            times_real_time: simulated_s / (start_up_s + stepping_s),
        },
        compared_s,
        step_ms: plain.step_ms(),
        step_with_fire_ms: burning.step_ms(),
        longest_step_with_fire_ms: 1000.0 * burning.longest.as_secs_f64(),
        fire_adds: burning.step_ms() / plain.step_ms() - 1.0,
    })
}
