//! Where people queue, and for how long.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use bevy::math::{IVec2, Vec2};
use serde::Serialize;

use super::{Whereabouts, rounded};
use crate::sim::{Activity, FloorId, Frame, PersonFrame, Site};

/// Someone who makes less than this share of the speed that they intend is held up.
const HELD_UP_SHARE: f32 = 0.5;
/// So many held up in one square are a jam.
const JAM_PEOPLE: u32 = 5;
/// A jam that is over sooner is not worth listing.
const SHORTEST_JAM_S: f64 = 5.0;

/// A place where people queued.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bottleneck {
    pub floor: FloorId,
    /// Where the queue lasted longest, in plan coordinates.
    pub at: Vec2,
    /// When there was first a jam there.
    pub from_s: f64,
    /// When there last was.
    pub to_s: f64,
    /// The time in between for which there was.
    pub duration_s: f64,
    /// The time that people spent held up in the whole queue.
    pub person_seconds: f64,
}

#[derive(Default)]
struct HeldUp {
    count: u32,
    /// Their positions, summed.
    places: Vec2,
}

/// Each square's part of a queue.
#[derive(Clone, Debug, Default)]
pub(super) struct Jams(BTreeMap<Square, Bottleneck>);

impl Jams {
    pub fn observe(&mut self, before: &Frame, now: &Frame) {
        let elapsed_s = now.time_s - before.time_s;
        let mut held_up: BTreeMap<Square, HeldUp> = BTreeMap::new();
        for person in
            now.people.iter().filter(|person| matches!(person.activity, Activity::Leaving | Activity::Visiting))
        {
            let Some(earlier) = before.person(person.id) else { continue };
            let speed_m_s = earlier.position.distance(person.position) / elapsed_s as f32;
            if speed_m_s < HELD_UP_SHARE * person.intended_speed_m_s.min(earlier.intended_speed_m_s) {
                let HeldUp { count, places } = held_up.entry(Square::under(person)).or_default();
                (*count, *places) = (*count + 1, *places + person.position);
            }
        }
        for (square, HeldUp { count, places }) in held_up.into_iter().filter(|(_, people)| people.count >= JAM_PEOPLE) {
            let (floor, from_s) = (square.floor, before.time_s);
            let unused = Bottleneck { floor, at: Vec2::ZERO, from_s, to_s: 0.0, duration_s: 0.0, person_seconds: 0.0 };
            let jam = self.0.entry(square).or_insert(unused);
            jam.to_s = now.time_s;
            jam.duration_s += elapsed_s;
            jam.person_seconds += f64::from(count) * elapsed_s;
            jam.at = jam.at.lerp(places / count as f32, (elapsed_s / jam.duration_s) as f32);
        }
    }

    /// Worst first. Each square counts towards the queue of its longest-jammed neighbour, so one queue is listed once.
    pub fn bottlenecks(&self) -> Vec<Bottleneck> {
        let mut squares: Vec<(&Square, &Bottleneck)> = self.0.iter().collect();
        squares.sort_by(|(_, a), (_, b)| {
            b.duration_s.total_cmp(&a.duration_s).then(b.person_seconds.total_cmp(&a.person_seconds))
        });
        let (mut queues, mut queue_of) = (Vec::<Bottleneck>::new(), BTreeMap::<Square, usize>::new());
        for (&square, jam) in squares {
            let neighbours = (-1..=1).flat_map(|y| {
                (-1..=1).map(move |x| Square { column: square.column + x, row: square.row + y, ..square })
            });
            let queue =
                neighbours.filter_map(|neighbour| queue_of.get(&neighbour).copied()).min().unwrap_or_else(|| {
                    queues.push(Bottleneck { person_seconds: 0.0, ..*jam });
                    queues.len() - 1
                });
            queues[queue].person_seconds += jam.person_seconds;
            queue_of.insert(square, queue);
        }
        queues.retain(|queue| queue.duration_s >= SHORTEST_JAM_S);
        queues.sort_by(|a, b| b.person_seconds.total_cmp(&a.person_seconds));
        queues
    }
}

/// A place where people queued.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BottleneckSummary {
    /// Where the queue lasted longest.
    #[serde(flatten)]
    pub place: Whereabouts,
    /// When there was first a jam there.
    pub from_s: f64,
    /// When there last was.
    pub to_s: f64,
    /// The time in between for which there was.
    pub duration_s: f64,
    /// The time that people spent held up in the whole queue.
    pub person_seconds: f64,
}

impl BottleneckSummary {
    pub(super) fn of(bottleneck: &Bottleneck, site: &Site) -> Self {
        let Bottleneck { floor, at, from_s, to_s, duration_s, person_seconds } = *bottleneck;
        let place = Whereabouts::of(floor, at, site);
        Self { place, from_s, to_s, duration_s: rounded(duration_s), person_seconds: person_seconds.round() }
    }
}

/// People are counted in these, wherever a scene has no measured area to go by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Square {
    pub floor: FloorId,
    /// Counted from the plan's origin.
    pub column: i32,
    pub row: i32,
}

impl Square {
    pub const SIDE_M: f32 = 2.0;
    pub const AREA_M2: f32 = Self::SIDE_M * Self::SIDE_M;

    pub fn under(person: &PersonFrame) -> Self {
        let IVec2 { x: column, y: row } = (person.position / Self::SIDE_M).floor().as_ivec2();
        Self { floor: person.floor, column, row }
    }

    pub fn middle(self) -> bevy::math::Vec2 {
        (IVec2::new(self.column, self.row).as_vec2() + 0.5) * Self::SIDE_M
    }

    /// The people in each square that has any.
    pub fn count(people: impl Iterator<Item = impl Borrow<PersonFrame>>) -> BTreeMap<Self, u32> {
        let mut counts = BTreeMap::new();
        people.for_each(|person| *counts.entry(Self::under(person.borrow())).or_default() += 1);
        counts
    }
}
