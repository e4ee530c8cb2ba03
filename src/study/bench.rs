//! Timing a run: its start-up, its steps, and the step in which an exit closes.

use std::time::{Duration, Instant};

use bevy::math::Vec2;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::Serialize;

use crate::geometry::Region;
use crate::scene::{Crowd, Distribution, Exit, Floor, InputError, Scene, Shape};
use crate::sim::{Command, ExitId, ExitStatus, FloorId, Happening, Simd, Simulation};

const PEOPLE_PER_M2: f64 = 2.0;
const JITTER_M: f64 = 0.08;
const RADIUS_M: f32 = 0.25;
const SPEED_M_S: f32 = 1.34;
/// From the front row to the far wall, of which the last metre is the exit.
const FORECOURT_M: f64 = 3.0;

#[derive(Serialize)]
pub(crate) struct Measurement {
    pub model: &'static str,
    pub threads: usize,
    /// From the scene as read to the first frame.
    pub start_up_s: f64,
    pub simulated_s: f64,
    /// Only those who are inside count, and the start-up is left out.
    pub person_seconds_per_s: f64,
    pub mean_step_ms: f64,
    pub longest_step_ms: f64,
    /// One more step, in which the exit that most people make for closes. `None` if nobody makes for any.
    pub closing_step_ms: Option<f64>,
}

/// Runs the scene on the current pool, for so long or to its end.
pub(crate) fn measure(scene: &Scene, simulated_s: f64, simd: Simd) -> Result<Measurement, InputError> {
    let began = Instant::now();
    let mut simulation = Simulation::new(scene)?.with_simd(simd);
    let start_up_s = began.elapsed().as_secs_f64();

    let (mut inside, mut person_steps) = (0, 0);
    let (mut spent, mut longest) = (Duration::ZERO, Duration::ZERO);
    while simulation.tick() == 0 || simulation.time_s() < simulated_s && simulation.ending().is_none() {
        for event in simulation.events() {
            inside += i64::from(matches!(event.what, Happening::Entered { .. }));
            inside -= i64::from(matches!(event.what, Happening::Left { .. }));
        }
        let step = timed_step(&mut simulation);
        (person_steps, spent, longest) = (person_steps + inside, spent + step, longest.max(step));
    }
    Ok(Measurement {
        model: scene.model.flag_name(),
        threads: rayon::current_num_threads(),
        start_up_s,
        simulated_s: simulation.time_s(),
        person_seconds_per_s: person_steps as f64 * simulation.site().step_s() / spent.as_secs_f64(),
        mean_step_ms: milliseconds(spent) / simulation.tick() as f64,
        longest_step_ms: milliseconds(longest),
        closing_step_ms: busiest_exit(&simulation).map(|exit| {
            simulation.send(Command::CloseExit(exit));
            milliseconds(timed_step(&mut simulation))
        }),
    })
}

fn timed_step(simulation: &mut Simulation) -> Duration {
    let began = Instant::now();
    simulation.step();
    began.elapsed()
}

fn milliseconds(time: Duration) -> f64 {
    1000.0 * time.as_secs_f64()
}

fn busiest_exit(simulation: &Simulation) -> Option<ExitId> {
    let frame = simulation.frame();
    let bound_for = |exit: &ExitId| frame.people.iter().filter(|person| person.exit == Some(*exit)).count();
    let open = frame.exits.iter().filter(|exit| exit.status == ExitStatus::Open).map(|exit| exit.id);
    open.max_by_key(bound_for).filter(|exit| bound_for(exit) > 0)
}

/// A run's start, complete enough for another simulator to run the same. Points are in plan coordinates.
#[derive(Serialize)]
pub(crate) struct SetUp {
    floors: Vec<FloorOutline>,
    exits: Vec<FloorOutline>,
    people: Vec<StartingPerson>,
}

#[derive(Serialize)]
struct FloorOutline {
    floor: FloorId,
    /// Anticlockwise around ground, and clockwise around holes.
    rings: Vec<Vec<[f32; 2]>>,
}

#[derive(Serialize)]
struct StartingPerson {
    floor: FloorId,
    at: [f32; 2],
    radius_m: f32,
    speed_m_s: f32,
    /// Their first choice.
    exit: Option<ExitId>,
}

impl SetUp {
    pub fn of(scene: &Scene) -> Result<Self, InputError> {
        let mut simulation = Simulation::new(scene)?;
        let (start, entries) = (simulation.frame(), simulation.events().to_vec());
        simulation.step();
        let under_way = simulation.frame();
        let people = entries.iter().filter_map(|event| {
            let Happening::Entered { person, radius_m, desired_speed_m_s, .. } = event.what else { return None };
            let (start, exit) = (start.person(person)?, under_way.person(person).and_then(|person| person.exit));
            let (floor, at) = (start.floor, start.position.to_array());
            Some(StartingPerson { floor, at, radius_m, speed_m_s: desired_speed_m_s, exit })
        });
        let outline = |floor, region: &Region| FloorOutline {
            floor,
            rings: region.rings().map(|ring| ring.iter().map(Vec2::to_array).collect()).collect(),
        };
        Ok(Self {
            floors: simulation.site().floors().iter().map(|floor| outline(floor.id, &floor.walkable)).collect(),
            exits: simulation.site().exits().iter().map(|exit| outline(exit.floor, &exit.area)).collect(),
            people: people.collect(),
        })
    }
}

/// The most memory that this process has held, where the system tells.
pub(crate) fn peak_memory_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix("kB")?;
    Some(kibibytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// The standard scene of the benchmarks: people on a jittered lattice walk to an exit as wide as the wall.
pub(crate) fn hall(people: u32) -> Scene {
    let spacing_m = PEOPLE_PER_M2.sqrt().recip();
    let per_row = f64::from(people).sqrt().ceil() as u32;
    let mut stream = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut jittered = |place: u32| (f64::from(place) + 0.5) * spacing_m + stream.random_range(-JITTER_M..JITTER_M);
    let width_m = f64::from(per_row) * spacing_m;
    let length_m = width_m + FORECOURT_M;
    let floor = Floor {
        walkable: vec![Shape::Rect(0.0, 0.0, length_m, width_m)],
        exits: vec![Exit::new("Far wall", Shape::Rect(length_m - 1.0, 0.0, length_m, width_m))],
        crowds: vec![Crowd {
            at: (0..people).map(|person| [person / per_row, person % per_row].map(&mut jittered).into()).collect(),
            speed: Some(Distribution::Fixed(SPEED_M_S)),
            radius: Some(Distribution::Fixed(RADIUS_M)),
            ..Crowd::default()
        }],
        ..Floor::default()
    };
    Scene { name: "Hall".to_owned(), ..Scene::new(vec![floor]) }
}
