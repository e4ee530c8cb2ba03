//! The hall benchmark: people on a jittered lattice walk to an exit as wide as the wall.

use std::time::Instant;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::Serialize;

use crate::scene::{Crowd, Distribution, Exit, Floor, InputError, Model, Point, Scene, Shape};
use crate::sim::{Happening, Simd, Simulation};

const PEOPLE_PER_M2: f64 = 2.0;
const JITTER_M: f64 = 0.08;
const RADIUS_M: f32 = 0.25;
const SPEED_M_S: f32 = 1.34;
/// From the front row to the far wall, of which the last metre is the exit.
const FORECOURT_M: f64 = 3.0;

/// The set-up, complete enough for another simulator to run the same.
#[derive(Serialize)]
pub(crate) struct Hall {
    length_m: f64,
    width_m: f64,
    exit_from_x_m: f64,
    radius_m: f32,
    speed_m_s: f32,
    positions: Vec<Point>,
}

#[derive(Serialize)]
pub(crate) struct Measurement {
    pub model: &'static str,
    pub threads: usize,
    pub start_up_s: f64,
    pub person_seconds_per_s: f64,
}

impl Hall {
    pub fn for_people(people: u32) -> Self {
        let spacing_m = PEOPLE_PER_M2.sqrt().recip();
        let per_row = f64::from(people).sqrt().ceil() as u32;
        let mut stream = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut jittered = |place: u32| (f64::from(place) + 0.5) * spacing_m + stream.random_range(-JITTER_M..JITTER_M);
        let positions =
            (0..people).map(|person| [person / per_row, person % per_row].map(&mut jittered).into()).collect();
        let width_m = f64::from(per_row) * spacing_m;
        let length_m = width_m + FORECOURT_M;
        Self { length_m, width_m, exit_from_x_m: length_m - 1.0, radius_m: RADIUS_M, speed_m_s: SPEED_M_S, positions }
    }

    pub fn scene(&self, model: Model) -> Scene {
        let floor = Floor {
            walkable: vec![Shape::Rect(0.0, 0.0, self.length_m, self.width_m)],
            exits: vec![Exit::new("Far wall", Shape::Rect(self.exit_from_x_m, 0.0, self.length_m, self.width_m))],
            crowds: vec![Crowd {
                at: self.positions.clone(),
                speed: Some(Distribution::Fixed(self.speed_m_s)),
                radius: Some(Distribution::Fixed(self.radius_m)),
                ..Crowd::default()
            }],
            ..Floor::default()
        };
        Scene { model, ..Scene::new(vec![floor]) }
    }

    /// Steps on the given pool. Only those who are still inside count towards the work done.
    pub fn measure(
        &self,
        model: Model,
        simulated_s: f64,
        simd: Simd,
        pool: &rayon::ThreadPool,
    ) -> Result<Measurement, InputError> {
        let scene = self.scene(model);
        let began = Instant::now();
        // Made on this thread, so that each measurement reuses the memory of the last and the peak is that of one run.
        let mut simulation = Simulation::new(&scene)?.with_simd(simd);
        let start_up_s = began.elapsed().as_secs_f64();

        let (mut inside, mut person_steps) = (self.positions.len(), 0);
        let began = Instant::now();
        pool.install(|| {
            while simulation.time_s() < simulated_s && simulation.ending().is_none() {
                simulation.step();
                person_steps += inside;
                inside -=
                    simulation.events().iter().filter(|event| matches!(event.what, Happening::Left { .. })).count();
            }
        });
        Ok(Measurement {
            model: model.flag_name(),
            threads: pool.current_num_threads(),
            start_up_s,
            person_seconds_per_s: person_steps as f64 * scene.time_step / began.elapsed().as_secs_f64(),
        })
    }
}

/// The most memory that this process has held, where the system tells.
pub(crate) fn peak_memory_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix("kB")?;
    Some(kibibytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}
