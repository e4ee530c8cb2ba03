//! The crowd as a whole, second by second: how hard it presses, what it knows and bears, and how fast it walks at each
//! density.

use std::collections::BTreeMap;

use super::{SpeedAtDensity, Square, lane_order};
use crate::sim::{Activity, Frame, PersonFrame, Simulation, Site};

const EVERY_S: f64 = 1.0;

/// Those who are inside at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TrendSample {
    pub time_s: f64,
    pub highest_pressure_n_m: f64,
    pub mean_pressure_n_m: f64,
    /// Of anyone so far, inside or not.
    pub highest_fed: f64,
    pub mean_fed: f64,
    pub share_knowing_of_closure: f64,
    pub share_knowing_of_fire: f64,
    pub lane_order: Option<f64>,
}

impl TrendSample {
    fn of(site: &Site, frame: &Frame, earlier: Option<&Self>) -> Self {
        let all = |figure: fn(&PersonFrame) -> f32| frame.people.iter().map(move |person| f64::from(figure(person)));
        let mean = |figure| all(figure).sum::<f64>() / frame.people.len() as f64;
        Self {
            time_s: frame.time_s,
            highest_pressure_n_m: all(|person| person.pressure_n_m).fold(0.0, f64::max),
            mean_pressure_n_m: mean(|person| person.pressure_n_m),
            highest_fed: all(|person| person.dose).fold(earlier.map_or(0.0, |sample| sample.highest_fed), f64::max),
            mean_fed: mean(|person| person.dose),
            share_knowing_of_closure: mean(|person| person.knows_latest_closure.into()),
            share_knowing_of_fire: mean(|person| person.knows_of_fire.into()),
            lane_order: lane_order(site, frame),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct SpeedSum {
    people: u32,
    speeds_m_s: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Trends {
    /// One for each second in which anyone was inside.
    pub samples: Vec<TrendSample>,
    /// By the number of people in the square.
    speed_sums: BTreeMap<u32, SpeedSum>,
    last: Frame,
}

impl Trends {
    /// Call it after each step.
    pub fn observe(&mut self, simulation: &Simulation) {
        if simulation.time_s() < self.last.time_s + EVERY_S - 1e-9 {
            return;
        }
        let now = simulation.frame();
        if !now.people.is_empty() {
            self.samples.push(TrendSample::of(simulation.site(), &now, self.samples.last()));
        }

        let on_the_level =
            || now.people.iter().filter(|person| person.stair.is_none() && person.activity != Activity::InStairwell);
        let counts = Square::count(on_the_level());
        // By the way made good, so that jostling on the spot is no speed.
        for person in on_the_level().filter(|person| person.activity == Activity::Leaving) {
            let Some(before) = self.last.person(person.id).filter(|before| before.activity == Activity::Leaving) else {
                continue;
            };
            let speed_m_s = f64::from(before.position.distance(person.position)) / (now.time_s - self.last.time_s);
            // Faster than that, they have come round a loop.
            if speed_m_s < 2.0 * f64::from(person.intended_speed_m_s) + 1.0 {
                let sum = self.speed_sums.entry(counts[&Square::under(person)]).or_default();
                (sum.people, sum.speeds_m_s) = (sum.people + 1, sum.speeds_m_s + speed_m_s);
            }
        }
        self.last = now;
    }

    /// The mean speed so far of those who were leaving.
    pub fn mean_speed_m_s(&self) -> Option<f64> {
        let people: f64 = self.speed_sums.values().map(|sum| f64::from(sum.people)).sum();
        (people > 0.0).then(|| self.speed_sums.values().map(|sum| sum.speeds_m_s).sum::<f64>() / people)
    }

    /// The mean speed so far of those who were leaving, at each density that has been seen often enough.
    pub fn speeds_by_density(&self) -> impl Iterator<Item = SpeedAtDensity> {
        const FEWEST: u32 = 5;
        self.speed_sums.iter().filter(|(_, sum)| sum.people >= FEWEST).map(|(&count, sum)| SpeedAtDensity {
            density_per_m2: f64::from(count) / f64::from(Square::AREA_M2),
            speed_m_s: sum.speeds_m_s / f64::from(sum.people),
        })
    }
}
