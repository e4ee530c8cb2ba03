//! A guided tour of any scene: a round of shots, each chosen from the state of the run when it begins. A director cuts
//! instead to where things happen: the worst jam, a fire, a boat that is filling.

use bevy::prelude::*;

use super::follow::{FollowCamera, OVER_HEADS_M};
use super::overview::OverviewCamera;
use super::shots;
use super::shots::{CameraMove, Shot, ShotKind};
use crate::scene::Arrangement;
use crate::sim::{ExitId, ExitStatus, FireId, FloorId};
use crate::view::location::{Gaze, GroundPose};
use crate::view::playback::Playback;
use crate::view::scene_camera::CameraPose;
use crate::view::viewpoints;

/// On the screen, whatever the speed of the run.
const SHOT_S: f64 = 9.0;
const DIRECTED_SHOT_S: f64 = 5.0;
const SHORTEST_SHOT_S: f64 = 2.5;
const SWING_PER_S: f32 = 0.06;
/// A floor's people matter more than its corners.
const CLOSER: f32 = 0.72;
const DOLLY_M_S: f32 = 0.25;

pub(crate) struct Tour {
    shot: Shot,
    began_s: f64,
    /// Of the run, when the shot began.
    speed: f64,
    pub(super) director: Option<Director>,
    /// How many kinds of shot have had their turn.
    turn: usize,
    is_closing: bool,
}

pub(crate) struct ShotCaption {
    pub title: String,
    pub line: String,
}

impl Tour {
    pub fn new(playback: &Playback) -> Self {
        let (shot, began_s, speed) = (shots::opening(playback), playback.picture_s(), playback.speed);
        Self { shot, began_s, speed, director: None, turn: 0, is_closing: false }
    }

    pub fn directed(playback: &Playback) -> Self {
        Self { director: Some(Director::default()), ..Self::new(playback) }
    }

    pub fn is_directed(&self) -> bool {
        self.director.is_some()
    }

    pub fn caption(&self, playback: &Playback) -> ShotCaption {
        ShotCaption { title: self.shot.title.clone(), line: (self.shot.line)(playback) }
    }

    /// Whether the end of the run has been shown for long enough.
    pub fn is_finished(&self, playback: &Playback) -> bool {
        self.is_closing && self.age_s(playback) > 1.5 * SHOT_S
    }

    pub(super) fn observe(&mut self, playback: &Playback) {
        let has_lost_its_person = match &mut self.shot.motion {
            CameraMove::Follow(follow) => {
                follow.observe(playback);
                follow.person().and_then(|person| playback.person(person)).is_none_or(|person| !shots::is_seen(&person))
            }
            _ => false,
        };
        let age_s = self.age_s(playback);
        let is_due = self.director.as_ref().map_or(age_s >= SHOT_S, |director| {
            age_s >= DIRECTED_SHOT_S || age_s >= SHORTEST_SHOT_S && director.has_urgent_highlight(playback)
        });
        if playback.is_over() != self.is_closing || !self.is_closing && (is_due || has_lost_its_person) {
            self.is_closing = playback.is_over();
            self.shot = if self.is_closing { shots::closing(playback) } else { self.next_shot(playback) };
            (self.began_s, self.speed) = (playback.picture_s(), playback.speed);
        }
    }

    fn next_shot(&mut self, playback: &Playback) -> Shot {
        if let Some(director) = &mut self.director {
            self.turn += 1;
            return director.next_shot(playback);
        }
        for _ in ShotKind::ROUND {
            let kind = ShotKind::ROUND[self.turn % ShotKind::ROUND.len()];
            self.turn += 1;
            if let Some(shot) = kind.shot(playback, self.turn) {
                return shot;
            }
        }
        shots::opening(playback)
    }

    pub(super) fn follow(&self) -> Option<&FollowCamera> {
        if let CameraMove::Follow(follow) = &self.shot.motion { Some(follow) } else { None }
    }

    /// How the floors must be arranged for a shot from outside.
    pub(super) fn floors(&self) -> Option<(Arrangement, FloorId)> {
        match self.shot.motion {
            CameraMove::Circle(arrangement, floor) => Some((arrangement, floor)),
            CameraMove::Hover { floor, .. } => Some((Arrangement::CutAway, floor)),
            CameraMove::Dolly(_) | CameraMove::Follow(_) => None,
        }
    }

    /// For a shot at eye level, the camera's place and its height above the ground.
    pub(super) fn ground_pose(&self, playback: &Playback) -> Option<(GroundPose, f32)> {
        match &self.shot.motion {
            CameraMove::Circle(..) | CameraMove::Hover { .. } => None,
            CameraMove::Dolly(GroundPose { location, gaze }) => {
                let location =
                    location.advanced(playback.simulation(), gaze.forward(), DOLLY_M_S * self.age_s(playback) as f32);
                Some((GroundPose { location, gaze: Gaze { pitch: -0.09, ..*gaze } }, OVER_HEADS_M))
            }
            CameraMove::Follow(follow) => follow.ground_pose(playback),
        }
    }

    pub(super) fn pose_outside(&self, playback: &Playback, overview: &OverviewCamera, aspect: f32) -> CameraPose {
        // Every other shot swings the other way.
        let sense = if self.turn.is_multiple_of(2) { 1.0 } else { -1.0 };
        let turn = sense * SWING_PER_S * (self.age_s(playback) - SHOT_S / 2.0) as f32;
        match self.shot.motion {
            CameraMove::Hover { over, .. } => overview.hovering(over, turn, aspect),
            CameraMove::Circle(Arrangement::CutAway, _) => overview.circling(turn, CLOSER, aspect),
            _ => overview.circling(turn, 1.0, aspect),
        }
    }

