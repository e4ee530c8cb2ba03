//! The ways of the people in a recording.

use bevy::math::DVec2;

use crate::scene::{Diagnostic, Shape};

/// Nobody runs faster. Whoever seems to has come round a loop, or was mistaken for someone else.
pub(crate) const FASTEST_M_S: f64 = 16.0;
/// A velocity is the mean from this long before to this long after, which evens out the jitter of tracking.
const STEADYING_S: f64 = 0.2;

/// The content of a trajectory file, in metres and in seconds since its first frame.
#[derive(Clone, Debug)]
pub(crate) struct Tracks {
    /// The file's name, without its extension.
    pub name: String,
    /// In the order of their ids. There is at least one.
    pub people: Vec<Track>,
    /// The walkable area, if the file gives one.
    pub ground: Option<Shape>,
    /// What was skipped or guessed while reading.
    pub warnings: Vec<Diagnostic>,
}

impl Tracks {
    /// The time of the last frame.
    pub fn duration_s(&self) -> f64 {
        self.people.iter().map(|track| track.last().time_s).fold(0.0, f64::max)
    }

    /// The least and the greatest x and y.
    pub(crate) fn corners(&self) -> (DVec2, DVec2) {
        let points = self.people.iter().flat_map(Track::samples).map(|sample| sample.position);
        points.fold((DVec2::MAX, DVec2::MIN), |(least, greatest), point| (least.min(point), greatest.max(point)))
    }
}

/// Where someone was at one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sample {
    /// Since the first frame of the file.
    pub time_s: f64,
    /// In metres, in the file's coordinates.
    pub position: DVec2,
    /// The height of the ground or of the head, if the file gives one.
    pub height_m: Option<f32>,
}

/// One person's way through a recording.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Track {
    pub(crate) id: i64,
    pub(crate) samples: Vec<Sample>,
}

impl Track {
    /// The person's number in the file.
    pub fn id(&self) -> i64 {
        self.id
    }

    /// Earliest first. There is at least one.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// The person at any time: between two frames on the straight line, and before or after the track at its ends.
    pub fn at(&self, time_s: f64) -> Sample {
        let next = self.samples.partition_point(|sample| sample.time_s <= time_s);
        let before = self.samples[next.saturating_sub(1)];
        let Some(after) = self.samples.get(next).filter(|after| next > 0 && is_a_walk(&before, after)) else {
            return Sample { time_s, ..before };
        };
        let share = (time_s - before.time_s) / (after.time_s - before.time_s);
        Sample {
            time_s,
            position: before.position.lerp(after.position, share),
            height_m: before.height_m.zip(after.height_m).map(|(from_m, to_m)| from_m + (to_m - from_m) * share as f32),
        }
    }

    pub(crate) fn first(&self) -> Sample {
        self.samples[0]
    }

    pub(crate) fn last(&self) -> Sample {
        self.samples[self.samples.len() - 1]
    }

    pub(crate) fn velocity_at(&self, time_s: f64) -> DVec2 {
        let [from, to] = [time_s - STEADYING_S, time_s + STEADYING_S]
            .map(|time_s| self.at(time_s.clamp(self.first().time_s, self.last().time_s)));
        if to.time_s > from.time_s && is_a_walk(&from, &to) {
            (to.position - from.position) / (to.time_s - from.time_s)
        } else {
            DVec2::ZERO
        }
    }

    /// The speed of the person's briskest second, which is all that a track tells of how fast they wish to go.
    pub(crate) fn briskest_m_s(&self) -> f64 {
        let a_second_on = |from: &Sample| (*from, self.at((from.time_s + 1.0).min(self.last().time_s)));
        let least_s = (self.last().time_s - self.first().time_s).min(0.99);
        (self.samples.iter().map(a_second_on))
            .filter(|(from, to)| to.time_s > from.time_s && to.time_s - from.time_s >= least_s && is_a_walk(from, to))
            .map(|(from, to)| from.position.distance(to.position) / (to.time_s - from.time_s))
            .fold(0.0, f64::max)
    }
}

pub(crate) fn is_a_walk(from: &Sample, to: &Sample) -> bool {
    /// A model on cells or nodes moves people this far at once.
    const HOP_M: f64 = 1.0;
    from.position.distance(to.position) <= HOP_M + FASTEST_M_S * (to.time_s - from.time_s)
}
