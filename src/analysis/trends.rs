//! The crowd as a whole, second by second: how hard it presses, what it knows and bears, and how fast it walks at each
//! density.

use std::collections::BTreeMap;

use bevy::math::Vec2;

use super::statistics::mean;
use super::{Square, is_sample_due};
use crate::sim::{Activity, Frame, PersonFrame, Simulation, Site};

/// People are in line if they are this near along their way, and across it.
const LANE_M: Vec2 = Vec2::new(8.0, 0.3);
/// Each is compared with everyone, so of a larger crowd only some are asked.
const MOST_ASKED: usize = 500;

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
        if !is_sample_due(simulation, self.last.time_s) {
            return;
        }
        let now = simulation.frame();
        if !now.people.is_empty() {
            self.samples.push(TrendSample::of(simulation.site(), &now, self.samples.last()));
        }

        let on_the_level =
            || now.people.iter().filter(|person| person.stair.is_none() && !person.activity.is_in_a_shaft());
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

/// A density in people per square metre, and the speed there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpeedAtDensity {
    pub density_per_m2: f64,
    pub speed_m_s: f64,
}

const fn pace(density_per_m2: f64, speed_m_s: f64) -> SpeedAtDensity {
    SpeedAtDensity { density_per_m2, speed_m_s }
}

/// From the tracks of Forschungszentrum Jülich, in a corridor 1.8 m wide.
pub(crate) const MEASURED_SPEEDS: [SpeedAtDensity; 8] = [
    pace(0.50, 1.34),
    pace(0.67, 1.34),
    pace(1.14, 1.20),
    pace(1.56, 0.99),
    pace(1.68, 0.96),
    pace(2.06, 0.66),
    pace(2.46, 0.43),
    pace(3.06, 0.34),
];

/// How far two streams have sorted themselves into lanes.
///
/// 1 if everyone walks in line with their own stream only, and near 0 if the streams are mixed.
///
/// The streams are the crowds with a `direction`. `None` unless two of them walk against each other.
pub(crate) fn lane_order(site: &Site, frame: &Frame) -> Option<f64> {
    let directions = || site.crowds().iter().filter_map(|crowd| crowd.direction);
    let first = directions().next()?;
    directions().find(|direction| direction.dot(first) < 0.0)?;
    let walkers: Vec<_> =
        frame.people.iter().filter_map(|person| Some((person, site.crowd_of(person.id).direction?))).collect();
    let asked = walkers.iter().step_by(walkers.len() / MOST_ASKED + 1);
    let orders = asked.clone().map(|(person, direction)| {
        let in_line = walkers.iter().filter(|(other, _)| {
            let offset = other.position - person.position;
            let apart_m = Vec2::new(direction.dot(offset), direction.perp_dot(offset)).abs();
            other.floor == person.floor && apart_m.cmplt(LANE_M).all()
        });
        let votes: Vec<f64> = in_line.map(|(_, other)| other.dot(*direction).signum().into()).collect();
        (votes.iter().sum::<f64>() / votes.len() as f64).powi(2)
    });
    mean(orders)
}