    fn age_s(&self, playback: &Playback) -> f64 {
        (playback.picture_s() - self.began_s) / self.speed
    }
}

/// A highlight with this much weight that has not been shown yet cuts the present shot short.
const URGENT: f32 = 6.0;
/// A highlight that has been shown has its whole weight again after so many shots.
const MEMORY: usize = 4;
/// A fire or a closure is news for this long.
const FRESH_S: f64 = 15.0;
/// Flames take this long to be worth a look.
const FLARING_S: f64 = 5.0;
const NEARLY_FULL: f32 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Highlight {
    Outbreak(FireId),
    Fire(FireId),
    Jam,
    Filling(ExitId),
    Closure(ExitId),
    BusiestExit,
    Floors,
    Interior,
}

struct ShotCandidate {
    highlight: Highlight,
    weight: f32,
}

#[derive(Default)]
pub(super) struct Director {
    /// The latest last.
    pub shown: Vec<Highlight>,
}

impl Director {
    pub fn has_urgent_highlight(&self, playback: &Playback) -> bool {
        let is_urgent =
            |candidate: &ShotCandidate| candidate.weight >= URGENT && !self.shown.contains(&candidate.highlight);
        // One boat after another would leave no shot its time.
        !matches!(self.shown.last(), Some(Highlight::Outbreak(_) | Highlight::Filling(_) | Highlight::Closure(_)))
            && events(playback).iter().any(is_urgent)
    }

    pub fn next_shot(&mut self, playback: &Playback) -> Shot {
        let jam = viewpoints::jam(playback);
        let mut candidates = events(playback);
        candidates.extend(
            jam.as_ref()
                .map(|jam| ShotCandidate { highlight: Highlight::Jam, weight: 3.0 + jam.people_per_m2.min(4.0) }),
        );
        let usual = [(Highlight::BusiestExit, 2.6), (Highlight::Floors, 2.4), (Highlight::Interior, 2.0)];
        candidates.extend(usual.map(|(highlight, weight)| ShotCandidate { highlight, weight }));
        candidates.retain(|candidate| candidate.highlight != Highlight::Interior || !shots::needs_distance(playback));
        let weighed = candidates
            .into_iter()
            .map(|ShotCandidate { highlight, weight }| (weight * self.freshness(highlight), highlight));
        let highlight = viewpoints::best(weighed).unwrap_or(Highlight::Floors);
        self.shown.push(highlight);
        let turn = self.shown.len();
        let shot = match highlight {
            Highlight::Outbreak(fire) | Highlight::Fire(fire) => shots::at_fire(playback, fire),
            Highlight::Jam => jam.map(|jam| shots::over_hotspot(playback, "The worst jam", jam)),
            Highlight::Filling(exit) | Highlight::Closure(exit) => Some(shots::at_exit(playback, exit)),
            Highlight::BusiestExit => shots::busiest_exit(playback),
            Highlight::Floors => None,
            Highlight::Interior => Some(shots::interior(playback, turn)),
        };
        shot.unwrap_or_else(|| shots::floors(playback, turn))
    }

    /// From 0 for what has just been shown, to 1.
    fn freshness(&self, highlight: Highlight) -> f32 {
        use Highlight::{BusiestExit, Closure, Filling};
        let is_alike = |shown: &Highlight| match (*shown, highlight) {
            (Highlight::Outbreak(shown), Highlight::Fire(fire)) => shown == fire,
            (Filling(_) | Closure(_), Filling(_) | Closure(_) | BusiestExit) => true,
            (shown, _) => shown == highlight,
        };
        let shots_since = self.shown.iter().rev().take(MEMORY).position(is_alike).unwrap_or(MEMORY);
        shots_since as f32 / MEMORY as f32
    }
}

/// What the fires and the exits have to offer.
fn events(playback: &Playback) -> Vec<ShotCandidate> {
    let (now_s, fresh_s) = (playback.shown_s(), FRESH_S * playback.speed.max(1.0));
    let fires = playback.simulation().fires().into_iter().filter(|fire| fire.heat_output_kw > 0.0);
    let fires = fires.filter_map(|fire| match now_s - fire.started_s - FLARING_S {
        age_s if age_s < 0.0 => None,
        age_s if age_s < fresh_s => Some(ShotCandidate { highlight: Highlight::Outbreak(fire.id), weight: 9.0 }),
        _ => Some(ShotCandidate { highlight: Highlight::Fire(fire.id), weight: 5.0 }),
    });
    let exits = playback.site().exits().iter().filter_map(|exit| {
        let (now, record) = (playback.frame().exits[exit.id.index()], &playback.record().exits[exit.id.index()]);
        let taken = exit.capacity.map_or(0.0, |seats| now.count as f32 / seats.max(1) as f32);
        if now.status == ExitStatus::Open && taken >= NEARLY_FULL && shots::left_lately(playback, exit.id) > 0 {
            return Some(ShotCandidate { highlight: Highlight::Filling(exit.id), weight: URGENT + taken });
        }
        let has_just_closed = record.closed_s.is_some_and(|closed_s| closed_s > 0.0 && now_s < closed_s + FRESH_S);
        has_just_closed.then_some(ShotCandidate { highlight: Highlight::Closure(exit.id), weight: URGENT })
    });
    fires.chain(exits).collect()
}
