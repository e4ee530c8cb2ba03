//! The crowd as a whole, second by second: how hard it presses, and how fast it walks at each density.

use std::collections::BTreeMap;

use super::Pace;
use crate::sim::{Activity, FloorId, Frame, PersonFrame, Simulation};

const EVERY_S: f64 = 1.0;
/// Density is counted in squares of this side.
const SQUARE_M: f32 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PressureSample {
    pub time_s: f64,
    pub highest_n_m: f32,
    pub mean_n_m: f32,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    people: u32,
    speeds_m_s: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Trends {
    pub pressures: Vec<PressureSample>,
    /// By the number of people in the square.
    tallies: BTreeMap<u32, Tally>,
    last: Frame,
}

impl Trends {
    /// Call it after each step.
    pub fn observe(&mut self, simulation: &Simulation) {
        if simulation.time_s() < self.last.time_s + EVERY_S - 1e-9 {
            return;
        }
        let now = simulation.frame();
        let pressures = || now.people.iter().map(|person| person.pressure_n_m);
        let mean_n_m = pressures().sum::<f32>() / now.people.len().max(1) as f32;
        self.pressures.push(PressureSample {
            time_s: now.time_s,
            highest_n_m: pressures().fold(0.0, f32::max),
            mean_n_m,
        });

        let on_the_level =
            || now.people.iter().filter(|person| person.stair.is_none() && person.activity != Activity::InStairwell);
        let mut counts: BTreeMap<Square, u32> = BTreeMap::new();
        on_the_level().for_each(|person| *counts.entry(Square::under(person)).or_default() += 1);
        // By the way made good, so that jostling on the spot is no speed.
        for person in on_the_level().filter(|person| person.activity == Activity::Leaving) {
            let Some(before) = self.last.person(person.id).filter(|before| before.activity == Activity::Leaving) else {
                continue;
            };
            let speed_m_s = f64::from(before.position.distance(person.position)) / (now.time_s - self.last.time_s);
            // Faster than that, they have come round a loop.
            if speed_m_s < 2.0 * f64::from(person.intended_speed_m_s) + 1.0 {
                let tally = self.tallies.entry(counts[&Square::under(person)]).or_default();
                (tally.people, tally.speeds_m_s) = (tally.people + 1, tally.speeds_m_s + speed_m_s);
            }
        }
        self.last = now;
    }

    /// The mean speed so far of those who were leaving, at each density that has been seen often enough.
    pub fn paces(&self) -> impl Iterator<Item = Pace> {
        const FEWEST: u32 = 5;
        self.tallies.iter().filter(|(_, tally)| tally.people >= FEWEST).map(|(&count, tally)| Pace {
            density_per_m2: f64::from(count) / f64::from(SQUARE_M * SQUARE_M),
            speed_m_s: tally.speeds_m_s / f64::from(tally.people),
        })
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Square {
    floor: FloorId,
    cell: [i32; 2],
}

impl Square {
    fn under(person: &PersonFrame) -> Self {
        Self { floor: person.floor, cell: (person.position / SQUARE_M).floor().as_ivec2().to_array() }
    }
}
