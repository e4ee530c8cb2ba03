//! Where the last person to leave was held up. Under design flows, the end of a queue is too loose to count as a jam.

use serde::{Deserialize, Serialize};

use crate::analysis::{Fate, Record};
use crate::sim::{Activity, FloorId, Frame, Simulation};

const SAMPLE_EVERY_S: f64 = 1.0;
/// Someone who makes less than this share of the speed that they intend is held up.
const HELD_UP_SHARE: f32 = 0.5;
/// A hold-up matters if it lasts this long, and for this share of the person's way.
const SHORTEST_S: f64 = 2.0;
const LEAST_SHARE: f64 = 0.15;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Queue {
    pub floor: FloorId,
    /// In plan coordinates.
    pub at: [f32; 2],
    pub duration_s: f64,
    pub to_s: f64,
    pub person_seconds: f64,
}

pub(super) struct Holdups {
    last_sample: Frame,
    /// By person.
    people: Vec<PersonHoldups>,
}

#[derive(Clone, Copy, Default)]
struct PersonHoldups {
    current_s: f64,
    /// At the place where it ended.
    longest: Option<Queue>,
}

impl Holdups {
    pub fn new(start: &Simulation) -> Self {
        Self { last_sample: start.frame(), people: vec![PersonHoldups::default(); start.site().ids() as usize] }
    }

    pub fn observe(&mut self, simulation: &Simulation) {
        let elapsed_s = simulation.time_s() - self.last_sample.time_s;
        if elapsed_s < SAMPLE_EVERY_S - 1e-9 {
            return;
        }
        let now = simulation.frame();
        for person in &now.people {
            let is_held_up = self.last_sample.person(person.id).is_some_and(|earlier| {
                let intended_m = person.intended_speed_m_s.min(earlier.intended_speed_m_s) * elapsed_s as f32;
                person.activity == Activity::Leaving
                    && earlier.position.distance(person.position) < HELD_UP_SHARE * intended_m
            });
            let PersonHoldups { current_s, longest } = &mut self.people[person.id.index()];
            *current_s = if is_held_up { *current_s + elapsed_s } else { 0.0 };
            if *current_s > longest.map_or(0.0, |spell| spell.duration_s) {
                let (floor, at, to_s) = (person.floor, person.position.to_array(), now.time_s);
                *longest = Some(Queue { floor, at, duration_s: *current_s, to_s, person_seconds: *current_s });
            }
        }
        self.last_sample = now;
    }

    pub fn of_the_last_to_leave(&self, record: &Record) -> Option<Queue> {
        let departures = record.fates().filter_map(|(person, fate)| match fate {
            Fate::Left { time_s, .. } => Some((person, time_s)),
            _ => None,
        });
        let (person, left_s) = departures.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let way_s = left_s - record.people[person.index()]?.sets_off_s;
        self.people[person.index()]
            .longest
            .filter(|spell| spell.duration_s + 1e-9 >= SHORTEST_S.max(LEAST_SHARE * way_s))
    }
}
