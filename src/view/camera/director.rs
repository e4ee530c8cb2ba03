//! Cuts to where things happen: the worst jam, a fire, a boat that is filling.

use super::programme;
use super::shot::Shot;
use crate::sim::{ExitId, ExitStatus, FireId};
use crate::view::playback::Playback;
use crate::view::scout;

/// A story with this much weight that has not been told yet cuts the present shot short.
const BREAKING: f32 = 6.0;
/// A story that has been told has its whole weight again after so many shots.
const MEMORY: usize = 4;
/// A fire or a closure is news for this long.
const FRESH_S: f64 = 15.0;
/// Flames take this long to be worth a look.
const FLARING_S: f64 = 5.0;
const NEARLY_FULL: f32 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Story {
    Outbreak(FireId),
    Fire(FireId),
    Jam,
    Filling(ExitId),
    Closure(ExitId),
    BusiestExit,
    Floors,
    Interior,
}

struct Pitch {
    story: Story,
    weight: f32,
}

#[derive(Default)]
pub(super) struct Director {
    /// The latest last.
    pub told: Vec<Story>,
}

impl Director {
    pub fn has_news(&self, playback: &Playback) -> bool {
        let is_breaking = |pitch: &Pitch| pitch.weight >= BREAKING && !self.told.contains(&pitch.story);
        // One boat after another would leave no shot its time.
        !matches!(self.told.last(), Some(Story::Outbreak(_) | Story::Filling(_) | Story::Closure(_)))
            && events(playback).iter().any(is_breaking)
    }

    pub fn next_shot(&mut self, playback: &Playback) -> Shot {
        let jam = scout::jam(playback);
        let mut pitches = events(playback);
        pitches.extend(jam.as_ref().map(|jam| Pitch { story: Story::Jam, weight: 3.0 + jam.people_per_m2.min(4.0) }));
        for (story, weight) in [(Story::BusiestExit, 2.6), (Story::Floors, 2.4), (Story::Interior, 2.0)] {
            pitches.push(Pitch { story, weight });
        }
        pitches.retain(|pitch| pitch.story != Story::Interior || !programme::needs_distance(playback));
        let weighed = pitches.into_iter().map(|Pitch { story, weight }| (weight * self.freshness(story), story));
        let story = scout::best(weighed).unwrap_or(Story::Floors);
        self.told.push(story);
        let turn = self.told.len();
        let shot = match story {
            Story::Outbreak(fire) | Story::Fire(fire) => programme::at_fire(playback, fire),
            Story::Jam => jam.map(|jam| programme::over_throng(playback, "The worst jam", jam)),
            Story::Filling(exit) | Story::Closure(exit) => Some(programme::at_exit(playback, exit)),
            Story::BusiestExit => programme::busiest_exit(playback),
            Story::Floors => None,
            Story::Interior => Some(programme::interior(playback, turn)),
        };
        shot.unwrap_or_else(|| programme::floors(playback, turn))
    }

    /// From 0 for what has just been shown, to 1.
    fn freshness(&self, story: Story) -> f32 {
        let is_alike = |told: &Story| match (*told, story) {
            (Story::Outbreak(told), Story::Fire(fire)) => told == fire,
            (Story::Filling(_) | Story::Closure(_), Story::Filling(_) | Story::Closure(_) | Story::BusiestExit) => true,
            (told, _) => told == story,
        };
        let shots_since = self.told.iter().rev().take(MEMORY).position(is_alike).unwrap_or(MEMORY);
        shots_since as f32 / MEMORY as f32
    }
}

/// What the fires and the exits have to offer.
fn events(playback: &Playback) -> Vec<Pitch> {
    let (now_s, fresh_s) = (playback.shown_s(), FRESH_S * playback.speed.max(1.0));
    let fires = playback.simulation().fires().into_iter().filter(|fire| fire.heat_output_kw > 0.0);
    let fires = fires.filter_map(|fire| match now_s - fire.started_s - FLARING_S {
        age_s if age_s < 0.0 => None,
        age_s if age_s < fresh_s => Some(Pitch { story: Story::Outbreak(fire.id), weight: 9.0 }),
        _ => Some(Pitch { story: Story::Fire(fire.id), weight: 5.0 }),
    });
    let exits = playback.site().exits().iter().filter_map(|exit| {
        let (now, record) = (playback.frame().exits[exit.id.index()], &playback.record().exits[exit.id.index()]);
        let taken = exit.capacity.map_or(0.0, |seats| now.count as f32 / seats.max(1) as f32);
        if now.status == ExitStatus::Open && taken >= NEARLY_FULL && programme::left_lately(playback, exit.id) > 0 {
            return Some(Pitch { story: Story::Filling(exit.id), weight: BREAKING + taken });
        }
        let has_just_closed = record.closed_s.is_some_and(|closed_s| closed_s > 0.0 && now_s < closed_s + FRESH_S);
        has_just_closed.then_some(Pitch { story: Story::Closure(exit.id), weight: BREAKING })
    });
    fires.chain(exits).collect()
}
