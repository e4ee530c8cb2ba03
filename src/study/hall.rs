//! The standard scene of the benchmarks: people on a jittered lattice walk to an exit as wide as the wall.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::scene::{Crowd, Distribution, Exit, Floor, Scene, Shape};

const PEOPLE_PER_M2: f64 = 2.0;
const JITTER_M: f64 = 0.08;
const RADIUS_M: f32 = 0.25;
const SPEED_M_S: f32 = 1.34;
/// From the front row to the far wall, of which the last metre is the exit.
const FORECOURT_M: f64 = 3.0;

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
